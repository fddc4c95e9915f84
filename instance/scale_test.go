package instance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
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
