package kernel

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// Lanes is the number of bounds that are taken at once.
const Lanes = 16

// Vector holds a value for each lane.
type Vector [Lanes]float64

// Weigh sets each vector of out to base, plus the price of its job, plus the sum
// of its terms times the weights. Terms has a value for each weight, for one
// job after another.
func Weigh(set simd.Set, out []Vector, jobs []int32, terms []float64, weights, prices []Vector, base *Vector) {
	if set != simd.Plain && len(jobs) > 0 {
		weigh(set, out, jobs, terms, weights, prices, base)
		return
	}
	for k, job := range jobs {
		sum := prices[job]
		for lane := range sum {
			sum[lane] += base[lane]
		}
		for i, term := range terms[k*len(weights):][:len(weights)] {
			for lane, weight := range &weights[i] {
				sum[lane] += term * weight
			}
		}
		out[k] = sum
	}
}

// Candidate is a job that may come next at one end.
type Candidate struct {
	Job int32
	// At is the index of its vector, and Bound the largest lane in the last sift.
	At    int32
	Bound float64
}

// Sift keeps the candidates whose vector plus other is at most limit in every
// lane. It sets their bounds, and least to the least of their vectors, lane by
// lane.
func Sift(set simd.Set, candidates []Candidate, vectors []Vector, other *Vector, limit float64, least *Vector) []Candidate {
	if set != simd.Plain && len(candidates) > 0 {
		return candidates[:sift(set, candidates, vectors, other, limit, least)]
	}
	for lane := range least {
		least[lane] = math.Inf(1)
	}
	kept := candidates[:0]
	for _, c := range candidates {
		c.Bound = math.Inf(-1)
		for lane, value := range &vectors[c.At] {
			c.Bound = max(c.Bound, value+other[lane])
		}
		if c.Bound <= limit {
			kept = append(kept, c)
			for lane, value := range &vectors[c.At] {
				least[lane] = min(least[lane], value)
			}
		}
	}
	return kept
}
