package main

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/solver"
)

// The run's own checks fail unless all five proofs are of the same optimum.
func TestPeersProveOurOptimum(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds sdstpar, and starts Python")
	}
	if _, err := solver.Peer(t.Context(), "scip", "../peers", ""); err != nil {
		t.Skip(err)
	}
	// Zero times, initial setups, and setups that break the triangle inequality.
	shop, path := filepath.Join(t.TempDir(), "shop.json"), filepath.Join(t.TempDir(), "run.jsonl")
	write(t, shop, `{"version": 1, "processing": [[0, 0], [0, 0], [5, 9], [7, 2]], "initial": [[9, 4, 6, 1], [3, 20, 15, 12]], "setups": [
		[[0, 0, 30, 2], [0, 0, 1, 30], [4, 30, 0, 30], [30, 3, 30, 0]],
		[[0, 0, 2, 40], [0, 0, 6, 1], [25, 2, 0, 8], [1, 9, 35, 0]]]}`)
	if err := run(t.Context(), []string{"solve", "-solvers", "all", "-record", path, shop}, io.Discard, io.Discard); err != nil {
		t.Fatal(err)
	}
	r, err := record.Read(path)
	if err != nil || len(r.Results) != 1+len(solver.PeerNames()) {
		t.Fatalf("%+v, %v", r, err)
	}
	for _, result := range r.Results {
		if result.Status != record.Optimal {
			t.Errorf("%+v", result)
		}
	}
}
