package engine

import "slices"

const (
	// penalisedChoices is how many of the best choices get their first dual step.
	penalisedChoices = 8
	// stepsPerSolve is how many such steps cost as much as the solve that a
	// fixing saves. Where they do not pay, they are tried every retryStepsEvery nodes.
	stepsPerSolve   = 30
	retryStepsEvery = 50
)

// penalise looks one dual step ahead on both sides of the first choices. That
// sharpens their gains, and often shows without a solve that one side is of no
// interest. It reports whether it fixed a column for that reason. The LP must
// still have the node's basis.
func (w *worker) penalise(choices []columnChoice) (fixed bool, err error) {
	record, gap := &w.effort.penalties, w.node.Gap()
	if !finite(gap) || (record.calls > stepsPerSolve*(record.successes+10) && w.effort.nodes%retryStepsEvery != 0) {
		return false, nil
	}
	basics := w.lp.Basics()
	for k := range choices[:min(len(choices), penalisedChoices)] {
		choice := &choices[k]
		position := slices.Index(basics, choice.column)
		if position < 0 || choice.value < w.domain.Lower[choice.column] || choice.value > w.domain.Upper[choice.column] {
			continue
		}
		record.calls++
		for side, step := range w.lp.Steps(choice.column, position) {
			choice.gains[side] = max(choice.gains[side], step.Gain)
			if step.Gain < gap {
				continue
			}
			bounds := [2]float64{w.domain.Lower[choice.column], w.domain.Upper[choice.column]}
			bounds[1-side] = choice.change(side).Value
			if w.program.roundUp(w.lp.BoundAfter(step, choice.column, bounds[0], bounds[1])) < w.task.Cutoff() {
				continue
			}
			record.successes, fixed = record.successes+1, true
			if err := w.fix(choice.change(1-side), "a dual step"); err != nil || w.settled() {
				return true, err
			}
		}
	}
	return fixed, nil
}
