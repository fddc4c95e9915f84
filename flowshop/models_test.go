package flowshop_test

import (
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestPaperModelsAgainstEnumeration(t *testing.T) {
	highstest.Require(t)
	for seed := range uint64(36) {
		in, kind := shoptest.Small(seed, 5), []model.Kind{model.KindA, model.KindB}[seed%2]
		_, optimum := shoptest.Optimum(in)
		result, err := flowshop.Solve(t.Context(), in, flowshop.Settings{Model: kind, Threads: 1 + int(seed%3), NoHeuristics: seed < 18})
		if err != nil || result.Status != search.Optimal || result.Makespan != optimum || result.Bound != optimum {
			t.Errorf("seed %d, model %s: %+v, error %v; want %d", seed, kind, result, err, optimum)
		}
	}
}

// With one machine and no setups, the load row alone would end the run.
func TestPaperModelsGetNoBoundFromLoadRows(t *testing.T) {
	highstest.Require(t)
	in := shoptest.Random(3, 9, 1)
	for kind, want := range map[model.Kind]search.Status{model.KindStrong: search.Optimal, model.KindA: search.NodeLimit, model.KindB: search.NodeLimit} {
		result, err := flowshop.Solve(t.Context(), in, flowshop.Settings{Model: kind, Threads: 1, Limits: search.Limits{Nodes: 3}})
		if err != nil || result.Status != want || result.Bound <= 0 {
			t.Errorf("model %s: %+v, error %v; want %v", kind, result, err, want)
		}
	}
}

func TestModelsThatCannotRunAreRefused(t *testing.T) {
	highstest.Require(t)
	for want, settings := range map[string]flowshop.Settings{
		"unknown model":              {Model: "C"},
		`has no cuts "3sec"`:         {Model: model.KindA, Cuts: []string{"3sec"}},
		"heuristic has no model":     {Method: flowshop.Heuristic, Cuts: []string{"none"}},
		"more than the memory limit": {Model: model.KindB, NoHeuristics: true, Limits: search.Limits{Memory: 8 << 20}},
	} {
		if _, err := flowshop.Solve(t.Context(), shoptest.Random(0, 40, 5), settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
