package lanes

import (
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// Line is a sequence with what is known at each place: the state and the cost before
// it, and how the cost of the rest depends on that state.
type Line struct {
	*Model
	Order *moves.Order
	// Work counts what was done since [Line.TakeWork], in about nanoseconds.
	Work int64

	rates       kernel.Rates
	rows, heads []int32
	paid        []float64
	// makespan includes the cleanings, and closing is the cost of the cleanings' time.
	makespan int32
	closing  float64

	// These hold from the place known on.
	known  int
	slopes []float32
	tails  []int32
	rests  []rest

	bundle *kernel.Bundle
	tile   []kernel.Vector
	state  []int32 // of one lane
}

// NewLine returns a line that needs [Line.Set] before any other use.
func NewLine(model *Model, rules *moves.Rules) *Line {
	n := model.Shop.Jobs
	l := &Line{
		Model: model, Order: moves.NewOrder(rules), tile: make([]kernel.Vector, model.Row()), state: make([]int32, model.State),
		rows: make([]int32, n*model.Row()), heads: make([]int32, (n+1)*model.State), paid: make([]float64, n+1),
		slopes: make([]float32, (n+1)*model.Machines), tails: make([]int32, (n+1)*model.Machines), rests: make([]rest, n+1),
	}
	l.bundle = kernel.NewBundle(model.Shape, &l.rates)
	copy(l.heads, model.start)
	return l
}

// Set takes a sequence that keeps frozen jobs and precedences, and the rates to price it at.
func (l *Line) Set(sequence []int, rates kernel.Rates) {
	l.Order.Set(sequence)
	l.rates = rates
	l.refresh(0, len(sequence))
}

// TakeWork returns the work since the last call.
func (l *Line) TakeWork() (work time.Duration) {
	work, l.Work = time.Duration(l.Work), 0
	return work
}

// Apply makes a move.
func (l *Line) Apply(m moves.Move) {
	l.Order.Apply(m)
	l.refresh(m.A, m.D)
}

// RowAt returns the row of the job at a place. It must not be changed.
func (l *Line) RowAt(place int) []int32 { return l.rows[place*l.Row():][:l.Row()] }

// Head returns the state before a place, without its cost. It must not be changed.
func (l *Line) Head(place int) []int32 { return l.heads[place*l.State:][:l.State] }

// Before returns the job before a place, or the dummy.
func (l *Line) Before(place int) int {
	if place == 0 {
		return len(l.Order.Jobs)
	}
	return l.Order.Jobs[place-1]
}

// Completion returns that of the job at a place.
func (l *Line) Completion(place int) int32 {
	return l.heads[(place+1)*l.State+kernel.Free+l.Machines-1]
}

// refresh follows a change of the jobs at the places [from, to).
func (l *Line) refresh(from, to int) {
	n := len(l.Order.Jobs)
	for place := from; place < n; place++ {
		row := l.RowAt(place)
		if place <= to {
			l.WriteRow(row, l.Before(place), l.Order.Jobs[place])
		}
		l.paid[place+1] = l.paid[place] + float64(l.CostOf(row, l.Advance(l.Head(place+1), l.Head(place), row), &l.rates))
	}
	l.makespan, l.closing = l.clean(l.Head(n), l.Order.Jobs[n-1])
	l.known = n + 1
	l.Work += int64((n - from) * (l.Machines + 16))
}

// clean returns the makespan of a whole sequence's state, and the cost of its cleanings.
func (l *Line) clean(state []int32, last int) (makespan int32, cost float64) {
	for i, t := range l.final[last] {
		makespan, cost = max(makespan, state[kernel.Free+i]+t), cost+float64(t)
	}
	return makespan, cost * float64(l.rates.Setup)
}

func (l *Line) worst() int32 { return l.Head(len(l.Order.Jobs))[kernel.Worst] }

// Cost returns that of the sequence, at the rates.
func (l *Line) Cost() float64 {
	return l.paid[len(l.Order.Jobs)] + l.closing + float64(l.rates.Makespan)*float64(l.makespan) + float64(l.rates.Worst)*float64(l.worst())
}

// Outcome is what a sequence comes to, in the shop's ticks.
type Outcome struct {
	timing.Score
	Forbidden int64
}

// Outcome returns that of the sequence. It is exact unless times are huge.
func (l *Line) Outcome() (o Outcome) {
	var m instance.Measures
	for place, job := range l.Order.Jobs {
		row, now, weight := l.RowAt(place), l.Completion(place), l.Shop.Rules.Weight[job]
		late, overdue := int64(max(0, now-row[kernel.Due])), int64(max(0, now-row[kernel.Deadline]))
		m[instance.Completion] += weight * int64(now)
		m[instance.Tardiness] += weight * late
		m[instance.TardyJobs] += weight * min(1, late)
		m[instance.SetupTime] += int64(kernel.Float(row[l.Job+kernel.SetupSum]))
		o.Forbidden += int64(kernel.Float(row[l.Job+kernel.Forbidden]))
		o.Broken, o.Overdue = o.Broken+min(1, overdue), o.Overdue+overdue*l.Tick
	}
	for _, t := range l.final[l.Order.Jobs[len(l.Order.Jobs)-1]] {
		m[instance.SetupTime] += int64(t)
	}
	m[instance.Makespan], m[instance.MaxTardiness] = int64(l.makespan), int64(l.worst())
	for k := range m {
		if instance.Measure(k) != instance.TardyJobs {
			m[k] *= l.Tick
		}
	}
	o.Broken, o.Values = o.Broken+o.Forbidden, l.Shop.Values(m)
	l.Work += int64(8 * len(l.Order.Jobs))
	return o
}
