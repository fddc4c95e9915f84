package flowshop_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// The files were stopped in mid-search, with the heuristics off. Every later
// release must go on from them, so they are never made anew.
func TestCheckpointsOfVersion1(t *testing.T) {
	highstest.Require(t)
	for _, method := range []flowshop.Method{flowshop.BranchAndCut, flowshop.Exact} {
		in, err := instance.ReadFile(filepath.Join("testdata", "shop-"+string(method)+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		optimum := solveChecked(t.Context(), t, in, flowshop.Settings{}).Makespan
		var resumed search.Progress
		checkpoint := search.Checkpoint{
			Path:     dataset.Unpack(t, filepath.Join("testdata", "checkpoint-v1-"+string(method)+".base64")),
			OnResume: func(p search.Progress) { resumed = p },
		}
		result := solveChecked(t.Context(), t, in, flowshop.Settings{Method: method, NoHeuristics: true, Checkpoint: checkpoint})
		if result.Status != search.Optimal || result.Makespan != optimum || resumed.Nodes == 0 || resumed.Bound >= float64(optimum) || resumed.Bound < 0.8*float64(optimum) {
			t.Errorf("%s: went from %+v to %+v, want the optimum %d", method, resumed, result, optimum)
		}
	}
}

// This one holds a pass of the one-sided bounds and one over families, and is far from a proof.
func TestCheckpointOfVersion1WithFamilies(t *testing.T) {
	in, err := instance.ReadFile(filepath.Join("testdata", "shop-families.txt"))
	if err != nil {
		t.Fatal(err)
	}
	path := dataset.Unpack(t, filepath.Join("testdata", "checkpoint-v1-families.base64"))
	size := func() int64 {
		info, err := os.Stat(path)
		if err != nil {
			t.Fatal(err)
		}
		return info.Size()
	}
	before := size()
	result := solveChecked(t.Context(), t, in, flowshop.Settings{
		Method: flowshop.Exact, NoHeuristics: true, Limits: search.Limits{Nodes: 100}, Checkpoint: search.Checkpoint{Path: path},
	})
	if result.Nodes < 160_330 || result.Bound < 3432 || size() < before*9/10 {
		t.Errorf("got %+v, and saved %d bytes of %d again", result, size(), before)
	}
}

// Such a file's due dates were once ignored, and its checkpoint must still open.
func TestDueDatesInAFinerTickKeepTheCheckpoint(t *testing.T) {
	const times = "3 2\n0 4 1 6\n0 8 1 2\n0 6 1 6\n"
	checkpoint := search.Checkpoint{Path: filepath.Join(t.TempDir(), "shop.ckpt")}
	for _, text := range []string{times, times + "Reldue\n-1 10.5 -1 1\n-1 20 -1 1\n-1 7.25 -1 1\n"} {
		in, err := instance.Read(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		if result := solveChecked(t.Context(), t, in, flowshop.Settings{Checkpoint: checkpoint}); in.Time(result.Makespan) != 20 {
			t.Errorf("the makespan is %v", in.Time(result.Makespan))
		}
	}
}

func TestRoundedTimesStayWorkableForAnotherObjective(t *testing.T) {
	in, err := instance.Read(strings.NewReader("1 1\n0 1.00000012345678\nReldue\n-1 1 -1 1\n"))
	if err != nil {
		t.Fatal(err)
	}
	result, err := flowshop.Solve(t.Context(), in, flowshop.Settings{Objective: "tardy-jobs"})
	if err != nil || result.Levels[0].Value != 1 {
		t.Errorf("got %+v, error %v; want the job to be late", result, err)
	}
}
