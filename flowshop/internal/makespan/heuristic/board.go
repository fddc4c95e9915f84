package heuristic

import (
	"iter"
	"sync/atomic"
)

// batch is tasks that may run side by side.
type batch struct {
	tasks int64
	do    func(task int)
	// notBefore is the work of iterated greedy that must be done first, and
	// postedAt the plan's own work so far.
	notBefore, postedAt int64
	claimed, done       atomic.Int64
}

// board hands the tasks of a plan to whichever threads come by. The plan is a
// coroutine that posts a batch and goes on when the last of its tasks is done,
// on the thread that did it. So the plan reads as sequential code, yet it can
// pause at any task, and no thread ever waits for another.
type board struct {
	plan    func(post func(*batch) bool) error
	current atomic.Pointer[batch]
	next    func() (*batch, bool)
	stop    func()
	err     error
}

func newBoard(plan func(post func(*batch) bool) error) *board {
	b := &board{plan: plan}
	// A worker makes the coroutine, as the caller's goroutine may be locked to
	// its thread, and the coroutine would then be too.
	b.current.Store(&batch{tasks: 1, do: func(int) {
		b.next, b.stop = iter.Pull(func(post func(*batch) bool) { b.err = b.plan(post) })
	}})
	return b
}

// due returns the current batch, or nil if the plan rests or has ended.
func (b *board) due(greedyWork int64) *batch {
	if current := b.current.Load(); current != nil && greedyWork >= current.notBefore {
		return current
	}
	return nil
}

// help does one task of a batch, if there is one. It returns the plan's error once.
func (b *board) help(current *batch) (helped bool, err error) {
	if current == nil || current.claimed.Load() >= current.tasks {
		return false, nil
	}
	task := current.claimed.Add(1) - 1
	if task >= current.tasks {
		return false, nil
	}
	current.do(int(task))
	if current.done.Add(1) < current.tasks {
		return true, nil
	}
	next, more := b.next()
	b.current.Store(next)
	if more {
		return true, nil
	}
	return true, b.err
}

// close ends the plan: its post reports false. No thread may be helping.
func (b *board) close() {
	if b.stop == nil {
		return
	}
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		b.stop()
	}()
	<-stopped
}
