package cluster

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

// fuzzLeader returns a leader that shares nothing, for its connection.
func fuzzLeader(f *testing.F) *Leader {
	leader := must(NewLeader(f.Context(), LeaderSettings{Listen: "127.0.0.1:0"}))
	f.Cleanup(leader.Close)
	return leader
}

func startMaze(t testing.TB) *mazetest.Solve {
	run := search.NewRun(t.Context(), search.Limits{Memory: 1 << 20})
	t.Cleanup(run.Close)
	return mazetest.Maze{Seed: 1, Depth: 3}.Start(run, search.TreeSettings{})
}

func aLeaf(s *mazetest.Solve) *solution { return &solution{1, blob{Inline: s.Encode(nil, []int{9})}} }

// wantTrueIncumbent fails if a message has made a value the incumbent's that no solution has.
func wantTrueIncumbent(t *testing.T, s *mazetest.Solve) {
	if _, value := s.Best.Best(); value < s.Optimum || value != s.Run.Value() {
		t.Errorf("the incumbent has %v and the run %v, but the optimum is %v", value, s.Run.Value(), s.Optimum)
	}
}

// FuzzMessagesToLeader hands a leader with a loan out each message as a hello and, twice, as a report.
func FuzzMessagesToLeader(f *testing.F) {
	leader, s := fuzzLeader(f), startMaze(f)
	root := blob{Inline: s.Frontier().Snapshot()}
	for _, message := range []any{
		hello{protocol, "a"}, hello{2, "b"}, report{Worker: "a", Threads: 2, Best: aLeaf(s)}, report{Task: 1, Leaving: true},
		report{Task: 1, Result: &result{Rest: root, Nodes: 5, Exhausted: true}},
		report{Task: 1, Best: aLeaf(s), Result: &result{Rest: blob{Key: "k", Size: 3}, Pruned: new(20.0), Took: time.Hour}},
		report{Threads: -1}, report{Task: 1, Result: &result{Rest: root, Nodes: math.MaxInt64}},
	} {
		f.Add(encode(message))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s := startMaze(t)
		s.Run.Count(1)
		leader.workers = nil
		d := newLender(leader, s.Run, s)
		d.follow(t.Context())
		ends, lent := 0, s.Frontier().Lend(1)
		d.loans[1] = &loan{Loan: &search.Loan{
			Cancel: func() { ends++; lent.Cancel() },
			Settle: func(rest search.Subtrees) (err error) {
				if err = lent.Settle(rest); err == nil {
					ends++
				}
				return err
			},
		}}
		d.invite(&nats.Msg{Data: data})
		d.hear(&nats.Msg{Data: data})
		d.hear(&nats.Msg{Data: data})
		wantTrueIncumbent(t, s)
		if _, threads := d.presentWorkers(); ends+len(d.loans) != 1 || threads < 0 || s.Run.Progress().Nodes < 1 || d.batch < 1 {
			t.Errorf("the loan ended %d times, with %d out; %d threads, %d nodes, batches of %d", ends, len(d.loans), threads, s.Run.Progress().Nodes, d.batch)
		}
	})
}

// delivery is a task as the queue hands it over.
type delivery struct {
	jetstream.Msg
	data []byte
}

func (d delivery) Data() []byte { return d.data }
func (delivery) Ack() error     { return nil }
func (delivery) Term() error    { return nil }

// FuzzMessagesToWorker hands a worker each message as an invitation, a state and a task.
func FuzzMessagesToWorker(f *testing.F) {
	leader, s := fuzzLeader(f), startMaze(f)
	for _, message := range []any{
		invitation{Protocol: protocol, ID: "A7", Lease: time.Second, Problem: blob{Inline: s.Problem()}},
		invitation{ID: "a b", Lease: time.Second}, invitation{ID: "*", Lease: time.Second}, invitation{ID: "A7", Lease: 1},
		invitation{ID: "A7", Lease: math.MaxInt64},
		state{Best: aLeaf(s), Recall: true}, state{Over: true},
		task{Number: 1, Method: "maze", SetupNumber: 1, Subtrees: blob{Inline: s.Frontier().Snapshot()}},
		task{Method: "maze", Subtrees: blob{Key: "k", Size: math.MaxInt}}, task{Method: "other"},
	} {
		f.Add(encode(message))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		msg, maze := &nats.Msg{Data: data}, startMaze(t)
		if invited, ok := decode[invitation](msg); ok && invited.usable() {
			if topic := subject(invited.ID, topicState); !server.IsValidLiteralSubject(topic) || invited.Lease/10 < time.Millisecond {
				t.Errorf("a worker would listen on %q, with a lease of %v", topic, invited.Lease)
			}
		}
		ctx, end := context.WithCancelCause(t.Context())
		defer end(nil)
		defer context.AfterFunc(maze.Run.Context(), func() { end(nil) })()
		s := &session{
			worker: &worker{WorkerSettings: WorkerSettings{Threads: 1}, conn: leader.conn}, client: client{leader.conn.Conn, "nobody", time.Second},
			run: maze.Run, solve: maze, news: make(chan struct{}, 1),
		}
		s.listen(msg, end)
		if theirs := s.theirs.Load(); theirs != nil {
			_ = s.adopt(theirs.Data.Inline)
		}
		if _, isPanic := errors.AsType[*search.PanicError](s.perform(ctx, delivery{data: data})); isPanic {
			t.Error("the task made the search panic")
		}
		if wantTrueIncumbent(t, maze); !math.IsInf(maze.Run.Bound(), -1) {
			t.Errorf("a part of the tree proved the bound %v", maze.Run.Bound())
		}
	})
}

// lastState is a sharer that calls itself once the search has stopped.
type lastState func(search.Portable)

func (f lastState) Share(ctx context.Context, _ *search.Run, solve search.Portable) error {
	<-ctx.Done()
	f(solve)
	return nil
}

// FuzzSharedMIP hands a worker of "sdstpar mip" the data inside the messages.
// A checkpoint holds the same solution, setup and nodes.
func FuzzSharedMIP(f *testing.F) {
	highstest.Require(f)
	limits := search.Limits{Nodes: 4, Memory: 64 << 20, Time: 10 * time.Second}
	work := func(ctx context.Context, problem, solution, setup, nodes []byte) error {
		run := search.NewRun(ctx, limits)
		defer run.Close()
		solve, free, err := engine.Join(nil, engine.Settings{})(run, problem)
		if err != nil {
			return err
		}
		defer free()
		method := solve.Methods()["bc"]
		if err = errors.Join(solve.Adopt(solution, "leader"), method.Restore(setup, nil)); err == nil {
			_, err = method.Explore(run.Context(), 1, nodes)
		}
		return err
	}
	must(engine.Solve(f.Context(), knapsack(), engine.Settings{Threads: 1, Limits: limits, Sharer: lastState(func(solve search.Portable) {
		solution, _ := solve.Solution()
		method := solve.Methods()["bc"]
		f.Add(solve.Problem(), solution, method.Setup(), []byte(method.Frontier().Snapshot()))
		if err := work(f.Context(), solve.Problem(), solution, method.Setup(), method.Frontier().Snapshot()); err != nil || method.Frontier().Open() == 0 {
			f.Errorf("the seed has %d open nodes, and gives the error %v", method.Frontier().Open(), err)
		}
	})}))
	f.Fuzz(func(t *testing.T, problem, solution, setup, nodes []byte) {
		if failure, ok := errors.AsType[*search.PanicError](work(t.Context(), problem, solution, setup, nodes)); ok {
			t.Error(failure)
		}
	})
}

// FuzzChunks puts two chunks into a leader's store, asks for them, and claims the blob.
func FuzzChunks(f *testing.F) {
	leader := fuzzLeader(f)
	f.Add("k", "0", "2", []byte("ab"), 4)
	f.Add("k", "0", "0", []byte("ab"), 4)
	f.Add("k", "-1", "99999999999999999999", []byte("ab"), -1)
	f.Fuzz(func(t *testing.T, key, first, second string, chunk []byte, size int) {
		store := &blobStore{conn: leader.conn.Conn, blobs: map[string]*storedBlob{}}
		var want []byte
		for _, offset := range []string{first, second} {
			msg := &nats.Msg{Header: nats.Header{keyHeader: {key}, offsetHeader: {offset}}, Data: chunk}
			store.servePut(msg)
			store.serveGet(msg)
			if offset == strconv.Itoa(len(want)) {
				want = append(want, chunk...)
			}
		}
		got, err := store.claim(blob{Key: key, Size: size})
		if key != "" && ((err == nil) != (size == len(want)) || (err == nil && !slices.Equal(got, want))) {
			t.Errorf("claimed %q, %v; %q was put", got, err, want)
		}
	})
}
