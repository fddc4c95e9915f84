package exact

import (
	"context"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// sharing returns searches that are in the middle of a last pass, one on tables
// and one on duals, from just above the optimum; and that optimum.
func sharing(t *testing.T) (in *instance.Instance, optimum int64, searches map[string]*Search) {
	in = shoptest.Random(1, 12, 6)
	value := newTrial(t, 18, in, math.Inf(1), 0).byPairs()
	tables, duals := newTrial(t, 18, in, value, 1), newTrial(t, 18, in, value, 1)

	last := tables.startTables()
	for last.stage != planning {
		tables.step(last)
	}
	last.plan, last.stage = plan{cutoff: value + 1, work: 1e12, final: true}, searching
	last.pass = last.newPass(value + 1)
	last.publish()
	tables.step(last)

	duals.sweeps.retired = true
	for duals.pairs.start(); duals.pairs.lanes.wanted(); {
		duals.pairs.addLane(t.Context())
	}
	duals.pairs.pass, duals.pairs.ladder.misses = duals.newPass(value+1), 100
	duals.step(duals.pairs)
	tables.publish()
	duals.publish()
	return in, int64(value), map[string]*Search{"tables": tables.Search, "duals": duals.Search}
}

func TestRestoredSearchFindsTheOptimum(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	in, optimum, searches := sharing(t)
	for name, saved := range searches {
		s := newSearch(t, in, search.Limits{})
		accept(t, s, nil, saved.run.Value())
		if err := s.Restore(saved.Setup(), saved.Frontier().Snapshot()); err != nil {
			t.Fatal(err)
		}
		if onTables := s.sweeps.tables != nil; onTables != (name == "tables") || onTables == (s.pairs.pass != nil) {
			t.Errorf("%s: on tables: %v", name, onTables)
		}
		if err := s.Run(t.Context(), 2); err != nil {
			t.Fatal(err)
		}
		expectOptimum(t, name, s, optimum)
	}
}

func TestHelperAloneSettlesAllLoans(t *testing.T) {
	in, optimum, searches := sharing(t)
	for name, leader := range searches {
		helper := newSearch(t, in, search.Limits{})
		accept(t, helper, nil, leader.run.Value())
		if err := helper.Restore(leader.Setup(), nil); err != nil {
			t.Fatal(err)
		}
		for leader.run.Context().Err() == nil {
			loan := leader.Frontier().Lend(3)
			ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
			rest, err := helper.Explore(ctx, 2, loan.Subtrees)
			if cancel(); err != nil {
				t.Fatal(err)
			}
			sequence, value := helper.best.Best()
			accept(t, leader, sequence, value)
			if err := loan.Settle(rest); err != nil {
				t.Fatal(err)
			}
		}
		expectOptimum(t, name, leader, optimum)
	}
}

func TestStoredNodes(t *testing.T) {
	c := codec{jobs: 4}
	stored, want := []byte{1, 1, 1, 2, 1, 0, 2, 3, 1}, []node{{Ends: [2][]int16{{2}, {0}}, Next: []int16{3, 1}, Side: back}}
	if got, _, err := c.Decode(stored); err != nil || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(c.Encode(nil, want), stored) {
		t.Errorf("got %v, %v and %v", got, err, c.Encode(nil, want))
	}
	for fault, data := range map[string][]byte{
		"unknown job":  {1, 0, 1, 4, 0, 0},
		"repeated job": {1, 0, 1, 2, 1, 2, 0},
		"no job left":  {1, 0, 4, 0, 1, 2, 3, 0, 0},
		"unknown side": {1, 2, 0, 0, 0},
		"cut short":    stored[:5],
	} {
		if _, _, err := c.Decode(data); err == nil {
			t.Errorf("%s: accepted", fault)
		}
	}
}

func TestDeterministicRunsAgree(t *testing.T) {
	for _, in := range []*instance.Instance{shoptest.Random(1, 14, 8), shoptest.Random(1, 40, 10)} {
		var first []any
		for range 3 {
			s := newSearch(t, in, search.Limits{Nodes: 300_000})
			s.run.MakeDeterministic()
			for s.run.Context().Err() == nil {
				ctx, release := search.WithAllowance(t.Context(), 5*time.Millisecond)
				err := s.Run(ctx, 3)
				if release(); err != nil {
					t.Fatal(err)
				}
			}
			sequence, _ := s.best.Best()
			if got := []any{sequence, s.run.Bound(), s.run.Progress().Nodes}; first == nil {
				first = got
			} else if !reflect.DeepEqual(got, first) {
				t.Fatalf("got %v, and before %v", got, first)
			}
		}
	}
}
