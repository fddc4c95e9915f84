// Package bench holds the benchmarks. From the project's root,
//
//	go test -bench ./bench
//
// runs the suite, which needs no files and takes about three minutes. Its output
// suits benchstat. To choose topics, name the package as well:
//
//	go test ./bench -bench '/(nodepool|lp)$' -count 6
//
// The flag -long adds the topics behind the figures in the docs, most of which
// take minutes each:
//
//	go test ./bench -long -bench /paper -benchtime 1x
package bench

import (
	"fmt"
	"os"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/highs"
)

// Suite runs each topic of the suite as a sub-benchmark of b.
func Suite(b *testing.B) {
	if _, err := highs.Load(); err != nil {
		// The testing package would keep quiet about the skips.
		fmt.Fprintln(os.Stderr, "Leaving out what needs an LP:", err)
	}
	b.Run("heuristic", heuristics)
	b.Run("lp", resolves)
	b.Run("nodepool", nodePool)
	b.Run("solve", wholeSolves)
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

// familyClass is that of plants: no setup within a product family, a long one between.
func familyClass(jobs, machines, families int, seed uint64) instance.Class {
	return instance.Class{
		Jobs: jobs, Machines: machines, Families: families, Seed: seed,
		Processing: instance.Range{Low: 1, High: 99}, Setup: instance.Range{Low: 30, High: 200},
	}
}
