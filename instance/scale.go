package instance

import "math"

// MaxDecimals is the number of decimals to which times are solved exactly.
const MaxDecimals = 6

// scale leads from ticks back to the file's times.
type scale struct {
	// A tick is 10^-decimals of the file's unit, or one in so many parts if that is not 0.
	decimals int
	parts    int64
	// These hold the true times if the shop has a tolerance.
	processing, setups, due []float64
}

func (s scale) perUnit() float64 { return math.Pow10(s.decimals) * float64(max(1, s.parts)) }

// Time returns a number of ticks in the file's unit.
func (in *Instance) Time(ticks int64) float64 { return float64(ticks) / in.scale.perUnit() }

// Tolerance returns the most by which a schedule's true makespan can exceed its
// makespan in ticks, in the file's unit. It is 0 unless the times of a
// [Instance.Plain] shop were rounded for its makespan. They are then rounded down,
// so a lower bound in ticks holds for the true times too. A rule that ends the
// shop's being plain rounds them up for good, and the tolerance is 0 again.
func (in *Instance) Tolerance() float64 {
	if in.scale.processing == nil {
		return 0
	}
	// A critical path has jobs+machines-1 operations and a setup for each job at most.
	return in.Time(int64(2*in.jobs + in.machines - 1))
}

// DueTime returns a job's due date in the file's unit, or +Inf if it has none. It is
// the true one even if the shop has a [Instance.Tolerance].
func (in *Instance) DueTime(job int) float64 {
	switch due := valueAt(in.rules.Due, job, NoDate); {
	case due == NoDate:
		return math.Inf(1)
	case in.scale.due != nil:
		return in.scale.due[job]
	default:
		return in.Time(due)
	}
}

// RoundedFor returns the shop to solve and to report on for the objective. That is
// the shop itself, unless it has a [Instance.Tolerance], which bounds the error of
// the makespan alone. For any other objective it is then a copy without one, as
// [Reader.Objective] would have given: in an exact tick if one fits, and otherwise
// with times rounded up and due dates down. The copy's tick may differ.
func (in *Instance) RoundedFor(objective Objective) *Instance {
	if in.Tolerance() == 0 || objective.isMakespan() {
		return in
	}
	rounded := *in
	rounded.processing, rounded.setups = make([]int64, len(in.processing)), make([]int64, len(in.setups))
	rounded.countInTicks(given{in.scale.processing, in.scale.setups, in.fileRules()}, false)
	return &rounded
}

// endTolerance rounds the times up instead of down. The tick stays, since the
// caller's rules are counted in it.
func (in *Instance) endTolerance() {
	if s := in.scale; s.processing != nil {
		up.fill(in.processing, s.processing, s.perUnit())
		up.fill(in.setups, s.setups, s.perUnit())
		in.scale = scale{decimals: s.decimals}
	}
}

func (in *Instance) processingTime(job, machine int) float64 {
	if at := job*in.machines + machine; in.scale.processing != nil {
		return in.scale.processing[at]
	}
	return in.Time(in.Processing(job)[machine])
}

func (in *Instance) setupTime(from, to, machine int) float64 {
	at := (from*(in.jobs+1)+to)*in.machines + machine
	if in.scale.setups != nil {
		return in.scale.setups[at]
	}
	return in.Time(in.setups[at])
}

// Timing is an [Operation] in the file's unit and true times.
type Timing struct {
	Job, Machine         int
	SetupStart, SetupEnd float64
	Start, End           float64
	// Setup and Processing are the durations, as the file has them.
	Setup, Processing float64
	Previous          int
	Leaves            float64
}

// Timetable is [Instance.Schedule] for people: in the file's unit, and from the
// true times where the ticks are rounded.
func (in *Instance) Timetable(sequence []int) ([]Timing, error) {
	timings := make([]Timing, 0, in.jobs*in.machines)
	_, err := in.walk(sequence, func(op Operation) {
		t := Timing{
			Job: op.Job, Machine: op.Machine, Processing: in.processingTime(op.Job, op.Machine),
			SetupStart: in.Time(op.SetupStart), SetupEnd: in.Time(op.SetupEnd), Start: in.Time(op.Start), End: in.Time(op.End),
		}
		t.Previous, t.Setup, t.Leaves = op.Previous, in.setupTime(op.Previous, op.Job, op.Machine), in.Time(op.Leaves)
		if in.Tolerance() > 0 { // only a plain shop has one
			var before Timing
			if len(timings) >= in.machines {
				before = timings[len(timings)-in.machines]
			}
			t.SetupStart, t.SetupEnd = before.End, before.End+t.Setup
			if t.Start = t.SetupEnd; op.Machine > 0 {
				t.Start = max(t.Start, timings[len(timings)-1].End)
			}
			t.End = t.Start + t.Processing
			t.Leaves = t.End
		}
		timings = append(timings, t)
	})
	if err != nil {
		return nil, err
	}
	return timings, nil
}
