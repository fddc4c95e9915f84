package window

import (
	"math"
	"math/rand/v2"
)

// Scale says by how much a shop's times differ. Every parameter that has a unit
// is a multiple of these, so the unit of time does not matter.
type Scale struct {
	// Processing and Setup are mean distances from the mean.
	Processing, Setup float64
	// ShortSetup is a quarter of the mean setup summed over the machines. Jobs
	// with no more than that between them are taken to be of one family.
	ShortSetup int64
}

// Batches appends to starts the places of an order where a long setup begins a batch of
// jobs, and the order's length.
func (w *Window) Batches(starts, order []int, scale Scale) []int {
	for place, job := range order {
		if place == 0 || Total(w.Setup(order[place-1], job)) > scale.ShortSetup {
			starts = append(starts, place)
		}
	}
	return append(starts, len(order))
}

// Total returns the sum of times.
func Total(times []int64) (sum int64) {
	for _, t := range times {
		sum += t
	}
	return sum
}

// Scale measures a sample of the times. It clips them at a few times the
// makespan's share of a job, since a huge time only marks what to avoid.
func (w *Window) Scale() Scale {
	const samples = 4096
	n, m := w.Jobs(), w.Machines()
	rng := rand.New(rand.NewPCG(0, 0))
	clip := 4 * float64(w.Makespan(w.Order())) / float64(n)
	spread := func(times func(job, other int) []int64) (mean, distance float64) {
		sample := make([]float64, min(samples, 4*n*n*m))
		for k := range sample {
			job := rng.IntN(n)
			sample[k] = min(clip, float64(times(job, (job+1+rng.IntN(max(1, n-1)))%n)[rng.IntN(m)]))
			mean += sample[k] / float64(len(sample))
		}
		for _, t := range sample {
			distance += math.Abs(t - mean)
		}
		return mean, distance / float64(len(sample))
	}
	mean, distance := spread(w.Setup)
	scale := Scale{Setup: distance, ShortSetup: int64(mean * float64(m) / 4)}
	if m > 1 { // one machine is never idle, whatever the processing times
		_, scale.Processing = spread(func(job, _ int) []int64 { return w.Processing(job) })
	}
	// Times that hardly differ must still give a temperature.
	scale.Setup = max(scale.Setup, 1e-6*clip, 1e-3)
	return scale
}
