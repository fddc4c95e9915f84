package relax

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// Load writes an arc's coefficient in each machine's load row to row. Between
// jobs it is the setup and the processing of to. From the dummy it is the
// completion of to as the first job, and to the dummy it is the work of from
// on later machines. No machine's sum over a tour exceeds the tour's makespan.
func Load(in *instance.Instance, from, to int, row []int64) {
	setups, work := in.Setup(from, to), in.Processing(to)
	var time int64
	switch in.Dummy() {
	case from:
		for machine := range work {
			time = max(time, setups[machine]) + work[machine]
			row[machine] = time
		}
	case to:
		work = in.Processing(from)
		for machine := len(work) - 1; machine >= 0; machine-- {
			row[machine] = time
			time += work[machine]
		}
	default:
		for machine := range work {
			row[machine] = setups[machine] + work[machine]
		}
	}
}

// Quick returns a bound in one pass over the setups: on each machine, the
// cheapest arc into every job, or the cheapest out of it.
func Quick(in *instance.Instance) int64 {
	size, machines := in.Jobs()+1, in.Machines()
	row, leaving := make([]int64, machines), make([]int64, machines)
	into := slices.Repeat([]int64{math.MaxInt64}, size*machines)
	for from := range size {
		out := slices.Repeat([]int64{math.MaxInt64}, machines)
		for to := range size {
			if to == from {
				continue
			}
			Load(in, from, to, row)
			work, least := in.Processing(to), into[to*machines:][:machines]
			for machine, load := range row {
				least[machine] = min(least[machine], load)
				out[machine] = min(out[machine], load-work[machine])
			}
		}
		for machine, work := range in.Processing(from) {
			leaving[machine] += out[machine] + work
		}
	}
	var bound int64
	for machine := range machines {
		var entering int64
		for to := range size {
			entering += into[to*machines+machine]
		}
		bound = max(bound, entering, leaving[machine])
	}
	return bound
}

// Weighted returns the weighted sum of a value for each weight.
func Weighted[E int64 | float64](weights []float64, values []E) float64 {
	sum := 0.0
	for k, value := range values[:len(weights)] {
		sum += weights[k] * float64(value)
	}
	return sum
}
