// Package shoptest gives tests small, awkward shops and their optima by
// enumeration.
package shoptest

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

// Random returns a shop of the given size. The seed also picks its kind: plain,
// full of zeros and ties, without setups, in families, with setups that break
// the triangle inequality badly, or mixing times of 1 and 10^9. Half of the
// shops have initial setups.
func Random(seed uint64, jobs, machines int) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 0))
	in, err := instance.New(jobs, machines)
	if err != nil {
		panic(err)
	}
	between := func(low, high int64) func() int64 {
		return func() int64 { return low + rng.Int64N(high-low+1) }
	}
	oneOf := func(values ...int64) func() int64 {
		return func() int64 { return values[rng.IntN(len(values))] }
	}
	huge := oneOf(0, 1, 1, 2, 7, 1e9-1, 1e9)
	kinds := []struct {
		processing, setup func() int64
		families          int
	}{
		{between(20, 100), between(20, 40), jobs},
		{between(1, 99), between(1, 124), jobs},
		{oneOf(0, 0, 1, 2), oneOf(0, 0, 1, 2), jobs},
		{between(0, 99), oneOf(0), jobs},
		{between(1, 99), between(30, 200), 3},
		{between(0, 5), oneOf(0, 1, 50, 100), jobs},
		{huge, huge, jobs},
		{between(1, 9), oneOf(1, 2, 3, 5, 1e9), jobs},
		{between(1e9-20, 1e9), between(0, 20), jobs},
	}
	kind := kinds[seed%uint64(len(kinds))]
	fill := func(times []int64, draw func() int64) {
		for machine := range times {
			times[machine] = draw()
		}
	}
	initial := rng.IntN(2) == 0
	for job := range jobs {
		fill(in.Processing(job), kind.processing)
		if initial {
			fill(in.Setup(in.Dummy(), job), kind.setup)
		}
		for next := range jobs {
			if job%kind.families != next%kind.families {
				fill(in.Setup(job, next), kind.setup)
			}
		}
	}
	return in
}

// Small returns a [Random] shop of 1 to maxJobs jobs and 1 to 5 machines.
func Small(seed uint64, maxJobs int) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 1))
	jobs := 1 + max(rng.IntN(maxJobs), rng.IntN(maxJobs))
	return Random(seed, jobs, 1+rng.IntN(5))
}

// Seeds returns how many [Random] shops a test tries: if short, one of each kind.
func Seeds(count uint64) uint64 {
	if testing.Short() {
		return 9
	}
	return count
}

// Benchmark returns the public instance of that name.
func Benchmark(tb testing.TB, name string) *instance.Instance {
	tb.Helper()
	in, err := instance.Benchmark(name)
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

// Permutations yields every order of n jobs, reusing one slice.
func Permutations(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		order := make([]int, n)
		for job := range order {
			order[job] = job
		}
		var permute func(from int) bool
		permute = func(from int) bool {
			if from >= n-1 {
				return yield(order)
			}
			for k := from; k < n; k++ {
				order[from], order[k] = order[k], order[from]
				more := permute(from + 1)
				order[from], order[k] = order[k], order[from]
				if !more {
					return false
				}
			}
			return true
		}
		permute(0)
	}
}

// Optimum returns a best sequence and its makespan, by trying every sequence.
func Optimum(in *instance.Instance) (sequence []int, makespan int64) {
	makespan = math.MaxInt64
	for order := range Permutations(in.Jobs()) {
		value, err := in.Makespan(order)
		if err != nil {
			panic(err)
		}
		if value < makespan {
			sequence, makespan = slices.Clone(order), value
		}
	}
	return sequence, makespan
}
