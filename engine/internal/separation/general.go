package separation

import (
	"context"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/rowgen"
)

// The most general cuts in one round: at the root, with more for a large
// problem, and from the pool in the tree.
const rootCuts, treeCuts = 100, 10

// minRootGain is the share of the root's gap that the general cuts must close.
const minRootGain = 0.1

// idleAtRoot is how many rounds of general cuts a cut may stay without a dual.
const idleAtRoot = 3

// generalCuts follows the general cuts at the root. They reach the pool only
// once they have proved worth having.
type generalCuts struct {
	generator *cuts.Generator
	onTrial   []rowgen.Cut
	// before is the LP's value without them.
	before float64
}

// addGeneralCuts adds a round of them to the LP, and reports whether there were any.
func (l *Loop) addGeneralCuts(ctx context.Context) (bool, error) {
	g := &l.general
	if g.generator == nil {
		g.generator, g.before = cuts.NewGenerator(l.lp.Program.Structure(), l.lp.LP), l.lp.Result().Objective
	}
	found, err := l.generate(ctx)
	if len(found) == 0 {
		return false, err
	}
	g.onTrial = append(g.onTrial, found...)
	l.lp.Trim(idleAtRoot)
	l.lp.AddCuts(rowgen.Rows(found))
	for _, c := range found {
		c.Family.Cuts++
	}
	return true, nil
}

// TrimTrial takes the slack cuts out of the root's LP if general cuts are on
// trial, and reports whether any are.
func (l *Loop) TrimTrial() bool {
	if len(l.general.onTrial) == 0 {
		return false
	}
	l.lp.Trim(0)
	return true
}

// EndTrial pools the general cuts if they closed enough of the gap to pay for a
// slower LP, and otherwise takes them out again.
func (l *Loop) EndTrial() {
	g := l.general
	l.general = generalCuts{}
	gain, gap := l.lp.Result().Objective-g.before, l.lp.Cutoff()-g.before
	if !program.Finite(gap) {
		gap = 0
	}
	if gain > minRootGain*gap+l.lp.Program.Tolerance(g.before)/100 {
		for _, c := range g.onTrial {
			l.share(c)
		}
		return
	}
	l.lp.DropCuts(rowgen.Rows(g.onTrial))
}

// generate returns a round of cuts from the general families, for the root's
// optimum. They hold within its bounds, and so for all solutions that beat the
// incumbent.
func (l *Loop) generate(ctx context.Context) (found []rowgen.Cut, err error) {
	generator, x := l.general.generator, l.lp.Result().X
	generator.Load(x, l.lp.Domain.Lower, l.lp.Domain.Upper)
	for _, family := range l.sources.Families {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		stats, began := l.sources.Counters.Of(family.Name), time.Now()
		rows := generator.Separate(family)
		stats.Called(began)
		for _, row := range rows {
			if err := l.lp.CheckCut(&row, family.Name); err != nil {
				return nil, err
			}
			found = append(found, rowgen.NewCut(&row, x, stats))
		}
	}
	return l.selectDiverse(found), nil
}

// selectDiverse keeps deep cuts that are not nearly parallel.
func (l *Loop) selectDiverse(found []rowgen.Cut) []rowgen.Cut {
	limit := rootCuts + len(l.lp.Program.Rows)/10
	if !l.lp.AtRoot() {
		limit = treeCuts
	}
	var chosen []rowgen.Cut
	for _, k := range cuts.Select(rowgen.Rows(found), l.lp.Result().X, limit) {
		chosen = append(chosen, found[k])
	}
	return chosen
}
