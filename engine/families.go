package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
)

// The most general cuts in one round: at the root, with more for a large
// problem, and from the pool in the tree.
const rootCuts, treeCuts = 100, 10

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

// generalCuts returns a round of cuts from the general families, for the root's
// optimum. They hold within its bounds, and so for all solutions that
// beat the incumbent.
func (w *worker) generalCuts(ctx context.Context) ([]candidateCut, error) {
	if w.cutting.generator == nil {
		w.cutting.generator = cuts.NewGenerator(w.program.structure(), w.lp)
	}
	w.cutting.generator.Load(w.x, w.domain.Lower, w.domain.Upper)
	var found []candidateCut
	for _, family := range w.solver.families {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		stats, began := w.judge.counters.of(family.Name), time.Now()
		rows := w.cutting.generator.Separate(family)
		stats.Calls, stats.Time = stats.Calls+1, stats.Time+time.Since(began)
		for _, row := range rows {
			if w.guardsDebug() && violates(&row, w.solver.debug.x) {
				return nil, w.lostDebug(fmt.Sprintf("a cut of the family %q", family.Name))
			}
			found = append(found, candidateCut{&row, cuts.Efficacy(&row, w.x), stats})
		}
	}
	return w.selectDiverse(found), nil
}

// selectDiverse keeps deep cuts that are not nearly parallel.
func (w *worker) selectDiverse(found []candidateCut) []candidateCut {
	rows := make([]*Row, len(found))
	for k, c := range found {
		rows[k] = c.row
	}
	limit := rootCuts + len(w.program.Rows)/10
	if w.node.Depth() > 0 {
		limit = treeCuts
	}
	var chosen []candidateCut
	for _, k := range cuts.Select(rows, w.x, limit) {
		chosen = append(chosen, found[k])
	}
	return chosen
}
