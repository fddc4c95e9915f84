package flowshop

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/branchcut"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan"
	"github.com/sdstpar/sdstpar/flowshop/internal/reduce"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/highs"
)

// plainSolve minimises the makespan of a shop without rules, for [Solve] or [Join].
type plainSolve struct {
	// in is the shop divided by a common divisor; see [storedDivisor].
	in       *instance.Instance
	divisor  int64
	settings Settings
	best     *search.Incumbent[int]
	methods  *makespan.Solver
}

// newPlainSolve returns a solve with the methods that the settings call for.
func newPlainSolve(run *search.Run, in *instance.Instance, divisor int64, tour bool, settings Settings) *plainSolve {
	run.Budget().Charge(times.Bytes(in))
	best, chosen := makespan.NewIncumbent(run, in), settings.forMakespan(in)
	chosen.Tour = tour
	return &plainSolve{in, divisor, settings, best, makespan.New(in, best, chosen)}
}

// forMakespan returns the settings of the makespan's methods, on a shop without rules.
func (s *Settings) forMakespan(in *instance.Instance) makespan.Settings {
	chosen := makespan.Settings{
		Method: string(s.Method), Threads: s.Threads, Seed: s.Seed, NoHeuristics: s.NoHeuristics,
		TimeLimit: s.Limits.Time, Shared: s.Sharer != nil,
		Cuts: s.Cuts, NoLoadRows: s.kind() != model.KindStrong,
	}
	if s.Method != Auto && s.Method != BranchAndCut {
		return chosen
	}
	if _, err := highs.Load(); err == nil {
		chosen.Formulate = func(guide func(from, to int) float64) branchcut.Formulation { return formulate(in, s, guide) }
	} else {
		s.notice("solving without branch-and-cut: " + err.Error())
	}
	return chosen
}

// solvePlain solves a shop for its makespan, by way of a plain one that is as good as the same.
func solvePlain(run *search.Run, shop *timing.Shop, plain *reduce.Plain, settings Settings) (Result, error) {
	if settings.Method == BranchAndCut {
		if _, err := highs.Load(); err != nil {
			return Result{}, err
		}
	}
	if err := settings.kind().CheckSize(plain.In); err != nil {
		return Result{}, err
	}
	reduced, divisor := reduce.ByCommonDivisor(plain.In)
	if plain.Copied || reduced != plain.In {
		run.Budget().Charge(times.Bytes(shop.In))
	}
	s, unit := newPlainSolve(run, reduced, storedDivisor(shop.In, divisor), plain.Tour, settings), divisor*shop.MakespanFactor(0)
	defer s.methods.Close()
	translate := func(progress search.Progress) search.Progress {
		progress.Done, progress.Left = s.methods.Forecast()
		progress.Value, progress.Bound = progress.Value*float64(unit), math.Ceil(progress.Bound)*float64(unit)
		return progress
	}
	err := settings.attend(run, s, translate, func() error {
		if settings.Start != nil {
			if _, err := s.best.Offer(plain.Restrict(settings.Start), "start"); err != nil {
				return err
			}
		}
		return s.methods.Solve()
	})

	result, bound := newResult(run, shop, settings.Threads), int64(math.Ceil(max(0, run.Bound())))
	result.Bound, result.Levels[0].Bound, result.Cuts = bound*divisor, bound*unit, s.methods.Cuts()
	var claimed timing.Values
	if sequence, _ := s.best.Best(); sequence != nil {
		result.Sequence, claimed[0] = plain.Expand(sequence), int64(run.Value())*unit
	}
	err = result.check(run, shop.In, claimed, err)
	return result, err
}
