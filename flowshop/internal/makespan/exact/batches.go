package exact

import (
	"context"
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// batches is the method for product families. Among a family's jobs so many orders
// are equally good that no search of jobs gets past the first family. This one
// searches the order of the batches, the runs of one family, and leaves open what
// is in them. That is a relaxation, so it gives a bound but no schedule.
type batches struct {
	*shop
	climb
	partition [][]int // the jobs of each family
	families  []family
	loads     []int64 // the processing on each machine
	weights   []kernel.Vector
	// rest is the least weighted setups and tail still to come, by the set of
	// families that have jobs left and the family that was last.
	rest []kernel.Vector

	crew team[*batchWalker]
	// reached is the least makespan of the relaxation that has been seen.
	reached float64
}

func (b *batches) remaining() float64 { return math.Inf(1) }

func (b *batches) advance(ctx context.Context, threads int, quota int64) error {
	if b.families == nil {
		b.work += 2 * b.pricingWork()
		b.retired = !b.start(findFamilies(b.in))
		return nil
	}
	if b.pass == nil {
		b.pass = b.newPass(min(b.bound+b.ladder.rise(), b.reached))
	}
	rise := b.pass.cutoff - b.bound
	complete, err := b.pass.advance(ctx, &b.crew, threads, quota, &b.record)
	b.reached = min(b.reached, b.pass.refutedAt.Load())
	switch work := b.pass.totalWork(); {
	case complete:
		b.ladder.passed(rise, work)
	case b.reached < b.pass.cutoff:
		b.ladder.missed(rise)
	case !b.ladder.overrun(rise, work):
		return err
	}
	b.pass.close()
	b.pass, b.retired = nil, b.bound >= b.reached
	return err
}

func restBytes(families int) int64 { return 8 * kernel.Lanes * int64(families) << families }

// start prepares the search anew, and reports whether it can be done.
func (b *batches) start(families [][]int) bool {
	b.release(restBytes(len(b.partition)))
	b.partition, b.families, b.rest = nil, nil, nil
	if len(families) == 0 || !b.reserve(restBytes(len(families))) {
		return false
	}
	b.partition = families
	for _, members := range families {
		b.families = append(b.families, newFamily(b.in, families, members))
	}
	b.loads, b.weights = make([]int64, b.in.Machines()), make([]kernel.Vector, b.in.Machines())
	for job := range b.in.Jobs() {
		for machine, time := range b.in.Processing(job) {
			b.loads[machine] += time
		}
	}
	plan := append(b.planLanes(), weighting{weights: b.root.Weights})
	for machine := range b.weights {
		for lane := range kernel.Lanes {
			// The factor keeps the rounded sums below the true ones.
			b.weights[machine][lane] = plan[lane%len(plan)].weights[machine] * (1 - 0x1p-40)
		}
	}
	b.fillRest()
	b.bound, b.reached, b.ladder = math.Ceil(b.root.Value), math.Inf(1), ladder{stride: b.grain() / 4}
	b.crew = team[*batchWalker]{hire: func() *batchWalker { return &batchWalker{walk: walk{shop: b.shop}, batches: b} }}
	return true
}

func (b *batches) weigh(times []int64) (v kernel.Vector) {
	for machine, time := range times {
		for lane, weight := range &b.weights[machine] {
			v[lane] += weight * float64(time)
		}
	}
	return v
}

// fillRest is the Held-Karp recurrence on the shortest ways between families.
func (b *batches) fillRest() {
	count := len(b.families)
	ways := make([]kernel.Vector, count*count)
	for k := range ways {
		if ways[k] = b.weigh(b.families[k%count].setups[k/count]); k/count == k%count {
			ways[k] = endless()
		}
	}
	for via := range count {
		for k := range ways {
			shorten(&ways[k], &ways[k/count*count+via], &ways[via*count+k%count])
		}
	}
	b.rest = make([]kernel.Vector, count<<count)
	for k := range b.rest {
		left, last := uint(k/count), k%count
		if left == 0 {
			b.rest[k] = b.weigh(b.families[last].tails)
			continue
		}
		b.rest[k] = endless()
		for each := left; each != 0; each &= each - 1 {
			next := bits.TrailingZeros(each)
			shorten(&b.rest[k], &ways[last*count+next], &b.rest[int(left&^(1<<next))*count+next])
		}
	}
	b.work += int64(len(b.rest) * count * kernel.Lanes / 2)
}

func endless() (v kernel.Vector) {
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
