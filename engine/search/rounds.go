package search

import (
	"context"
	"errors"
	"slices"
	"time"
)

// MakeDeterministic asks all that works for the run to give results that do not
// depend on timing: to do its parallel work through [Run.Round], and to measure
// it with [Spend]. Call it before any work starts.
func (r *Run) MakeDeterministic() { r.deterministic = true }

// Deterministic reports whether [Run.MakeDeterministic] was called.
func (r *Run) Deterministic() bool { return r.deterministic }

// Round is [Parallel], with the run held still if it is deterministic: until all
// threads are done, they see the solution, bound and node count from before, and
// only the clock can stop the run. Nothing else may work for the run meanwhile.
func (r *Run) Round(ctx context.Context, threads int, work func(ctx context.Context, thread int) error) error {
	if !r.deterministic {
		return Parallel(ctx, threads, work)
	}
	if r.ctx.Err() != nil {
		return nil
	}
	r.nodesBefore.Store(r.nodes.Load())
	r.stagedBound.Store(r.bound.Load())
	r.inRound.Store(true)
	err := Parallel(ctx, threads, work)
	r.inRound.Store(false)

	r.mu.Lock()
	publishers := slices.Clone(r.publishers)
	r.mu.Unlock()
	for _, publish := range publishers {
		err = errors.Join(err, Guard(publish))
	}
	r.Prove(r.stagedBound.Load())
	r.Count(0)
	return err
}

func (r *Run) onRoundEnd(publish func() error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.publishers = append(r.publishers, publish)
}

// allowance is the work that is left under a context.
type allowance struct {
	left   time.Duration
	cancel context.CancelFunc
	outer  context.Context
}

type allowanceKey struct{}

// WithAllowance returns a context that is cancelled once [Spend] has used up
// that much work: a deadline that does not depend on the clock. The function
// that it returns cancels the context, and returns the work spent under it.
func WithAllowance(ctx context.Context, work time.Duration) (context.Context, func() time.Duration) {
	a := &allowance{left: work, outer: ctx}
	ctx, a.cancel = context.WithCancel(ctx)
	return context.WithValue(ctx, allowanceKey{}, a), func() time.Duration {
		a.cancel()
		return work - a.left
	}
}

// Spend takes work from the context's allowances, if it has any. Work is the
// time that one core would take, estimated from counts and never read from a
// clock. Call it between rounds, not from their threads.
func Spend(ctx context.Context, work time.Duration) {
	if a, ok := ctx.Value(allowanceKey{}).(*allowance); ok {
		if a.left -= work; a.left <= 0 {
			a.cancel()
		}
		Spend(a.outer, work)
	}
}
