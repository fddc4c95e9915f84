package beam

import (
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
)

// A state's guide is its cost so far, plus the machines' free times at the price of time,
// plus a bias for each job that is still to come. The biases take back the price of
// processing, so that what remains is that of idle time, blocking and setups.

// Style holds the guide's parameters.
type Style struct {
	// Waste multiplies the price of time that is not spent on processing.
	Waste float64
	// Tilt makes the first machines count more than the last, while many jobs are to come.
	Tilt float64
	// Foresight is the weight of what each job is expected to cost later.
	Foresight float64
	// Recall is the share of that cost that is learnt from sequences, and not worked out.
	Recall float64
	// Misfit is the weight of the time that a job loses among good neighbours.
	Misfit float64
	// Lean is the share of the price that follows the machines that are critical.
	Lean float64
}

// Towards returns the style that lies a share of the way to another.
func (s Style) Towards(other Style, share float64) Style {
	mix := func(a, b float64) float64 { return a + share*(b-a) }
	return Style{
		mix(s.Waste, other.Waste), mix(s.Tilt, other.Tilt), mix(s.Foresight, other.Foresight),
		mix(s.Recall, other.Recall), mix(s.Misfit, other.Misfit), mix(s.Lean, other.Lean),
	}
}

// ideal is the place at which a job and the time that it takes cost the least.
type ideal struct {
	place int
	cost  float64
}

// costAt returns what a job of the window, and the time that it takes, would cost at a place.
func (p *Pass) costAt(k, place int) float64 {
	delay := p.prices.delay[place : place+2]
	return float64(p.line.CostOf(p.line.RowAt(p.from+k), p.line.Completion(place), &p.bare)) + (delay[0]+delay[1])/2*p.loads[k]
}

// findIdeals gives each job the usual waste on top of its processing, and tries it at a
// sample of the window's places.
func (p *Pass) findIdeals() {
	const samples = 32
	count := len(p.jobs)
	waste := p.prices.clock[p.from+count] - p.prices.clock[p.from]
	for _, load := range p.loads {
		waste -= load
	}
	p.ideals, p.bare = sized(p.ideals, count), p.rates
	p.bare.Setup, p.bare.Forbidden = 0, 0
	for k := range p.jobs {
		p.loads[k] += max(0, waste) / float64(count)
		p.ideals[k].cost = math.Inf(1)
		for place := p.from + count - 1; place >= p.from; place -= 1 + count/samples {
			if cost := p.costAt(k, place); cost < p.ideals[k].cost {
				p.ideals[k] = ideal{place, cost}
			}
		}
	}
	p.work += int64(count * samples * 10)
}

// aim sets the guide for the children of this level.
func (p *Pass) aim() {
	l, prices, m := p.line, p.prices, p.line.Machines
	place, n := p.from+p.depth+1, len(l.Order.Jobs)
	left, delay := float64(len(p.jobs)-p.depth-1), prices.delay[place]
	// The critical machines take over once fewer jobs are left than the line holds.
	const nearEnd = 0.4
	near := math.Exp(-left / (nearEnd * float64(m)))
	lean := p.style.Lean + (1-p.style.Lean)*near
	waste := p.style.Waste + (1-p.style.Waste)*near
	weights := p.brood.Weights[kernel.Free:][:m]
	for i := range weights {
		tilted := math.Max(0, 1+p.style.Tilt*float64(n-place)/float64(n)*float64(m-1-2*i)/float64(m)) / float64(m)
		weights[i] = float32(waste * delay * ((1-lean)*tilted + lean*prices.critical[place*m+i]))
	}
	for k, job := range p.jobs {
		row, bias := l.RowAt(p.from+k), float32(0)
		stays := row[kernel.Processing:][:m]
		for i, weight := range weights {
			bias += weight * float32(stays[i])
		}
		now, later := p.costAt(k, place-1), p.ideals[k].cost
		if place > p.ideals[k].place {
			later = now
		}
		later += p.style.Recall * (max(prices.jobs[job], now) - later)
		bias += float32(p.style.Foresight*(later-delay*p.loads[k]) + p.style.Misfit*delay*prices.misfits[job])
		p.brood.Biases[k/kernel.Lanes][k%kernel.Lanes] = -bias - float32(prices.urgency[job])
	}
	// The sums of the biases of each set of four jobs.
	for half := range 2 * p.tiles {
		sums, biases := &p.sums[half], p.brood.Biases[half/2][half%2*4:]
		for bit := range 4 {
			for set := range 1 << bit {
				sums[1<<bit|set] = sums[set] - biases[bit]
			}
		}
	}
	p.work += int64(len(p.jobs)*(m+30) + 200)
}
