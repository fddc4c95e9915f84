package report

import (
	"fmt"
	"io"
	"math"

	"github.com/sdstpar/sdstpar/instance"
)

// Check reads a result as [ReadSequence] does, recomputes its schedule with the
// plain evaluator, and returns the makespan. It fails if the sequence is no
// permutation, or if a time that the result states differs. It cannot check a
// lower bound, except against the makespan.
func Check(shop *instance.Instance, source io.Reader) (float64, error) {
	c, err := readClaim(shop, source)
	if err != nil {
		return 0, err
	}
	timings, err := shop.Timetable(c.sequence)
	if err != nil {
		return 0, err
	}
	makespan := timings[len(timings)-1].End
	if shop.Tolerance() > 0 {
		c.slack += 1e-12 * makespan // another program may add true times in another order
	}
	switch {
	case c.makespan != nil && math.Abs(*c.makespan-makespan) > c.slack:
		err = fmt.Errorf("the makespan is given as %s, but the sequence takes %s", number(*c.makespan), number(makespan))
	case c.bound != nil && *c.bound > makespan+c.slack:
		err = fmt.Errorf("the lower bound %s is above the makespan %s", number(*c.bound), number(makespan))
	case c.optimal && *c.bound < makespan-shop.Tolerance()-c.slack:
		err = fmt.Errorf("the status is optimal, but the lower bound %s is below the makespan %s", number(*c.bound), number(makespan))
	case c.schedule != nil:
		err = c.checkSchedule(shop, timings)
	}
	return makespan, err
}

func (c claim) checkSchedule(shop *instance.Instance, timings []instance.Timing) error {
	if len(c.schedule) != len(timings) {
		return fmt.Errorf("the schedule has %d operations instead of %d", len(c.schedule), len(timings))
	}
	stated := make(map[[2]string]operation, len(c.schedule))
	for _, op := range c.schedule {
		stated[[2]string{op.Job, op.Machine}] = op
	}
	for _, t := range timings {
		job, machine := shop.JobName(t.Job), shop.MachineName(t.Machine)
		op, ok := stated[[2]string{job, machine}]
		if !ok {
			return fmt.Errorf("the schedule lacks job %s on machine %s", listed(job), listed(machine))
		}
		for _, time := range []struct {
			name      string
			got, want float64
		}{
			{"setup_start", op.SetupStart, t.SetupStart}, {"setup_end", op.SetupEnd, t.SetupEnd},
			{"start", op.Start, t.Start}, {"end", op.End, t.End},
		} {
			if math.Abs(time.got-time.want) > c.slack {
				return fmt.Errorf("job %s on machine %s: %s is given as %s, but should be %s",
					listed(job), listed(machine), time.name, number(time.got), number(time.want))
			}
		}
	}
	return nil
}
