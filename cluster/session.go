package cluster

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
)

// The ways in which a session ends without a fault.
var (
	errOver = errors.New("the search is over")
	errLost = errors.New("the leader is lost")
)

// session is a worker's part in one search.
type session struct {
	*worker
	client client
	lease  time.Duration
	run    *search.Run
	solve  search.Portable

	heard atomic.Time
	// theirs is the leader's latest incumbent, and news says that there is one.
	theirs atomic.Pointer[solution]
	news   chan struct{}

	current atomic.Pointer[assignment]
	// restoring keeps the check of a solution away from a method that is being set up.
	restoring sync.Mutex

	// What the loop over the tasks keeps between them.
	setupNumber uint64
	hold        time.Duration
}

// join works for one search. It returns errOver, errLost or a fault.
func (w *worker) join(parent context.Context, invited invitation) error {
	ctx, end := context.WithCancelCause(parent)
	defer end(nil)
	s := &session{worker: w, client: client{w.conn.Conn, invited.ID, invited.Lease}, lease: invited.Lease, news: make(chan struct{}, 1)}
	states, err := w.conn.Subscribe(subject(invited.ID, topicState), func(msg *nats.Msg) { s.listen(msg, end) })
	if err != nil {
		return errLost
	}
	defer func() { _ = states.Unsubscribe() }() // fails only once the connection is closed
	problem, err := s.client.fetch(ctx, invited.Problem)
	if err != nil {
		end(errLost)
		return context.Cause(ctx)
	}
	s.run = search.NewRun(ctx, search.Limits{Memory: w.Memory})
	defer s.run.Close()
	var free func()
	if s.solve, free, err = w.open(s.run, problem); err != nil {
		return fmt.Errorf("cannot work on the leader's problem: %w", err)
	}
	defer free()
	w.log.infof("joined a search (threads: %d)", w.Threads)

	s.heard.Store(time.Now())
	loops := []func(context.Context) error{s.heartbeat, s.exchangeSolutions, s.takeTasks}
	err = search.Parallel(ctx, len(loops), func(ctx context.Context, k int) error { return loops[k](ctx) })
	w.nodes += s.run.Progress().Nodes
	s.tell(report{Leaving: true})
	if w.conn.IsConnected() {
		_ = w.conn.FlushTimeout(shutdownWait) // unheard, the worker's lease runs out
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func (s *session) listen(msg *nats.Msg, end context.CancelCauseFunc) {
	news, ok := decode[state](msg)
	if !ok {
		return
	}
	s.heard.Store(time.Now())
	if news.Over {
		end(errOver)
	}
	if news.Best != nil {
		s.theirs.Store(news.Best)
		select {
		case s.news <- struct{}{}:
		default:
		}
	}
	if a := s.current.Load(); a != nil && news.Recall {
		a.recall()
	}
}

func (s *session) sign(r report) []byte {
	r.Worker, r.Name, r.Threads = s.id, s.Name, s.Threads
	return encode(r)
}

// tell sends a report that may get lost: each is repeated, or times out.
func (s *session) tell(r report) { _ = s.conn.Publish(subject(s.client.id, topicReport), s.sign(r)) }

// heartbeat keeps the worker's leases alive. It says nothing for a task that is long
// overdue, so a search that hangs loses its loan as a dead one does.
func (s *session) heartbeat(ctx context.Context) error {
	for silentBeats := 0; ctx.Err() == nil; pause(ctx, s.lease/10) {
		// Counting beats, not time, lets a process that was paused catch up first.
		if silentBeats++; time.Since(s.heard.Load()) < s.lease {
			silentBeats = 0
		} else if silentBeats > 3 {
			return errLost
		}
		if a := s.current.Load(); a == nil {
			s.tell(report{})
		} else if time.Now().Before(a.due.Add(s.lease)) {
			s.tell(report{Task: a.number})
			_ = a.msg.InProgress() // at worst the task is delivered twice
		}
	}
	return nil
}

// exchangeSolutions adopts the leader's better solutions, and sends it the worker's.
func (s *session) exchangeSolutions(ctx context.Context) error {
	sent := math.Inf(1)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-s.news:
		case <-time.After(retryPause):
		}
		if theirs := s.theirs.Load(); theirs != nil && theirs.Value < s.run.Value() {
			if data, err := s.client.fetch(ctx, theirs.Data); err == nil {
				if err := s.adopt(data); err != nil {
					return fmt.Errorf("the leader's solution: %w", err)
				}
			}
		}
		if s.run.Value() < sent {
			if best, err := s.betterSolution(ctx); best != nil && err == nil {
				sent = best.Value
				s.tell(report{Best: best})
			}
		}
	}
}

func (s *session) adopt(data []byte) error {
	s.restoring.Lock()
	defer s.restoring.Unlock()
	return s.solve.Adopt(data, "leader")
}

func (s *session) restore(method search.Method, setup []byte) error {
	s.restoring.Lock()
	defer s.restoring.Unlock()
	return method.Restore(setup, nil)
}

// betterSolution returns the worker's incumbent, or nil if the leader is known
// to have one as good.
func (s *session) betterSolution(ctx context.Context) (*solution, error) {
	if theirs := s.theirs.Load(); theirs != nil && theirs.Value <= s.run.Value() {
		return nil, nil
	}
	data, value := s.solve.Solution()
	if data == nil {
		return nil, nil
	}
	sent, err := s.client.send(ctx, data)
	return &solution{value, sent}, err
}
