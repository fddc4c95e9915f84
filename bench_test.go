package sdstpar_test

import (
	"testing"

	"github.com/sdstpar/sdstpar/bench"
)

// BenchmarkSuite makes "go test -bench ./bench" work. Go reads that argument as
// a pattern for this package: any benchmark, then a sub-benchmark named bench.
func BenchmarkSuite(b *testing.B) { b.Run("bench", bench.Suite) }
