package beam

import (
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
)

// urge is the step of a job's urgency, as a share of the time from one job to the next.
const urge = 0.02

// Prices are what whole sequences have taught, as moving averages.
type Prices struct {
	// By place: the cost of delaying all jobs from there on, and the machines' mean time.
	delay, clock []float64
	// jobs is, by job, its own cost and that of the time that it took.
	jobs []float64
	// misfits are by job, and never change.
	misfits []float64
	// urgency is, by job, a bonus that grows while it is left for the end.
	urgency []float64
	// critical is, by place and machine, the share of the delay's cost that it has.
	critical []float64
}

func mean(cells []int32) (sum float64) {
	for _, cell := range cells {
		sum += float64(cell)
	}
	return sum / float64(len(cells))
}

// Learn moves the prices by a share towards those of a line, which is set to the rates.
func (p *Prices) Learn(l *lanes.Line, rates *kernel.Rates, share float64) {
	n, m := len(l.Order.Jobs), l.Machines
	if p.jobs == nil {
		p.urgency = make([]float64, n)
		p.misfits = misfits(l)
		p.delay, p.clock, p.critical = make([]float64, n+1), make([]float64, n+1), make([]float64, (n+1)*m)
		p.jobs, share = make([]float64, n), 1
	}
	move := func(average *float64, value float64) { *average += share * (value - *average) }
	clock := func(place int) float64 { return mean(l.Head(place)[kernel.Free:][:m]) }
	pace, delay := 1+(clock(n)-clock(0))/float64(n), float64(rates.Makespan)
	for place := n; place >= 0; place-- {
		if place < n {
			row, now := l.RowAt(place), l.Completion(place)
			// The slope is taken over a stretch, as a job that is just on time has one too.
			stretch := int32(2 * pace)
			delay += float64(l.CostOf(row, now+stretch, rates)-l.CostOf(row, now-stretch, rates)) / float64(max(1, 2*stretch))
			move(&p.jobs[l.Order.Jobs[place]], float64(l.CostOf(row, now, rates))+(p.delay[place+1]+delay)/2*(clock(place+1)-clock(place)))
		}
		move(&p.delay[place], delay)
		move(&p.clock[place], clock(place))
		for i, part := range criticality(l, rates, place, pace) {
			move(&p.critical[place*m+i], part)
		}
	}
	l.Work += int64(n * (12*m + 100))
}

// Urge follows [Prices.Learn] for a line that a pass has built from the start. Under the
// makespan no job costs more for being late, so the last are those that the beam avoided.
// They gain urgency, and the others lose some.
func (p *Prices) Urge(l *lanes.Line, rates *kernel.Rates) {
	n := len(l.Order.Jobs)
	step := urge * (p.clock[n] - p.clock[0]) / float64(n) * float64(rates.Makespan)
	for place, job := range l.Order.Jobs {
		p.urgency[job] = 0.99*p.urgency[job] + step*(math.Pow(float64(place)/float64(n), 4)-0.2)
	}
}

// criticality returns the share that each machine has in the cost of a delay at a place.
func criticality(l *lanes.Line, rates *kernel.Rates, place int, pace float64) []float64 {
	shares, sum := make([]float64, l.Machines), 0.0
	if rates.Makespan > 0 {
		free, longest := l.Head(place)[kernel.Free:], int32(0)
		for i, tail := range l.Tails(place) {
			longest = max(longest, free[i]+tail)
		}
		for i, tail := range l.Tails(place) {
			slack := 1 + float64(longest-free[i]-tail)/pace
			shares[i] = 1 / (slack * slack)
			sum += shares[i]
		}
	}
	all := 1e-30
	for i, slope := range l.Slopes(place) {
		shares[i] = shares[i]*float64(rates.Makespan)/max(sum, 1) + float64(slope) + 1e-30
		all += shares[i]
	}
	for i := range shares {
		shares[i] /= all
	}
	return shares
}
