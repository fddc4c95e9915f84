package bench

import (
	"math"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// The engine's threads and time limit on the public sets.
const proofThreads, proofLimit = 2, 60 * time.Second

// proof is how a solver fared on one instance.
type proof struct {
	proven       bool
	value, bound float64
	nodes        int64
	elapsed      time.Duration
}

// prover is a solver that takes an instance by its name.
type prover struct {
	name  string
	prove func(b *testing.B, instance string) proof
}

// compareProofs runs the solvers on each instance of a folder, and fails on any
// result that contradicts the known optimum. Last it reports, for the instances
// that ran, each solver's proofs and mean times. The geometric mean is shifted by
// a second, and a run without a proof counts with the time that it was given.
func compareProofs(b *testing.B, folder string, provers ...prover) {
	proofs := make([][]proof, len(provers))
	for _, optimum := range dataset.Optima(b, folder) {
		for k, solver := range provers {
			b.Run(optimum.Name+"/solver="+solver.name, func(b *testing.B) {
				var p proof
				for b.Loop() {
					p = solver.prove(b, optimum.Name)
				}
				if p.contradicts(optimum.Value) {
					b.Fatalf("%+v contradicts the optimum %v", p, optimum.Value)
				}
				proofs[k] = append(proofs[k], p)
				reportProofs(b, p)
				b.ReportMetric(float64(p.nodes), "nodes")
			})
		}
	}
	for k, solver := range provers {
		if len(proofs[k]) > 1 {
			b.Run("all/solver="+solver.name, func(b *testing.B) { reportProofs(b, proofs[k]...) })
		}
	}
}

func (p proof) contradicts(optimum float64) bool {
	margin := 1e-6 * max(1, math.Abs(optimum))
	low, high := min(p.value, p.bound), max(p.value, p.bound)
	return optimum < low-margin || optimum > high+margin || (p.proven && math.Abs(p.value-optimum) > margin)
}

func reportProofs(b *testing.B, proofs ...proof) {
	var proven, seconds, logs float64
	for _, p := range proofs {
		if p.proven {
			proven++
		}
		seconds, logs = seconds+p.elapsed.Seconds(), logs+math.Log1p(p.elapsed.Seconds())
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(proven, "proven")
	b.ReportMetric(seconds/float64(len(proofs)), "s")
	if len(proofs) > 1 {
		b.ReportMetric(math.Expm1(logs/float64(len(proofs))), "geomean-s")
	}
}
