package bench

import (
	"flag"
	"testing"
)

var long = flag.Bool("long", false, "also run the long benchmarks")

func BenchmarkSuite(b *testing.B) {
	Suite(b)
	if !*long {
		return
	}
	b.Run("read", read)
	b.Run("auto", defaultRun)
	b.Run("bc", branchAndCut)
	b.Run("exact", exactSearch)
	b.Run("paper", paperModels)
	b.Run("cutcache", cutCache)
	b.Run("mps", mipLibrary)
	b.Run("atsp", asymmetricTours)
	b.Run("lolib", linearOrders)
	b.Run("deterministic", deterministicCost)
	b.Run("cluster", sharing)
}
