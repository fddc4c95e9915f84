package search

import (
	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/internal/sysmem"
)

// Budget accounts for the large allocations of all that works for a run: LPs,
// tables, beams and open nodes. Its methods are safe for concurrent use.
type Budget struct {
	limit int64
	used  atomic.Int64
}

// newBudget returns a budget of that many bytes. For 0 it is half of what the
// machine or container allows.
func newBudget(bytes int64) *Budget {
	if bytes <= 0 {
		bytes = sysmem.Limit() / 2
	}
	return &Budget{limit: bytes}
}

// Limit returns the size of the budget.
func (b *Budget) Limit() int64 { return b.limit }

// Free returns what is left of the budget; it is negative when overdrawn.
func (b *Budget) Free() int64 { return b.limit - b.used.Load() }

// Reserve takes bytes from the budget if they fit, and reports whether they did.
func (b *Budget) Reserve(bytes int64) bool {
	for {
		used := b.used.Load()
		if used+bytes > b.limit {
			return false
		}
		if b.used.CompareAndSwap(used, used+bytes) {
			return true
		}
	}
}

// Charge takes bytes that the run cannot do without, whether they fit or not.
func (b *Budget) Charge(bytes int64) { b.used.Add(bytes) }

// Release gives bytes back.
func (b *Budget) Release(bytes int64) { b.used.Sub(bytes) }
