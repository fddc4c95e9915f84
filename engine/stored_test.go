package engine_test

import (
	"path/filepath"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// The file was stopped in mid-search. Every later release must go on from it, so
// it is never made anew.
func TestCheckpointOfVersion1(t *testing.T) {
	problem, err := mipfile.ReadFile(filepath.Join("testdata", "knapsacks.lp"))
	if err != nil {
		t.Fatal(err)
	}
	best, optimum := bestPacking(problem, nil)
	var resumed engine.Progress
	wantOptimal(t, problem, engine.Settings{Debug: best, Checkpoint: search.Checkpoint{
		Path:     dataset.Unpack(t, filepath.Join("testdata", "checkpoint-v1.base64")),
		OnResume: func(p engine.Progress) { resumed = p },
	}}, optimum)
	if resumed.Nodes == 0 || resumed.Bound <= optimum {
		t.Errorf("it went on from %+v", resumed)
	}
}
