package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// plainMove tries every other place for a job, and keeps the last of the best.
func plainMove(p *window.Window, order []int, job int) (position int, makespan int64) {
	own := slices.Index(order, job)
	rest := slices.Delete(slices.Clone(order), own, own+1)
	makespan = math.MaxInt64
	for place := range order {
		if value := p.Makespan(slices.Insert(slices.Clone(rest), place, job)); place != own && value <= makespan {
			if position, makespan = place, value; place > own {
				position++
			}
		}
	}
	return position, makespan
}

// checkScans compares every lane with plainMove, and returns how many were exact.
func checkScans(t *testing.T, s *Scanner, p *window.Window, order []int) (exact int) {
	t.Helper()
	s.Load(order)
	for job := range order {
		if job%s.Lanes() == 0 {
			s.Scan(job / s.Lanes())
		}
		position, makespan := s.Move(job % s.Lanes())
		wantGap, want := plainMove(p, order, job)
		if min(makespan, s.Limit()) != min(want, s.Limit()) || (want < s.Limit() && position != wantGap) {
			t.Fatalf("job %d of %v: position %d and makespan %d, want %d and %d", job, order, position, makespan, wantGap, want)
		}
		if want < s.Limit() {
			exact++
		}
	}
	return exact
}

// stretch multiplies all times, and forbids some arcs that the plain order lacks.
func stretch(in *instance.Instance, factor int64) {
	for from := range in.Jobs() {
		for i := range in.Machines() {
			in.Processing(from)[i] *= factor
			for to := range in.Jobs() {
				if in.Setup(from, to)[i] *= factor; to != from && to != from+1 && (from+to+i)%11 == 0 {
					in.Setup(from, to)[i] = 1e12
				}
			}
		}
	}
}

func TestScanAgreesWithPlainInsertion(t *testing.T) {
	for _, set := range vectorSets(t) {
		var s Scanner
		exact := map[int]int{}
		for seed := range uint64(90) {
			rng := rand.New(rand.NewPCG(seed, 0))
			n := 1 + rng.IntN(40)
			in := shoptest.Random(seed, n, 1+rng.IntN(6))
			if seed%2 == 0 {
				stretch(in, []int64{1, 15, 1000, 100_000}[rng.IntN(4)])
			}
			low := rng.IntN(n) * rng.IntN(2) / 4
			p := window.New(in, window.Whole(in).Order(), low, n-low)
			order := p.Order()
			if !s.Reset(set, p, p.Makespan(order)) {
				continue
			}
			// The later orders find most of their cells filled.
			for k := 0; k < 3 && p.Makespan(order) < s.Limit(); k++ {
				exact[s.laneBytes] += checkScans(t, &s, p, order)
				a, b := rng.IntN(len(order)), rng.IntN(len(order))
				order[a], order[b] = order[b], order[a]
			}
		}
		if exact[2] < 100 || exact[4] < 100 {
			t.Errorf("too few moves were compared, by lane size: %v", exact)
		}
	}
}
