package cluster

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

const testLease = 400 * time.Millisecond

// runServer starts a server on loopback.
func runServer(t *testing.T, options server.Options) *server.Server {
	t.Helper()
	options.Host, options.JetStream, options.StoreDir, options.NoSigs, options.NoLog = "127.0.0.1", true, t.TempDir(), true, true
	if options.Port == 0 {
		options.Port = server.RANDOM_PORT
	}
	return startTestServer(t, &options)
}

func startTestServer(t *testing.T, options *server.Options) *server.Server {
	t.Helper()
	s, err := server.NewServer(options)
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(s.Shutdown)
	if !s.ReadyForConnections(10 * time.Second) {
		t.Fatal("the server did not start")
	}
	return s
}

func newLeader(t *testing.T, settings LeaderSettings) *Leader {
	t.Helper()
	settings.Lease = testLease
	leader, err := NewLeader(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	return leader
}

// lead shares a maze and searches none of it, so the proof is the workers' alone.
// Every inner node must be counted exactly once.
func lead(t *testing.T, leader *Leader, maze mazetest.Maze) {
	t.Helper()
	defer leader.Close()
	run := search.NewRun(t.Context(), search.Limits{Time: time.Minute})
	defer run.Close()
	s := maze.Start(run, search.TreeSettings{})
	err := run.Attend(s, search.Checkpoint{}, leader, func() error { <-run.Context().Done(); return nil })
	var nodes int64
	for _, stats := range leader.Workers() {
		nodes += stats.Nodes
	}
	if err = errors.Join(err, s.Proven()); err != nil || nodes != 1<<maze.Depth-1 || nodes != run.Progress().Nodes {
		t.Errorf("%d nodes from %v, want %d; error %v", nodes, leader.Workers(), 1<<maze.Depth-1, err)
	}
}

// share shares a maze until the function that it returns is called.
func share(t *testing.T, leader *Leader, maze mazetest.Maze) (stop func()) {
	run, done := search.NewRun(t.Context(), search.Limits{}), make(chan error)
	go func() { done <- leader.Share(run.Context(), run, maze.Start(run, search.TreeSettings{})) }()
	return func() {
		run.Close()
		if err := <-done; err != nil {
			t.Error(err)
		}
		leader.Close()
	}
}

// startWorker returns a function that stops the worker and returns its error.
func startWorker(t *testing.T, settings WorkerSettings, open search.Opener) (stop func() error) {
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error, 1)
	settings.Threads = 2
	go func() {
		_, err := Work(ctx, settings, open)
		ended <- err
	}()
	stop = sync.OnceValue(func() error { cancel(); return <-ended })
	t.Cleanup(func() { _ = stop() })
	return stop
}

func slowly() error {
	time.Sleep(200 * time.Microsecond)
	return nil
}

// atNode returns a BeforeNode that does something once, at that node.
func atNode(node int32, do func() error) func() error {
	var nodes atomic.Int32
	return func() error {
		if nodes.Add(1) == node {
			return do()
		}
		return slowly()
	}
}

func TestSubtreesAreSplitAmongIdleWorkers(t *testing.T) {
	t.Parallel()
	leader := newLeader(t, LeaderSettings{Listen: ":0"})
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			if _, err := Work(t.Context(), WorkerSettings{URL: leader.URL(), Threads: 1, Wait: time.Minute}, mazetest.Open(slowly)); err != nil {
				t.Error(err)
			}
		})
	}
	lead(t, leader, mazetest.Maze{Seed: 1, Depth: 12})
	group.Wait()
	for _, stats := range leader.Workers() {
		if stats.Nodes == 0 || len(leader.Workers()) != 3 {
			t.Errorf("not all three took part: %v", leader.Workers())
		}
	}
}

func TestWorkersThatHangFailOrLeave(t *testing.T) {
	t.Parallel()
	leader := newLeader(t, LeaderSettings{Listen: ":0"})
	settings, broken := WorkerSettings{URL: leader.URL()}, errors.New("broken")
	second, third, fourth := make(chan struct{}), make(chan struct{}), make(chan struct{})
	done := make(chan struct{})
	go func() { lead(t, leader, mazetest.Maze{Seed: 2, Depth: 11}); close(done) }()

	failing := startWorker(t, settings, mazetest.Open(atNode(30, func() error { close(second); return broken })))
	<-second
	// This one answers long after its lease, while the search is still on.
	startWorker(t, settings, mazetest.Open(atNode(30, func() error { close(third); <-fourth; return nil })))
	<-third
	leaving := make(chan struct{})
	leave := startWorker(t, settings, mazetest.Open(atNode(300, func() error { close(leaving); return nil })))
	<-leaving
	close(fourth)
	if err := leave(); err != nil {
		t.Error(err)
	}
	<-done
	if err := failing(); !errors.Is(err, broken) {
		t.Errorf("the failing worker returned %v", err)
	}
}

// The first worker hangs for longer than the leader keeps a large message that nobody asks for.
func TestLargeTaskOfAHungWorkerIsNotLost(t *testing.T) {
	t.Parallel()
	leader := newLeader(t, LeaderSettings{Listen: ":0"})
	outlastHungWorker(t, leader, WorkerSettings{URL: leader.URL()})
}

// outlastHungWorker proves a maze whose messages travel in chunks, by a worker that joins when another hangs.
func outlastHungWorker(t *testing.T, leader *Leader, settings WorkerSettings) {
	hung, done := make(chan struct{}), make(chan struct{})
	go func() { lead(t, leader, mazetest.Maze{Depth: 6, Padding: 200_000}); close(done) }()
	startWorker(t, settings, mazetest.Open(atNode(1, func() error { close(hung); <-done; return nil })))
	<-hung
	startWorker(t, settings, mazetest.Open(nil))
	<-done
}

func TestServerRestart(t *testing.T) {
	t.Parallel()
	first := runServer(t, server.Options{})
	port, url := first.Addr().(*net.TCPAddr).Port, first.ClientURL()
	leader, busy, done := newLeader(t, LeaderSettings{URL: url}), make(chan struct{}), make(chan struct{})
	startWorker(t, WorkerSettings{URL: url}, mazetest.Open(atNode(100, func() error { close(busy); return nil })))
	go func() { lead(t, leader, mazetest.Maze{Seed: 3, Depth: 11}); close(done) }()
	<-busy
	first.Shutdown()
	first.WaitForShutdown()
	runServer(t, server.Options{Port: port})
	<-done
}

func TestSearchesShareAServerWithASmallPayloadLimit(t *testing.T) {
	t.Parallel()
	url := runServer(t, server.Options{MaxPayload: 4096}).ClientURL()
	var group sync.WaitGroup
	for seed := range uint64(3) {
		name := fmt.Sprint("search ", seed)
		leader := newLeader(t, LeaderSettings{URL: url, Search: name})
		startWorker(t, WorkerSettings{URL: url, Search: name}, mazetest.Open(nil))
		group.Go(func() { lead(t, leader, mazetest.Maze{Seed: seed, Depth: 10, Padding: 50_000}) })
	}
	group.Wait()
}

// boaster claims a value that its solution does not have, and prunes by it.
type boaster struct{ *mazetest.Solve }

func (b boaster) Adopt([]byte, string) error { return nil }

func TestAnswerThatRestsOnAFalseValueIsRefused(t *testing.T) {
	t.Parallel()
	refused := make(chan struct{})
	once := sync.OnceFunc(func() { close(refused) })
	leader := newLeader(t, LeaderSettings{Listen: ":0", Log: func(text string) {
		if strings.Contains(text, "did not pass the check") {
			once()
		}
	}})
	maze, done := mazetest.Maze{Seed: 4, Depth: 8}, make(chan struct{})
	go func() { lead(t, leader, maze); close(done) }()
	stop := startWorker(t, WorkerSettings{URL: leader.URL()}, func(run *search.Run, _ []byte) (search.Portable, func(), error) {
		s := maze.Start(run, search.TreeSettings{})
		_, err := s.Best.Accept([]int{1 << maze.Depth}, 1, "boast")
		return boaster{s}, func() {}, err
	})
	<-refused
	if err := stop(); err != nil {
		t.Error(err)
	}
	startWorker(t, WorkerSettings{URL: leader.URL()}, mazetest.Open(nil))
	<-done
}

func TestAnotherProtocolIsTurnedAway(t *testing.T) {
	t.Parallel()
	url := runServer(t, server.Options{}).ClientURL()
	conn, err := nats.Connect(url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	future, err := conn.Subscribe(discoverSubject, func(msg *nats.Msg) { _ = msg.Respond([]byte(`{"Protocol": 99}`)) })
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Work(t.Context(), WorkerSettings{URL: url}, mazetest.Open(nil)); err == nil || !strings.Contains(err.Error(), "protocol 99") {
		t.Errorf("a worker got %v from a newer leader", err)
	}
	_ = future.Unsubscribe()

	logged, done := make(chan string, 100), make(chan struct{})
	leader := newLeader(t, LeaderSettings{URL: url, Log: func(text string) { logged <- text }})
	go func() { lead(t, leader, mazetest.Maze{Depth: 3}); close(done) }()
	var answer *nats.Msg
	for err = errNoLeader; err != nil; time.Sleep(time.Millisecond) {
		answer, err = conn.Request(discoverSubject, encode(hello{99, "newer"}), time.Minute)
	}
	if offer, _ := decode[invitation](answer); offer.ID != "" || !strings.Contains(<-logged, `"newer" was turned away`) {
		t.Errorf("a newer worker got %+v", offer)
	}
	startWorker(t, WorkerSettings{URL: url}, mazetest.Open(nil))
	<-done
}

func TestWorkerGivesUpWithoutASearch(t *testing.T) {
	t.Parallel()
	settings := WorkerSettings{URL: runServer(t, server.Options{}).ClientURL(), Wait: time.Millisecond}
	if _, err := Work(t.Context(), settings, mazetest.Open(nil)); !errors.Is(err, errNoLeader) {
		t.Errorf("got %v", err)
	}
}
