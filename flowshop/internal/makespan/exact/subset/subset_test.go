package subset

import (
	"bytes"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// prove starts with passes of a few nodes, so that there are many. The tables give up
// when the optimum is beyond their range, but must have come to the end of that.
func prove(tr boundtest.Trial) {
	if tr.Jobs() == 1 {
		return
	}
	plan := FirstPlan(tr.Shop, tr.Root.Weights)
	plan.Budget = 100
	b := New(tr.Shop, layout.New(tr.Shop), dfs.Stats{}, plan)
	defer b.Close()
	if tr.Drive(b); !b.Stats().Finished {
		tr.ExpectProof()
	} else if bound := tr.Run.Bound(); bound < 1.9*tr.Root.Value {
		tr.T.Errorf("%s: gave up at %v, with the root at %v", tr.Name, bound, tr.Root.Value)
	}
}

func TestAgreesWithEnumeration(t *testing.T) { boundtest.Enumerated(t, prove) }

func TestAgreesWithTheTwoSidedBound(t *testing.T) { boundtest.Larger(t, prove) }

var storedRows = []byte{1, 0b101, 7, 0, 2, 1, 5, 0b010, 9, 0}

// load returns a table for three jobs with those rows.
func load(t *testing.T, data []byte) (*table, error) {
	table, err := newTable(3, simd.Best(), nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(table.free)
	if _, err := table.clear(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	return table, table.mergeRows(data)
}

func TestStoredRows(t *testing.T) {
	table, err := load(t, storedRows)
	if err != nil || table.rows[1][0] != 7 || table.rows[1][2] != 258 || table.rows[6][1] != 9 || !bytes.Equal(table.appendRecords(nil), storedRows) {
		t.Errorf("got %v and %v", table.appendRecords(nil), err)
	}
	for fault, data := range map[string][]byte{
		"unknown set": {4, 1, 0, 0, 4, 1, 0, 0}, "unknown job": {1, 8, 0, 0}, "cut short": storedRows[:5], "no jobs": {1},
	} {
		if _, err := load(t, data); err == nil {
			t.Errorf("%s: accepted", fault)
		}
	}
}

// Whatever is read must be written so that it reads the same, and a repeat changes nothing.
func FuzzRows(f *testing.F) {
	f.Add(storedRows)
	f.Fuzz(func(t *testing.T, data []byte) {
		first, err := load(t, data)
		if err != nil {
			return
		}
		written := first.appendRecords(nil)
		second, err := load(t, written)
		if err != nil || second.mergeRows(data) != nil || !bytes.Equal(second.appendRecords(nil), written) {
			t.Errorf("%v was read back as %v, %v", written, second.appendRecords(nil), err)
		}
	})
}
