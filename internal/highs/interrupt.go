package highs

import (
	"context"

	"github.com/ebitengine/purego"
)

// The types of callback that ask whether a run should stop.
const simplexInterrupt, interiorPointInterrupt = 1, 2

// RunWatching is [Solver.Run], with a look at the context at every iteration.
// That is slow, and meant for runs that could not go on after a pause: those
// with presolve or by the interior-point method.
func (s *Solver) RunWatching(ctx context.Context) Status {
	l := s.library
	l.callbackOnce.Do(func() { l.callback = purego.NewCallback(l.askContext) })
	l.contexts.Store(s.handle, ctx)
	defer l.contexts.Delete(s.handle)
	s.check("a callback", l.setCallback(s.handle, l.callback, s.handle))
	for _, kind := range []int32{simplexInterrupt, interiorPointInterrupt} {
		s.check("a callback", l.startCallback(s.handle, kind))
	}
	// Setting the callback anew turns it off and clears the flag, which would stop
	// every later run.
	defer l.setCallback(s.handle, l.callback, s.handle)
	return s.Run()
}

// askContext is HiGHS's callback. The flag is the first field of its input.
func (l *Library) askContext(_, _, _ uintptr, interrupt *int32, handle uintptr) uintptr {
	if ctx, ok := l.contexts.Load(handle); ok && interrupt != nil && ctx.(context.Context).Err() != nil {
		*interrupt = 1
	}
	return 0
}
