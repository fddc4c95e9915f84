package bench

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/highs"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// paperModels times proofs with models A and B on one thread, beside HiGHS's own
// MIP solver on the exported model. The paper's tables come from ./bench/paper.
func paperModels(b *testing.B) {
	for _, c := range []struct {
		kind model.Kind
		jobs int
	}{{model.KindA, 7}, {model.KindB, 8}} {
		for seed := uint64(1); seed <= 3; seed++ {
			name := fmt.Sprintf("model=%s/size=%dx6/seed=%d", c.kind, c.jobs, seed)
			in := generated(b, instance.PaperClass(c.jobs, 6, seed))
			b.Run(name+"/solver=sdstpar", func(b *testing.B) {
				solves(b, in, flowshop.Settings{Model: c.kind, Threads: 1, Seed: 1})
			})
			b.Run(name+"/solver=highs", func(b *testing.B) { highsProves(b, in, c.kind) })
		}
	}
}

// highsProves times HiGHS on the exported model, and checks its optimum.
func highsProves(b *testing.B, in *instance.Instance, kind model.Kind) {
	library := highstest.Require(b)
	want, err := flowshop.Solve(b.Context(), in, flowshop.Settings{})
	if err != nil {
		b.Fatal(err)
	}
	var text bytes.Buffer
	path := filepath.Join(b.TempDir(), "model.mps")
	problem, err := model.Complete(b.Context(), in, kind)
	if err == nil {
		err = mipfile.WriteMPS(&text, problem)
	}
	if err == nil {
		err = os.WriteFile(path, text.Bytes(), 0o600)
	}
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		solver := library.NewSolver()
		solver.ReadModel(path)
		status, value := solver.Run(), solver.Objective()
		solver.Close()
		if status != highs.Optimal || math.Abs(value-float64(want.Makespan)) > 0.5 {
			b.Fatalf("HiGHS ended with status %d at %v, want %d", status, value, want.Makespan)
		}
	}
}
