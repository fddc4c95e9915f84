package model_test

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/highs"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func complete(t *testing.T, in *instance.Instance, kind model.Kind) *engine.Problem {
	t.Helper()
	problem, err := model.Complete(t.Context(), in, kind)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// solveFile has HiGHS's own MIP solver read and solve the problem.
func solveFile(t *testing.T, problem *engine.Problem, extension string) (highs.Status, float64) {
	t.Helper()
	write := map[string]func(io.Writer, *engine.Problem) error{".mps": mipfile.WriteMPS, ".lp": mipfile.WriteLP}[extension]
	var text bytes.Buffer
	path := filepath.Join(t.TempDir(), "model"+extension)
	if err := write(&text, problem); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	solver := highstest.Require(t).NewSolver()
	defer solver.Close()
	solver.SetFloat("mip_rel_gap", 0)
	solver.ReadModel(path)
	status := solver.Run()
	if err := solver.Err(); err != nil {
		t.Fatalf("%v:\n%s", err, &text)
	}
	return status, solver.Objective()
}

func TestHiGHSReachesOurOptimumFromEachFile(t *testing.T) {
	fractions, err := instance.Read(strings.NewReader("3 2\n0 1.5 1 2\n0 0.25 1 3\n0 2 1 0.1\n"))
	if err != nil {
		t.Fatal(err)
	}
	shops := []*instance.Instance{fractions, instantShop(t, 3), instantShop(t, 4), instantShop(t, 5), shoptest.Random(0, 1, 2)}
	for seed := range uint64(9) {
		// Times of 10^9 are beyond the tolerances of another solver.
		if in := shoptest.Random(seed, 4, 1+int(seed%4)); in.Horizon() < 1e6 {
			shops = append(shops, in)
		}
	}
	if testing.Short() {
		shops = shops[:3]
	}
	for index, in := range shops {
		_, optimum := shoptest.Optimum(in)
		for turn, kind := range []model.Kind{model.KindA, model.KindB, model.KindStrong} {
			// The formats take turns, since HiGHS's solves are most of the package's test time.
			extension := []string{".mps", ".lp"}[(index+turn)%2]
			status, got := solveFile(t, complete(t, in, kind), extension)
			if status != highs.Optimal || math.Abs(got-in.Time(optimum)) > 1e-3 {
				t.Errorf("shop %d, model %s as %s: %v, want %v", index, kind, extension, got, in.Time(optimum))
			}
		}
	}
}

// Where nothing takes time, only the added rows rule out a cycle.
func TestFilesRuleOutCyclesThatTakeNoTime(t *testing.T) {
	in, err := instance.New(3, 2)
	if err != nil {
		t.Fatal(err)
	}
	for kind, cycle := range map[model.Kind]map[string]float64{
		model.KindA: {"x_1_2": 1, "x_2_1": 1},
		model.KindB: {"x_1_2": 1, "x_2_3": 1, "x_1_3": 0},
	} {
		problem := complete(t, in, kind)
		for index, column := range problem.Columns {
			if value, fixed := cycle[column.Name]; fixed {
				problem.Columns[index].Lower, problem.Columns[index].Upper = value, value
			}
		}
		if status, _ := solveFile(t, problem, ".lp"); status != highs.Infeasible {
			t.Errorf("model %s: status %d for a cycle", kind, status)
		}
	}
}

// In each shop the shortest ways alone would give too low an optimum.
func TestFilesChargeTheTrueSetups(t *testing.T) {
	// From the dummy, job 1 is reached sooner through job 0, which is best last.
	first, err := instance.New(2, 2)
	if err != nil {
		t.Fatal(err)
	}
	first.Setup(first.Dummy(), 1)[0], first.Setup(0, 1)[1] = 7, 9
	// Job 0 leads to and from all others at no cost, but runs only once.
	hub, err := instance.New(4, 1)
	if err != nil {
		t.Fatal(err)
	}
	for from := 1; from < 4; from++ {
		for to := 1; to < 4; to++ {
			if from != to {
				hub.Setup(from, to)[0] = 7
			}
		}
	}
	for _, in := range []*instance.Instance{first, hub} {
		for _, kind := range paperKinds {
			if _, got := solveFile(t, complete(t, in, kind), ".mps"); math.Abs(got-7) > 1e-3 {
				t.Errorf("model %s of %v: %v, want 7", kind, in, got)
			}
			m := build(t, in, kind, model.Options{})
			checkOptimum(t, in, m, m.Settings)
		}
	}
}

func TestOversizedFilesAreRefused(t *testing.T) {
	if _, err := model.Complete(t.Context(), shoptest.Random(5, 200, 5), model.KindB); err == nil || !strings.Contains(err.Error(), "nonzeros") {
		t.Errorf("error %v", err)
	}
}
