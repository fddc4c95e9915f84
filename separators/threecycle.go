package separators

import (
	"context"

	"github.com/sdstpar/sdstpar/engine"
)

// ThreeCycles has the 3-SECs of a linear order: if a comes before b and b before
// c, then a comes before c. They are all that an order needs, so the family
// serves as a lazy constraint and as a separator. Separation is exact, by
// enumeration in cubic time, and gives at most one row for each pair of items.
type ThreeCycles struct {
	order  Order
	before precedence
	// used marks the pairs in the rows of this call.
	used [][]uint8
}

var (
	_ engine.Separator      = (*ThreeCycles)(nil)
	_ engine.LazyConstraint = (*ThreeCycles)(nil)
)

// NewThreeCycles returns the family for an order.
func NewThreeCycles(order Order) *ThreeCycles { return &ThreeCycles{order: order} }

// Name returns "3sec".
func (*ThreeCycles) Name() string { return "3sec" }

// Enforce returns rows for the cycles of an integral point.
func (t *ThreeCycles) Enforce(ctx context.Context, x []float64) ([]engine.Row, error) {
	if t.before.load(t.order, x); t.before.ranked() {
		return nil, nil
	}
	return t.rows(ctx)
}

// Separate returns violated rows: at least one, if there is any.
func (t *ThreeCycles) Separate(ctx context.Context, x []float64) ([]engine.Row, error) {
	t.before.load(t.order, x)
	return t.rows(ctx)
}

// rows takes the deepest cycle through each pair that no row has yet. Rows that
// share few pairs move the LP furthest.
func (t *ThreeCycles) rows(ctx context.Context) (rows []engine.Row, err error) {
	if t.used == nil {
		t.used = square[uint8](t.order.Items)
	}
	for _, row := range t.used {
		clear(row)
	}
	for a := range t.order.Items {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for b := range t.order.Items {
			if t.before[a][b] <= minViolation || t.used[a][b] != 0 {
				continue
			}
			if c := t.closing(a, b); c >= 0 {
				rows = append(rows, t.order.noCycle(a, b, c))
				for _, pair := range [][2]int{{a, b}, {b, c}, {c, a}} {
					t.used[pair[0]][pair[1]], t.used[pair[1]][pair[0]] = 1, 1
				}
			}
		}
	}
	return rows, nil
}

// closing returns the item c for which the cycle a, b, c is violated most, or -1.
func (t *ThreeCycles) closing(a, b int) int {
	const tieBreak = 1e-6
	fromA, fromB := t.before[a], t.before[b]
	best, bestScore := -1, 0.0
	for c := range fromA {
		// With c before a as 1 − fromA[c], the three may add up to 2.
		violation := fromA[b] + fromB[c] - fromA[c] - 1
		if violation <= minViolation {
			continue
		}
		if score := violation - tieBreak*float64(t.used[a][c]+t.used[b][c]); score > bestScore {
			best, bestScore = c, score
		}
	}
	return best
}

// ranked reports whether an integral point has no cycle, which is so exactly if
// no two items come before equally many others.
func (p precedence) ranked() bool {
	taken := make([]bool, len(p))
	for _, row := range p {
		later := 0
		for _, value := range row {
			if value > 0.5 {
				later++
			}
		}
		if taken[later] {
			return false
		}
		taken[later] = true
	}
	return true
}
