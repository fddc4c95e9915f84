package search_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

var savedMaze = mazetest.Maze{Seed: 7, Depth: 11}

const savedMazeNodes = 1<<11 - 1

func attend(s *mazetest.Solve, checkpoint search.Checkpoint, threads int) error {
	return s.Run.Attend(s, checkpoint, nil, func() error { return s.Search(s.Run.Context(), threads) })
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func write(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "checkpoint")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestStoppedRunsAddUpToOneSearch(t *testing.T) {
	checkpoint := search.Checkpoint{Path: filepath.Join(t.TempDir(), "checkpoint")}
	saved := math.Inf(-1)
	checkpoint.OnResume = func(p search.Progress) {
		if p.Bound != saved || p.Bound <= 0 {
			t.Errorf("resumed with the bound %v, and had saved %v", p.Bound, saved)
		}
	}
	for runs := 1; ; runs++ {
		s := start(t, savedMaze, search.Limits{Nodes: 300}, search.TreeSettings{Dive: 1})
		err := attend(s, checkpoint, 1+runs%4)
		if err == nil && s.Run.Status() == search.NodeLimit && runs < 20 {
			saved = s.Run.Bound()
			continue
		}
		if wantOptimum(t, s, err); runs < 6 || s.Run.Progress().Nodes != savedMazeNodes {
			t.Errorf("%d nodes in %d runs, want %d", s.Run.Progress().Nodes, runs, savedMazeNodes)
		}
		return
	}
}

// Each file that a run leaves on its way is what a kill would have left.
func TestEveryFileOnTheWayLeadsToTheOptimum(t *testing.T) {
	checkpoint := search.Checkpoint{Path: filepath.Join(t.TempDir(), "checkpoint"), Every: time.Microsecond}
	s := start(t, savedMaze, search.Limits{}, search.TreeSettings{Dive: 1})
	var mu sync.Mutex
	var files [][]byte
	calls := 0
	s.BeforeNode = func() error {
		mu.Lock()
		defer mu.Unlock()
		// Now and then, wait with this node in progress until a new file appears.
		for calls++; calls%200 == 0; time.Sleep(100 * time.Microsecond) {
			data, err := os.ReadFile(checkpoint.Path)
			if err != nil || len(files) == 0 || !bytes.Equal(data, files[len(files)-1]) {
				files = append(files, data)
				return err
			}
		}
		return nil
	}
	if wantOptimum(t, s, attend(s, checkpoint, 4)); len(files) < 10 {
		t.Fatalf("only %d files", len(files))
	}
	for _, file := range files {
		resumed := start(t, savedMaze, search.Limits{}, search.TreeSettings{})
		wantOptimum(t, resumed, attend(resumed, search.Checkpoint{Path: write(t, file)}, 2))
		if nodes := resumed.Run.Progress().Nodes; nodes < savedMazeNodes {
			t.Fatalf("only %d of %d nodes were searched", nodes, savedMazeNodes)
		}
	}
}

func TestCheckpointKeepsItsTreesCutoff(t *testing.T) {
	checkpoint := search.Checkpoint{Path: filepath.Join(t.TempDir(), "checkpoint")}
	first := start(t, savedMaze, search.Limits{Nodes: 10}, search.TreeSettings{Cutoff: new(9.0)})
	second := start(t, savedMaze, search.Limits{}, search.TreeSettings{})
	if err := errors.Join(attend(first, checkpoint, 1), attend(second, checkpoint, 1)); err != nil || second.Run.Bound() != 9 {
		t.Errorf("%v with the bound %v, error %v; want only the cutoff proven", second.Run.Status(), second.Run.Bound(), err)
	}
}

func TestBadCheckpointIsRefusedAndKept(t *testing.T) {
	path := filepath.Join(t.TempDir(), "checkpoint")
	if err := attend(start(t, savedMaze, search.Limits{Nodes: 20}, search.TreeSettings{}), search.Checkpoint{Path: path}, 1); err != nil {
		t.Fatal(err)
	}
	good := read(t, path)
	flipped := slices.Clone(good)
	flipped[len(good)/2] ^= 1
	for _, c := range []struct {
		want string
		file []byte
		maze mazetest.Maze
	}{
		{"not a checkpoint", nil, savedMaze},
		{"not a checkpoint", []byte("20 5\n"), savedMaze},
		{"damaged", good[:25], savedMaze},
		{"damaged", good[:len(good)-1], savedMaze},
		{"damaged", flipped, savedMaze},
		{"another instance", good, mazetest.Maze{Seed: 8, Depth: 11}},
	} {
		path := write(t, c.file)
		err := attend(start(t, c.maze, search.Limits{}, search.TreeSettings{}), search.Checkpoint{Path: path}, 1)
		if err == nil || !strings.Contains(err.Error(), c.want) || !bytes.Equal(read(t, path), c.file) {
			t.Errorf("got %v, want %q and the file untouched", err, c.want)
		}
	}
}

func TestCheckpointInAMissingFolderIsRefusedAtOnce(t *testing.T) {
	s := start(t, savedMaze, search.Limits{}, search.TreeSettings{})
	if err := attend(s, search.Checkpoint{Path: filepath.Join(t.TempDir(), "no", "such")}, 1); err == nil || s.Run.Progress().Nodes > 0 {
		t.Errorf("error %v after %d nodes", err, s.Run.Progress().Nodes)
	}
}
