package flowshop_test

import (
	"os"
	"path/filepath"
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
