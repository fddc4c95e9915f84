package reduce

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// Plain is a shop without rules that stands in for one with rules. No feasible
// sequence has a longer makespan in it, so its bounds hold for the given shop.
type Plain struct {
	In *instance.Instance
	// Copied says that In has times of its own in memory, and Tour that it is the one
	// machine that stands for a no-wait shop.
	Copied, Tour bool
	// frozen are the given shop's jobs that In leaves out, and jobs those that it has.
	frozen, jobs []int
}

// Exact reports whether [ToPlain] keeps the makespan of every sequence, and loses no rule.
func Exact(in *instance.Instance) bool {
	rules := in.Rules()
	if rules.Frozen, rules.Available = nil, nil; isTour(in) {
		rules.Flow = instance.Buffered
	}
	bare := *in
	return bare.SetRules(rules) == nil && bare.Plain()
}

// isTour reports whether a job's completion fixes when it has left each machine, so
// that the least time to the next completion depends on the two jobs alone.
func isTour(in *instance.Instance) bool {
	rules := in.Rules()
	return rules.Flow == instance.NoWait && !in.HasSkips() && !slices.Contains(rules.SetupNeedsJob, true)
}

// ToPlain returns the shop's stand-in, or nil if its times would be too large.
//
// The frozen jobs are left out. What they, the machines' availability and the release
// dates do to the next job becomes its initial setup. A forbidden changeover becomes a
// long one, and a no-wait shop a single machine. The other rules can only delay a
// job or rule out a sequence, and are dropped.
func ToPlain(shop *timing.Shop) *Plain {
	in, r := shop.In, &shop.Rules
	p := &Plain{frozen: r.Frozen[:min(len(r.Frozen), shop.Jobs-1)], Tour: isTour(in)}
	state, placed := shop.Start(), make([]bool, shop.Jobs)
	for _, job := range p.frozen {
		shop.Append(&state, job)
		placed[job] = true
	}
	for job := range placed {
		if !placed[job] {
			p.jobs = append(p.jobs, job)
		}
	}
	if !p.Tour && !in.HasSkips() && !in.HasForbidden() && len(p.frozen) == 0 && slices.Max(r.Release)+slices.Max(r.Available) == 0 {
		bare := *in
		if p.In = &bare; bare.SetRules(instance.Rules{}) != nil {
			return nil
		}
		return p
	}
	machines, fill := keptMachines(shop), p.fillLine
	if p.Tour {
		machines, fill = machines[len(machines)-1:], p.fillTour
	}
	var err error
	if p.In, err = instance.New(len(p.jobs), len(machines)); err != nil {
		return nil
	}
	if fill(shop, &state, machines); p.In.Validate() != nil {
		return nil
	}
	p.Copied = true
	return p
}

// keptMachines returns, of each row of machines that some job skips, only the busiest.
//
// A skip then becomes a visit of no time, with no setup before or after it. That makes
// the job wait its turn on the machine, but no makespan longer: all jobs visit the
// machines on either side, so a critical path can turn there instead.
func keptMachines(shop *timing.Shop) (kept []int) {
	most := int64(-1) // the work of the machine that was kept for this row
	for machine := range shop.Machines {
		work, skipped := int64(0), false
		for job := range shop.Jobs {
			work, skipped = work+shop.In.Processing(job)[machine], skipped || shop.In.Skips(job, machine)
		}
		switch {
		case !skipped:
			kept, most = append(kept, machine), -1
		case most < 0:
			kept, most = append(kept, machine), work
		case work > most:
			kept[len(kept)-1], most = machine, work
		}
	}
	return kept
}

// prohibitive returns the setup that stands for a forbidden changeover. Any would be
// valid, since no feasible sequence has one. This one is longer than a job takes, but
// does not swamp the sums by which the heuristics steer.
func prohibitive(in *instance.Instance) int64 {
	if !in.HasForbidden() {
		return 0
	}
	return 2 * in.Horizon() / int64(in.Jobs())
}

func (p *Plain) fillLine(shop *timing.Shop, state *timing.State, machines []int) {
	in, long := shop.In, prohibitive(shop.In)
	setup := func(from, to, machine int) int64 {
		switch {
		case in.Skips(from, machine) || in.Skips(to, machine):
			return 0
		case in.Forbids(from, to, machine):
			return long
		}
		return in.Setup(from, to)[machine]
	}
	for a, job := range p.jobs {
		for k, machine := range machines {
			if p.In.Processing(a)[k] = in.Processing(job)[machine]; !in.Skips(job, machine) {
				p.In.Setup(p.In.Dummy(), a)[k] = max(shop.Rules.Release[job], state.Free[machine]+setup(state.Last[machine], job, machine))
			}
		}
		for b, next := range p.jobs {
			row := p.In.Setup(a, b)
			for k, machine := range machines {
				row[k] = setup(job, next, machine)
			}
		}
	}
}

// fillTour gives the last machine, as its setups, the least time between one job's end
// and the next one's start there.
func (p *Plain) fillTour(shop *timing.Shop, state *timing.State, machines []int) {
	in, last, long := shop.In, machines[0], prohibitive(shop.In)
	var trial timing.State
	for b, job := range p.jobs {
		work := in.Processing(job)
		trial.Set(state)
		p.In.Processing(b)[0] = work[last]
		if p.In.Setup(p.In.Dummy(), b)[0] = shop.Append(&trial, job) - work[last]; trial.Forbidden > 0 {
			p.In.Setup(p.In.Dummy(), b)[0] = long
		}
		for a, before := range p.jobs {
			if a == b {
				continue
			}
			// ahead is how much longer the job takes from this machine to the last than the one before.
			var gap, ahead int64
			for machine := last; machine >= 0; machine-- {
				if gap = max(gap, in.Setup(before, job)[machine]+ahead); in.Forbids(before, job, machine) {
					gap = max(gap, long)
				}
				if machine > 0 {
					ahead += work[machine-1] - in.Processing(before)[machine]
				}
			}
			p.In.Setup(a, b)[0] = gap
		}
	}
}

// Expand returns the given shop's sequence for one of the stand-in.
func (p *Plain) Expand(sequence []int) []int {
	whole := slices.Clone(p.frozen)
	for _, job := range sequence {
		whole = append(whole, p.jobs[job])
	}
	return whole
}

// Restrict returns the stand-in's jobs in the order of a sequence of the given shop.
func (p *Plain) Restrict(whole []int) (sequence []int) {
	for _, job := range whole {
		if at, found := slices.BinarySearch(p.jobs, job); found {
			sequence = append(sequence, at)
		}
	}
	return sequence
}
