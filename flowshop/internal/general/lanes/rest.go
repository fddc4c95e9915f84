package lanes

import (
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
)

// The jobs from a place on cost a convex function of the machines' free times, unless
// tardy jobs count. Its tangent at the old times is thus a bound on their cost after any
// change before that place, and the slopes flow back along the critical paths. The
// makespan is known exactly, from the longest path from each machine, its tail.

// rest is what else is known of the jobs from a place on.
type rest struct {
	// floor is the makespan that their release dates force.
	floor int32
	// worst says that the tardiest job is among them, so that the slopes cover it.
	worst bool
	// hope is the cost of those that are so nearly on time that a move might save it.
	hope float32
}

// Slopes returns what a delay of each machine at a place adds to the cost of the rest,
// apart from the makespan. It must not be changed.
func (l *Line) Slopes(place int) []float32 {
	l.lookBack(place)
	return l.slopes[place*l.Machines:][:l.Machines]
}

// Tails returns the least time from when each machine is free at a place to the end. It
// holds only if the makespan has a rate, and must not be changed.
func (l *Line) Tails(place int) []int32 {
	l.lookBack(place)
	return l.tails[place*l.Machines:][:l.Machines]
}

// sloped reports whether a cost other than the makespan grows with the jobs' times.
func (l *Line) sloped() bool {
	r := &l.rates
	return r.Tardiness+r.Completion+r.Overdue+r.Worst+r.Tardy > 0
}

func (l *Line) lookBack(to int) {
	n, m := len(l.Order.Jobs), l.Machines
	if l.known > n {
		l.known = n
		copy(l.tails[n*m:], l.final[l.Order.Jobs[n-1]])
	}
	for ; l.known > to; l.known-- {
		place := l.known - 1
		l.rests[place] = l.rests[place+1]
		if l.rates.Makespan > 0 {
			l.findTails(place)
		}
		if l.sloped() {
			l.findSlopes(place)
		} else {
			clear(l.slopes[place*m:][:m])
		}
	}
}

func (l *Line) findTails(place int) {
	m, row := l.Machines, l.RowAt(place)
	stays, setups := row[kernel.Processing:][:m], row[l.Job+kernel.Setups:][:m]
	tails, next := l.tails[place*m:][:m], l.tails[(place+1)*m:][:m]
	path := next[m-1]
	if l.Flow == kernel.NoWait {
		for i, after := m-1, int32(0); i >= 0; i-- {
			path, after = max(path, next[i]-after), after+stays[i]
		}
	}
	for i := m - 1; i >= 0; i-- {
		if l.Flow == kernel.Buffered {
			path = max(path, next[i])
		}
		if path += stays[i]; l.Flow == kernel.Blocking && i > 0 {
			path = max(path, next[i-1])
		}
		tails[i] = path + setups[i]
	}
	l.rests[place].floor = max(l.rests[place].floor, row[kernel.Release]+path)
	l.Work += int64(m + 8)
}

// ownSlope returns what a delay of the job at a place costs.
func (l *Line) ownSlope(place int) (slope float32) {
	row, now, r, rest := l.RowAt(place), l.Completion(place), &l.rates, &l.rests[place]
	weight := kernel.Float(row[kernel.Weight])
	slope = weight * r.Completion
	if late := now - row[kernel.Due]; late > 0 {
		slope += weight * r.Tardiness
		if !rest.worst && late == l.worst() {
			slope, rest.worst = slope+r.Worst, true
		}
		if int64(late)*int64(len(l.Order.Jobs)) <= 2*int64(l.makespan) {
			rest.hope += weight * r.Tardy
		}
	}
	if now > row[kernel.Deadline] {
		slope += r.Overdue
	}
	return slope
}

func (l *Line) findSlopes(place int) {
	m, row := l.Machines, l.RowAt(place)
	stays, setups := row[kernel.Processing:][:m], row[l.Job+kernel.Setups:][:m]
	slopes, next := l.slopes[place*m:][:m], l.slopes[(place+1)*m:][:m]
	old, free := l.Head(place)[kernel.Free:][:m], l.Head(place + 1)[kernel.Free:][:m]
	carried := l.ownSlope(place)
	// pass leaves what is carried with the machine, if the job waited for it. That cannot
	// be predicted, so it is done without a branch.
	pass := func(i int, start int32) {
		waited := uint32((start - old[i] - setups[i] - 1) >> 31)
		slopes[i], carried = math.Float32frombits(math.Float32bits(carried)&waited), math.Float32frombits(math.Float32bits(carried)&^waited)
	}
	switch l.Flow {
	case kernel.Buffered:
		for i := m - 1; i >= 0; i-- {
			carried += next[i]
			pass(i, free[i]-stays[i])
		}
	case kernel.Blocking:
		carried += next[m-1]
		for i := m - 1; i > 0; i-- {
			carried += next[i-1]
			pass(i, free[i-1])
		}
		pass(0, max(row[kernel.Release], old[0]+setups[0]))
	case kernel.NoWait:
		for _, slope := range next {
			carried += slope
		}
		for i := m - 1; i >= 0; i-- {
			pass(i, free[i]-stays[i])
		}
	}
	l.Work += int64(2*m + 12)
}
