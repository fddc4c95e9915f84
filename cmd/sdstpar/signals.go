package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// signalError is the cause with which a signal cancels the command's context.
type signalError struct{ signal os.Signal }

func (e signalError) Error() string { return "interrupted" }

func (e signalError) exitStatus() int {
	if e.signal == syscall.SIGTERM {
		return 143
	}
	return 130
}

// catchSignals returns a context that Ctrl-C or SIGTERM cancels. A later signal
// ends the process at once, but not an echo of the first: some supervisors
// signal both the process and its group.
func catchSignals() (context.Context, func()) {
	const echo = time.Second
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		select {
		case caught := <-signals:
			cancel(signalError{caught})
			time.Sleep(echo)
		case <-ctx.Done():
		}
		signal.Stop(signals)
	}()
	return ctx, func() { cancel(nil) }
}

// interruptible returns what work returns, or gives up on it when ctx is done.
// It is for work that takes no context, such as reading from a pipe.
func interruptible[T any](ctx context.Context, doing string, work func() (T, error)) (T, error) {
	var value T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = work()
	}()
	select {
	case <-done:
		return value, err
	case <-ctx.Done():
		var none T
		return none, fmt.Errorf("%w while %s", context.Cause(ctx), doing)
	}
}
