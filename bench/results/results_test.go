// Package results_test checks our table of best results, and the records beside it.
package results_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/bench/internal/known"
	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// leastRows is how many of Ruiz's instances the table must have.
const leastRows = 480

func values(t *testing.T) known.Values {
	t.Helper()
	table, err := known.ReadTable("best.txt")
	if err != nil {
		t.Fatal(err)
	}
	published, err := known.ReadPublished(os.Getenv(dataset.Variable))
	if err != nil {
		t.Fatal(err)
	}
	return known.Values{Table: table, Published: published}
}

func TestEveryMakespanIsRecomputed(t *testing.T) {
	table := values(t).Table
	if len(table) < leastRows {
		t.Errorf("the table has %d rows, want %d", len(table), leastRows)
	}
	for _, row := range table.Rows() {
		if testing.Short() && row.Jobs > 50 {
			continue
		}
		t.Run(row.Instance, func(t *testing.T) {
			t.Parallel()
			if err := known.Recompute(row); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestBoundsAreConsistent(t *testing.T) {
	v := values(t)
	if err := v.CheckAll(v.Table.Rows()); err != nil {
		t.Error(err)
	}
	// The classes scale the same draws, so no setup is shorter in a later class,
	// and no optimum either.
	for _, row := range v.Table {
		class, number, _ := strings.Cut(row.Instance, "_")
		for _, easier := range shops.Classes {
			if easier == class {
				break
			}
			if other := v.Table[easier+"_"+number]; other.Bound > *row.Makespan {
				t.Errorf("the bound %d of %s exceeds the makespan %d of %s", other.Bound, other.Instance, *row.Makespan, row.Instance)
			}
		}
	}
}

// The records have no sequences, so the table must vouch for their makespans.
func TestTableIsNoWorseThanAnyRecord(t *testing.T) {
	v := values(t)
	paths, _ := filepath.Glob("*.jsonl")
	for _, path := range paths {
		run, err := record.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		if err := v.CheckAll(run.Results); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for _, r := range run.Of(record.Ours) {
			row, found := v.Table[r.Instance]
			if shops.Class(r.Instance) != "" && (!found || *row.Makespan > *r.Makespan || row.Bound < r.Bound) {
				t.Errorf("%s is better than the table on %s: merge it", path, r.Instance)
			}
		}
	}
}

// Go embeds no file from outside a package's folder. That leaves importing a
// package under bench, and opening the table by its name.
func TestSolverCannotReadKnownValues(t *testing.T) {
	const module = "github.com/sdstpar/sdstpar/"
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{.ImportPath}}", module+"cmd/sdstpar")
	output, err := list.Output()
	if err != nil || !strings.Contains(string(output), module+"flowshop\n") {
		t.Fatalf("go list: %v", err)
	}
	mention := regexp.MustCompile(`best\.txt|bench/results|best_known|` + dataset.Variable)
	for _, path := range strings.Fields(string(output)) {
		folder, ours := strings.CutPrefix(path, module)
		if !ours {
			continue
		}
		if strings.HasPrefix(folder, "bench") {
			t.Errorf("the command depends on %s", path)
		}
		sources := os.DirFS(filepath.Join("..", "..", folder))
		names, _ := fs.Glob(sources, "*.go")
		for _, name := range names {
			text, err := fs.ReadFile(sources, name)
			if found := mention.Find(text); err != nil || (found != nil && !strings.HasSuffix(name, "_test.go")) {
				t.Errorf("%s/%s mentions %s, or cannot be read: %v", folder, name, found, err)
			}
		}
	}
}
