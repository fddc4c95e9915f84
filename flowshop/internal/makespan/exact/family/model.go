package family

import (
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// model is the relaxation of a shop for one partition of its jobs. It never changes.
type model struct {
	partition [][]int // the jobs of each family
	families  []family
	loads     []int64 // the processing on each machine
	weights   []kernel.Vector
	// rest is the least weighted setups and tail still to come, by the set of
	// families that have jobs left and the family that was last.
	rest []kernel.Vector
}

func newModel(shop *dfs.Shop, partition [][]int) *model {
	m := &model{partition: partition, loads: make([]int64, shop.Machines()), weights: make([]kernel.Vector, shop.Machines())}
	for _, members := range partition {
		m.families = append(m.families, newFamily(shop.Instance, partition, members))
	}
	weightings := append(shop.Weightings(), dfs.Weighting{Weights: shop.Root.Weights})
	for machine := range m.weights {
		for job := range shop.Jobs() {
			m.loads[machine] += shop.Processing(job)[machine]
		}
		for lane := range kernel.Lanes {
			// The factor keeps the rounded sums below the true ones.
			m.weights[machine][lane] = weightings[lane%len(weightings)].Weights[machine] * (1 - 0x1p-40)
		}
	}
	m.fillRest()
	return m
}

func (m *model) weigh(times []int64) (v kernel.Vector) {
	for machine, time := range times {
		for lane, weight := range &m.weights[machine] {
			v[lane] += weight * float64(time)
		}
	}
	return v
}

// fillRest is the Held-Karp recurrence on the shortest ways between families.
func (m *model) fillRest() {
	count := len(m.families)
	ways := make([]kernel.Vector, count*count)
	for k := range ways {
		if ways[k] = m.weigh(m.families[k%count].setups[k/count]); k/count == k%count {
			ways[k] = infinite()
		}
	}
	for via := range count {
		for k := range ways {
			shorten(&ways[k], &ways[k/count*count+via], &ways[via*count+k%count])
		}
	}
	m.rest = make([]kernel.Vector, count<<count)
	for k := range m.rest {
		left, last := uint(k/count), k%count
		if left == 0 {
			m.rest[k] = m.weigh(m.families[last].tails)
			continue
		}
		m.rest[k] = infinite()
		for each := left; each != 0; each &= each - 1 {
			next := bits.TrailingZeros(each)
			shorten(&m.rest[k], &ways[last*count+next], &m.rest[int(left&^(1<<next))*count+next])
		}
	}
}

func infinite() (v kernel.Vector) {
	for lane := range v {
		v[lane] = math.Inf(1)
	}
	return v
}

// shorten lowers each lane of v to the sum of two others.
func shorten(v, a, b *kernel.Vector) {
	for lane := range v {
		if sum := a[lane] + b[lane]; sum < v[lane] {
			v[lane] = sum
		}
	}
}
