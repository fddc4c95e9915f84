// Package search is the parallel driver of a tree search, for a minimisation.
//
// A [Run] holds what all methods of one solve share: the best value, the best
// proven bound, the limits and the memory budget. An [Incumbent] checks and
// keeps the solutions. A [Tree] feeds nodes of any type to parallel workers.
//
// A worker is one thread of a search. Another process that borrows subtrees, by
// way of a [Sharer], is a remote worker.
package search

import (
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"go.uber.org/atomic"
)

// Limits say when a run ends early. The zero value runs to a proof.
type Limits struct {
	// Time is the longest that the run may take; 0 means no limit. A deadline
	// on the context has the same effect.
	Time time.Duration
	// Nodes ends the run after about that many more nodes; 0 means no limit.
	Nodes int64
	// Gap ends the run once [Gap] is at most this.
	Gap float64
	// Memory is the size of the run's [Budget] in bytes; 0 means half of what
	// the machine or container allows.
	Memory int64
}

// Progress is a run's state at one moment.
type Progress struct {
	// Value is the best solution's value, +Inf without one.
	Value float64
	// Bound is the best proven bound, -Inf without one. It is at most Value.
	Bound float64
	// Nodes counts the nodes done, and Open those waiting, over all trees.
	Nodes, Open int64
	Elapsed     time.Duration
	// Done, from 0 to 1, and Left estimate the share of a proof that is done and
	// the time for the rest. Both are 0 unless a method has a proof in sight.
	Done float64
	Left time.Duration
	// Source names who found the solution, if a new one caused this report.
	Source string
}

// Run is the state that all methods of one solve share. Its methods are safe
// for concurrent use.
type Run struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	limits Limits
	began  time.Time
	budget *Budget

	value, bound atomic.Float64
	_            [64]byte // keeps the busy counters off the cache line of value
	nodes, open  atomic.Int64

	mu       sync.Mutex // orders changes of value and bound
	watching sync.Mutex // orders reports
	watcher  func(Progress)
	reporter sync.WaitGroup

	// resumed is the part of nodes that was done before a checkpoint.
	resumed atomic.Int64

	deterministic bool
	inRound       atomic.Bool
	nodesBefore   atomic.Int64 // the round
	stagedBound   atomic.Float64
	publishers    []func() error // of what the incumbents staged in a round
}

// stopped is the cause with which a run cancels its own context.
type stopped Status

func (s stopped) Error() string { return Status(s).String() }

// NewRun starts a run, which must end with [Run.Close].
func NewRun(ctx context.Context, limits Limits) *Run {
	r := &Run{limits: limits, began: time.Now(), budget: newBudget(limits.Memory)}
	r.ctx, r.cancel = context.WithCancelCause(ctx)
	r.value.Store(math.Inf(1))
	r.bound.Store(math.Inf(-1))
	if limits.Time > 0 {
		timer := time.AfterFunc(limits.Time, func() { r.cancel(stopped(TimeLimit)) })
		context.AfterFunc(r.ctx, func() { timer.Stop() })
	}
	return r
}

// Close ends the run and waits for its last periodic report.
func (r *Run) Close() {
	r.cancel(context.Canceled)
	r.reporter.Wait()
}

// Context is done once the run has a proof, meets a limit or is cancelled.
func (r *Run) Context() context.Context { return r.ctx }

// Budget returns the memory budget of all that works for the run.
func (r *Run) Budget() *Budget { return r.budget }

// Value returns the best solution's value, +Inf without one. It is one atomic read.
func (r *Run) Value() float64 { return r.value.Load() }

// Bound returns the best proven bound, -Inf without one.
func (r *Run) Bound() float64 { return min(r.bound.Load(), r.value.Load()) }

// Contradicted reports whether a solution beats a bound that was proven. For an
// objective that is computed exactly, that shows a fault.
func (r *Run) Contradicted() bool { return r.bound.Load() > r.value.Load() }

// Prove records that no solution has a value below bound.
func (r *Run) Prove(bound float64) {
	if !(bound > r.bound.Load()) {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.inRound.Load() {
		r.stagedBound.Store(max(bound, r.stagedBound.Load()))
		return
	}
	r.bound.Store(max(bound, r.bound.Load()))
	r.stopIfClosed()
}

// improve publishes the value of a checked solution.
func (r *Run) improve(value float64, source string) {
	r.mu.Lock()
	better := value < r.value.Load()
	if better {
		r.value.Store(value)
		r.stopIfClosed()
	}
	r.mu.Unlock()
	if better {
		r.report(source)
	}
}

func (r *Run) stopIfClosed() {
	value, bound := r.Value(), r.Bound()
	switch {
	case bound == value:
		r.cancel(stopped(Optimal))
	case Gap(value, bound) <= r.limits.Gap:
		r.cancel(stopped(GapLimit))
	}
}

// Count adds to the number of nodes done.
func (r *Run) Count(nodes int64) {
	if r.nodes.Add(nodes); r.nodesLeft() == 0 {
		r.cancel(stopped(NodeLimit))
	}
}

// resumeCount adds the nodes of a checkpoint, which do not count against the limit.
func (r *Run) resumeCount(nodes int64) {
	r.resumed.Add(nodes)
	r.nodes.Add(nodes)
}

// nodesLeft returns how many more nodes the limit allows.
func (r *Run) nodesLeft() int64 {
	if r.limits.Nodes <= 0 {
		return math.MaxInt64
	}
	done := r.nodes.Load()
	if r.inRound.Load() {
		done = r.nodesBefore.Load()
	}
	return max(0, r.limits.Nodes-(done-r.resumed.Load()))
}

// Progress returns the run's state.
func (r *Run) Progress() Progress {
	bound := r.bound.Load()
	value := r.value.Load()
	return Progress{
		Value: value, Bound: min(bound, value),
		Nodes: r.nodes.Load(), Open: max(0, r.open.Load()), Elapsed: time.Since(r.began),
	}
}

// Watch has watcher called for each better solution, on the finder's goroutine,
// and at every interval. Calls never overlap. A watcher that panics during a
// periodic call ends the run with that failure as [Run.Err]. Call Watch at most
// once, before any work starts.
func (r *Run) Watch(interval time.Duration, watcher func(Progress)) {
	r.watcher = watcher
	r.reporter.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-r.ctx.Done():
				return
			case <-ticker.C:
				if err := Guard(func() error { r.report(""); return nil }); err != nil {
					r.cancel(err)
				}
			}
		}
	})
}

func (r *Run) report(source string) {
	if r.watcher == nil {
		return
	}
	r.watching.Lock()
	defer r.watching.Unlock()
	progress := r.Progress()
	progress.Source = source
	r.watcher(progress)
}

// Err returns the panic of a watcher, if one ended the run.
func (r *Run) Err() error {
	if failure, ok := errors.AsType[*PanicError](context.Cause(r.ctx)); ok {
		return failure
	}
	return nil
}

// Status says how the run stands once its work has stopped. It is [Optimal]
// only if the proven bound meets the best value, whatever stopped the run.
func (r *Run) Status() Status {
	value := r.Value()
	if r.Bound() == value {
		if math.IsInf(value, 1) {
			return Infeasible
		}
		return Optimal
	}
	cause := context.Cause(r.ctx)
	if status, ok := errors.AsType[stopped](cause); ok {
		return Status(status)
	}
	if errors.Is(cause, context.DeadlineExceeded) {
		return TimeLimit
	}
	if r.Err() != nil {
		return Failed
	}
	return Interrupted
}
