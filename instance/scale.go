package instance

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// MaxDecimals is the number of decimals to which times are solved exactly.
const MaxDecimals = 6

// scale leads from ticks back to the file's times.
type scale struct {
	// decimals makes a tick 10^-decimals of the file's unit.
	decimals int
	// processing and setups hold the true times if the ticks are rounded down.
	processing, setups []float64
}

// Time returns a number of ticks in the file's unit.
func (in *Instance) Time(ticks int64) float64 {
	return float64(ticks) / math.Pow10(in.scale.decimals)
}

// Tolerance returns the most by which a schedule's true makespan can exceed its
// makespan in ticks, in the file's unit. It is 0 unless times were rounded. They
// are rounded down, so a lower bound in ticks holds for the true times too.
func (in *Instance) Tolerance() float64 {
	if in.scale.processing == nil {
		return 0
	}
	// A critical path has jobs+machines-1 operations and a setup for each job at most.
	return in.Time(int64(2*in.jobs + in.machines - 1))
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

// countInTicks replaces the times as read by ticks: the coarsest that hold them
// exactly, or else the finest that [MaxDecimals] and [MaxHorizon] allow.
func (in *Instance) countInTicks() {
	processing, setups := unpack(in.processing), unpack(in.setups)
	decimals := max(decimalsOf(processing), decimalsOf(setups))
	for in.scale.decimals = min(decimals, MaxDecimals); ; in.scale.decimals-- {
		roundDown(in.processing, processing, in.scale.decimals)
		roundDown(in.setups, setups, in.scale.decimals)
		if in.scale.decimals == 0 || in.Horizon() <= MaxHorizon {
			break
		}
	}
	if in.scale.decimals < decimals {
		in.scale.processing, in.scale.setups = processing, setups
	}
}

func unpack(times []draft.Time) []float64 {
	values := make([]float64, len(times))
	for i, t := range times {
		if t != 0 { // untouched pages cost no memory
			values[i] = draft.Unpack(t)
		}
	}
	return values
}

// decimalsOf returns the decimals that the values need, or one more than
// [MaxDecimals] if that is not enough.
func decimalsOf(values []float64) int {
	for decimals := range MaxDecimals + 1 {
		perUnit := math.Pow10(decimals)
		if !slices.ContainsFunc(values, func(v float64) bool { return !isWhole(v, perUnit) }) {
			return decimals
		}
	}
	return MaxDecimals + 1
}

// isWhole reports whether v is a whole number of ticks, but for the noise in the
// last bits that a spreadsheet's formula leaves, as in 0.30000000000000004.
func isWhole(v, perUnit float64) bool {
	return math.Abs(math.Round(v*perUnit)/perUnit-v) <= min(v*1e-15, 1e-9)
}

func roundDown(ticks []int64, values []float64, decimals int) {
	perUnit := math.Pow10(decimals)
	for i, v := range values {
		if v == 0 {
			continue
		}
		t := math.Round(v * perUnit)
		if t/perUnit > v && !isWhole(v, perUnit) {
			t--
		}
		ticks[i] = int64(t)
	}
}
