package onemachine

// windows prices makespan and setup time under release dates and deadlines.
//
// A job that would miss its deadline puts the clock back to it, and pays for that
// warp (Nagata, Bräysy and Dullaert 2010). So one late job does not make all others
// late, and the jobs after a move act as one (Vidal et al. 2013).
type windows struct {
	*path
	heads []head
	tails []tail
}

// head is the jobs up to a place.
type head struct {
	// done is the last one's completion, and busy their processing and setups.
	done, warp, busy int64
}

// tail is the jobs from a place on. If the first is complete at a time between
// earliest and latest, all ends span later. An earlier time gains nothing, and a later
// one adds to the warp.
type tail struct{ earliest, latest, span, warp int64 }

func newWindows(t *path) *windows {
	w := &windows{t, make([]head, t.n+2), make([]tail, t.n+2)}
	w.heads[0].done, w.tails[t.n+1].latest = t.start, never
	return w
}

func (w *windows) load(from, to int) {
	h := w.heads[from-1]
	for k := from; k <= w.n+1; k++ {
		job := &w.jobs[w.order[k]]
		step := w.into[k].setup + job.processing
		done := max(h.done+step, job.earliest)
		h = head{min(done, job.deadline), h.warp + max(0, done-job.deadline), h.busy + step}
		w.heads[k] = h
	}
	for k := to - 1; k > 0; k-- {
		job, next, step := &w.jobs[w.order[k]], &w.tails[k+1], w.heads[k+1].busy-w.heads[k].busy
		wait, warp := max(0, next.earliest-step-job.deadline), max(0, job.earliest+step-next.latest)
		w.tails[k] = tail{
			max(next.earliest-step, job.earliest) - wait, min(next.latest-step, job.deadline) + warp,
			step + next.span + wait - warp, next.warp + warp,
		}
	}
	w.value, w.warp = w.perMakespan*h.done+w.perSetup*w.setups, h.warp
	w.work += int64(3 * (w.n - from + to))
}

// finish returns the cost if a tail's first job could be complete at a time.
func (w *windows) finish(rest *tail, done, warp, setups int64) float64 {
	makespan := min(max(done, rest.earliest), rest.latest) + rest.span
	return w.allowedCost(w.perMakespan*makespan+w.perSetup*setups, setups, warp+rest.warp+max(0, done-rest.latest))
}

func (w *windows) price(m move, setups int64, limit float64) float64 {
	t := w.path
	before, rest := &w.heads[m.a-1], &w.tails[m.d]
	done, warp, last := before.done, before.warp, t.order[m.a-1]
	left := w.heads[m.d].busy - before.busy + setups
	setups += t.setups
	// A tick of warp costs at least as much as it can save, so it is a bound to take
	// the jobs that are left as if they had no dates.
	t.work += 8
	if w.finish(rest, done+left, warp, setups) >= limit {
		return limit
	}
	for _, block := range [...][]int{t.order[m.c:m.d], t.order[m.b:m.c], t.order[m.a:m.b]} {
		for _, j := range block {
			job := &t.jobs[j]
			step := t.setup[last*(t.n+1)+j] + job.processing
			last, left, done = j, left-step, done+step
			if t.work += 3; done >= job.earliest && done <= job.deadline {
				continue
			}
			warp += max(0, done-job.deadline)
			if done = min(max(done, job.earliest), job.deadline); w.finish(rest, done+left, warp, setups) >= limit {
				return limit
			}
		}
	}
	return w.finish(rest, done+left, warp, setups)
}
