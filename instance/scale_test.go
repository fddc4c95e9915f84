package instance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

func TestSixDecimalsAreExact(t *testing.T) {
	for times, want := range map[[2]string]struct {
		ticks    int64
		makespan float64
	}{
		{"2", "3.0"}:                     {5, 5},
		{"0.1", "0.2"}:                   {3, 0.3},
		{"0.30000000000000004", "1.005"}: {1305, 1.305},
		{"999999999.999999", "0.000001"}: {1e15, 1e9},
	} {
		in, notices, err := read(instance.Reader{}, fmt.Sprintf("1 2\n0 %s 1 %s\n", times[0], times[1]))
		if err != nil {
			t.Fatal(err)
		}
		ticks, end := must(in.Makespan([]int{0})), must(in.Timetable([]int{0}))[1].End
		if ticks != want.ticks || end != want.makespan || in.Tolerance() != 0 || notices != "" {
			t.Errorf("%v: %d ticks, makespan %v, tolerance %v %s", times, ticks, end, in.Tolerance(), notices)
		}
	}
}

// A bound in ticks holds for the true times, and is off by the tolerance at most.
func TestRoundingKeepsBoundsValid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, longest := range []float64{1e-6, 1, 1e9} {
		const jobs = 6
		var p [jobs][2]float64
		var s [jobs][jobs]float64
		file := "6\n2\n"
		for job := range p {
			p[job] = [2]float64{longest * random.Float64(), longest * random.Float64()}
			file += fmt.Sprintln(p[job][0], p[job][1])
			for to := range s[job] {
				s[job][to] = longest * random.Float64()
			}
		}
		file += strings.Repeat(strings.NewReplacer("] [", "\n", "[", "", "]", "").Replace(fmt.Sprintln(s)), 2)
		in, notices, err := read(instance.Reader{}, file)
		if err != nil || in.Validate() != nil || !strings.Contains(notices, "rounded down") {
			t.Fatal(err, notices)
		}
		for range 50 {
			order := random.Perm(jobs)
			first, second := p[order[0]][0], p[order[0]][0]+p[order[0]][1]
			for i, job := range order[1:] {
				first += s[order[i]][job] + p[job][0]
				second = max(first, second+s[order[i]][job]) + p[job][1]
			}
			end, inTicks := must(in.Timetable(order))[2*jobs-1].End, in.Time(must(in.Makespan(order)))
			if math.Abs(end-second) > 1e-14*second || inTicks > end || end-inTicks > in.Tolerance() {
				t.Fatalf("makespan %v, reported as %v, in ticks %v, tolerance %v", second, end, inTicks, in.Tolerance())
			}
		}
	}
}

func TestRulesGetAnExactTickOrAreRoundedSafely(t *testing.T) {
	const third, odd = "0.3333333333333333", "1.2345675"
	for _, c := range []struct {
		objective    instance.Objective
		keys         string
		perUnit      float64
		want, notice string
	}{
		{"", `[[2]], "due": [0.25]`, 100, "[[2]],due:[0.25]}", ""},
		{"", `[[2]], "due": [` + third + `]`, 3, "[[2]],due:[" + third + "]}", ""},
		{"", `[[0.5, 0.142857142857143]], "release": [` + third + `]`, 42, "[[0.5,0.14285714285714285]],release:[" + third + "]}", ""},
		{"completion", `[[` + third + `]]`, 3, "[[" + third + "]]}", ""},
		{"", `[[` + third + `]], "due": [` + odd + `]`, 1e6, "[[" + third + "]],due:[" + odd + "]}", "holds to within"},
		{"completion", `[[` + odd + `]]`, 1e6, "[[1.234568]]}", "stays workable"},
		{"", `[[2]], "due": [-` + odd + `]`, 1e6, "[[2]],due:[-1.234568]}", "stays workable"},
		{"", `[[2]], "weight": [1e-9]`, 1, "weight:[0.000001]}", "weights were rounded up"},
		{"", strings.ReplaceAll(`[[x]], "initial": [[x]], "release": [x], "due": [x], "deadline": [x], "available": [x], `+
			`"breaks": [[[x, x], [1x, 2x]]], "final": [[x]]`, "x", odd), 1e6,
			"[[1.234568]],initial:[[1.234568]],release:[1.234568],due:[1.234567],deadline:[1.234567],available:[1.234568]," +
				"breaks:[[[11.234567,21.234568]]],final:[[1.234568]]}", "rounded to 6 decimals"},
		{"", `[[1e9, 1e9, 1e9, 1e9, 0.000001]], "release": [1e9]`, 1e5, "0.00001]],release:[1000000000]}", "rounded to 5 decimals"},
	} {
		in, notices, err := read(instance.Reader{Objective: c.objective}, `{"version": 2, "processing": `+c.keys+"}")
		if err != nil {
			t.Fatal(err)
		}
		if in.Time(1) != 1/c.perUnit || !strings.HasSuffix(compact(in), c.want) || !strings.Contains(notices, c.notice) || (notices == "") != (c.notice == "") ||
			(in.Tolerance() > 0) != (c.notice == "holds to within") {
			t.Errorf("%s: a tick of %v, tolerance %v, %s %s", c.keys, in.Time(1), in.Tolerance(), compact(in), notices)
		}
	}
}

// Rounded to any decimals, the third job would be late.
func TestThirdsMeetADeadlineExactly(t *testing.T) {
	in := shopOf(strings.ReplaceAll(`{"version": 2, "processing": [[x], [x], [x]], "due": [0, null, 1], "deadline": [1, 1, 1]}`, "x", "0.3333333333333333"))
	if broken := must(in.Evaluate([]int{0, 1, 2})).Violations; broken != nil {
		t.Error(broken)
	}
	if got := values(in, "tardy-jobs,tardy-jobs+3*tardiness,completion"); !slices.Equal(got, []float64{1, 2, 2}) {
		t.Error(got)
	}
}

func TestToleranceIsForAPlainMakespanAlone(t *testing.T) {
	const file = `{"version": 2, "processing": [[1.2345671, 1], [1, 1]], "due": [1.0000009, 2]}`
	plain := shopOf(file)
	if plain.RoundedFor(" Makespan") != plain {
		t.Error("a shop was copied for its makespan")
	}
	changed := func(change func(*instance.Instance)) *instance.Instance {
		in := shopOf(file)
		change(in)
		return in
	}
	for name, in := range map[string]*instance.Instance{
		"objective": plain.RoundedFor("makespan,setup"),
		"skip":      changed(func(in *instance.Instance) { in.Skip(1, 1) }),
		"forbid":    changed(func(in *instance.Instance) { in.Forbid(0, 1, 1) }),
		"rules": changed(func(in *instance.Instance) {
			_ = in.SetRules(instance.Rules{Flow: instance.NoWait, Due: in.Rules().Due})
		}),
	} {
		if in.Tolerance() != 0 || in.Processing(0)[0] != 1234568 || in.Rules().Due[0] != 1e6 || in.RoundedFor("setup") != in {
			t.Errorf("%s: %s with tolerance %v", name, compact(in), in.Tolerance())
		}
	}
	if plain.Tolerance() == 0 || plain.Processing(0)[0] != 1234567 {
		t.Errorf("the shop itself became %s", compact(plain))
	}
}
