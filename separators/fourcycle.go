package separators

import (
	"context"

	"github.com/sdstpar/sdstpar/engine"
)

// FourCycles has the 4-SECs of a linear order: if a comes before b, b before c
// and c before d, then a comes before d. Each is the sum of two 3-SECs, so they
// add nothing to a point that meets those. Separation is exact, in cubic time:
// a cycle is two paths of two steps between opposite items.
type FourCycles struct {
	order  Order
	before precedence
}

var _ engine.Separator = (*FourCycles)(nil)

// NewFourCycles returns the family for an order.
func NewFourCycles(order Order) *FourCycles { return &FourCycles{order: order} }

// Name returns "4sec".
func (*FourCycles) Name() string { return "4sec" }

// Separate returns violated rows: at least one, if there is any.
func (f *FourCycles) Separate(ctx context.Context, x []float64) (rows []engine.Row, err error) {
	f.before.load(f.order, x)
	// Taking a as the cycle's least item finds each cycle once.
	for a := range f.order.Items {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for c := a + 1; c < f.order.Items; c++ {
			b, there := f.before.heaviestPath(a, c, a+1)
			d, back := f.before.heaviestPath(c, a, a+1)
			// If b is d, the paths add up to 2.
			if there+back > 3+minViolation {
				rows = append(rows, f.order.noCycle(a, b, c, d))
			}
		}
	}
	return rows, nil
}

// heaviestPath returns the item, from first on, that is most between two others.
func (p precedence) heaviestPath(from, to, first int) (via int, weight float64) {
	for item := first; item < len(p); item++ {
		if w := p[from][item] + 1 - p[to][item]; w > weight && item != from && item != to {
			via, weight = item, w
		}
	}
	return via, weight
}
