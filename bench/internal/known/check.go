// Package known holds what is known about the instances, from others and from our
// own table, and checks results against it. No solver may import it.
package known

import (
	"errors"
	"fmt"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
	"github.com/sdstpar/sdstpar/instance"
)

// Evaluate returns the plain evaluator's makespan for a result's sequence, and an
// error if the result claims otherwise. A peer may claim more: its schedule need
// not start everything as early as it can.
func Evaluate(in *instance.Instance, result record.Result) (int64, error) {
	if result.Makespan == nil {
		return 0, errors.New("there is no makespan")
	}
	sequence := make([]int, len(result.Sequence))
	for place, job := range result.Sequence {
		sequence[place] = job - 1
	}
	makespan, err := in.Makespan(sequence)
	if err != nil {
		return 0, fmt.Errorf("the sequence is no permutation: %w", err)
	}
	if claim := *result.Makespan; claim < makespan || (claim > makespan && result.Solver == record.Ours) {
		return 0, fmt.Errorf("the sequence takes %d, not %d", makespan, claim)
	}
	return makespan, nil
}

// Recompute is [Evaluate] on the instance that the result names.
func Recompute(result record.Result) error {
	in, err := shops.Load(result.Instance)
	if err == nil {
		_, err = Evaluate(in, result)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", result.Instance, err)
	}
	return nil
}

// Values is all that is known before a run.
type Values struct {
	Published Published
	Table     Table
}

// CheckAll checks each result, also against the others.
func (v Values) CheckAll(results []record.Result) error {
	var faults []error
	for _, result := range results {
		faults = append(faults, v.Check(result, results))
	}
	return errors.Join(faults...)
}

// Check returns all that is wrong with a result, given the others of its run.
func (v Values) Check(result record.Result, others []record.Result) error {
	var faults []error
	fail := func(format string, values ...any) {
		faults = append(faults, fmt.Errorf("CHECK FAILED: %s on %s: %s", result.Solver, result.Instance, fmt.Sprintf(format, values...)))
	}
	if result.Fault != "" {
		fail("%s", result.Fault)
	}
	if result.Solver == record.Ours && result.Makespan == nil {
		fail("no schedule: %s %s", result.Status, result.Error)
	}
	if result.Status == record.Optimal && !result.Proven() {
		fail("called optimal, but the bound %d is not the makespan", result.Bound)
	}
	if result.Makespan != nil && result.Bound > *result.Makespan {
		fail("the bound %d exceeds its own makespan %d", result.Bound, *result.Makespan)
		return errors.Join(faults...)
	}
	for _, w := range v.witnesses(result, others) {
		if w.makespan != nil && result.Bound > *w.makespan {
			fail("the bound %d exceeds the makespan %d of %s", result.Bound, *w.makespan, w.source)
		}
		if result.Makespan != nil && *result.Makespan < w.bound {
			fail("the makespan %d is below the bound %d of %s", *result.Makespan, w.bound, w.source)
		}
	}
	return errors.Join(faults...)
}

// A witness says between which values an optimum lies.
type witness struct {
	source   string
	makespan *int64
	bound    int64
}

func (v Values) witnesses(result record.Result, others []record.Result) (all []witness) {
	if reference, found := v.Published[result.Instance]; found {
		w := witness{source: "the literature", makespan: &reference.Makespan}
		// One study's model is stricter than the problem, so its bounds prove nothing.
		// Only published optima are held against a makespan.
		if reference.Bound == reference.Makespan {
			w.bound = reference.Bound
		}
		all = append(all, w)
	}
	if row, found := v.Table[result.Instance]; found {
		all = append(all, witness{"our table", row.Makespan, row.Bound})
	}
	for _, other := range others {
		if other.Instance == result.Instance && other.Fault == "" {
			all = append(all, witness{other.Solver + " in the run", other.Makespan, other.Bound})
		}
	}
	return all
}
