package beam

import (
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
)

// batches keeps each job within its batch: consecutive jobs of one product family.
// A window numbers its jobs by their places, so all states of a level draw on the
// same batch, and have the same setups ahead.
type batches struct {
	window *window.Window
	of     []int       // each job's batch; empty if jobs may go anywhere
	placed [2]int      // how many jobs each end has
	before [][]float32 // row k sums the setups of the first k arcs of the window's own order
}

func (r *batches) reset(w *window.Window, starts []int) {
	*r = batches{window: w}
	if starts == nil {
		return
	}
	r.before = [][]float32{make([]float32, w.Machines())}
	for batch, end := range starts[1:] {
		for job := len(r.of); job < end; job++ {
			r.of = append(r.of, batch)
		}
	}
	n := w.Jobs()
	for job := range n + 1 {
		sums := make([]float32, w.Machines())
		for i, setup := range w.Setup((job+n)%(n+1), job) {
			sums[i] = r.before[job][i] + float32(setup)
		}
		r.before = append(r.before, sums)
	}
}

// next returns the place that end d fills next.
func (r *batches) next(d kernel.Direction) int {
	if d == kernel.Backward {
		return len(r.of) - 1 - r.placed[d]
	}
	return r.placed[d]
}

// due reports whether end d may take the job now.
func (r *batches) due(d kernel.Direction, job int) bool {
	return r.of == nil || r.of[job] == r.of[r.next(d)]
}

// entering reports whether end d now begins another batch.
func (r *batches) entering(d kernel.Direction) bool {
	_, step := d.Walk(1)
	return r.of != nil && r.placed[d] > 0 && !r.due(d, r.next(d)-step)
}

// apart reports whether an arc between two jobs would leave the order of the batches.
func (r *batches) apart(from, to int) bool {
	if from >= len(r.of) || to >= len(r.of) {
		return false
	}
	return r.of[to] != r.of[from] && r.of[to] != r.of[from]+1
}

// measure sets each machine's mean setup ahead to that of the window's own order.
func (r *batches) measure(setups []float32, left int) {
	if r.of == nil {
		return
	}
	from, to := r.before[r.next(kernel.Forward)], r.before[r.next(kernel.Backward)+2]
	for i := range setups {
		setups[i] = (to[i] - from[i]) / float32(left)
	}
}
