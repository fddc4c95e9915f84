package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// plan is an order of the jobs as the plain evaluator works it out, in the file's
// units. Without an order it has only its shop.
type plan struct {
	shop       *instance.Instance
	sequence   []int
	evaluation instance.Evaluation
	// timings has the operations job by job, and routes has the same by place.
	// A job has none on a machine that it skips.
	timings  []instance.Timing
	routes   [][]instance.Timing
	makespan float64
}

func newPlan(shop *instance.Instance, sequence []int) (p plan, err error) {
	p = plan{shop: shop, sequence: sequence}
	if p.evaluation, err = shop.Evaluate(sequence); err != nil {
		return plan{}, err
	}
	if p.timings, err = shop.Timetable(sequence); err != nil {
		return plan{}, err
	}
	rest := p.timings
	for place, job := range sequence {
		length := 0
		for length < len(rest) && rest[length].Job == job {
			length++
		}
		p.routes, rest = append(p.routes, rest[:length]), rest[length:]
		p.makespan = max(p.makespan, p.completion(place))
	}
	for _, c := range p.evaluation.Cleanings {
		p.makespan = max(p.makespan, shop.Time(c.End))
	}
	return p, nil
}

func (p plan) completion(place int) float64 { return p.routes[place][len(p.routes[place])-1].End }

// date returns a job's release or deadline, or nil if it has none.
func (p plan) date(dates []int64, job int) *float64 {
	if dates == nil || dates[job] == instance.NoDate {
		return nil
	}
	return new(p.shop.Time(dates[job]))
}

// due is nil for a job without a due date.
func (p plan) due(job int) *float64 {
	if due := p.shop.DueTime(job); !math.IsInf(due, 1) {
		return &due
	}
	return nil
}

// tardiness is nil for a job without a due date.
func (p plan) tardiness(place int) *float64 {
	job, dues := p.sequence[place], p.shop.Rules().Due
	switch due := p.due(job); {
	case due == nil:
		return nil
	case p.shop.Tolerance() > 0:
		const noise = 1e-12 // of a sum of true times
		if late := p.completion(place) - *due; late > noise*p.completion(place) {
			return new(cmp.Or(tidy(late), late))
		}
		return new(0.0)
	}
	return new(p.shop.Time(max(0, p.evaluation.Completions[job]-dues[job])))
}

func hasDueDates(shop *instance.Instance) bool {
	return slices.ContainsFunc(shop.Rules().Due, func(due int64) bool { return due != instance.NoDate })
}

// cleaningTime is that of the work alone, without the breaks in it.
func (p plan) cleaningTime(c instance.Cleaning) float64 {
	return p.shop.Time(p.shop.Rules().Final[c.Machine][c.Job])
}

// measures returns the value of each measure, by name.
func (p plan) measures() map[string]float64 {
	perTime, perWeight := ticksPerUnit(p.shop), math.Pow10(p.shop.Rules().WeightDecimals)
	perUnit := [len(instance.Measures{})]float64{
		instance.Makespan: perTime, instance.Tardiness: perTime * perWeight, instance.TardyJobs: perWeight,
		instance.MaxTardiness: perTime, instance.Completion: perTime * perWeight, instance.SetupTime: perTime,
	}
	named, sums := map[string]float64{}, p.sums()
	for m, whole := range p.evaluation.Measures {
		value := float64(whole) / perUnit[m]
		if whole == math.MaxInt64 || p.shop.Tolerance() > 0 {
			value = sums[m]
		}
		named[instance.Measure(m).String()] = value
	}
	return named
}

// sums adds the measures up from the true times. They serve where the evaluator's
// whole numbers are rounded, or have run out of range.
func (p plan) sums() (sums [len(instance.Measures{})]float64) {
	rules := p.shop.Rules()
	sums[instance.Makespan] = p.makespan
	for place, job := range p.sequence {
		weight := 1.0
		if rules.Weight != nil {
			weight = float64(rules.Weight[job]) / math.Pow10(rules.WeightDecimals)
		}
		sums[instance.Completion] += weight * p.completion(place)
		if late := p.tardiness(place); late != nil && *late > 0 {
			sums[instance.Tardiness] += weight * *late
			sums[instance.TardyJobs] += weight
			sums[instance.MaxTardiness] = max(sums[instance.MaxTardiness], *late)
		}
	}
	for _, t := range p.timings {
		sums[instance.SetupTime] += t.Setup
	}
	for _, c := range p.evaluation.Cleanings {
		sums[instance.SetupTime] += p.cleaningTime(c)
	}
	return sums
}

// value returns what the order comes to in one level of an objective.
func (p plan) value(level instance.Level) float64 {
	if isMakespan(p.shop, level) {
		return p.makespan
	}
	return level.InFileUnits(level.Value(p.evaluation.Measures))
}

func ticksPerUnit(shop *instance.Instance) float64 { return math.Round(1 / shop.Time(1)) }

func isMakespan(shop *instance.Instance, level instance.Level) bool {
	return level.Factors == instance.Measures{instance.Makespan: 1} && level.InFileUnits(1) == shop.Time(1)
}

// time spells a time for people, with its unit if that is known.
func (p plan) time(v float64) string { return withUnit(tidy(v), p.shop.Unit()) }
