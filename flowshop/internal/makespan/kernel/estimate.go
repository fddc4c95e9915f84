package kernel

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// A state of the beam is three rows of one time for each machine: the prefix's
// completions, the suffix's tails, and the work of the unplaced jobs.
//
// Its estimate is a soft maximum over the critical paths that it may come to
// have. Such a path leaves the prefix on some machine, passes down to another on
// which it takes all unplaced work, and passes down again into the suffix.

const (
	// Lanes is the number of states that [Estimator.Weigh] takes at once.
	Lanes = 16
	// Padding is how many floats it may read past the last of them.
	Padding = 3

	never = -1e30
)

type vector = [Lanes]float32

func spread(value float32) (b vector) {
	for lane := range b {
		b[lane] = value
	}
	return b
}

// softness is the width within which a soft maximum blends two times, as its
// inverse, and what the soft maximum adds to two equal times.
type softness struct{ inverse, bonus vector }

// softMax is close to T·log(e^(a/T) + e^(b/T)), for a width of 5.5 T. It also
// returns its derivative by b.
func (s *softness) softMax(a, b float32) (value, share float32) {
	const signBit = 1 << 31
	difference := math.Float32bits(b - a)
	distance := math.Float32frombits(difference &^ signBit)
	near := math.Float32frombits(uint32(max(0, int32(math.Float32bits(1-distance*s.inverse[0])))))
	cube := near * near * near
	lead := math.Float32frombits(math.Float32bits(1-cube) | difference&signBit)
	return max(a, b) + s.bonus[0]*cube*near, 0.5 + 0.5*lead
}

// Terms holds what the estimates of one level's states have in common.
type Terms struct {
	offsets []float32
	terms   struct { // in the order that the assembly expects
		zero, half, one, magnitude, perJob, buffer vector
		inner, outer                               softness
		never                                      vector
	}
}

// Set sets the terms. A path spends left times the machine's setup among the
// unplaced jobs, and passes a machine in their mean time on it plus buffer. The
// widths soften the choice of where it leaves an end, and of its main machine.
func (e *Terms) Set(left int, setups []float32, buffer, innerWidth, outerWidth float32) {
	t := &e.terms
	t.half, t.one, t.never = spread(0.5), spread(1), spread(never)
	t.magnitude = spread(math.Float32frombits(math.MaxInt32))
	t.perJob, t.buffer = spread(1/float32(left)), spread(buffer)
	t.inner = softness{spread(1 / innerWidth), spread(innerWidth / 8)}
	t.outer = softness{spread(1 / outerWidth), spread(outerWidth / 8)}
	e.offsets = resize(e.offsets, len(setups))
	for i, setup := range setups {
		e.offsets[i] = float32(left) * setup
	}
	// More paths lead to the middle machines, which should not favour them.
	var crowd float32 = never
	for i := range setups {
		crowd, _ = t.inner.softMax(crowd, 0)
		e.offsets[i] -= crowd
		e.offsets[len(setups)-1-i] -= crowd
	}
}

// The rows of an estimator. Those of the ends, their shares and their softened times
// come in pairs, and the last pair gives way to the result.
const (
	loadRow, shareRows, softRows = 2, 3, 5
	weightRow, extraRow, rows    = 5, 6, 7
)

// Estimator holds one state in each lane, and the derivatives of their
// estimates. The zero value is ready for Reset.
type Estimator struct {
	set       simd.Set
	machines  int
	direction Direction
	cells     []vector
	out       struct{ estimate, end vector }
}

// Reset prepares for states that grow at end d.
func (s *Estimator) Reset(set simd.Set, machines int, d Direction) {
	s.set, s.machines, s.direction = set, machines, d
	s.cells = resize(s.cells, rows*machines)
}

func (s *Estimator) row(number int) []vector { return s.cells[number*s.machines:][:s.machines] }

// Estimate returns the estimate of a state that was weighed, and the weighted
// mean of its growing end, which every result of [Estimator.Score] contains.
func (s *Estimator) Estimate(lane int) (estimate, end float32) {
	return s.out.estimate[lane], s.out.end[lane]
}

// Weight returns the share of a state's paths whose main machine is this one.
func (s *Estimator) Weight(lane, machine int) float32 {
	return s.row(weightRow)[machine][lane] - s.row(extraRow)[machine][lane]
}

// Weigh estimates [Lanes] states, which lie one after the other.
func (s *Estimator) Weigh(states []float32, e *Terms) {
	m := s.machines
	_, _ = states[3*m*Lanes+Padding-1], e.offsets[m-1]
	first, step := (1 - s.direction).Walk(m)
	if s.set == simd.Plain {
		for k := range 3 * m {
			for lane := range Lanes {
				s.cells[k][lane] = states[3*m*lane+k]
			}
		}
		s.soften(e, Forward)
		s.soften(e, Backward)
		s.combine(e)
		s.share(first, step)
		return
	}
	cells, terms, out := &s.cells[0][0], &e.terms.zero[0], &s.out.estimate[0]
	transposeAVX2(cells, &states[0], 3*m)
	if s.set == simd.AVX512 {
		weighAVX512(cells, terms, &e.offsets[0], out, m, int(s.direction), first, step)
	} else {
		weighAVX2(cells, terms, &e.offsets[0], out, m, int(s.direction), first, step)
	}
}

// soften finds when a path from end d can be on each machine.
func (s *Estimator) soften(e *Terms, d Direction) {
	t, reach := &e.terms, e.terms.never
	times, load, shares, soft := s.row(int(d)), s.row(loadRow), s.row(shareRows+int(d)), s.row(softRows+int(d))
	for i, step := d.Walk(s.machines); i >= 0 && i < s.machines; i += step {
		for lane := range Lanes {
			soft[i][lane], shares[i][lane] = t.inner.softMax(reach[lane], times[i][lane])
			reach[lane] = soft[i][lane] + (t.buffer[0] + t.perJob[0]*load[i][lane])
		}
	}
}

// combine finds the estimate, and leaves each machine's weight in it in extraRow.
func (s *Estimator) combine(e *Terms) {
	load, front, back := s.row(loadRow), s.row(softRows), s.row(softRows+1)
	estimate, rest := e.terms.never, e.terms.one
	for i, offset := range e.offsets {
		for lane := range Lanes {
			path := offset + load[i][lane] + front[i][lane] + back[i][lane]
			estimate[lane], back[i][lane] = e.terms.outer.softMax(estimate[lane], path)
		}
	}
	for i := s.machines - 1; i >= 0; i-- {
		for lane := range Lanes {
			back[i][lane] *= rest[lane]
			rest[lane] -= back[i][lane]
		}
	}
	s.out.estimate = estimate
}

// share finds the derivative by each time of the growing end. A job's processing
// moves from the unplaced work to that end, so the difference is its extra weight.
func (s *Estimator) share(first, step int) {
	end, shares := s.row(int(s.direction)), s.row(shareRows+int(s.direction))
	weights, extras := s.row(weightRow), s.row(extraRow)
	var rest, mean vector
	for i := first; i >= 0 && i < s.machines; i += step {
		for lane := range Lanes {
			rest[lane] += extras[i][lane]
			weight := rest[lane] * shares[i][lane]
			rest[lane] -= weight
			weights[i][lane], extras[i][lane] = weight, weight-extras[i][lane]
			mean[lane] += weight * end[i][lane]
		}
	}
	s.out.end = mean
}
