package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
)

// Value is what a schedule comes to in one level of an objective.
type Value struct {
	// Name is that of the level, such as "tardiness+2*setup".
	Name  string
	Value float64
}

// Check is [Verify] for those who want only the makespan.
func Check(shop *instance.Instance, source io.Reader) (float64, error) {
	values, err := Verify(shop, "", source)
	if err != nil {
		return 0, err
	}
	return values[0].Value, nil
}

// Verify reads a result as [ReadSequence] does, and recomputes its schedule with the
// plain evaluator. It fails if the sequence is no permutation or breaks a rule, or
// if a time or value that the result states differs. It cannot check a bound, except
// against its value. It returns the makespan, and then the values of the objective
// that the result names and of the one given, which may be empty.
func Verify(shop *instance.Instance, objective instance.Objective, source io.Reader) ([]Value, error) {
	c, err := readClaim(shop, source)
	if err != nil {
		return nil, err
	}
	if flow := shop.Rules().Flow; c.flow != "" && c.flow != flow {
		return nil, fmt.Errorf("the result is for the flow %.20q, but the shop's is %q; -flow sets it", c.flow, flow)
	}
	if c.nearest {
		return nil, errors.New("the result has no schedule, only the order that came nearest")
	}
	c.objective = cmp.Or(c.objective, objective)
	shop = shop.RoundedFor(c.objective)
	p, err := newPlan(shop, c.sequence)
	if err != nil {
		return nil, err
	}
	if p.evaluation.Violations != nil {
		return nil, fmt.Errorf("the sequence breaks %s: %s", p.brokenCount(), strings.Join(p.someBroken(), "; "))
	}
	stated, err := shop.Levels(c.objective)
	if err != nil {
		return nil, err
	}
	asked, err := shop.Levels(objective)
	if err != nil {
		return nil, err
	}
	if c.rounded && (shop.Tolerance() > 0 || !decimalTicks(shop)) {
		c.slack = 1e-6
	}
	if shop.Tolerance() > 0 {
		c.slack += 1e-12 * p.makespan // another program may add true times in another order
	}
	err = cmp.Or(c.checkMakespan(p, stated[0]), c.checkLevels(p, stated), c.checkSchedule(p), c.checkCleanings(p), c.checkJobs(p), c.checkMeasures(p))
	if err != nil {
		return nil, err
	}
	values := []Value{{instance.Makespan.String(), p.makespan}}
	for _, level := range slices.Concat(stated, asked) {
		if value := (Value{level.Name, p.value(level)}); !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values, nil
}

func (c claim) checkMakespan(p plan, first instance.Level) error {
	switch {
	case c.makespan != nil && math.Abs(*c.makespan-p.makespan) > c.slack:
		return fmt.Errorf("the makespan is given as %s, but the sequence takes %s", number(*c.makespan), number(p.makespan))
	case c.bound == nil:
	case *c.bound > p.makespan+c.slack:
		return fmt.Errorf("the lower bound %s is above the makespan %s", number(*c.bound), number(p.makespan))
	case c.optimal && isMakespan(p.shop, first) && *c.bound < p.makespan-p.shop.Tolerance()-c.slack:
		return fmt.Errorf("the status is optimal, but the lower bound %s is below the makespan %s", number(*c.bound), number(p.makespan))
	}
	return nil
}

// sumSlack is how far a weighted sum may be off: another program may add in floating point.
func (c claim) sumSlack(sum float64) float64 { return c.slack + min(1e-13*sum, 1e-5) }

func (c claim) checkLevels(p plan, levels []instance.Level) error {
	if c.levels != nil && len(c.levels) != len(levels) {
		return fmt.Errorf("the result has %s, but its objective has %d", count(int64(len(c.levels)), "level"), len(levels))
	}
	err := c.checkLevel(p, levels[0], c.first)
	for k, stated := range c.levels {
		err = cmp.Or(err, c.checkLevel(p, levels[k], stated))
	}
	return err
}

func (c claim) checkLevel(p plan, level instance.Level, stated levelRecord) error {
	value := p.value(level)
	switch slack := c.sumSlack(value); {
	case stated.Objective != "" && !strings.EqualFold(strings.Join(strings.Fields(stated.Objective), ""), level.Name):
		return fmt.Errorf("the level %.40q stands where the objective has %s", stated.Objective, level.Name)
	case stated.Value != nil && math.Abs(*stated.Value-value) > slack:
		return fmt.Errorf("the value of %s is given as %s, but should be %s", level.Name, number(*stated.Value), number(value))
	case stated.Bound == nil:
	case *stated.Bound > value+slack:
		return fmt.Errorf("the bound %s on %s is above its value %s", number(*stated.Bound), level.Name, number(value))
	case c.optimal && *stated.Bound < value-p.shop.Tolerance()-slack:
		return fmt.Errorf("the status is optimal, but the bound %s on %s is below its value %s", number(*stated.Bound), level.Name, number(value))
	}
	return nil
}

func (c claim) checkMeasures(p plan) error {
	measures := p.measures()
	for _, name := range slices.Sorted(maps.Keys(c.measures)) {
		if want, known := measures[name]; known && math.Abs(c.measures[name]-want) > c.sumSlack(want) {
			return fmt.Errorf("the measure %s is given as %s, but should be %s", name, number(c.measures[name]), number(want))
		}
	}
	return nil
}

// statedTime is a time that a result may give, beside the one that it should be, if any.
type statedTime struct {
	name      string
	got, want *float64
}

func (c claim) checkTimes(times ...statedTime) error {
	for _, time := range times {
		switch {
		case time.got == nil:
		case time.want == nil:
			return fmt.Errorf("%s is given as %s, but there is none", time.name, number(*time.got))
		case math.Abs(*time.got-*time.want) > c.slack:
			return fmt.Errorf("%s is given as %s, but should be %s", time.name, number(*time.got), number(*time.want))
		}
	}
	return nil
}

func (c claim) checkSchedule(p plan) error {
	if c.schedule == nil {
		return nil
	}
	if len(c.schedule) != len(p.timings) {
		return fmt.Errorf("the schedule has %d operations instead of %d", len(c.schedule), len(p.timings))
	}
	stated := make(map[[2]string]operation, len(c.schedule))
	for _, op := range c.schedule {
		stated[[2]string{op.Job, op.Machine}] = op
	}
	for _, t := range p.timings {
		job, machine := p.shop.JobName(t.Job), p.shop.MachineName(t.Machine)
		op, ok := stated[[2]string{job, machine}]
		if !ok {
			return fmt.Errorf("the schedule lacks job %s on machine %s", listed(job), listed(machine))
		}
		if err := c.checkTimes(
			statedTime{"setup_start", &op.SetupStart, &t.SetupStart}, statedTime{"setup_end", &op.SetupEnd, &t.SetupEnd},
			statedTime{"start", &op.Start, &t.Start}, statedTime{"end", &op.End, &t.End}, statedTime{"leaves", op.Leaves, &t.Leaves},
		); err != nil {
			return fmt.Errorf("job %s on machine %s: %w", listed(job), listed(machine), err)
		}
	}
	return nil
}

func (c claim) checkCleanings(p plan) error {
	if c.cleanings == nil {
		return nil
	}
	wanted := p.cleanings()
	if len(c.cleanings) != len(wanted) {
		return fmt.Errorf("the schedule has %s instead of %d", count(int64(len(c.cleanings)), "cleaning"), len(wanted))
	}
	for _, want := range wanted {
		what := fmt.Sprintf("the cleaning after job %s on machine %s", listed(want.Job), listed(want.Machine))
		at := slices.IndexFunc(c.cleanings, func(got cleaning) bool { return got.Job == want.Job && got.Machine == want.Machine })
		if at < 0 {
			return errors.New("the schedule lacks " + what)
		}
		got := c.cleanings[at]
		if err := c.checkTimes(statedTime{"start", &got.Start, &want.Start}, statedTime{"end", &got.End, &want.End}); err != nil {
			return fmt.Errorf("%s: %w", what, err)
		}
	}
	return nil
}

func (c claim) checkJobs(p plan) error {
	wanted := map[string]jobRecord{}
	for _, want := range p.jobRecords() {
		wanted[want.Job] = want
	}
	for _, got := range c.jobs {
		want, known := wanted[got.Job]
		if !known {
			return fmt.Errorf("there is no job %.40q", got.Job)
		}
		if err := c.checkTimes(
			statedTime{"completion", got.Completion, want.Completion}, statedTime{"release", got.Release, want.Release},
			statedTime{"due", got.Due, want.Due}, statedTime{"tardiness", got.Tardiness, want.Tardiness},
		); err != nil {
			return fmt.Errorf("job %s: %w", listed(got.Job), err)
		}
	}
	return nil
}
