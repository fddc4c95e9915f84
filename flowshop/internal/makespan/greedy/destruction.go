package greedy

// none is no job.
const none = -1

// How an iteration perturbs the order: by batches if there are any, otherwise by
// blocks or by single jobs.
const (
	batchShare, mostBatches              = 0.8, 5
	blockShare, mostBlocks, longestBlock = 0.55, 2, 7
	fewestJobs, mostJobs                 = 3, 5
)

// segment is a range of the jobs that were removed, and the job that it must not
// follow when it goes back.
type segment struct{ low, high, barred int }

// perturb takes segments out of the trial, and puts each back at its best place.
func (g *Search) perturb() {
	g.removed, g.segments, g.temperature = g.removed[:0], g.segments[:0], g.jobTemperature
	switch {
	case g.rng.Float64() < batchShare && g.removeBatches():
		g.temperature = g.batchTemperature
	case len(g.trial.jobs) > 2 && g.rng.Float64() < blockShare:
		g.removeBlocks()
	default:
		g.removeJobs()
	}
	for _, p := range g.segments {
		block := g.removed[p.low:p.high]
		var position int
		position, g.trialValue = g.trial.bestPosition(block, g.rng.IntN(len(g.trial.jobs)+1), p.barred)
		g.trial.insert(position, block...)
		g.insertions++
	}
}

// remove takes out the trial's jobs from place low up to high. If they must move,
// they may not return to the job that they followed.
func (g *Search) remove(low, high int, mustMove bool) {
	p := segment{len(g.removed), len(g.removed) + high - low, none}
	if mustMove {
		p.barred = g.trial.job(low - 1)
	}
	g.removed, g.segments = append(g.removed, g.trial.jobs[low:high]...), append(g.segments, p)
	g.trial.remove(low, high)
}

// removeJobs takes out single jobs: from anywhere, or now and then neighbours.
func (g *Search) removeJobs() {
	n := len(g.trial.jobs)
	count := min(n, fewestJobs+g.rng.IntN(mostJobs-fewestJobs+1))
	neighbours := g.rng.IntN(5) == 0
	first, span := 0, n
	if neighbours {
		first, span = g.rng.IntN(n-count+1), count
	}
	for k := range count {
		place := first + g.rng.IntN(span-k)
		g.remove(place, place+1, neighbours && k == 0)
	}
}

func (g *Search) removeBlocks() {
	for k := range 1 + g.rng.IntN(mostBlocks) {
		if n := len(g.trial.jobs); n > 2 {
			length := 2 + g.rng.IntN(min(longestBlock-1, n-2))
			low := g.rng.IntN(n - length + 1)
			g.remove(low, low+length, k == 0)
		}
	}
}

// removeBatches takes out whole batches of jobs that are joined by short setups, such as
// those of a product family. It reports false if the trial has no such structure.
func (g *Search) removeBatches() bool {
	if g.scale.ShortSetup == 0 {
		return false
	}
	g.starts = g.trial.window.Batches(g.starts[:0], g.trial.jobs, g.scale)
	g.trial.work += int64(len(g.trial.jobs)) * g.trial.rowWork() / 2
	batches := len(g.starts) - 1
	if batches < 2 || 3*batches > 2*len(g.trial.jobs) {
		return false
	}
	for k, count := 0, 1+g.rng.IntN(mostBatches); k < count && batches > 1; k++ {
		first, length := g.rng.IntN(batches), 1
		if g.rng.IntN(3) == 0 { // neighbouring batches move as one
			length += g.rng.IntN(min(batches-first, batches-1))
		}
		low, high := g.starts[first], g.starts[first+length]
		g.remove(low, high, k == 0 && g.rng.IntN(3) == 0)
		batches -= length
		for batch := first; batch <= batches; batch++ {
			g.starts[batch] = g.starts[batch+length] - (high - low)
		}
	}
	return true
}
