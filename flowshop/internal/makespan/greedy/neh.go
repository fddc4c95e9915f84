package greedy

import (
	"cmp"
	"context"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
)

// NEH orders a window's jobs as Nawaz, Enscore and Ham (1983) do: the longest
// first, each at its best place. The jobs that are left when ctx is done go last.
func NEH(ctx context.Context, w *window.Window) []int {
	order, lengths := w.Order(), make([]int64, w.Jobs())
	for job := range lengths {
		lengths[job] = window.Total(w.Processing(job))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lengths[b], lengths[a]) })
	var s sequence
	s.reset(w)
	for k, job := range order {
		position := k
		if ctx.Err() == nil {
			position, _ = s.bestPosition(order[k:k+1], k, none)
		}
		s.insert(position, job)
	}
	return s.jobs
}
