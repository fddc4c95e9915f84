package greedy

import (
	"cmp"
	"context"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/part"
)

// Build orders a part's jobs as Nawaz, Enscore and Ham (1983) do: the longest
// first, each at its best place. The jobs that are left when ctx is done go last.
func Build(ctx context.Context, p *part.Part) []int {
	order, lengths := p.Order(), make([]int64, p.Jobs())
	for job := range lengths {
		lengths[job] = part.Total(p.Processing(job))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lengths[b], lengths[a]) })
	var l line
	l.reset(p)
	for k, job := range order {
		gap := k
		if ctx.Err() == nil {
			gap, _ = l.bestGap(order[k:k+1], k, none)
		}
		l.insert(gap, job)
	}
	return l.jobs
}
