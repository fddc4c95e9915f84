package bench

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/lpworker"
)

// lpNode is a node of a search tree: the binaries that it fixes, and its bound.
type lpNode struct {
	fixed []engine.Bounds
	bound float64
}

// lpTree is a model's relaxation, with nodes in the order of a depth-first search.
type lpTree struct {
	model *lpworker.Model
	nodes []lpNode
}

// resolves times the LPs of a small tree on the strong model. Hot, one LP goes
// from node to node. Cold, each node loads an LP of its own, as it must with a
// binding that cannot hot-start.
func resolves(b *testing.B) {
	for _, name := range []string{"SDST50_ta011", "SDST50_ta031", "SDST50_ta041"} {
		b.Run("shop="+name, func(b *testing.B) {
			highstest.Require(b)
			tree := newLPTree(b, name)
			b.Run("start=cold", func(b *testing.B) { tree.measure(b, tree.walkCold) })
			b.Run("start=hot", func(b *testing.B) {
				lp := tree.load(b)
				defer lp.Close()
				tree.measure(b, func(b *testing.B) int64 { return tree.walk(b, lp, tree.nodes) })
			})
		})
	}
}

func newLPTree(b *testing.B, name string) *lpTree {
	m, err := model.New(b.Context(), shop(b, name), model.KindStrong, model.Options{})
	if err != nil {
		b.Fatal(err)
	}
	relaxation := &lpworker.Model{Rows: m.Problem.Rows, Core: m.Problem.Core}
	for _, column := range m.Problem.Columns {
		relaxation.Costs = append(relaxation.Costs, column.Cost)
		relaxation.Lower, relaxation.Upper = append(relaxation.Lower, column.Lower), append(relaxation.Upper, column.Upper)
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	tree := &lpTree{model: relaxation}
	lp := tree.load(b)
	defer lp.Close()
	tree.grow(b, lp, m.Problem.Columns, nil)
	return tree
}

// grow records a node and those below it, branching on the most fractional column.
func (t *lpTree) grow(b *testing.B, lp *lpworker.LP, columns []engine.Column, fixed []engine.Bounds) {
	const depth = 4
	result := t.solve(b, lp, fixed)
	t.nodes = append(t.nodes, lpNode{fixed, result.Bound})
	branch, most := -1, 1e-6
	for column, value := range result.X {
		if fraction := math.Abs(value - math.Round(value)); columns[column].Integer && fraction > most {
			branch, most = column, fraction
		}
	}
	if branch < 0 || len(fixed) == depth {
		return
	}
	for _, value := range []float64{1, 0} {
		t.grow(b, lp, columns, append(slices.Clip(fixed), engine.Bounds{Index: branch, Lower: value, Upper: value}))
	}
}

func (t *lpTree) load(b *testing.B) *lpworker.LP {
	lp, err := lpworker.New(t.model)
	if err != nil {
		b.Fatal(err)
	}
	return lp
}

// solve solves a node, and gives the LP the root's bounds again.
func (t *lpTree) solve(b *testing.B, lp *lpworker.LP, fixed []engine.Bounds) lpworker.Result {
	for _, f := range fixed {
		lp.SetColumnBounds(f.Index, f.Lower, f.Upper)
	}
	result, err := lp.Solve(b.Context(), lpworker.Request{})
	if err != nil || (result.Status != lpworker.Optimal && result.Status != lpworker.Infeasible) {
		b.Fatalf("status %d, error %v", result.Status, err)
	}
	for _, f := range fixed {
		lp.SetColumnBounds(f.Index, t.model.Lower[f.Index], t.model.Upper[f.Index])
	}
	return result
}

// walk solves nodes on one LP, checks their bounds and returns the pivots taken.
func (t *lpTree) walk(b *testing.B, lp *lpworker.LP, nodes []lpNode) int64 {
	before := lp.Iterations()
	for _, node := range nodes {
		if bound := t.solve(b, lp, node.fixed).Bound; math.Abs(bound-node.bound) > 0.01 {
			b.Fatalf("the bound is %v, and was %v", bound, node.bound)
		}
	}
	return lp.Iterations() - before
}

func (t *lpTree) walkCold(b *testing.B) (pivots int64) {
	for k := range t.nodes {
		lp := t.load(b)
		pivots += t.walk(b, lp, t.nodes[k:k+1])
		lp.Close()
	}
	return pivots
}

// measure times walks through the whole tree.
func (t *lpTree) measure(b *testing.B, walk func(*testing.B) int64) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var pivots int64
	for b.Loop() {
		pivots += walk(b)
	}
	nodes := float64(b.N * len(t.nodes))
	b.ReportMetric(nodes/b.Elapsed().Seconds(), "nodes/s")
	b.ReportMetric(float64(pivots)/nodes, "pivots/node")
}
