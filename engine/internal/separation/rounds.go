package separation

import "math"

const (
	maxRootRounds, maxTreeRounds = 300, 8
	// maxStalls is how many root rounds in a row may gain next to nothing.
	maxStalls = 12
	// The general families give up after maxGeneralStalls of their rounds in a row
	// that bring less than generalGain of what all rounds have brought.
	maxGeneralStalls = 3
	generalGain      = 0.01
	// cutWorth is the share of a branching's mean gain that a round of cuts in
	// the tree must bring, since it costs a solve and a factorisation.
	cutWorth = 0.5
	// retryCutsEvery is how many nodes pass between rounds that do not pay.
	retryCutsEvery = 32
)

// rounds follows the rounds of cuts at one node.
type rounds struct {
	limit, done, stalls int
	solves              int
	first, last         float64 // LP values
	// gain is that of the last round.
	gain    float64
	justCut bool
	// general says that the last round came from the general families.
	general       bool
	generalStalls int
	inTree        bool
}

// observe learns from the value of the LP just solved.
func (l *Loop) observe(r *rounds) {
	const memory = 0.9
	value := l.lp.Result().Objective
	if r.solves == 0 {
		r.first = value
		if from := l.lp.Node().Origin; r.inTree {
			l.branchGain = memory*l.branchGain + (1-memory)*max(0, value-from.ParentObjective)
		}
	} else if r.justCut {
		r.gain = value - r.last
		if r.stalls++; r.gain > 1e-3*(value-r.first) && r.gain > 1e-9*math.Abs(value) {
			r.stalls = 0
		}
		if r.general {
			if r.generalStalls++; r.gain > generalGain*(value-r.first) && r.gain > 1e-7*math.Abs(value) {
				r.generalStalls = 0
			}
		}
		if r.inTree {
			l.cutGain = memory*l.cutGain + (1-memory)*r.gain
		}
	}
	r.solves, r.last, r.justCut = r.solves+1, value, false
}

// worthCutting decides on another round. In the tree, cuts must earn their
// place beside branching.
func (l *Loop) worthCutting(r *rounds) bool {
	worth := r.done < r.limit && r.stalls < maxStalls
	if r.inTree && worth {
		needed := cutWorth * l.branchGain
		if r.done == 0 {
			worth = l.cutGain >= needed || l.lp.Nodes()%retryCutsEvery == 0
		} else {
			worth = r.gain >= needed && r.stalls < 2
		}
	}
	if worth {
		r.done, r.justCut = r.done+1, true
	}
	return worth
}
