package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/bench/internal/solver"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// In the order of the file, ta001's completions add up to 18286.
func TestPublicSetsAreSplitAndChecked(t *testing.T) {
	enterProject(t)
	refer := func(row string) {
		write(t, "data/taillard/flowtime.csv", "instance,objective,value,proven\n"+row+"\nta002,c,99999,no\n")
	}
	refer("ta001,c,9143,yes")
	command(t, "public completion -part tuning", true, "+100.000")
	printed := strings.Join(strings.Fields(command(t, "public completion", true, "2/2")), " ")
	if strings.Contains(printed, "1/2") || !strings.Contains(printed, "rest | 1 | 0 | 1 | 1 | 0 |") || !strings.Contains(printed, "all | 2 | 0 | 1 | 1 | 0 |") {
		t.Errorf("the second run printed\n%s", printed)
	}
	refer("ta001,c,18287,yes")
	command(t, "public completion", false, "18286 is below the proven optimum 18287")
	refer("ta001,c,many,yes")
	command(t, "public completion", false, "line 2")
	refer("ta001,c,9143,yes")
	command(t, "public completion -time-limit 2", false, "other settings")
	command(t, "public completion -only ta003", false, "no shop")
	command(t, "public completion -part some", false, "all, tuning or rest")
	command(t, "public nothing", false, "none of the public sets")
	for fault, want := range map[string]string{"boast": "comes to 18286, not 18285", "prove": "called optimal with a bound of 0"} {
		if err := os.Remove("run.jsonl"); err != nil {
			t.Fatal(err)
		}
		command(t, "public completion -only ta001 -flags "+fault, false, want)
	}
}

// The run's own checks fail if a proof is not of the published optimum.
func TestPyJobShopProvesPublishedOptima(t *testing.T) {
	dataset.Path(t)
	if testing.Short() {
		t.Skip("it builds sdstpar, and starts Python")
	}
	if _, err := solver.Peer(t.Context(), "pyjobshop", "../peers", ""); err != nil {
		t.Skip(err)
	}
	for set, shop := range map[string]string{"sop": "ESC07", "tsptw": "rc_206.1.txt"} {
		var log strings.Builder
		words := []string{"public", set, "-only", shop, "-solvers", "pyjobshop", "-record", filepath.Join(t.TempDir(), "run.jsonl")}
		if err := run(t.Context(), words, io.Discard, &log); err != nil || !strings.Contains(log.String(), "optimal") {
			t.Errorf("%s: %v\n%s", set, err, &log)
		}
	}
}
