// Package bench holds the benchmarks. Run them with
//
//	go test -bench ./bench
//
// from the project's root, or with "go test -bench . ./bench".
package bench

import (
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

// topics are the groups of benchmarks, each in a file of its own.
var topics = []struct {
	name string
	run  func(*testing.B)
}{
	{"read", read},
	{"nodepool", nodePool},
	{"bc", branchAndCut},
	{"heuristic", heuristics},
	{"exact", exactSearch},
	{"paper", paperModels},
	{"cutcache", cutCache},
	{"mps", mipLibrary},
	{"atsp", asymmetricTours},
	{"lolib", linearOrders},
	{"auto", defaultRun},
	{"deterministic", deterministicCost},
	{"cluster", sharing},
}

// Suite runs every benchmark as a sub-benchmark of b.
func Suite(b *testing.B) {
	for _, topic := range topics {
		b.Run(topic.name, topic.run)
	}
}

// shop returns a published instance by its name.
func shop(b *testing.B, name string) *instance.Instance {
	b.Helper()
	in, err := instance.Benchmark(name)
	if err != nil {
		b.Fatal(err)
	}
	return in
}

// generated returns a random instance.
func generated(b *testing.B, class instance.Class) *instance.Instance {
	b.Helper()
	in, err := instance.Generate(class)
	if err != nil {
		b.Fatal(err)
	}
	return in
}
