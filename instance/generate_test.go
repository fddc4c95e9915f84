package instance_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func text(in *instance.Instance) string {
	var out bytes.Buffer
	if err := in.WriteText(&out); err != nil {
		panic(err)
	}
	return out.String()
}

func TestBenchmarkReproducesPublishedFiles(t *testing.T) {
	paths := must(filepath.Glob(dataset.Path(t, "sdst", "SDST*.txt")))
	if len(paths) != 15 {
		t.Fatalf("found %d published files, want 15", len(paths))
	}
	for _, path := range paths {
		generated := text(must(instance.Benchmark(filepath.Base(path))))
		if !slices.Equal(strings.Fields(generated), strings.Fields(string(must(os.ReadFile(path))))) {
			t.Errorf("%s differs from the generated instance", path)
		}
		if text(must(instance.ReadFile(path))) != generated {
			t.Errorf("%s is misread", path)
		}
	}
}

func TestBenchmarkNames(t *testing.T) {
	in := must(instance.Benchmark("ta001"))
	if got := in.Processing(0); !slices.Equal(got, []int64{54, 79, 16, 66, 58}) || in.Setup(0, 1)[0] != 0 {
		t.Errorf("ta001 starts with %v and a setup of %d", got, in.Setup(0, 1)[0])
	}
	if in := must(instance.Benchmark("ta120")); in.Jobs() != 500 || in.Machines() != 20 {
		t.Errorf("ta120 has %v", in)
	}
	for _, name := range []string{"", "ta000", "ta121", "SDST20_ta001", "SDST10", "xta001"} {
		if _, err := instance.Benchmark(name); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}

func TestGenerateKeepsToItsRanges(t *testing.T) {
	in := must(instance.Generate(instance.PaperClass(30, 4, 7)))
	var processing, setups []int64
	for to := range in.Jobs() {
		processing = append(processing, in.Processing(to)...)
		for from := range in.Jobs() + 1 {
			if from != to {
				setups = append(setups, in.Setup(from, to)...)
			}
		}
	}
	if slices.Min(processing) < 20 || slices.Max(processing) > 100 || slices.Min(setups) != 20 || slices.Max(setups) != 40 {
		t.Errorf("processing %v, setups %d to %d", processing, slices.Min(setups), slices.Max(setups))
	}
	if err := in.Validate(); err != nil {
		t.Error(err)
	}
	again, other := must(instance.Generate(instance.PaperClass(30, 4, 7))), must(instance.Generate(instance.PaperClass(30, 4, 8)))
	if text(again) != text(in) || text(other) == text(in) {
		t.Error("the seed does not decide the shop")
	}
}

func TestGenerateFamilies(t *testing.T) {
	class := instance.PaperClass(12, 3, 1)
	class.Families = 4
	in := must(instance.Generate(class))
	between := map[[2]string][]int64{}
	for from := range in.Jobs() {
		if slices.Max(in.Setup(in.Dummy(), from)) != 0 {
			t.Errorf("job %d has an initial setup", from)
		}
		for to := range in.Jobs() {
			pair, setup := [2]string{in.Family(from), in.Family(to)}, in.Setup(from, to)
			if known, ok := between[pair]; (ok && !slices.Equal(known, setup)) || (pair[0] == pair[1]) != (slices.Max(setup) == 0) {
				t.Errorf("families %v: setup %v, before %v", pair, setup, known)
			}
			between[pair] = setup
		}
	}
	if len(between) != 16 {
		t.Errorf("%d pairs of families, want 16", len(between))
	}
}

func TestGenerateRefusesBadClasses(t *testing.T) {
	for _, class := range []instance.Class{
		{Machines: 1},
		{Jobs: 2, Machines: 1, Families: 3},
		{Jobs: 2, Machines: 1, Setup: instance.Range{Low: 5, High: 4}},
		{Jobs: 2, Machines: 1, Processing: instance.Range{High: instance.MaxTime + 1}},
	} {
		if _, err := instance.Generate(class); err == nil {
			t.Errorf("%+v was accepted", class)
		}
	}
}
