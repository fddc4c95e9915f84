package relax

import (
	"math"
	"slices"
)

// plane is one assignment, seen as a linear function of the multipliers that
// lies above the bound which they give.
type plane struct {
	slope []float64
	share float64 // its part in the blend of planes that gave the last proposal
	idle  int     // proposals since it last had a share
}

// bundle maximises a concave function of the multipliers by the proximal bundle
// method: each proposal maximises the least of the known planes, less a penalty
// on the distance from the best point so far. A point has the machines' weights,
// which sum to 1, and then the cuts' multipliers. None is negative.
type bundle struct {
	machines int
	planes   []plane
	centre   []float64
	value    float64 // at the centre
	stepSize float64 // the inverse of the penalty
	// point is the last proposal, blend the slope that led to it, and promise
	// the gain that the planes allow there.
	point, blend []float64
	promise      float64
	misses       int
}

const (
	maxIdle     = 20
	blendRounds = 300
)

func newBundle(machines int, start []float64) *bundle {
	return &bundle{machines: machines, point: slices.Clone(start), blend: make([]float64, len(start))}
}

// room estimates how far the maximum lies above the best value. Without cuts it
// is no less, because the blend is then the load of a fractional assignment.
func (b *bundle) room() float64 {
	room := slices.Max(b.blend[:b.machines]) - b.value
	for _, shortfall := range b.blend[b.machines:] {
		room += max(0, shortfall)
	}
	return room
}

// add records the function's value and slope at the last proposal.
func (b *bundle) add(value float64, slope []float64) {
	if len(b.planes) == 0 {
		b.planes = []plane{{slope: slope, share: 1}}
		b.centre, b.value = slices.Clone(b.point), value
		loads := slope[:b.machines]
		b.stepSize = 0.3 / max(slices.Max(loads)-slices.Min(loads), 1)
		for _, shortfall := range slope[b.machines:] {
			b.stepSize = min(b.stepSize, 0.1/math.Abs(shortfall))
		}
		return
	}
	b.planes = slices.DeleteFunc(b.planes, func(p plane) bool { return p.idle > maxIdle })
	b.planes = append(b.planes, plane{slope: slope})
	gain := value - b.value
	switch {
	case gain > 0.5*b.promise:
		b.stepSize *= 2
	case gain < -b.promise:
		if b.misses++; b.misses%3 == 0 {
			b.stepSize *= 0.7
		}
	}
	if gain > 0 {
		b.value = value
		copy(b.centre, b.point)
	}
}

// propose sets the next point. It solves the dual of the proximal problem, by
// moving share from the highest plane to the lowest.
func (b *bundle) propose() {
	clear(b.blend)
	for _, p := range b.planes {
		for k, slope := range p.slope {
			b.blend[k] += p.share * slope
		}
	}
	for round := 0; ; round++ {
		b.step()
		low, high, lowest, highest := b.extremes()
		b.promise = highest - b.value
		if highest-lowest <= 0.05*b.promise || round == blendRounds || !b.shift(high, low, highest-lowest) {
			break
		}
	}
	for k := range b.planes {
		if b.planes[k].idle++; b.planes[k].share > 0 {
			b.planes[k].idle = 0
		}
	}
}

// extremes returns the lowest plane at the point, and the highest with a share.
func (b *bundle) extremes() (low, high *plane, lowest, highest float64) {
	lowest, highest = math.Inf(1), math.Inf(-1)
	for k := range b.planes {
		p := &b.planes[k]
		height := Weighted(b.point, p.slope)
		if height < lowest {
			low, lowest = p, height
		}
		if p.share > 0 && height > highest {
			high, highest = p, height
		}
	}
	return low, high, lowest, highest
}

// shift moves as much share as would level two planes that are gap apart.
func (b *bundle) shift(from, to *plane, gap float64) bool {
	var sum, squares, count float64
	for k, weight := range b.point {
		if d := to.slope[k] - from.slope[k]; weight > 0 {
			if squares += d * d; k < b.machines {
				sum, count = sum+d, count+1
			}
		}
	}
	moved := from.share
	if curvature := b.stepSize * (squares - sum*sum/count); curvature > 0 {
		moved = min(moved, gap/curvature)
	}
	// The curvature grows when a weight leaves zero, so the step may be too long.
	for range 30 {
		b.move(from, to, moved)
		b.step()
		if Weighted(b.point, to.slope)-Weighted(b.point, from.slope) <= gap/2 {
			return true
		}
		b.move(to, from, moved)
		moved /= 4
	}
	b.step()
	return false
}

func (b *bundle) move(from, to *plane, share float64) {
	from.share, to.share = from.share-share, to.share+share
	for k := range b.blend {
		b.blend[k] += share * (to.slope[k] - from.slope[k])
	}
}

// step sets the point to the feasible one nearest to a step from the centre.
func (b *bundle) step() {
	top := slices.Max(b.blend[:b.machines])
	for k, slope := range b.blend {
		if k < b.machines {
			b.point[k] = b.centre[k] + b.stepSize*(slope-top)
		} else {
			b.point[k] = max(0, b.centre[k]+b.stepSize*slope)
		}
	}
	project(b.point[:b.machines])
}

// project moves a point to the nearest that is not negative and sums to 1.
func project(point []float64) {
	level := math.Inf(-1)
	for {
		sum, count := -1.0, 0.0
		for _, x := range point {
			if x > level {
				sum, count = sum+x, count+1
			}
		}
		if !(sum/count > level) {
			break
		}
		level = sum / count
	}
	for k, x := range point {
		point[k] = max(0, x-level)
	}
}
