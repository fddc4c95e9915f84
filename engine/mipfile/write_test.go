package mipfile_test

import (
	"bytes"
	"errors"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/internal/highs"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

var writers = map[string]func(io.Writer, *engine.Problem) error{"p.mps": mipfile.WriteMPS, "p.lp": mipfile.WriteLP}

// everyKind has each kind of row and bound. Each column is pushed against one
// of them, so the optimum of 50.5 shows any that is lost.
func everyKind() *engine.Problem {
	inf := math.Inf(1)
	p := &engine.Problem{Maximize: true, Offset: -2.5}
	p.AddBinary("binary1", 1)
	p.AddContinuous("fixed", 3, 3, -1)
	p.AddContinuous("negative", -inf, -2, 1)
	p.AddContinuous("from", -4, inf, -1)
	p.AddInteger("both", -7, -1, -1)
	p.AddContinuous("unused", 0, inf, 0)
	p.AddRow("atMost", engine.AtMost(9, engine.Times(2, p.AddInteger("counter", 0, inf, 1))))
	p.AddRow("atLeast", engine.AtLeast(-6, engine.Times(1, p.AddContinuous("loose", -inf, inf, -1))))
	p.AddRow("equal", engine.Equal(1e-5, engine.Times(1e-6, p.AddContinuous("small", 0, 1e17, 1))))
	p.AddRow("high", engine.Row{Lower: 1, Upper: 21, Terms: engine.Sum(p.AddContinuous("up", 0, inf, 1))})
	p.AddRow("low", engine.Row{Lower: -5.5, Upper: 2, Terms: engine.Sum(p.AddInteger("down", -inf, inf, -1))})
	p.AddRow("empty", engine.AtMost(1))
	return p
}

func writeText(t *testing.T, name string, problem *engine.Problem) *bytes.Buffer {
	t.Helper()
	var text bytes.Buffer
	if err := writers[name](&text, problem); err != nil {
		t.Fatal(err)
	}
	return &text
}

// checkWrittenOptimum has both HiGHS and our own reader and engine solve the files.
func checkWrittenOptimum(t *testing.T, problem *engine.Problem, want float64) {
	t.Helper()
	for name := range writers {
		text, path := writeText(t, name, problem), filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		solver := highstest.Require(t).NewSolver()
		solver.ReadModel(path)
		if status := solver.Run(); status != highs.Optimal || math.Abs(solver.Objective()-want) > 1e-6 {
			t.Errorf("HiGHS: status %d at %v, want %v, for\n%s", status, solver.Objective(), want, text)
		}
		solver.Close()
		read, err := mipfile.ReadFile(path)
		if err != nil {
			t.Fatalf("%v, for\n%s", err, text)
		}
		result, err := engine.Solve(t.Context(), read, engine.Settings{Threads: 1})
		if err != nil || math.Abs(result.Value-want) > 1e-6 || len(read.Columns) != len(problem.Columns) {
			t.Errorf("%d columns, optimum %v, error %v; want %v, for\n%s", len(read.Columns), result.Value, err, want, text)
		}
	}
}

func TestWritesEveryKind(t *testing.T) { checkWrittenOptimum(t, everyKind(), 50.5) }

func TestMPSReadsBackUnchanged(t *testing.T) {
	want := everyKind()
	want.Columns[0].Cost = 1.0 / 3
	got, err := mipfile.Read(writeText(t, "p.mps", want), "p.mps")
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, error %v; want %v", got, err, want)
	}
}

func TestWrittenNamesStayNames(t *testing.T) {
	names := []string{
		"", "", "x0", "same", "same", "same#4", "a b", "a\nENDATA\nEnd", "a_b", "12", ".5", "e1", "E", "inflow", "NaN", "free", "st",
		"End", "RHS", "BOUNDS", "MARKER", "objective", "x[1,2]", "x,", "(x", "x(", "y)", "lazy", "constraints", "x/2", "y;", "a + b >= 3", "\\ note", "* note", "$", "Größe", "\xff", strings.Repeat("long", 200),
	}
	problem := &engine.Problem{}
	for _, name := range names {
		column := problem.AddInteger(name, 1, 9, 1)
		// The terms are to be merged, and the row without bounds dropped.
		problem.AddRow(name, engine.Row{Lower: 3, Upper: 8, Terms: engine.Sum(column, column)})
		problem.AddRow(name, engine.AtMost(math.Inf(1), engine.Times(1, column)))
	}
	checkWrittenOptimum(t, problem, float64(2*len(names)))
	if !slices.EqualFunc(problem.Columns, names, func(c engine.Column, name string) bool { return c.Name == name }) {
		t.Error("writing changed the problem")
	}
}

func TestMPSKeepsBothBoundsOfARange(t *testing.T) {
	want := &engine.Problem{}
	x := engine.Sum(want.AddContinuous("x", 0, 1, 1))
	for index, bounds := range [][2]float64{{0.1, 0.3}, {-0.7, 0.1}, {1.0 / 3, 1e15 / 7}, {-1e19, 1e-9}} {
		want.AddRow(string(rune('a'+index)), engine.Row{Lower: bounds[0], Upper: bounds[1], Terms: x})
	}
	if got, err := mipfile.Read(writeText(t, "p.mps", want), "p.mps"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, error %v; want %v", got, err, want)
	}
	want.AddRow("wide", engine.Row{Lower: -9e19, Upper: 9e19, Terms: x})
	if err := mipfile.WriteMPS(io.Discard, want); err == nil || !strings.Contains(err.Error(), `row "wide": the range`) {
		t.Errorf("got %v for a range whose width would read as infinite", err)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWritersReportFaults(t *testing.T) {
	for name, write := range writers {
		for want, spoil := range map[string]func(*engine.Problem){
			"no columns":                      func(p *engine.Problem) { p.Columns = nil },
			"the offset is NaN":               func(p *engine.Problem) { p.Offset = math.NaN() },
			`("fixed"): the cost is +Inf`:     func(p *engine.Problem) { p.Columns[1].Cost = math.Inf(1) },
			`("fixed"): no value lies`:        func(p *engine.Problem) { p.Columns[1].Lower = 4 },
			`("atMost"): no value lies`:       func(p *engine.Problem) { p.Rows[0].Upper = math.NaN() },
			`("atMost"): there is no column`:  func(p *engine.Problem) { p.Rows[0].Terms[0].Column = 99 },
			`("atMost"): the coefficient of `: func(p *engine.Problem) { p.Rows[0].Terms[0].Value = math.NaN() },
		} {
			problem := everyKind()
			spoil(problem)
			if err := write(io.Discard, problem); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: error %v, want %q", name, err, want)
			}
		}
		if err := write(fullDisk{}, everyKind()); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s: error %v on a full disk", name, err)
		}
	}
}

func ExampleWriteLP() {
	problem := &engine.Problem{Maximize: true}
	tables, chairs := problem.AddInteger("tables", 0, 10, 5), problem.AddInteger("chairs", 0, 40, 2)
	problem.AddRow("wood", engine.AtMost(50, engine.Times(4, tables), engine.Times(1, chairs)))
	if err := mipfile.WriteLP(os.Stdout, problem); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Maximize
	//  objective: + 5 tables + 2 chairs
	// Subject To
	//  wood: + 4 tables + chairs <= 50
	// Bounds
	//  0 <= tables <= 10
	//  0 <= chairs <= 40
	// Generals
	//  tables chairs
	// End
}
