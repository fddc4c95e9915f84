package family

import (
	"bytes"
	"math"
	"reflect"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/instance"
)

// One job a family makes the relaxation exact.
func TestSingleJobsAgreeWithEnumeration(t *testing.T) {
	boundtest.Enumerated(t, func(tr boundtest.Trial) {
		b := New(tr.Shop)
		b.Start(boundtest.RoundRobin(tr.Jobs(), tr.Jobs()))
		tr.Drive(b)
		tr.ExpectProof()
	})
}

// Any partition must give a valid bound, which is the least over all series of batches.
func TestAnyPartitionGivesTheBoundOfItsRelaxation(t *testing.T) {
	raised := 0
	boundtest.Enumerated(t, func(tr boundtest.Trial) {
		b := New(tr.Shop)
		b.Start(boundtest.RoundRobin(tr.Jobs(), min(3, tr.Jobs())))
		tr.Drive(b)
		root, least := math.Ceil(tr.Root.Value), b.workers.New().(*worker).leastMakespan(0)
		if least > tr.Optimum || tr.Run.Bound() < least {
			t.Errorf("%s: the bound is %v, the relaxation's %v and the optimum %v", tr.Name, tr.Run.Bound(), least, tr.Optimum)
		}
		if least > root {
			raised++
		}
	})
	if raised < int(boundtest.Seeds(100)) {
		t.Errorf("only %d relaxations are above the root's", raised)
	}
}

// leastMakespan tries every series of batches from a level on.
func (w *worker) leastMakespan(depth int) float64 {
	from, least, last := w.level(depth), math.Inf(1), len(w.model.loads)-1
	if from.left == 0 {
		return float64(from.lost[last] + w.model.loads[last])
	}
	for _, move := range from.moves(w.model.partition, nil) {
		w.apply(from, int(move), w.level(depth+1))
		least = min(least, w.leastMakespan(depth+1))
	}
	return least
}

func TestFamiliesAreFoundOnlyWhereThereAreSome(t *testing.T) {
	if families := find(boundtest.WithFamilies(t, 60, 6)); len(families) != 6 || !isPartition(families, 60) {
		t.Errorf("got %v, want 6 families", families)
	}
	if families := find(boundtest.Generated(t, instance.PaperClass(50, 5, 1))); families != nil {
		t.Errorf("uniform setups have the families %v", families)
	}
}

func TestStoredMoves(t *testing.T) {
	c := (&State{Partition: [][]int{{0, 1}, {2}}}).Codec()
	stored, want := []byte{1, 0, 2, 1, 2, 0, 1, 0}, []dfs.Node{{Ends: [2][]int16{{1, 2}}, Next: []int16{0}}}
	if got, _, err := c.Decode(stored); err != nil || !reflect.DeepEqual(got, want) || !bytes.Equal(c.Encode(nil, want), stored) {
		t.Errorf("got %v, %v and %v", got, err, c.Encode(nil, want))
	}
	for fault, data := range map[string][]byte{
		"unknown family":           {1, 0, 1, 4, 0, 0},
		"a family twice in a row":  {1, 0, 2, 1, 0, 0, 0},
		"a closed family":          {1, 0, 2, 0, 2, 0, 1, 0},
		"more batches than jobs":   {1, 0, 1, 3, 0, 0},
		"a batch at the other end": {1, 0, 0, 1, 0, 0},
	} {
		if _, _, err := c.Decode(data); err == nil {
			t.Errorf("%s: accepted", fault)
		}
	}
}
