package exact

import (
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// The machines are equal, so every weighting is exact, and the optimum is far above
// the root's prices. Its lanes come to a hair more than its makespan.
func TestRoundingSparesTightLanes(t *testing.T) {
	const h = 10_000_000
	setups := [][]int64{
		{0, h - 1, h, 1, 2, h, h - 2, h},
		{h - 1, 0, 2, h, h - 1, 1, h, h},
		{h - 1, h, 0, h - 2, h, h - 2, 1, h},
		{h - 2, h - 1, h - 1, 0, h - 1, h - 1, 1, h - 2},
		{h, 1, h, h, 0, h - 1, h, 0},
		{h, 1, h - 1, h - 1, h - 1, 0, h, h - 1},
		{2, h - 2, h, h - 1, h - 1, 3, 0, h},
		{h - 1, 3, h - 1, h - 2, 0, h - 2, h - 1, 0},
	}
	in, err := instance.New(len(setups), 10)
	if err != nil {
		t.Fatal(err)
	}
	for machine := range in.Machines() {
		for from, row := range setups {
			in.Processing(from)[machine] = 1
			for to, time := range row {
				in.Setup(from, to)[machine] = time
			}
		}
	}
	_, makespan := shoptest.Optimum(in)
	for _, seed := range []uint64{0, 9, 18} { // each set of kernels
		for _, prove := range []func(trial) float64{trial.byPairs, trial.byTables} {
			tr := newTrial(t, seed, in, float64(makespan), 1)
			tr.expectProof(prove(tr))
		}
	}
}
