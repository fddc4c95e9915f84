// Package separation is the cutting-plane loop: it adds rows that a node's LP
// solution violates, and solves again. An integral solution gets lazy rows, for as
// long as it takes. A fractional one gets cuts from the pool, the plug-ins or the
// general families, for as long as they pay.
package separation

import (
	"cmp"
	"context"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/rowgen"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

// minEfficacy is the least distance from the point at which a cut is used.
const minEfficacy = 1e-5

// Sources are where a loop gets its cuts.
type Sources struct {
	Pool *cutpool.Pool
	// Separators is nil if there are none.
	Separators rowgen.Source
	Families   []cuts.Family
	// Counters gets the work of the general families.
	Counters *rowgen.Counters
}

// Loop adds rows to one worker's relaxation.
type Loop struct {
	lp      *relax.Relaxation
	judge   *judge.Judge
	sources Sources
	general generalCuts
	// cutGain and branchGain are moving means of the rise of the LP's value.
	cutGain, branchGain float64
}

// New returns a loop that offers integral points to the judge.
func New(lp *relax.Relaxation, j *judge.Judge, sources Sources) *Loop {
	return &Loop{lp: lp, judge: j, sources: sources}
}

// BranchGain returns by how much a branching has lately raised the LP's value.
func (l *Loop) BranchGain() float64 { return l.branchGain }

// Cut follows a node's first solve. It adds lazy rows until none is violated, and
// cuts for as long as they pay.
func (l *Loop) Cut(ctx context.Context) error {
	if l.lp.AtRoot() {
		return l.run(ctx, rounds{limit: maxRootRounds})
	}
	return l.run(ctx, rounds{limit: maxTreeRounds, inTree: true})
}

// Resolve solves the node's LP again, with lazy rows but without new cuts.
func (l *Loop) Resolve(ctx context.Context) error {
	if err := l.lp.Solve(ctx); err != nil {
		return err
	}
	return l.run(ctx, rounds{})
}

func (l *Loop) run(ctx context.Context, r rounds) (err error) {
	for err == nil && !l.lp.Pruned() && l.lp.Result().X != nil {
		l.observe(&r)
		var added bool
		if x := l.lp.Result().X; l.lp.Program.Integral(x) {
			added, err = l.Enforce(ctx, x, "LP")
		} else if l.worthCutting(&r) {
			added, err = l.cutRound(ctx, &r)
		}
		if err != nil || !added || l.lp.Pruned() {
			return err
		}
		err = l.lp.Solve(ctx)
	}
	return err
}

// Enforce offers an integral LP solution to the judge, and reports whether lazy
// rows went into the LP instead.
func (l *Loop) Enforce(ctx context.Context, x []float64, source string) (added bool, err error) {
	verdict, err := l.judge.Offer(ctx, x, judge.MendIfNeeded, source)
	return err == nil && l.addCuts(l.stillViolated(verdict.Lazy, x)), err
}

// cutRound adds violated cuts, and reports whether there were any. They come
// from the pool, or else from the separators, or else, at the root, from the
// general families.
func (l *Loop) cutRound(ctx context.Context, r *rounds) (added bool, err error) {
	found := l.poolCuts()
	if len(found) == 0 && l.sources.Separators != nil {
		found, err = l.sources.Separators(ctx, l.lp.Result().X)
		found = l.selectCuts(found)
	}
	r.general = len(found) == 0 && len(l.sources.Families) > 0 && l.lp.AtRoot() && r.generalStalls < maxGeneralStalls
	if err == nil && r.general {
		return l.addGeneralCuts(ctx)
	}
	return err == nil && l.addCuts(found), err
}

func (l *Loop) poolCuts() []rowgen.Cut {
	var found []rowgen.Cut
	for _, row := range l.sources.Pool.Violated(l.lp.Result().X) {
		if !l.lp.HasCut(row) {
			found = append(found, rowgen.NewCut(row, l.lp.Result().X, nil))
		}
	}
	if found = l.selectCuts(found); len(l.sources.Families) > 0 && l.sources.Separators == nil && len(found) > 1 {
		return l.selectDiverse(found)
	}
	return found
}

// selectCuts keeps the deepest cuts, no more than the LP can take at once.
func (l *Loop) selectCuts(found []rowgen.Cut) []rowgen.Cut {
	found = slices.DeleteFunc(found, func(c rowgen.Cut) bool { return c.Efficacy < minEfficacy })
	slices.SortStableFunc(found, func(a, b rowgen.Cut) int { return cmp.Compare(b.Efficacy, a.Efficacy) })
	return found[:min(len(found), 50+min(l.lp.Domain.Columns()/2, 1000))]
}

// stillViolated keeps the lazy rows, found for a rounded point, that will move
// the LP off x. One that the LP already holds, but meets only within its own
// tolerance, would come back for ever.
func (l *Loop) stillViolated(found []rowgen.Cut, x []float64) []rowgen.Cut {
	return slices.DeleteFunc(found, func(c rowgen.Cut) bool {
		for held := range l.lp.LP.Cuts() {
			if held.Lower == c.Row.Lower && held.Upper == c.Row.Upper && slices.Equal(held.Terms, c.Row.Terms) {
				return true
			}
		}
		return !safe.Violates(c.Row, x)
	})
}

// addCuts puts cuts into the LP, whatever the pool thinks of them, and reports
// whether there were any. Idle cuts leave in the same batch.
func (l *Loop) addCuts(found []rowgen.Cut) bool {
	if len(found) == 0 {
		return false
	}
	for _, c := range found {
		if c.Family != nil {
			c.Family.Cuts++
			l.share(c)
		}
	}
	l.lp.Trim(relax.IdleSolves)
	l.lp.AddCuts(rowgen.Rows(found))
	return true
}

// share offers a family's cut to the pool.
func (l *Loop) share(c rowgen.Cut) {
	switch l.sources.Pool.Add(c.Row) {
	case cutpool.Cached:
		c.Family.Cached++
		c.Family.Duplicates++
	case cutpool.Duplicate:
		c.Family.Duplicates++
	}
}
