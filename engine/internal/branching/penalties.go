package branching

import (
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/program"
)

const (
	// penalised is how many of the best candidates get their first dual step.
	penalised = 8
	// stepsPerSolve is how many such steps cost as much as the solve that a
	// fixing saves. Where they do not pay, they are tried every retryStepsEvery nodes.
	stepsPerSolve   = 30
	retryStepsEvery = 50
)

// penalise looks one dual step ahead on both sides of the first candidates. That
// sharpens their gains, and often shows without a solve that one side is of no
// interest. It reports whether it fixed a column for that reason. The LP must
// still have the node's basis.
func (b *Brancher) penalise(candidates []Candidate) (fixed bool, err error) {
	gap := b.lp.Gap()
	if !program.Finite(gap) || (b.steps > stepsPerSolve*(b.stepFixings+10) && b.lp.Nodes()%retryStepsEvery != 0) {
		return false, nil
	}
	basics := b.lp.LP.Basics()
	for k := range candidates[:min(len(candidates), penalised)] {
		candidate := &candidates[k]
		position := slices.Index(basics, candidate.Column)
		if position < 0 || candidate.Value < b.lp.Domain.Lower[candidate.Column] || candidate.Value > b.lp.Domain.Upper[candidate.Column] {
			continue
		}
		b.steps++
		for side, step := range b.lp.LP.Steps(candidate.Column, position) {
			candidate.Gains[side] = max(candidate.Gains[side], step.Gain)
			if step.Gain < gap {
				continue
			}
			bounds := [2]float64{b.lp.Domain.Lower[candidate.Column], b.lp.Domain.Upper[candidate.Column]}
			bounds[1-side] = candidate.Change(side).Value
			if b.lp.Program.RoundUp(b.lp.LP.BoundAfter(step, candidate.Column, bounds[0], bounds[1])) < b.lp.Cutoff() {
				continue
			}
			b.stepFixings, fixed = b.stepFixings+1, true
			if err := b.lp.Fix("a dual step", candidate.Change(1-side)); err != nil || b.lp.Pruned() {
				return true, err
			}
		}
	}
	return fixed, nil
}
