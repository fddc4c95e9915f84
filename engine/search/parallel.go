package search

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"go.uber.org/atomic"
	"golang.org/x/sync/errgroup"
)

// PanicError is a panic that was turned into an error.
type PanicError struct {
	// Value is what was passed to panic, and Stack is where.
	Value any
	Stack []byte
}

// Error returns the panic's value and stack.
func (e *PanicError) Error() string { return fmt.Sprintf("panic: %v\n\n%s", e.Value, e.Stack) }

// Guard calls work and returns its error, or its panic as a [*PanicError].
func Guard(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &PanicError{Value: value, Stack: debug.Stack()}
		}
	}()
	return work()
}

var errExited = errors.New("a worker's goroutine exited")

// Parallel calls work on that many goroutines, numbered from 0, and waits for
// all. The first error or panic cancels the others and is returned.
func Parallel(ctx context.Context, threads int, work func(ctx context.Context, thread int) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var exited atomic.Bool
	group, groupCtx := errgroup.WithContext(ctx)
	for thread := range threads {
		group.Go(func() error {
			// A runtime.Goexit in work would otherwise pass for success.
			returned := false
			defer func() {
				if !returned {
					exited.Store(true)
					cancel()
				}
			}()
			err := Guard(func() error { return work(groupCtx, thread) })
			returned = true
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if exited.Load() {
		return errExited
	}
	return nil
}
