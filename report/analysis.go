package report

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// usage is how a machine spends the makespan. Its setups include the cleaning, and
// it is idle during breaks and while it is blocked.
type usage struct {
	Machine           string
	Work, Setup, Idle float64
	// Share is the part of the makespan that is work.
	Share float64
}

func (r *Report) usages() []usage {
	if r.timings == nil {
		return nil
	}
	usages := make([]usage, r.shop.Machines())
	for _, t := range r.timings {
		usages[t.Machine].Work += t.Processing
		usages[t.Machine].Setup += t.Setup
	}
	for _, c := range r.evaluation.Cleanings {
		usages[c.Machine].Setup += r.cleaningTime(c)
	}
	for machine, u := range usages {
		usages[machine] = usage{r.shop.MachineName(machine), tidy(u.Work), tidy(u.Setup), max(0, tidy(r.makespan-u.Work-u.Setup)), 0}
		if r.makespan > 0 {
			usages[machine].Share = u.Work / r.makespan
		}
	}
	return usages
}

// visit is a job's way through the shop.
type visit struct {
	Position          int
	Job, Family       string
	Start, End, Setup float64
	// Due and Tardiness are nil without a due date.
	Due, Tardiness *float64
}

func (p plan) visits() []visit {
	visits := make([]visit, len(p.sequence))
	for place, job := range p.sequence {
		setup := 0.0
		for _, t := range p.routes[place] {
			setup += t.Setup
		}
		visits[place] = visit{
			place + 1, p.shop.JobName(job), p.shop.Family(job), tidy(p.routes[place][0].Start), tidy(p.completion(place)), tidy(setup),
			p.due(job), p.tardiness(place),
		}
	}
	return visits
}

// criticalPart is how much of an operation lies on the critical path.
type criticalPart int

const (
	offPath criticalPart = iota
	workOnPath
	setupAndWorkOnPath
)

// hasCriticalPath reports whether the makespan counts, and is sure to be a chain
// without a pause through a full grid of operations. Rules that only forbid some
// orders leave it so.
func (r *Report) hasCriticalPath() bool {
	rules, positive := r.shop.Rules(), func(time int64) bool { return time > 0 }
	return r.scheduled() && slices.ContainsFunc(r.levels, func(l level) bool { return l.Factors[instance.Makespan] > 0 }) &&
		rules.Flow == instance.Buffered && rules.Breaks == nil && !r.shop.HasSkips() && r.evaluation.Cleanings == nil &&
		!slices.Contains(rules.SetupNeedsJob, true) && !slices.ContainsFunc(rules.Release, positive) && !slices.ContainsFunc(rules.Available, positive)
}

// criticalPath traces, back from the last operation, a chain of work and setups
// without a pause. Its length is the makespan. It is nil where it has no meaning.
func (r *Report) criticalPath() []criticalPart {
	if !r.hasCriticalPath() {
		return nil
	}
	parts := make([]criticalPart, len(r.timings))
	for at := len(r.timings) - 1; at >= 0; {
		if t := r.timings[at]; t.Machine > 0 && r.timings[at-1].End == t.Start {
			parts[at] = workOnPath
			at--
		} else {
			parts[at] = setupAndWorkOnPath
			at -= r.shop.Machines()
		}
	}
	return parts
}
