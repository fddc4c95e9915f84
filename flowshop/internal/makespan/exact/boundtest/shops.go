package boundtest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// Seeds returns how many of that many random shops a test tries.
func Seeds(count uint64) uint64 {
	if testing.Short() {
		return count / 5
	}
	return count
}

// Enumerated calls test on trials of shops whose optima come from enumeration: small
// ones of every kind, and those on which rounding is most likely to do harm.
func Enumerated(t *testing.T, test func(Trial)) {
	try := func(seed uint64, in *instance.Instance, excesses ...float64) {
		_, optimum := shoptest.Optimum(in)
		for _, excess := range excesses {
			test(New(t, seed, in, float64(optimum), excess))
		}
	}
	for seed := range Seeds(450) {
		try(seed, shoptest.Small(seed, 7), 1, math.Inf(1))
	}
	for seed := range Seeds(90) {
		try(seed, nearTheLimit(t, seed), 1)
	}
	for _, seed := range []uint64{0, 9, 18} { // each set of kernels
		try(seed, equalMachines(t), 1)
	}
}

// Larger calls test on trials of shops with 9 to 14 jobs, whose optima come from [Solve].
func Larger(t *testing.T, test func(Trial)) {
	for seed := range Seeds(36) {
		jobs := 10 + int(seed%5)
		if seed%9 >= 6 { // times of 10^9 beside 1 leave the subset tables little to prune with
			jobs = 9
		}
		in := shoptest.Random(seed, jobs, 2+int(seed%4))
		optimum := Solve(t, seed, in)
		for _, excess := range []float64{1, math.Inf(1)} {
			test(New(t, seed, in, optimum, excess))
		}
	}
}

// nearTheLimit returns a shop near the largest horizon, where one tick is far below the
// precision of any sum.
func nearTheLimit(t *testing.T, seed uint64) *instance.Instance {
	in := shoptest.Random(seed, 6, 1+int(seed%4))
	rng, factor := rand.New(rand.NewPCG(seed, 3)), instance.MaxHorizon/(in.Horizon()+1)-200
	enlarge := func(times []int64) {
		for k, time := range times {
			times[k] = time*factor + min(time, rng.Int64N(3))
		}
	}
	for from := range in.Jobs() + 1 {
		enlarge(in.Processing(from))
		for to := range in.Jobs() {
			enlarge(in.Setup(from, to))
		}
	}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return in
}

// equalMachines returns a shop on which every weighting is exact, and whose optimum is far
// above the root's prices. Its weighted times come to a hair more than its makespan.
func equalMachines(t *testing.T) *instance.Instance {
	const h = 10_000_000
	setups := [][]int64{
		{0, h - 1, h, 1, 2, h, h - 2, h},
		{h - 1, 0, 2, h, h - 1, 1, h, h},
		{h - 1, h, 0, h - 2, h, h - 2, 1, h},
		{h - 2, h - 1, h - 1, 0, h - 1, h - 1, 1, h - 2},
		{h, 1, h, h, 0, h - 1, h, 0},
		{h, 1, h - 1, h - 1, h - 1, 0, h, h - 1},
		{2, h - 2, h, h - 1, h - 1, 3, 0, h},
		{h - 1, 3, h - 1, h - 2, 0, h - 2, h - 1, 0},
	}
	in, err := instance.New(len(setups), 10)
	if err != nil {
		t.Fatal(err)
	}
	for machine := range in.Machines() {
		for from, row := range setups {
			in.Processing(from)[machine] = 1
			for to, time := range row {
				in.Setup(from, to)[machine] = time
			}
		}
	}
	return in
}

// RoundRobin returns a partition of the jobs into that many families.
func RoundRobin(jobs, count int) [][]int {
	families := make([][]int, count)
	for job := range jobs {
		families[job%count] = append(families[job%count], job)
	}
	return families
}

// Generated returns the shop of a class.
func Generated(t testing.TB, class instance.Class) *instance.Instance {
	in, err := instance.Generate(class)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// WithFamilies returns a shop of five machines whose setups are long between families alone.
func WithFamilies(t testing.TB, jobs, families int) *instance.Instance {
	return Generated(t, instance.Class{
		Jobs: jobs, Machines: 5, Families: families, Seed: 1,
		Processing: instance.Range{Low: 1, High: 99}, Setup: instance.Range{Low: 30, High: 200},
	})
}
