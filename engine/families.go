package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

// The most general cuts in one round: at the root, with more for a large
// problem, and from the pool in the tree.
const rootCuts, treeCuts = 100, 10

// minRootGain is the share of the root's gap that the general cuts must close.
const minRootGain = 0.1

// idleAtRoot is how many rounds of general cuts a cut may stay without a dual.
const idleAtRoot = 3

// CutFamilies returns the names of the general families of cuts, for [Settings.Cuts].
func CutFamilies() []string {
	var names []string
	for _, family := range cuts.Families() {
		names = append(names, family.Name)
	}
	return names
}

// selectFamilies returns the families of [Settings.Cuts].
func selectFamilies(names []string) ([]cuts.Family, error) {
	for _, name := range names {
		if !slices.Contains(CutFamilies(), name) {
			return nil, fmt.Errorf("there is no family of cuts %q: the general ones are %s", name, strings.Join(CutFamilies(), ", "))
		}
	}
	return slices.DeleteFunc(cuts.Families(), func(f cuts.Family) bool { return names != nil && !slices.Contains(names, f.Name) }), nil
}

// generalState follows the general cuts at the root. They reach the pool only
// once they have proved worth having.
type generalState struct {
	generator *cuts.Generator
	onTrial   []candidateCut
	// before is the LP's value without them.
	before float64
}

// addGeneralCuts adds a round of them to the LP, and reports whether there were any.
func (w *worker) addGeneralCuts(ctx context.Context) (bool, error) {
	g := &w.cutting.general
	if g.generator == nil {
		g.generator, g.before = cuts.NewGenerator(w.program.structure(), w.lp), w.node.lp.Objective
	}
	found, err := w.generalCuts(ctx)
	if len(found) == 0 {
		return false, err
	}
	g.onTrial = append(g.onTrial, found...)
	w.trim(idleAtRoot)
	w.addToLP(rowsOf(found))
	for _, c := range found {
		c.family.Cuts++
	}
	return true, nil
}

// judgeGeneralCuts pools the general cuts if they closed enough of the gap to
// pay for a slower LP, and otherwise takes them out again.
func (w *worker) judgeGeneralCuts() {
	g := w.cutting.general
	w.cutting.general = generalState{}
	gain, gap := w.node.lp.Objective-g.before, w.task.Cutoff()-g.before
	if !finite(gap) {
		gap = 0
	}
	if gain > minRootGain*gap+w.program.tolerance(g.before)/100 {
		for _, c := range g.onTrial {
			w.share(c)
		}
		return
	}
	rows := rowsOf(g.onTrial)
	w.lp.DropCuts(rows...)
	for _, row := range rows {
		delete(w.cutting.inLP, row)
	}
}

// generalCuts returns a round of cuts from the general families, for the root's
// optimum. They hold within its bounds, and so for all solutions that
// beat the incumbent.
func (w *worker) generalCuts(ctx context.Context) ([]candidateCut, error) {
	generator := w.cutting.general.generator
	generator.Load(w.x, w.domain.Lower, w.domain.Upper)
	var found []candidateCut
	for _, family := range w.solver.families {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		stats, began := w.judge.counters.of(family.Name), time.Now()
		rows := generator.Separate(family)
		stats.Calls, stats.Time = stats.Calls+1, stats.Time+time.Since(began)
		for _, row := range rows {
			if w.guardsDebug() && safe.Violates(&row, w.solver.debug.x) {
				return nil, w.lostDebug(fmt.Sprintf("a cut of the family %q", family.Name))
			}
			found = append(found, candidateCut{&row, cuts.Efficacy(&row, w.x), stats})
		}
	}
	return w.selectDiverse(found), nil
}

// selectDiverse keeps deep cuts that are not nearly parallel.
func (w *worker) selectDiverse(found []candidateCut) []candidateCut {
	limit := rootCuts + len(w.program.Rows)/10
	if w.node.Depth() > 0 {
		limit = treeCuts
	}
	var chosen []candidateCut
	for _, k := range cuts.Select(rowsOf(found), w.x, limit) {
		chosen = append(chosen, found[k])
	}
	return chosen
}
