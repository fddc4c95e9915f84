package relax

import (
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/internal/wire"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Root is what the root node leaves to all workers. It never changes.
type Root struct {
	// The root's LP, by which each better incumbent fixes more columns everywhere.
	Bound                 float64
	Reduced, Lower, Upper []float64
	// What a new LP starts from.
	cuts []*lpworker.Row
	core []int
}

// Root returns the state of the node in hand, which must be the root.
func (r *Relaxation) Root() *Root {
	n := r.Domain.Columns()
	root := &Root{
		Bound: r.result.Bound, Reduced: make([]float64, n),
		Lower: slices.Clone(r.Domain.Lower[:n]), Upper: slices.Clone(r.Domain.Upper[:n]),
		cuts: slices.Collect(r.LP.Cuts()), core: r.LP.Core(),
	}
	for column := range root.Reduced {
		root.Reduced[column] = r.LP.ReducedCost(column)
	}
	return root
}

// WriteRoot writes a root, which may be nil.
func WriteRoot(w *wire.Writer, root *Root) {
	if w.Bool(root != nil); root != nil {
		w.Float(root.Bound)
		w.Floats(root.Reduced)
		w.Floats(root.Lower)
		w.Floats(root.Upper)
		program.WriteCuts(w, root.cuts)
		w.Indices(root.core)
	}
}

// ReadRoot reads what [WriteRoot] wrote for the program.
func ReadRoot(r *wire.Reader, p *program.Program) *Root {
	if !r.Bool() {
		return nil
	}
	return &Root{
		Bound: r.Float(), Reduced: p.ReadValues(r), Lower: p.ReadValues(r), Upper: p.ReadValues(r),
		cuts: p.ReadCuts(r), core: r.Indices(len(p.Columns)),
	}
}
