package flowshop_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/internal/wire"
)

const fuzzMemory = 64 << 20

// stoppedEarly returns the settings of a solve that leaves a tree open.
func stoppedEarly(method flowshop.Method, path string) flowshop.Settings {
	return flowshop.Settings{
		Method: method, Threads: 1, NoHeuristics: true, Start: []int{0, 1, 2, 3, 4, 5, 6, 7},
		Limits: search.Limits{Nodes: 8, Memory: fuzzMemory, Time: time.Second}, Checkpoint: search.Checkpoint{Path: path},
	}
}

func fuzzedShop() *instance.Instance { return shoptest.Random(1, 8, 4) }

// checkSurvives fails if work panics, or allocates far more than it was allowed.
func checkSurvives(t *testing.T, work func() error) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if failure, ok := errors.AsType[*search.PanicError](search.Guard(work)); ok {
		t.Fatal(failure)
	}
	if runtime.ReadMemStats(&after); after.Sys > before.Sys+4*fuzzMemory {
		t.Fatalf("the process grew by %d MB", (after.Sys-before.Sys)>>20)
	}
}

// FuzzCheckpoint signs what it is given, so as to get past the checksum.
func FuzzCheckpoint(f *testing.F) {
	highstest.Require(f)
	for _, method := range []flowshop.Method{flowshop.Exact, flowshop.BranchAndCut} {
		path := filepath.Join(f.TempDir(), "saved")
		if _, err := flowshop.Solve(f.Context(), fuzzedShop(), stoppedEarly(method, path)); err != nil {
			f.Fatal(err)
		}
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data[:len(data)-sha256.Size], method == flowshop.Exact)
	}
	f.Fuzz(func(t *testing.T, data []byte, exact bool) {
		path, sum := filepath.Join(t.TempDir(), "saved"), sha256.Sum256(data)
		if err := os.WriteFile(path, append(data[:len(data):len(data)], sum[:]...), 0o600); err != nil {
			t.Fatal(err)
		}
		settings := stoppedEarly(flowshop.BranchAndCut, path)
		if exact {
			settings.Method = flowshop.Exact
		}
		checkSurvives(t, func() error {
			_, err := flowshop.Solve(t.Context(), fuzzedShop(), settings)
			return err
		})
	})
}

// messages is what a leader sends to a remote worker.
type messages struct {
	problem, solution, setup []byte
	loan                     search.Subtrees
	method                   string
}

// Share keeps the messages of the solve's last state.
func (m *messages) Share(ctx context.Context, _ *search.Run, solve search.Portable) error {
	<-ctx.Done()
	m.problem, m.method = solve.Problem(), solve.Leading()
	m.solution, _ = solve.Solution()
	if tree := solve.Methods()[m.method]; tree != nil && tree.Frontier() != nil {
		m.setup = tree.Setup()
		if loan := tree.Frontier().Lend(2); loan != nil {
			m.loan = loan.Subtrees
			loan.Cancel()
		}
	}
	return nil
}

// help does with the messages what a remote worker does.
func (m *messages) help(ctx context.Context) error {
	run := search.NewRun(ctx, search.Limits{Nodes: 8, Memory: fuzzMemory, Time: time.Second})
	defer run.Close()
	solve, free, err := flowshop.Join(run, m.problem)
	if err != nil {
		return err
	}
	defer free()
	if err := solve.Adopt(m.solution, "leader"); err != nil {
		return err
	}
	tree := solve.Methods()[m.method]
	if tree == nil {
		return errors.New("no such method")
	}
	if err := tree.Restore(m.setup, nil); err != nil || m.loan == nil {
		return err
	}
	_, err = tree.Explore(run.Context(), 1, m.loan)
	return err
}

func FuzzJoin(f *testing.F) {
	highstest.Require(f)
	for _, method := range []flowshop.Method{flowshop.Exact, flowshop.BranchAndCut} {
		m, settings := new(messages), stoppedEarly(method, "")
		settings.Sharer = m
		if _, err := flowshop.Solve(f.Context(), fuzzedShop(), settings); err != nil {
			f.Fatal(err)
		}
		if err := m.help(f.Context()); err != nil {
			f.Fatalf("%s: %v", method, err)
		}
		f.Add(m.problem, m.solution, m.setup, []byte(m.loan), m.method)
	}
	f.Fuzz(func(t *testing.T, problem, solution, setup, loan []byte, method string) {
		checkSurvives(t, func() error { return (&messages{problem, solution, setup, loan, method}).help(t.Context()) })
	})
}

func TestJoinRefusesBadDescriptions(t *testing.T) {
	for name, c := range map[string]struct {
		model                 string
		divisor               int64
		jobs, machines, times int
	}{
		"":                  {"strong", 1, 1, 1, 4},
		"unknown model":     {"C", 1, 1, 1, 4},
		"no divisor":        {"strong", 0, 1, 1, 4},
		"no jobs":           {"strong", 1, 0, 1, 1},
		"too few times":     {"strong", 1, 1, 1, 3},
		"too many times":    {"strong", 1, 1, 1, 5},
		"a size on its own": {"strong", 1, 1000, 20, 0},
	} {
		var w wire.Writer
		w.Bytes([]byte("flow shop 1"))
		w.Bytes([]byte(c.model))
		w.Int(c.divisor)
		w.Count(c.jobs)
		w.Count(c.machines)
		run := search.NewRun(t.Context(), search.Limits{})
		_, free, err := flowshop.Join(run, append(w, make([]byte, c.times)...))
		if err == nil {
			free()
		}
		if run.Close(); (err == nil) != (name == "") {
			t.Errorf("%q: the error is %v", name, err)
		}
	}
}
