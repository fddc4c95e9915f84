// Package reduce turns a shop into a simpler one that has the same best sequences, or
// whose bounds hold for it.
package reduce

import (
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/instance"
)

// ByCommonDivisor returns the shop with its times divided by their greatest common
// divisor, and that divisor. Bounds are rounded up to whole units, so a coarser
// unit prunes more. With a divisor of 1 the shop is not copied. The copy serves the
// makespan alone, and a shop with rules is left as it is.
func ByCommonDivisor(in *instance.Instance) (reduced *instance.Instance, divisor int64) {
	if !in.Plain() {
		return in, 1
	}
	for row := range times.All(in) {
		for _, t := range row {
			for t != 0 {
				divisor, t = t, divisor%t
			}
		}
		if divisor == 1 {
			break
		}
	}
	if divisor <= 1 {
		return in, 1
	}
	reduced, err := instance.New(in.Jobs(), in.Machines())
	if err != nil {
		return in, 1
	}
	divide := func(target, row []int64) {
		for machine, t := range row {
			target[machine] = t / divisor
		}
	}
	for from := range in.Jobs() + 1 {
		divide(reduced.Processing(from), in.Processing(from))
		for to := range in.Jobs() {
			divide(reduced.Setup(from, to), in.Setup(from, to))
		}
	}
	return reduced, divisor
}
