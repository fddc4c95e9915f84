// Package times lists and counts the times of a shop.
package times

import (
	"iter"

	"github.com/sdstpar/sdstpar/instance"
)

// All yields the machines' times of every job and every changeover, as slices into
// the shop. Checkpoints depend on their order.
func All(in *instance.Instance) iter.Seq[[]int64] {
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

// Setups returns the number of setup times, the usual measure of a shop's size.
func Setups(in *instance.Instance) int64 {
	return int64(in.Jobs()+1) * int64(in.Jobs()+1) * int64(in.Machines())
}

// Bytes returns about the memory that the shop takes.
func Bytes(in *instance.Instance) int64 { return 8 * Setups(in) }
