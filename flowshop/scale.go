package flowshop

import "github.com/sdstpar/sdstpar/instance"

// inCoarsestUnit returns the shop with its times divided by their greatest
// common divisor, and that divisor. Bounds are rounded up to whole units, so a
// coarser unit prunes more.
func inCoarsestUnit(in *instance.Instance) (*instance.Instance, int64) {
	var divisor int64
	for times := range allTimes(in) {
		for _, t := range times {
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
	coarse, err := instance.New(in.Jobs(), in.Machines())
	if err != nil {
		return in, 1
	}
	divide := func(target, times []int64) {
		for machine, t := range times {
			target[machine] = t / divisor
		}
	}
	for from := range in.Jobs() + 1 {
		divide(coarse.Processing(from), in.Processing(from))
		for to := range in.Jobs() {
			divide(coarse.Setup(from, to), in.Setup(from, to))
		}
	}
	return coarse, divisor
}

// allTimes yields the machines' times of every job and every changeover.
func allTimes(in *instance.Instance) func(yield func([]int64) bool) {
	return func(yield func([]int64) bool) {
		for from := range in.Jobs() + 1 {
			if !yield(in.Processing(from)) {
				return
			}
			for to := range in.Jobs() {
				if !yield(in.Setup(from, to)) {
					return
				}
			}
		}
	}
}

// cells returns the number of setup times, the usual measure of a shop's size.
func cells(in *instance.Instance) int64 {
	return int64(in.Jobs()+1) * int64(in.Jobs()+1) * int64(in.Machines())
}

func shopBytes(in *instance.Instance) int64 { return 8 * cells(in) }
