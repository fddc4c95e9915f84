package bench

import (
	"runtime"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/internal/highs"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

const highsLimit = 30 * time.Second

// mipLibrary times proofs of MIPLIB 3 models, reading included, beside HiGHS's
// own MIP solver on one thread with the same tolerance for the gap.
func mipLibrary(b *testing.B) {
	compareProofs(b, "mps", prover{"sdstpar", engineProvesMPS}, prover{"highs", highsProvesMPS})
}

func engineProvesMPS(b *testing.B, name string) proof {
	highstest.Require(b)
	began := time.Now()
	problem, err := mipfile.ReadFile(dataset.Path(b, "mps", name+".mps"))
	if err != nil {
		b.Fatal(err)
	}
	result, err := engine.Solve(b.Context(), problem, engine.Settings{Threads: proofThreads, Limits: engine.Limits{Time: proofLimit}})
	if err != nil {
		b.Fatal(err)
	}
	return proof{result.Status == engine.Optimal, result.Value, result.Bound, result.Nodes, time.Since(began)}
}

func highsProvesMPS(b *testing.B, name string) proof {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	solver, began := highstest.Require(b).NewSolver(), time.Now()
	defer solver.Close()
	solver.SetFloat("time_limit", highsLimit.Seconds())
	solver.SetFloat("mip_rel_gap", 1e-7)
	solver.ReadModel(dataset.Path(b, "mps", name+".mps"))
	status := solver.Run()
	if status != highs.Optimal && status != highs.TimeLimit {
		b.Fatalf("HiGHS ended with status %d: %v", status, solver.Err())
	}
	bound, nodes := solver.MIPProgress()
	return proof{status == highs.Optimal, solver.Objective(), bound, nodes, time.Since(began)}
}
