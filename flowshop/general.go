package flowshop

import (
	"slices"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

// solveGeneral solves a shop under any rules, for any objective.
func solveGeneral(run *search.Run, shop *timing.Shop, settings Settings) (Result, error) {
	if settings.Sharer != nil {
		settings.Sharer = nil
		settings.notice("solving on this machine alone: remote workers cannot help with these rules or this objective")
	}
	s := general.New(run, shop, general.Settings{
		Threads: settings.Threads, Seed: settings.Seed, Limits: settings.Limits, Start: settings.Start,
		NoHeuristics: settings.NoHeuristics, BriefHeuristics: settings.Method == Exact, NoEnumeration: settings.Method == Heuristic,
		ForMakespan: settings.forMakespan,
	})
	defer s.Close()
	translate := func(progress search.Progress) search.Progress {
		progress.Bound = min(progress.Value, max(progress.Bound, float64(s.Best().Bounds()[0])))
		return progress
	}
	err := settings.attend(run, s, translate, s.Solve)

	result := newResult(run, shop, settings.Threads)
	result.Status, result.Bound, result.Cuts = s.Status(), s.MakespanBound(), s.Cuts()
	for k := range result.Levels {
		result.Levels[k].Bound = s.Best().Bounds()[k]
	}
	sequence, score := s.Best().Get()
	if score.Feasible() {
		result.Sequence = slices.Clone(sequence)
	} else {
		result.Nearest = slices.Clone(sequence)
	}
	err = result.check(run, shop.In, score.Values, err)
	return result, err
}
