package public

import (
	"errors"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/instance"
)

// Check values a result's sequence with the plain evaluator, and holds the result's
// claims against that and the reference.
func (s Shop) Check(in *instance.Instance, result record.Result) error {
	if err := s.check(in, result); err != nil {
		return fmt.Errorf("CHECK FAILED: %s by %s: %w", s.Name, result.Solver, err)
	}
	return nil
}

func (s Shop) check(in *instance.Instance, result record.Result) error {
	switch {
	case result.Status == "infeasible":
		return errors.New("it is called infeasible, but has a published value")
	case result.ValueBound > s.Reference+s.rounding:
		return fmt.Errorf("the bound %v exceeds the published value %v", result.ValueBound, s.Reference)
	case result.Value == nil && result.Sequence == nil && result.Status != record.Optimal:
		return nil
	case result.Value == nil:
		return errors.New("the value is missing")
	}
	value, err := s.Evaluate(in, result.Sequence)
	switch {
	case err != nil:
		return err
	case math.Abs(value-*result.Value) > 1e-12*value:
		return fmt.Errorf("the sequence comes to %v, not %v", value, *result.Value)
	case result.ValueBound > *result.Value:
		return fmt.Errorf("the bound %v exceeds the value %v", result.ValueBound, value)
	case result.Status == record.Optimal && result.ValueBound != *result.Value:
		return fmt.Errorf("%v is called optimal with a bound of %v", value, result.ValueBound)
	case s.Proven && value < s.Reference-s.rounding:
		return fmt.Errorf("%v is below the proven optimum %v", value, s.Reference)
	}
	return nil
}

// Evaluate returns the value of a feasible sequence, whose jobs are numbered from 1.
func (s Shop) Evaluate(in *instance.Instance, sequence []int) (float64, error) {
	order := make([]int, len(sequence))
	for place, job := range sequence {
		order[place] = job - 1
	}
	e, err := in.Evaluate(order)
	if err != nil {
		return 0, err
	}
	if len(e.Violations) > 0 {
		return 0, fmt.Errorf("the sequence breaks a rule at job %d", e.Violations[0].Job+1)
	}
	levels, err := in.Levels(s.set.Objective)
	if err != nil {
		return 0, err
	}
	return levels[0].InFileUnits(levels[0].Value(e.Measures)), nil
}
