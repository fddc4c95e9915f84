package instance

import (
	"fmt"
	"math/rand/v2"
)

// Dates describes random due dates, weights and release dates for any shop. The zero
// value draws none.
type Dates struct {
	// Due asks for due dates by the recipe of Ruiz and Stützle (2008): (P + S) × (1 + 3u)
	// after the job's release. P is its processing on all machines, S the sum over the
	// machines of its mean setup to the other jobs, and u is uniform from 0 to 1.
	Due bool
	// Weight and Release are drawn uniformly, unless they are the zero Range. Ruiz and
	// Stützle have weights from 1 to 10.
	Weight, Release Range
	// Seed picks the draws. Each of the three is the same whichever others are drawn,
	// but for the shift of a due date by its release date.
	Seed uint64
}

// DrawDates sets the rules that dates asks for, and leaves all else as it is.
func (in *Instance) DrawDates(dates Dates) error {
	if err := dates.Weight.check("weights"); err != nil {
		return err
	}
	if err := dates.Release.check("release dates"); err != nil {
		return err
	}
	// Stream 0 is that of the times.
	stream := func(number uint64) *rand.Rand { return rand.New(rand.NewPCG(dates.Seed, number)) }
	rules := in.Rules()
	if dates.Weight != (Range{}) {
		rules.Weight, rules.WeightDecimals = make([]int64, in.jobs), 0
		dates.Weight.fill(rules.Weight, stream(1))
	}
	if dates.Release != (Range{}) {
		rules.Release = make([]int64, in.jobs)
		dates.Release.fill(rules.Release, stream(2))
	}
	if dates.Due {
		rules.Due = make([]int64, in.jobs)
		random := stream(3)
		for job := range in.jobs {
			// The conversion keeps processors that fuse the two steps from drawing other dates.
			slack := 1 + float64(3*random.Float64())
			if rules.Due[job] = valueAt(rules.Release, job, 0) + int64(in.meanWork(job)*slack); in.Time(rules.Due[job]) > MaxTime {
				return fmt.Errorf("the times are too long: a due date would exceed %d", MaxTime)
			}
		}
	}
	return in.SetRules(rules)
}

// meanWork returns the job's processing and its mean setup to another, on all machines.
func (in *Instance) meanWork(job int) float64 {
	var processing, setups float64
	for _, t := range in.Processing(job) {
		processing += float64(t)
	}
	for to := range in.jobs {
		for _, t := range in.Setup(job, to) {
			setups += float64(t)
		}
	}
	return processing + setups/float64(max(1, in.jobs-1))
}
