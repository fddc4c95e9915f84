package heuristic

import (
	"iter"
	"sync/atomic"
)

// taskGroup is tasks that may run side by side.
type taskGroup struct {
	tasks int64
	do    func(task int)
	// notBefore is the work of iterated greedy that must be done first, and
	// postedAt the producer's own work so far.
	notBefore, postedAt int64
	claimed, done       atomic.Int64
}

// taskQueue hands tasks to whichever threads come by. Their producer is a coroutine
// that posts a group and goes on when the last of its tasks is done, on the thread
// that did it. So the producer reads as sequential code, yet it can pause at any
// task, and no thread ever waits for another.
type taskQueue struct {
	current atomic.Pointer[taskGroup]
	next    func() (*taskGroup, bool)
	stop    func()
	err     error
}

func newTaskQueue(produce func(post func(*taskGroup) bool) error) *taskQueue {
	q := new(taskQueue)
	// A worker makes the coroutine, as the caller's goroutine may be locked to
	// its thread, and the coroutine would then be too.
	q.current.Store(&taskGroup{tasks: 1, do: func(int) {
		q.next, q.stop = iter.Pull(func(post func(*taskGroup) bool) { q.err = produce(post) })
	}})
	return q
}

// due returns the current group, or nil if the producer waits or has ended.
func (q *taskQueue) due(greedyWork int64) *taskGroup {
	if current := q.current.Load(); current != nil && greedyWork >= current.notBefore {
		return current
	}
	return nil
}

// help does one task of a group, if there is one. It returns the producer's error once.
func (q *taskQueue) help(current *taskGroup) (helped bool, err error) {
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
	next, more := q.next()
	q.current.Store(next)
	if more {
		return true, nil
	}
	return true, q.err
}

// close ends the producer: its post reports false. No thread may be helping.
func (q *taskQueue) close() {
	if q.stop == nil {
		return
	}
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		q.stop()
	}()
	<-stopped
}
