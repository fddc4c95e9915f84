package greedy

// none is no job.
const none = -1

// How an iteration perturbs the order: by runs if there are any, otherwise by
// blocks or by single jobs.
const (
	runShare, mostRuns                   = 0.8, 5
	blockShare, mostBlocks, longestBlock = 0.55, 2, 7
	fewestJobs, mostJobs                 = 3, 5
)

// piece is a range of the jobs that were taken out, and the job that it must not
// follow when it goes back.
type piece struct{ low, high, barred int }

// perturb takes pieces out of the trial, and puts each back at its best place.
func (c *Chain) perturb() {
	c.taken, c.pieces, c.temperature = c.taken[:0], c.pieces[:0], c.jobTemperature
	switch {
	case c.rng.Float64() < runShare && c.takeRuns():
		c.temperature = c.runTemperature
	case len(c.trial.jobs) > 2 && c.rng.Float64() < blockShare:
		c.takeBlocks()
	default:
		c.takeJobs()
	}
	for _, p := range c.pieces {
		block := c.taken[p.low:p.high]
		var gap int
		gap, c.trialValue = c.trial.bestGap(block, c.rng.IntN(len(c.trial.jobs)+1), p.barred)
		c.trial.insert(gap, block...)
		c.insertions++
	}
}

// take removes the trial's jobs from place low up to high. If they must move,
// they may not return to the job that they followed.
func (c *Chain) take(low, high int, mustMove bool) {
	p := piece{len(c.taken), len(c.taken) + high - low, none}
	if mustMove {
		p.barred = c.trial.job(low - 1)
	}
	c.taken, c.pieces = append(c.taken, c.trial.jobs[low:high]...), append(c.pieces, p)
	c.trial.remove(low, high)
}

// takeJobs removes single jobs: from anywhere, or now and then neighbours.
func (c *Chain) takeJobs() {
	n := len(c.trial.jobs)
	count := min(n, fewestJobs+c.rng.IntN(mostJobs-fewestJobs+1))
	neighbours := c.rng.IntN(5) == 0
	first, span := 0, n
	if neighbours {
		first, span = c.rng.IntN(n-count+1), count
	}
	for k := range count {
		place := first + c.rng.IntN(span-k)
		c.take(place, place+1, neighbours && k == 0)
	}
}

func (c *Chain) takeBlocks() {
	for k := range 1 + c.rng.IntN(mostBlocks) {
		if n := len(c.trial.jobs); n > 2 {
			length := 2 + c.rng.IntN(min(longestBlock-1, n-2))
			low := c.rng.IntN(n - length + 1)
			c.take(low, low+length, k == 0)
		}
	}
}

// takeRuns removes whole runs of jobs that are joined by short setups, such as
// those of a product family. It reports false if the trial has no such structure.
func (c *Chain) takeRuns() bool {
	if c.scale.ShortSetup == 0 {
		return false
	}
	c.starts = c.trial.part.Runs(c.starts[:0], c.trial.jobs, c.scale)
	c.trial.work += int64(len(c.trial.jobs)) * c.trial.rowWork() / 2
	runs := len(c.starts) - 1
	if runs < 2 || 3*runs > 2*len(c.trial.jobs) {
		return false
	}
	for k, count := 0, 1+c.rng.IntN(mostRuns); k < count && runs > 1; k++ {
		first, length := c.rng.IntN(runs), 1
		if c.rng.IntN(3) == 0 { // neighbouring runs move as one
			length += c.rng.IntN(min(runs-first, runs-1))
		}
		low, high := c.starts[first], c.starts[first+length]
		c.take(low, high, k == 0 && c.rng.IntN(3) == 0)
		runs -= length
		for run := first; run <= runs; run++ {
			c.starts[run] = c.starts[run+length] - (high - low)
		}
	}
	return true
}
