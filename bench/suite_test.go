package bench

import "testing"

func BenchmarkSuite(b *testing.B) { Suite(b) }
