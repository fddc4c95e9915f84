package search_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
	"github.com/sdstpar/sdstpar/internal/wire"
)

var fuzzedMaze = mazetest.Maze{Seed: 7, Depth: 4}

// small spares each run the look at the machine's memory.
var small = search.Limits{Memory: 1 << 20}

func withChecksum(body []byte) []byte {
	sum := sha256.Sum256(body)
	return append(body[:len(body):len(body)], sum[:]...)
}

// forged is the content of a checkpoint of fuzzedMaze.
type forged struct {
	version, nodes int64
	bound, value   float64
	// excess follows the problem's hash.
	excess, solution []byte
	methods          []string
	tree             []byte
}

func (c forged) body(s *mazetest.Solve) []byte {
	problem, w := sha256.Sum256(s.Problem()), wire.Writer("sdstpar checkpoint\n")
	w.Int(c.version)
	w.Bytes(append(problem[:], c.excess...))
	w.Int(c.nodes)
	w.Float(c.bound)
	w.Float(c.value)
	w.Bytes(c.solution)
	w.Count(len(c.methods))
	for _, name := range c.methods {
		w.Bytes([]byte(name))
		w.Bytes(nil)
		w.Bytes(c.tree)
	}
	return w
}

func sound(s *mazetest.Solve) forged {
	return forged{version: 1, nodes: 3, bound: 1, value: 1000, solution: s.Encode(nil, []int{17}), methods: []string{"maze", "other"}, tree: s.Frontier().Snapshot()}
}

// Files with a right checksum, which no release writes.
func TestImpossibleCheckpointIsRefused(t *testing.T) {
	for _, c := range []struct {
		want  string
		spoil func(*forged)
	}{
		{"", func(*forged) {}},
		{"version 2", func(c *forged) { c.version = 2 }},
		{"malformed", func(c *forged) { c.nodes = -1 }},
		{"malformed", func(c *forged) { c.nodes = math.MaxInt64 }},
		{"malformed", func(c *forged) { c.excess = []byte{0} }},
		{"malformed", func(c *forged) { c.methods = []string{"maze", "maze"} }},
		{"malformed", func(c *forged) { c.tree = c.tree[:len(c.tree)-1] }},
		{"does not pass the check", func(c *forged) { c.value = 0 }},
		{"does not pass the check", func(c *forged) { c.solution = nil }},
	} {
		s := start(t, fuzzedMaze, small, search.TreeSettings{})
		content := sound(s)
		c.spoil(&content)
		err := attend(s, search.Checkpoint{Path: write(t, withChecksum(content.body(s)))}, 1)
		if c.want == "" {
			wantOptimum(t, s, err)
		} else if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gave %v, want %q", content, err, c.want)
		}
	}
}

// FuzzCheckpoint mends the checksum, which would stop nearly all input at the door.
// A file is refused and kept, or else resumed and saved as one that opens again.
func FuzzCheckpoint(f *testing.F) {
	s := start(f, fuzzedMaze, small, search.TreeSettings{})
	f.Add(sound(s).body(s), true)
	f.Add(forged{version: 1, bound: math.Inf(-1), value: math.Inf(1)}.body(s), true)
	f.Add(withChecksum(sound(s).body(s)), false)
	path := filepath.Join(f.TempDir(), "checkpoint")
	f.Fuzz(func(t *testing.T, file []byte, mend bool) {
		if mend {
			file = withChecksum(file)
		}
		if err := os.WriteFile(path, file, 0o600); err != nil {
			t.Fatal(err)
		}
		var states []search.Progress
		checkpoint := search.Checkpoint{Path: path, OnFailure: func(err error) { t.Error(err) }, OnResume: func(p search.Progress) {
			states = append(states, search.Progress{Value: p.Value, Bound: p.Bound, Nodes: p.Nodes})
		}}
		resume := func() error {
			s := start(t, fuzzedMaze, small, search.TreeSettings{})
			return s.Run.Attend(s, checkpoint, nil, func() error { return nil })
		}
		if err := resume(); err != nil {
			if !bytes.Equal(read(t, path), file) {
				t.Errorf("a file was refused for %v, and changed", err)
			}
		} else if err := resume(); err != nil || states[0] != states[1] || states[0].Nodes < 0 || states[0].Value < s.Optimum {
			t.Errorf("resumed at %+v, the second time with the error %v", states, err)
		}
	})
}

// FuzzSubtrees reads open nodes as a checkpoint's tree, a loan and a loan's answer.
func FuzzSubtrees(f *testing.F) {
	for nodes, settings := range []search.TreeSettings{{}, {Cutoff: new(9.0)}, {Dive: 1}} {
		s := start(f, fuzzedMaze, search.Limits{Nodes: int64(1 + 3*nodes)}, settings)
		if err := s.Search(f.Context(), 1); err != nil {
			f.Fatal(err)
		}
		f.Add([]byte(s.Frontier().Snapshot()))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		leader := start(t, fuzzedMaze, small, search.TreeSettings{})
		if loan := leader.Frontier().Lend(1); loan.Settle(data) != nil {
			loan.Cancel()
			wantOptimum(t, leader, leader.Search(t.Context(), 1))
		}
		s := start(t, fuzzedMaze, small, search.TreeSettings{})
		tree, err := search.RestoreTree(s.Run, s.Settings, s, data)
		if err != nil {
			if !errors.Is(err, wire.ErrMalformed) {
				t.Errorf("got %v", err)
			}
			return
		}
		again, err := search.RestoreTree(s.Run, s.Settings, s, tree.Frontier(s).Snapshot())
		if err != nil || again.Bound() != tree.Bound() || again.Ceiling() != tree.Ceiling() || again.Frontier(s).Open() != tree.Frontier(s).Open() {
			t.Fatalf("the tree did not come back whole: %v", err)
		}
		rest, err := s.Explore(t.Context(), 1, data)
		if err == nil {
			tree, err = search.RestoreTree(s.Run, s.Settings, s, rest)
		}
		if err != nil || !tree.Exhausted() || s.Run.Value() < s.Optimum || !math.IsInf(s.Run.Bound(), -1) {
			t.Errorf("exploring ended at %+v, with the error %v", s.Run.Progress(), err)
		}
	})
}
