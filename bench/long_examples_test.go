package bench

import (
	_ "embed"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

const cpsatLimit = 15 * time.Second

//go:embed peers/atsp_cpsat.py
var cpsatTour string

// asymmetricTours times examples/atsp on TSPLIB, beside CP-SAT on one thread
// if python3 has ortools.
func asymmetricTours(b *testing.B) {
	compareProofs(b, "atsp", example(b, "atsp", "atsp", ".atsp"), prover{"cpsat", func(b *testing.B, name string) proof {
		if exec.CommandContext(b.Context(), "python3", "-c", "import ortools").Run() != nil {
			b.Skip("python3 has no ortools")
		}
		return runProver(b, "python3", "-c", cpsatTour,
			dataset.Path(b, "atsp", name+".atsp"), fmt.Sprint(cpsatLimit.Seconds()))
	}})
}

// linearOrders times examples/ordering on LOLIB.
func linearOrders(b *testing.B) { compareProofs(b, "lolib", example(b, "ordering", "lolib", "")) }

// example builds an example's program, which then runs on the files of a folder.
func example(b *testing.B, name, folder, extension string) prover {
	files, program := dataset.Path(b, folder), filepath.Join(b.TempDir(), name+".exe")
	build := exec.CommandContext(b.Context(), "go", "build", "-o", program, "github.com/sdstpar/sdstpar/examples/"+name)
	if output, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return prover{"sdstpar", func(b *testing.B, instance string) proof {
		return runProver(b, program, "-threads", strconv.Itoa(proofThreads), "-time-limit", proofLimit.String(), filepath.Join(files, instance+extension))
	}}
}

// runProver runs a program and reads its first line. The time is that of the
// whole process, unless the program states its own.
func runProver(b *testing.B, program string, arguments ...string) proof {
	began := time.Now()
	output, err := exec.CommandContext(b.Context(), program, arguments...).Output()
	p, status, seconds := proof{}, "", time.Since(began).Seconds()
	if read, _ := fmt.Sscanf(string(output), "%s value %g bound %g nodes %d seconds %g", &status, &p.value, &p.bound, &p.nodes, &seconds); err != nil || read < 4 {
		b.Fatalf("%s: %v: %s", program, err, output)
	}
	p.proven, p.elapsed = status == "optimal", time.Duration(seconds*float64(time.Second))
	return p
}
