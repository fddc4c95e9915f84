package instance_test

import (
	"fmt"
	"io"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/instance/workbook"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// compact returns a shop's JSON without white space and quotes.
func compact(in *instance.Instance) string {
	return strings.NewReplacer(" ", "", "\n", "", `"`, "").Replace(written(in.WriteJSON))
}

func TestJSONVersion2(t *testing.T) {
	content := strings.ReplaceAll(string(must(os.ReadFile("testdata/version2.json"))), "\r", "")
	in := shopOf(content)
	want := instance.Rules{
		Release: []int64{0, 400, 0}, Due: []int64{600, instance.NoDate, -200}, Deadline: []int64{instance.NoDate, 2000, instance.NoDate},
		Weight: []int64{10, 0, 25}, WeightDecimals: 1, Precedences: []instance.Precedence{{Before: 0, After: 2}}, Frozen: []int{0},
		Available: []int64{0, 200}, Breaks: [][]instance.Break{nil, {{From: 400, To: 600}}}, Final: [][]int64{{0, 0, 100}, {50, 0, 200}},
		Flow: instance.Blocking, SetupNeedsJob: []bool{false, true},
	}
	if !reflect.DeepEqual(in.Rules(), want) || !in.Skips(1, 1) || !in.Forbids(1, 0, 0) || !in.Forbids(in.Dummy(), 2, 0) {
		t.Errorf("read as %+v", in.Rules())
	}
	if got := written(in.WriteJSON); got != content {
		t.Errorf("written as %s", got)
	}
	if got := in.String(); !strings.HasSuffix(got, "initial setups, release dates, due dates, deadlines, weights, precedences, frozen jobs, machines that start late, "+
		"breaks, final cleanings, blocking flow, setups that need the job, skipped machines, forbidden changeovers, times in hours") {
		t.Errorf("described as %s", got)
	}
}

// Every writer keeps a shop's rules, or refuses it.
func TestWritersKeepRulesOrRefuse(t *testing.T) {
	const objective = "makespan,tardiness,tardy-jobs,max-tardiness,completion,setup"
	kept := 0
	for seed := range uint64(300) {
		in, _ := shoptest.WithRules(seed, 5)
		if in.Horizon() > 1e8 { // a file's times have a lower limit than an instance's
			continue
		}
		writers := map[string]func(io.Writer) error{"json": in.WriteJSON, "text": in.WriteText, "csv": in.WriteCSV}
		if seed%4 == 0 {
			writers["xlsx"] = func(w io.Writer) error { return workbook.Write(w, in) }
		}
		for format, write := range writers {
			var file strings.Builder
			if err := write(&file); err != nil {
				if format == "json" || in.CheckTables() == nil || file.Len() > 0 || !strings.Contains(err.Error(), "cannot hold the shop's") {
					t.Errorf("seed %d as %s: %v", seed, format, err)
				}
				continue
			}
			again, _, err := read(instance.Reader{Workbook: workbook.Sheets}, file.String())
			if err != nil || unnamed(again) != unnamed(in) || !slices.Equal(values(again, objective), values(in, objective)) {
				t.Fatalf("seed %d as %s: %v, %v\n%s", seed, format, again, err, written(in.WriteJSON))
			} else if format != "json" {
				kept++
			}
		}
	}
	if kept < 20 {
		t.Errorf("only %d shops fitted another layout than JSON", kept)
	}
}

// unnamed is compact from the processing times on.
func unnamed(in *instance.Instance) string {
	_, rest, _ := strings.Cut(compact(in), "processing:")
	return rest
}

const (
	cicirello = "Problem Instance: 7\nProblem Size: 2\nBegin Generator Parameters\nTau: 0.9\nEnd Generator Parameters\nBegin Problem Specification\n" +
		"Process Times:\n11\n12\nWeights:\n0\n3\nDuedates:\n20\n15\nSetup Times:\n-1\t0\t1\n-1\t1\t2\n0\t1\t3\n1\t0\t4\nEnd Problem Specification\n"
	orlibWT = "26 24 79 46\n32 1 10 9\n10 4 150 0\n170 180 160\n56 25 76 35\n28 2 3 4\n5 6 110 120\n130 140 150\n"
	vallada = "3\n2\n50\t60\t0\t\n11\t12\t\n21\t22\t\n31\t32\t\n"
	tsptw   = "3\n0 1.5 2\n3 10 4\n5 6 10\n1 99\n7 20\n8 30\n# Sum of service times: 20\n"
	sop     = "NAME: x.sop\nTYPE: SOP\nCOMMENT: Two, by hand\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX \nEDGE_WEIGHT_SECTION\n" +
		"4\n0 1 2 1000000\n-1 0 -1 3\n-1 4 0 5\n-1 -1 -1 0\nEOF\n"
	twoJobs = "2 1\n0 11\n0 12\nReldue\n"
)

// ruleCases each want a part of the error, or else of the layout, the JSON and the notices.
var ruleCases = []struct {
	reader        instance.Reader
	content, want string
}{
	{content: cicirello, want: "cicirello [[11],[12]],setups:[[[0,3],[4,0]]],initial:[[1,2]],due:[20,15],weight:[0,3]}$"},
	{content: strings.Replace(cicirello, "0\t1\t3\n", "", 1), want: "line 19: the setups end without that from 0 to 1"},
	{content: strings.Replace(cicirello, "0\t1\t3", "1\t0\t3", 1), want: "line 20: the setup from 1 to 0 is given twice"},
	{content: strings.Replace(cicirello, "0\t1\t3", "0\t2\t3", 1), want: "line 19: a setup is a line of a job from -1 to 1"},
	{content: strings.Replace(cicirello, "0\t1\t3", "0\t1", 1), want: "line 19: a setup is a line"},
	{content: strings.Replace(cicirello, "\n12\n", "\n", 1), want: `line 9: the processing times: "Weights" is not a number (job 2)`},
	{content: strings.Split(cicirello, "End Problem")[0], want: "line 20: the file ends before End Problem Specification"},

	{content: orlibWT, want: "holds 2 instances; choose one with -instance"},
	{instance.Reader{Instance: "2"}, orlibWT, "orlib-wt [[56],[25],[76],[35],[28]],due:[110,120,130,140,150],weight:[2,3,4,5,6]}$"},
	{instance.Reader{Instance: "3"}, orlibWT, `there is no instance "3"`},
	{instance.Reader{Format: "orlib-wt"}, "500 0.5\n20 30\n1 2\n", "[[500],[0.5]],due:[1,2],weight:[20,30]}$"},
	{instance.Reader{Format: "orlib-wt"}, orlibWT + "1\n", "the number of jobs is unclear: 31 numbers"},

	{content: vallada, want: "vallada [[11,12],[21,22],[31,32]],due:[50,60,0]}$"},
	{content: "2\n2\n50 0\n11 12\n21 22\n", want: "vallada [[11,12],[21,22]],due:[50,0]}$"},
	{content: "2\n2\n11 12\n21 22\n31 32\n", want: "f: line 5: "}, // a job too many
	{content: "3 2\n11 21 31\n12 22 32\n13 23 33\n", want: `line 4: found "13" after all the times`},
	{content: strings.TrimSuffix(vallada, "31\t32\t\n"), want: "line 5: the file ends after 2 of the 3 rows"},

	{content: tsptw, want: "tsptw [[0],[0]],setups:[[[0,4],[6,0]]],initial:[[1.5,2]],release:[7,8],deadline:[20,30],available:[1],final:[[3,5]]}$"},
	{content: strings.Replace(tsptw, "99", "34", 1), want: "a tour keeps it if its makespan is at most 34"},
	{content: strings.Replace(tsptw, "8 30\n", "", 1), want: "line 6: the file ends after 2 of the 3 rows of the time windows"},

	{content: sop, want: "sop [[0],[0]],setups:[[[0,0],[4,0]]],initial:[[1,2]],precedences:[[2,1]],final:[[3,5]]}$"},
	{content: strings.Replace(sop, "\n4\n", "\n", 1), want: "precedences:[[2,1]],final:[[3,5]]}$"},
	{content: strings.Replace(sop, "-1 4", "-1 -1", 1), want: "line 8: the precedences form a cycle: 1 before 2 before 1"},
	{content: strings.Replace(sop, "0 5", "0 -1", 1), want: "line 11: this row puts a node before the first or after the last"},
	{content: strings.Replace(sop, "SOP", "ATSP", 1), want: `line 2: TYPE is "ATSP"`},

	{content: twoJobs + "4 5 -1 2\n-1 -1 0 -1\nLB 3\n", want: "release:[4,0],due:[5,null],weight:[2,1]}$"},
	{content: twoJobs + "0 1e10 3 2\n0 6 3 1\n", want: "[12]],weight:[2,1]}the due dates were ignored: Reldue: the date \"1e10\" is too large: " +
		"the limit is 1000000000 (job 1)\nthe weights for earliness were ignored"},
	{content: twoJobs + "0 5 0 1\n1e10 5 0 1\n", want: `line 6: Reldue: the time "1e10" is too large`},
	{instance.Reader{Ignore: []string{"reldue"}}, twoJobs + "4 5 -1 2\n0 6 0 1\n", "[[11],[12]]}$"},
	{content: steel, want: "due:[1,2,3]}DueDates names no unit"},
	{content: strings.Replace(steel, "[1, 2, 3]", `["May", 2, 3]`, 1), want: "]]]}the due dates were ignored"},

	{content: threeJobs(`"release": [0, -1, 0]`), want: `f: line 2: release: the time "-1" is negative (job "B")`},
	{content: threeJobs("\"weight\": [0,\n1,\n-2\n]"), want: `line 4: weight: the weight "-2" is negative (job "C")`},
	{content: threeJobs(`"due": [1, 2]`), want: "line 2: due: a list has 2 entries instead of 3, one for each job"},
	{content: threeJobs(`"due": [1, "May", 2]`), want: `"May" is not a number (job "B")`},
	{content: threeJobs(`"precedences": [[1, 2], [2, 3], [3, 2]]`), want: "line 2: the precedences form a cycle: B before C before B"},
	{content: threeJobs(`"precedences": [[0, 1]]`), want: `line 2: precedences: there is no job "0": the jobs are numbered 1 to 3`},
	{content: threeJobs(`"precedences": [[1, 2, 3]]`), want: "this list has 3"},
	{content: threeJobs(`"precedences": [1, 2]`), want: "each is a pair of jobs"},
	{content: threeJobs(`"frozen": ["D"]`), want: `frozen: no job has the name "D"`},
	{content: threeJobs(`"frozen": [2, "B"]`), want: "line 2: job B is frozen twice"},
	{content: threeJobs(`"breaks": [[], [[5, 4.5]]]`), want: `line 2: breaks: the break from 5 to 4.5 ends before it starts (machine "Oven")`},
	{content: threeJobs(`"breaks": [[1, 2], [3, 4]]`), want: `a list of pairs [from, to] (machine "Saw")`},
	{content: threeJobs(`"breaks": [[], [[4, 5]]], "flow": "no-wait"`), want: "line 2: a no-wait shop cannot have breaks"},
	{content: threeJobs(`"flow": "nowait"`), want: `line 2: the flow "nowait" is none of`},
	{content: threeJobs(`"final": [[0, 0, 0], [0, null, 0]]`), want: `"null" is not a number (job "B" on machine "Oven")`},
	{content: threeJobs(`"setup_needs_job": [true, "yes"]`), want: `"yes" is neither true nor false (machine "Oven")`},
	{content: threeJobs(`"due_dates": [1, 2, 3]`), want: `line 2: the key "due_dates" is unknown; the keys for rules are release, due,`},
	{content: threeJobs(`"finish": [1, 2, 3]`), want: `the key "finish" is unknown`},
	{content: threeJobs(`"comment": "for May"`), want: "ignored: comment"},
	{content: strings.Replace(threeJobs(""), "[1, 4]", "[null, null]", 1), want: `processing: job "B" visits no machine`},
	{content: strings.Replace(threeJobs(""), "0, 2]", "0, -2]", 1), want: `negative (from job "B" to job "C" on machine "Saw")`},
	{content: `{"version": 2, "processing": [[1], [2]], "setups": [[[null, 0], [0, null]]]}`, want: "json [[1],[2]]}$"},
	{content: `{"version": 2, "processing": [[1], [2]], "initial": [[null, 0]]}`, want: "[2]],initial:[[null,0]]}$"},
	{content: `{"version": 1, "processing": [[1]], "deadline": [0]}`, want: `[[1]]}"deadline" was ignored: it needs "version": 2`},
	{content: `{"version": 1, "processing": [[1]], "frozen": [1]}`, want: `line 1: the key "frozen" needs "version": 2`},
	{content: `{"version": 1, "processing": [[1, null]]}`, want: `line 1: processing: null needs "version": 2`},
	{instance.Reader{Ignore: []string{"frozen"}}, `{"version": 2, "processing": [[1]], "frozen": [7]}`, "[[1]]}$"},

	{instance.Reader{Flow: instance.Blocking, SetupNeedsJob: true}, vallada, "flow:blocking,setup_needs_job:[true,true]}$"},
	{instance.Reader{Flow: instance.Buffered}, threeJobs(`"flow": "blocking"`), "[5,0,0]]}$"},
	{instance.Reader{Flow: instance.NoWait}, threeJobs(`"breaks": [[], [[4, 5]]]`), "f: a no-wait shop cannot have breaks"},
	{instance.Reader{Flow: "fast"}, vallada, `the flow "fast"`},
	{instance.Reader{HardDueDates: true}, threeJobs(`"due": [1, null, 9], "deadline": [2, null, 8]`), "due:[1,null,9],deadline:[1,null,8]}$"},
	{instance.Reader{HardDueDates: true}, ruiz, "f: -due-dates hard needs due dates"},

	{content: "job,M,Release,Deadline,Weight\nA,1,2,3,0.5\nB,2,,-,\n", want: `release:[2,0],due:[3,null],weight:[0.5,1]}"Release" was read as release dates`},
	{content: "job,M,Deadline,Due\nA,1,9,3\n", want: "due:[3]}\"Due\" was read as due dates, in the unit of the times from the start of the plan\nignored: \"Deadline\""},
	{content: "job,M (min),Due (h)\nA,1,2\nB,1,30 s\n", want: `[[1],[1]],due:[120,0.5]}"Due (h)" was read as due dates, in minutes`},
	{content: "job,M,Due (h)\nA,1,2\n", want: `[[1]]}ignored: "Due (h)", which was not read as due dates`},
	{content: "job,M,Due\nA,1,2027-03-01\n", want: `[[1]]}ignored: "Due", which was not read as due dates`},
	{content: "job,M (min),Due\nA,1,14:00\n", want: "calendar dates and times of day are not read"},
	{content: "job,M,Weight (kg),Priority,Due week\nA,1,2,3,4\n", want: `[[1]]}ignored: "Weight (kg)", "Priority", "Due week"`},
	{content: "job,M,Release\nA,1,0\nB,1,May\n", want: `f: line 3: column C: "May" is no time since the start of the plan`},
	{content: "job,M,Release,Ready time\nA,1,2,3\n", want: "a second column of release dates"},
	{content: "job,x,y,z,Release\nA,1,2,3,6\nB,4,5,6,15\nC,7,8,9,24\n", want: "release:[6,15,24]"},
	{content: clean + "\njob,due,release\nC,70,1\nA,50,2\n", want: "release:[2,0,1],due:[50,null,70]}"},
	{content: clean + "\nRelease dates\njob,release\nA,2\nB,3\n", want: "release:[2,3,0]}"},
	{content: clean + "\nRelease dates\njob,when\nA,2\nB,3\n", want: `"Release dates" would change the makespan`},
	{content: clean + "\njob,due\nA,50\nD,70\n", want: `not read as due dates: column A: "D" is no job`},
	{content: clean + "\nmachine,ready time\nSaw,5\nOven,7\n", want: `column A: "Saw" is no job`},
}

func TestRulesAreReadOrRefused(t *testing.T) {
	for _, c := range ruleCases {
		for _, content := range []string{c.content, strings.ReplaceAll(c.content, "\n", "\r\n")} {
			in, notices, err := read(c.reader, content)
			got := fmt.Sprint(err)
			if err == nil {
				got = in.Layout() + " " + unnamed(in) + notices + "$"
			}
			if !strings.Contains(got, c.want) {
				t.Errorf("%q:\n got %s\nwant %s", content, got, c.want)
				break
			}
		}
	}
}
