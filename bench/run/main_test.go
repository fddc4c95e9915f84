package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/bench/internal/known"
	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/atomicfile"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// TestMain lets the test's own program stand in for sdstpar.
func TestMain(m *testing.M) {
	switch {
	case slices.Contains(os.Args, "version"):
		fmt.Println("sdstpar of the test")
	case slices.Contains(os.Args, "-json"):
		pretendToSolve(os.Args[len(os.Args)-2], os.Args[len(os.Args)-1])
	default:
		m.Run()
	}
}

// pretendToSolve answers with the order of the file, and with the fault asked for.
func pretendToSolve(fault, path string) {
	in, err := instance.ReadFile(path)
	if err != nil {
		panic(err)
	}
	var order, sequence []int
	for job := range in.Jobs() {
		order, sequence = append(order, job), append(sequence, job+1)
	}
	makespan, _ := in.Makespan(order)
	answer := map[string]any{"status": "time_limit", "makespan": makespan, "lower_bound": 99.00001, "nodes": 7, "sequence": sequence}
	e, _ := in.Evaluate(order)
	answer["value"] = e.Measures[instance.Completion]
	switch fault {
	case "boast":
		answer["makespan"], answer["value"] = makespan-1, e.Measures[instance.Completion]-1
	case "prove":
		answer["status"], answer["lower_bound"] = record.Optimal, makespan
	case "hang":
		time.Sleep(time.Minute)
	case "crash":
		fmt.Fprintln(os.Stderr, "out of luck")
		os.Exit(1)
	}
	_ = json.NewEncoder(os.Stdout).Encode(answer)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// enterProject moves into a new project with an empty table and one published value.
func enterProject(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	t.Setenv(dataset.Variable, "data")
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	write(t, "data/sdst/best_known.csv", "instance,jobs,machines,best_known,best_published_lower_bound\nSDST10_ta001,20,5,1330,1330\n")
	write(t, tableFile, "")
	if err := atomicfile.Write(tableFile, known.Table{}.Write); err != nil {
		t.Fatal(err)
	}
}

// command runs a command line, and checks that what it prints has the wanted text.
func command(t *testing.T, line string, succeeds bool, want string) string {
	t.Helper()
	words := strings.Fields(line)
	if words[0] == "solve" || words[0] == "public" {
		self, err := os.Executable()
		if err != nil {
			t.Fatal(err)
		}
		words = append(words, "-binary", self, "-record", "run.jsonl")
	}
	var printed strings.Builder
	err := run(t.Context(), words, &printed, &printed)
	if fmt.Fprintln(&printed, err); (err == nil) != succeeds || !strings.Contains(printed.String(), want) {
		t.Fatalf("%s: want success %v and %q, got\n%s", line, succeeds, want, &printed)
	}
	return printed.String()
}

func TestResumeSolvesOnlyWhatIsMissing(t *testing.T) {
	enterProject(t)
	const line = "solve SDST10_ta00[123]"
	command(t, line, true, "3/3")
	lines := strings.SplitAfter(read(t, "run.jsonl"), "\n")
	write(t, "run.jsonl", lines[0]+lines[1]+lines[2][:50])
	if printed := command(t, line, true, "2/3"); strings.Contains(printed, "1/3") {
		t.Errorf("solved again:\n%s", printed)
	}
	r, err := record.Read("run.jsonl")
	if err != nil || len(r.Results) != 3 || !strings.HasPrefix(read(t, "run.jsonl"), lines[0]+lines[1]) {
		t.Fatalf("%+v, %v", r, err)
	}
	if last := r.Results[2]; last.Bound != 99 || last.Nodes != 7 || last.Wall <= 0 || len(last.Sequence) != 20 {
		t.Errorf("%+v", last)
	}
	command(t, line+" -seed 2", false, "seed was 1 and is 2")
}

func TestFailedCheckFailsEverything(t *testing.T) {
	for flags, want := range map[string]string{
		"boast":                             "the sequence takes",
		"prove":                             "exceeds the makespan 1330 of the literature",
		"crash":                             "out of luck",
		"hang -time-limit 50ms -grace 50ms": "no schedule: killed",
	} {
		t.Run(flags, func(t *testing.T) {
			enterProject(t)
			solve := "solve SDST10_ta001 -flags " + flags
			for _, line := range []string{solve, solve, "summary run.jsonl", "merge run.jsonl", "compact run.jsonl out", "compare run.jsonl run.jsonl"} {
				if printed := command(t, line, false, want); !strings.Contains(printed, "CHECK FAILED") || strings.Contains(printed, "|") {
					t.Errorf("%s:\n%s", line, printed)
				}
			}
		})
	}
}

func TestRecordIsNeitherOverwrittenNorTakenOnTrust(t *testing.T) {
	enterProject(t)
	command(t, "solve SDST10_ta002", true, "1/1")
	text := read(t, "run.jsonl")
	command(t, "compact run.jsonl ./run.jsonl", false, "the record itself")
	command(t, "plot run.jsonl ./run.jsonl", false, "the record itself")
	if read(t, "run.jsonl") != text {
		t.Error("the record has changed")
	}
	write(t, "run.jsonl", strings.Replace(text, `"makespan":`, `"makespan":1`, 1))
	command(t, "summary run.jsonl", false, "the sequence takes")
}

func TestPublishedValuesMustMakeSense(t *testing.T) {
	for row, want := range map[string]string{
		"SDST10_ta002,20,5,100,101": "best_known.csv:3: the bound 101 exceeds the makespan 100",
		"SDST10_ta001,20,5,100,100": "best_known.csv:3: SDST10_ta001 is listed twice",
	} {
		enterProject(t)
		const path = "data/sdst/best_known.csv"
		write(t, path, read(t, path)+row)
		command(t, "solve SDST10_ta002", false, want)
	}
}

func TestBadUsage(t *testing.T) {
	enterProject(t)
	for line, want := range map[string]string{
		"summary":                                "usage",
		"solve":                                  "no instance",
		"solve quick -size 7x7":                  "no size",
		"solve ta001 -time-limit 0":              "above 0",
		"solve ta001 -solvers cplex":             "no solver",
		"solve ta001 -flags --seed=3":            "same for every solver",
		"solve ta001 -solvers scip,sdstpar,scip": "twice",
	} {
		command(t, line, false, want)
	}
}

func TestFromRunToPage(t *testing.T) {
	enterProject(t)
	write(t, "shop.json", `{"version": 1, "processing": [[100, 2], [3, 4]]}`)
	write(t, pageFile, "A\n<!-- totals -->\nstale\n<!-- end -->\nB\n<!-- ruiz -->\n<!-- end -->\nC\n")
	command(t, "solve SDST10_ta001 shop.json", true, "99..107")
	command(t, "merge run.jsonl", true, "has 1 rows, of which 1 are new")
	command(t, "merge run.jsonl", true, "of which 0 are new")
	command(t, "compact run.jsonl bench/results/ruiz.jsonl", true, "")
	command(t, "docs", true, "no bench/results/peers.jsonl")
	page := read(t, pageFile)
	if strings.Contains(page, "stale") || !strings.Contains(page, command(t, "summary run.jsonl", true, "SDST10")[:200]) || !strings.HasSuffix(page, "\nC\n") {
		t.Error(page)
	}
	if strings.Contains(read(t, "bench/results/ruiz.jsonl"), "sequence") || !strings.Contains(read(t, plotFile), "20 x 5") {
		t.Error("the compact record has sequences, or the plot has no row")
	}
}

func TestPageShowsTheRecords(t *testing.T) {
	dataset.Path(t)
	p, err := openProject(io.Discard, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	files, err := p.docs()
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		if read(t, p.path(name)) != text {
			t.Errorf("%s is out of date: go run ./bench/run docs", name)
		}
	}
}
