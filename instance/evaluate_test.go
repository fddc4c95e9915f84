package instance_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

// threeJobs returns a shop in JSON with the given keys added, from line 2 on.
func threeJobs(keys string) string {
	return `{"version": 2, "jobs": ["A", "B", "C"], "machines": ["Saw", "Oven"], "processing": [[3, 2], [1, 4], [2, 2]], ` +
		`"initial": [[1, 0, 0], [5, 0, 0]], "setups": [[[0, 1, 0], [0, 0, 2], [0, 0, 0]], [[0, 2, 0], [0, 0, 1], [0, 0, 0]]]` +
		strings.TrimSuffix(",\n"+keys, ",\n") + "}"
}

func shopOf(content string) *instance.Instance {
	return must(instance.Read(strings.NewReader(content)))
}

func TestEachRuleTimesAsWorkedOutByHand(t *testing.T) {
	const cleanings = `"final": [[0, 0, 9], [0, 0, 1]]`
	// The starts on the saw, the completions, the makespan and the setup time, for A, B, C.
	for content, want := range map[string]string{
		threeJobs(""):                                                   "[1 5 8] [7 13 16] 16 12",
		threeJobs(`"release": [0, 10, null]`):                           "[1 10 13] [7 15 18] 18 12",
		threeJobs(`"available": [0, 3]`):                                "[1 5 8] [10 16 19] 19 12",
		threeJobs(`"breaks": [[], [[15, 16], [6, 8], [7, 9]]]`):         "[1 5 8] [10 17 20] 20 12",
		threeJobs(`"breaks": [[[1, 2], [11, 30]], null]`):               "[2 6 9] [7 13 16] 16 12", // C ends as the break starts
		threeJobs(cleanings):                                            "[1 5 8] [7 13 16] 19 22",
		threeJobs(cleanings + `, "breaks": [[[11, 30]], []]`):           "[1 5 8] [7 13 16] 38 22",
		threeJobs(cleanings + `, "flow": "blocking"`):                   "[1 6 11] [7 13 16] 23 22",
		threeJobs(`"flow": "no-wait"`):                                  "[2 8 12] [7 13 16] 16 12",
		threeJobs(`"setup_needs_job": [false, true]`):                   "[1 5 8] [11 17 20] 20 12",
		threeJobs(`"setup_needs_job": true, "flow": "no-wait"`):         "[1 10 15] [11 17 20] 20 12",
		threeJobs(`"setup_needs_job": true, "release": [2, 0, 0]`):      "[3 7 10] [13 19 22] 22 12",
		strings.Replace(threeJobs(""), "[1, 4]", "[1, null]", 1):        "[1 5 8] [7 6 12] 12 9",
		strings.Replace(threeJobs(cleanings), "[2, 2]", "[null, 2]", 1): "[1 5] [7 13 16] 17 11",
	} {
		in, order := shopOf(content), []int{0, 1, 2}
		var starts []int64
		for _, op := range must(in.Schedule(order)) {
			if op.Machine == 0 {
				starts = append(starts, op.Start)
			}
		}
		e := must(in.Evaluate(order))
		if got := fmt.Sprint(starts, e.Completions, e.Measures[instance.Makespan], e.Measures[instance.SetupTime]); got != want || e.Violations != nil {
			t.Errorf("%s\ngot %s %v, want %s", content, got, e.Violations, want)
		}
	}
}

func TestEachBrokenRuleIsReportedOnce(t *testing.T) {
	in := shopOf(threeJobs(`"deadline": [7, 12, null], "precedences": [[3, 1], ["C", "A"], [1, 2]], "frozen": [1, 3]`))
	in.Forbid(1, 2, 0)
	want := []instance.Violation{
		{Rule: instance.FrozenRule, Job: 2, Other: 1}, {Rule: instance.PrecedenceRule, Job: 0, Other: 2},
		{Rule: instance.DeadlineRule, Job: 1, By: 1}, {Rule: instance.ChangeoverRule, Job: 2, Other: 1, Machine: 0},
	}
	if got := must(in.Evaluate([]int{0, 1, 2})).Violations; !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

// values returns each level's value for the jobs in the file's order.
func values(in *instance.Instance, objective instance.Objective) (values []float64) {
	order := make([]int, in.Jobs())
	for job := range order {
		order[job] = job
	}
	for _, level := range must(in.Levels(objective)) {
		values = append(values, level.InFileUnits(level.Value(must(in.Evaluate(order)).Measures)))
	}
	return values
}

func TestLevelsValueASchedule(t *testing.T) {
	in := shopOf(threeJobs(`"due": [5, null, 10.5], "weight": [2, 1, 0.5]`)) // they end at 7, 13 and 16
	for objective, want := range map[instance.Objective][]float64{
		"":                                       {16},
		"tardiness,tardy-jobs,max-tardiness":     {6.75, 2.5, 5.5},
		"completion, Setup":                      {35, 12},
		"tardiness+2*setup":                      {30.75},
		"tardy-jobs*0.1+makespan+.5*makespan":    {24.25},
		"0*completion,0.000001*tardy-jobs+setup": {0, 12.0000025},
	} {
		if got := values(in, objective); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", objective, got, want)
		}
	}
}

func TestLevelsRefuse(t *testing.T) {
	heavy := shopOf(`{"version": 2, "processing": [[1e9]], "weight": [1e9], "due": [1e9]}`)
	for _, c := range []struct {
		in              *instance.Instance
		objective, want string
	}{
		{shopOf(threeJobs(`"due": [null, null, null]`)), "makespan,tardy-jobs", "needs due dates"},
		{heavy, "completion", "not exact"}, {heavy, "999999999*makespan", "not exact"},
		{heavy, "lateness", `"lateness" is none of`}, {heavy, "setup,", `"" is none of`}, {heavy, "-1*setup", `the factor "-1"`},
		{heavy, ".*setup", `the factor "."`}, {heavy, strings.Repeat("setup,", 6) + "setup", "7 priorities"},
	} {
		if _, err := c.in.Levels(instance.Objective(c.objective)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.objective, err, c.want)
		}
	}
	if got := values(heavy, "tardiness"); got[0] != 0 {
		t.Errorf("a job that cannot be late has the tardiness %v", got)
	}
}

func TestSetRulesRefusesWhatIsMalformed(t *testing.T) {
	for want, rules := range map[string]instance.Rules{
		"due date: 1 values for 3 jobs":            {Due: []int64{1}},
		"job B: invalid release date -1":           {Release: []int64{0, -1, 0}},
		"job C: invalid weight":                    {Weight: []int64{0, 0, math.MaxInt64}},
		"weights have 7 decimals":                  {WeightDecimals: 7},
		"there is no job 4":                        {Precedences: []instance.Precedence{{Before: 0, After: 3}}},
		"cycle: B before B":                        {Precedences: []instance.Precedence{{Before: 0, After: 1}, {Before: 1, After: 1}}},
		"job A is frozen twice":                    {Frozen: []int{0, 1, 0}},
		"machine Oven: the break from 5 to 4 ends": {Breaks: [][]instance.Break{nil, {{From: 5, To: 4}}}},
		"machine Saw: its final cleanings":         {Final: make([][]int64, 2)},
		"machine Saw: it cannot be available":      {Available: []int64{-1, 0}},
		"a no-wait shop cannot have breaks":        {Flow: instance.NoWait, Breaks: [][]instance.Break{nil, {{From: 4, To: 5}}}},
		`the flow "fast"`:                          {Flow: "fast"},
	} {
		in := shopOf(threeJobs(`"flow": "blocking"`))
		if err := in.SetRules(rules); err == nil || !strings.Contains(err.Error(), want) || in.Rules().Flow != instance.Blocking {
			t.Errorf("got %v and %v, want %s", err, in, want)
		}
	}
}

func TestRulesThatBindNothingLeaveAShopPlain(t *testing.T) {
	idle := `"release": [0, 0, 0], "deadline": [null, null, null], "weight": [1, 1, 1], "precedences": [], "frozen": [], "available": [0, null], ` +
		`"breaks": [[[2.5, 2.5]], []], "final": [[0, 0, 0], null], "flow": "buffered", "setup_needs_job": false`
	if in := shopOf(threeJobs(idle)); !in.Plain() || written(in.WriteJSON) != written(shopOf(threeJobs("")).WriteJSON) ||
		!strings.HasPrefix(written(in.WriteJSON), `{"version": 1`) {
		t.Errorf("%v is written as %s", in, written(in.WriteJSON))
	}
	if !shopOf(threeJobs(`"due": [1, 2, 3], "weight": [0, 2, 3]`)).Plain() {
		t.Error("due dates and weights end a shop's being plain")
	}
}
