package onemachine

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// mostJobs keeps the tables, which are square, small and quick to build.
const mostJobs = 2000

// Suits reports whether the search prices the shop's rules and objective exactly.
// That takes one machine without breaks. The objective may have makespan and setup
// time; and tardiness and completion too, if there are no release dates or deadlines.
func Suits(shop *timing.Shop) bool {
	if shop.Machines != 1 || shop.Jobs > mostJobs || shop.Rules.Breaks != nil ||
		shop.Uses(instance.TardyJobs) || shop.Uses(instance.MaxTardiness) {
		return false
	}
	if _, exact := merged(shop); !exact {
		return false
	}
	if weighsJobs(shop) {
		return !released(shop) && !hasDeadlines(shop)
	}
	return !released(shop) || !shop.Rules.SetupNeedsJob[0]
}

// merged returns the factors of one weighted sum that ranks as the objective's levels
// do: a unit of each level outweighs all that the later ones can come to. It is not
// exact if a price could pass the whole numbers of a float64.
func merged(shop *timing.Shop) (factors instance.Measures, exact bool) {
	horizon, weight := float64(max(1, shop.In.Horizon())), 1.0
	for _, w := range shop.Rules.Weight {
		weight += float64(w)
	}
	unit := 1.0
	for _, level := range slices.Backward(shop.Levels) {
		f := level.Factors
		most := horizon * (float64(f[instance.Makespan]+f[instance.SetupTime]) + weight*float64(f[instance.Tardiness]+f[instance.Completion]))
		if unit*(most+1) > 1<<53 {
			return factors, false
		}
		for measure, factor := range f {
			factors[measure] += factor * int64(unit)
		}
		unit *= most + 1
	}
	return factors, true
}

func weighsJobs(shop *timing.Shop) bool {
	return shop.Uses(instance.Tardiness) || shop.Uses(instance.Completion)
}

func released(shop *timing.Shop) bool {
	return slices.Max(shop.Rules.Release) > shop.Rules.Available[0]
}

func hasDeadlines(shop *timing.Shop) bool { return slices.Min(shop.Rules.Deadline) != instance.NoDate }
