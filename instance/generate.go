package instance

import (
	"fmt"
	"math/rand/v2"
	"strconv"
)

// Range is the whole numbers from Low to High, both included.
type Range struct{ Low, High int64 }

// Class describes random shops, with times drawn uniformly.
type Class struct {
	Jobs, Machines int
	// Processing and Setup are the ranges of the times. The zero Range gives
	// times of zero.
	Processing, Setup Range
	// Families, if not 0, deals the jobs into so many product families, of sizes
	// as equal as can be. Setup is then drawn once for each machine and ordered
	// pair of families, and there is no setup within a family or at the start.
	// Without families it is drawn for each pair of jobs, and for the start.
	Families int
	// Seed picks the shop: equal classes give equal shops.
	Seed uint64
}

// PaperClass returns the class on which Ríos-Mercado and Bard tested their
// branch-and-cut: processing times of 20 to 100, and setups of 20 to 40.
func PaperClass(jobs, machines int, seed uint64) Class {
	return Class{Jobs: jobs, Machines: machines, Processing: Range{20, 100}, Setup: Range{20, 40}, Seed: seed}
}

// Generate returns a random shop.
func Generate(class Class) (*Instance, error) {
	for _, r := range []Range{class.Processing, class.Setup} {
		if err := r.check("times"); err != nil {
			return nil, err
		}
	}
	in, err := New(class.Jobs, class.Machines)
	if err != nil {
		return nil, err
	}
	if class.Families < 0 || class.Families > class.Jobs {
		return nil, fmt.Errorf("%d families: there can be no more than the %d jobs", class.Families, class.Jobs)
	}
	random := rand.New(rand.NewPCG(class.Seed, 0))
	for job := range in.jobs {
		class.Processing.fill(in.Processing(job), random)
	}
	if class.Families > 0 {
		in.drawFamilies(class, random)
		return in, nil
	}
	for from := range in.jobs + 1 {
		for to := range in.jobs {
			if to != from {
				class.Setup.fill(in.Setup(from, to), random)
			}
		}
	}
	return in, nil
}

func (r Range) check(of string) error {
	if r.Low < 0 || r.Low > r.High || r.High > MaxTime {
		return fmt.Errorf("%s from %d to %d: a range must rise, within 0 to %d", of, r.Low, r.High, MaxTime)
	}
	return nil
}

func (r Range) fill(times []int64, random *rand.Rand) {
	for i := range times {
		times[i] = r.Low + random.Int64N(r.High-r.Low+1)
	}
}

func (in *Instance) drawFamilies(class Class, random *rand.Rand) {
	members := make([][]int, class.Families)
	in.labels.families = make([]string, in.jobs)
	for place, job := range random.Perm(in.jobs) {
		family := place % class.Families
		members[family] = append(members[family], job)
		in.labels.families[job] = "F" + strconv.Itoa(family+1)
	}
	times := make([]int64, in.machines)
	for a, before := range members {
		for b, after := range members {
			if a == b {
				continue
			}
			class.Setup.fill(times, random)
			for _, from := range before {
				for _, to := range after {
					copy(in.Setup(from, to), times)
				}
			}
		}
	}
}
