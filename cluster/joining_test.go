package cluster

import (
	"context"
	"errors"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

func TestWorkerWaitsForAServerThatDoesNotAnswer(t *testing.T) {
	t.Parallel()
	mute := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { _ = mute.Close() }()
	_, err := Work(t.Context(), WorkerSettings{URL: mute.Addr().String(), Wait: time.Millisecond}, mazetest.Open(nil))
	if err == nil || !strings.HasPrefix(err.Error(), "gave up after") {
		t.Errorf("got %v", err)
	}
}

func TestStoppingEndsTheWaitForServers(t *testing.T) {
	t.Parallel()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var urls []string
	accepted := make(chan net.Conn, 2)
	for range cap(accepted) {
		mute := must(net.Listen("tcp", "127.0.0.1:0"))
		defer func() { _ = mute.Close() }()
		urls = append(urls, mute.Addr().String())
		go func() {
			if conn, err := mute.Accept(); err == nil {
				accepted <- conn
				stop()
			}
		}()
	}
	_, err := NewLeader(ctx, LeaderSettings{URL: strings.Join(urls, ",")})
	if !errors.Is(err, context.Canceled) || len(accepted) != 1 {
		t.Errorf("got %v after trying %d servers", err, len(accepted))
	}
	for len(accepted) > 0 {
		_ = (<-accepted).Close()
	}
}

// A process that is stopped still has to say that it leaves.
func TestConnectionOutlivesItsContext(t *testing.T) {
	t.Parallel()
	ctx, stop := context.WithCancel(t.Context())
	conn := must(endpoint{urls: runServer(t, server.Options{}).ClientURL(), log: newLogger(nil, nil)}.connect(ctx))
	defer conn.Close()
	stop()
	for range 10 {
		if err := conn.Flush(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestStoppedWorkerWaitsForNoInvitation(t *testing.T) {
	t.Parallel()
	url := runServer(t, server.Options{}).ClientURL()
	conn := must(nats.Connect(url))
	defer conn.Close()
	must(conn.Subscribe(discoverSubject, func(msg *nats.Msg) {
		_ = msg.Respond(encode(invitation{Protocol: protocol, ID: "search", Lease: testLease}))
	}))
	w := &worker{log: newLogger(nil, nil), conn: &connection{Conn: conn}}
	if invited, err := w.find(t.Context(), ""); invited.ID != "search" {
		t.Fatalf("a running worker got %+v, %v", invited, err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if invited, _ := w.find(stopped, ""); invited.ID != "" {
		t.Errorf("a stopped worker waited for %+v", invited)
	}
}

// exclusive is a solve that cannot check a solution while it is being set up.
type exclusive struct {
	*mazetest.Solve
	t    *testing.T
	busy *atomic.Int32
}

func (e exclusive) occupy() {
	if e.busy.Add(1) > 1 {
		e.t.Error("Adopt and Restore overlap")
	}
	time.Sleep(50 * time.Millisecond)
	e.busy.Add(-1)
}

func (e exclusive) Methods() map[string]search.Method {
	return map[string]search.Method{e.Leading(): e}
}

func (e exclusive) Restore([]byte, search.Subtrees) error {
	e.occupy()
	return nil
}

func (e exclusive) Adopt(solution []byte, source string) error {
	e.occupy()
	return e.Solve.Adopt(solution, source)
}

// With this lease, the leader's heartbeat would bring it too late.
func TestNewWorkerGetsTheIncumbentAtOnce(t *testing.T) {
	t.Parallel()
	leader := must(NewLeader(t.Context(), LeaderSettings{Listen: ":0", Lease: time.Hour}))
	defer leader.Close()
	run, maze := search.NewRun(t.Context(), search.Limits{Time: time.Minute}), mazetest.Maze{Depth: 4}
	defer run.Close()
	s := maze.Start(run, search.TreeSettings{})
	must(s.Best.Offer([]int{1 << maze.Depth}, "start"))
	startWorker(t, WorkerSettings{URL: leader.URL()}, func(own *search.Run, _ []byte) (search.Portable, func(), error) {
		remote := maze.Start(own, search.TreeSettings{})
		remote.BeforeNode = func() error {
			for own.Value() > run.Value() && run.Context().Err() == nil {
				time.Sleep(time.Millisecond)
			}
			return nil
		}
		return exclusive{remote, t, new(atomic.Int32)}, func() {}, nil
	})
	err := run.Attend(s, search.Checkpoint{}, leader, func() error { <-run.Context().Done(); return nil })
	if err = errors.Join(err, s.Proven()); err != nil {
		t.Error(err)
	}
}

func TestLeaseThatCannotBeKeptIsRefused(t *testing.T) {
	if _, err := NewLeader(t.Context(), LeaderSettings{Listen: ":0", Lease: time.Millisecond}); err == nil || !strings.Contains(err.Error(), "too short") {
		t.Errorf("got %v", err)
	}
}
