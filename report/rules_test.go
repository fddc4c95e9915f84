package report

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// enumerated reports the optimum, or an infeasible shop with the file's order as the nearest.
func enumerated(shop *instance.Instance, objective instance.Objective) *Report {
	levels := must(shop.Levels(objective))
	sequence, values := shoptest.Best(shop, levels)
	result := flowshop.Result{Status: search.Optimal, Sequence: sequence, Threads: 1}
	if sequence == nil {
		result.Status, values = search.Infeasible, make([]int64, len(levels))
		for job := range shop.Jobs() {
			result.Nearest = append(result.Nearest, job)
		}
	} else {
		_, least := shoptest.Best(shop, must(shop.Levels("")))
		result.Makespan, result.Bound = must(shop.Makespan(sequence)), least[0]
	}
	for k, level := range levels {
		result.Levels = append(result.Levels, flowshop.Level{Level: level, Value: values[k], Bound: values[k]})
	}
	return must(New(shop, result))
}

// ruledJoinery has a skip, blocking, a break within Door's sawing, and a cleaning that ends last.
func ruledJoinery(change func(*instance.Rules)) *instance.Instance {
	shop := must(instance.Read(strings.NewReader(`{"version": 1, "unit": "hours", "jobs": ["Door", "Frame", "Sill"], "machines": ["Saw", "Oven"],
		"processing": [[4.5, 2], [1, 9], [2, 1]], "setups": [[[0, 1, 1], [1, 0, 1], [1, 1, 0]], [[0, 2, 2], [2, 0, 2], [2, 2, 0]]]}`)))
	shop.Skip(2, 1)
	rules := instance.Rules{
		Flow: instance.Blocking, Frozen: []int{1}, Precedences: []instance.Precedence{{Before: 0, After: 2}},
		Due: []int64{125, instance.NoDate, 200}, Weight: []int64{15, 10, 10}, WeightDecimals: 1,
		Breaks: [][]instance.Break{{{From: 30, To: 40}}, nil}, Final: [][]int64{{0, 0, 0}, {30, 0, 0}},
	}
	change(&rules)
	if err := shop.SetRules(rules); err != nil {
		panic(err)
	}
	return shop
}

func ruled() *Report { return enumerated(ruledJoinery(func(*instance.Rules) {}), "tardiness,makespan") }

func TestResultUnderRules(t *testing.T) {
	r := ruled()
	for _, c := range []struct {
		write func(io.Writer) error
		want  string
	}{
		{r.WriteText, `Status:      optimal (proven: no order that keeps the rules does better)
Objective:   tardiness,makespan (to minimise the weighted time past the due dates, then among equals the time until all is finished)
Value:       2.25 (the weighted time past the due dates)
Bound:       2.25 (no order that keeps the rules does better)
Gap:         0.00% (in the first priority)
Value 2:     17 hours (the time until all is finished)
Bound 2:     17 hours (no order that is as good in the earlier priorities does better)
Makespan:    17 hours (when the last job or cleaning is finished)
Late jobs:   1 (of 3, by 1.5 hours at most)
Saving:      not comparable (the order in the file breaks 1 rule)
Search:      0 nodes in 0.00 s on 1 thread
Sequence:    Frame Door Sill
`},
		{r.WriteCSV, `position,job,machine,setup_start,setup_end,start,end,setup,processing,critical,family,machine_work,machine_setup,machine_idle,leaves,cleaning_start,cleaning_end,due,tardiness
1,Frame,Saw,0,0,0,1,0,1,,,7.5,2,7.5,1,,,,
1,Frame,Oven,0,0,1,10,0,9,,,11,5,1,10,,,,
2,Door,Saw,1,2,2,7.5,1,4.5,,,7.5,2,7.5,12,,,12.5,1.5
2,Door,Oven,10,12,12,14,2,2,,,11,5,1,14,14,17,12.5,1.5
3,Sill,Saw,12,13,13,15,1,2,,,7.5,2,7.5,15,,,20,0
`},
		{r.WriteJSON, `{"version":1,"status":"optimal","objective":"tardiness,makespan","makespan":17,"lower_bound":17,"gap":0,"unit":"hours","sequence":[2,1,3],` +
			`"nodes":0,"seconds":0,"threads":1,"value":2.25,"bound":2.25,` +
			`"levels":[{"objective":"tardiness","value":2.25,"bound":2.25},{"objective":"makespan","value":17,"bound":17}],` +
			`"measures":{"completion":46,"makespan":17,"max-tardiness":1.5,"setup":7,"tardiness":2.25,"tardy-jobs":1.5},"flow":"blocking","notices":[],"jobs":[
{"job":"Frame","completion":10},
{"job":"Door","completion":14,"due":12.5,"tardiness":1.5},
{"job":"Sill","completion":15,"due":20,"tardiness":0}],"cleanings":[
{"job":"Door","machine":"Oven","start":14,"end":17}],"schedule":[
{"job":"Frame","machine":"Saw","setup_start":0,"setup_end":0,"start":0,"end":1,"leaves":1},
{"job":"Frame","machine":"Oven","setup_start":0,"setup_end":0,"start":1,"end":10,"leaves":10},
{"job":"Door","machine":"Saw","setup_start":1,"setup_end":2,"start":2,"end":7.5,"leaves":12},
{"job":"Door","machine":"Oven","setup_start":10,"setup_end":12,"start":12,"end":14,"leaves":14},
{"job":"Sill","machine":"Saw","setup_start":12,"setup_end":13,"start":13,"end":15,"leaves":15}]}
`},
	} {
		if got := written(c.write); got != c.want {
			t.Errorf("got %s", got)
		}
	}
}

func TestResultOfAnotherShopIsRefused(t *testing.T) {
	other := ruledJoinery(func(rules *instance.Rules) { rules.Due[0]++ })
	if _, err := New(other, ruled().result); err == nil || !strings.Contains(err.Error(), "another value of tardiness") {
		t.Error(err)
	}
}

func TestSavingIsInTheFirstPriorityThatDiffers(t *testing.T) {
	shop := must(instance.Read(strings.NewReader("job,M\nLong,9\nShort,1\n")))
	for objective, want := range map[instance.Objective]string{
		"makespan,completion": "8 (42.11% less than the 19 of the order in the file, in completion)",
		"0.1*completion":      "0.8 (42.11% less than the 1.9 of the order in the file, in 0.1*completion)",
		"setup":               "none (the order in the file comes to 0, in setup)",
	} {
		if got := written(enumerated(shop, objective).WriteText); !strings.Contains(got, "Saving:      "+want) {
			t.Error(got)
		}
	}
}

func TestNearestOrderNamesWhatItBreaks(t *testing.T) {
	shop := ruledJoinery(func(rules *instance.Rules) { rules.Deadline = []int64{instance.NoDate, 100, instance.NoDate} })
	shop.Forbid(shop.Dummy(), 2, 0)
	shop.Forbid(0, 1, 1)
	nearest := []int{2, 0, 1}
	r := must(New(shop, flowshop.Result{Status: search.TimeLimit, Nearest: nearest}))
	for _, write := range []func(io.Writer) error{r.WriteText, r.WriteJSON, r.WriteHTML, r.WriteSVG} {
		for _, want := range []string{
			"job Frame is frozen at position 1, where job Sill stands", "job Door must come before job Sill", "machine Saw may not start with job Sill",
			"machine Oven may not change from job Door to job Frame", "job Frame misses its deadline of 10 hours by 9.5 hours", "earest",
		} {
			if got := written(write); !strings.Contains(got, want) {
				t.Errorf("no %q in %s", want, got)
			}
		}
	}
	if got := written(r.WriteText); !strings.Contains(got, "time limit (no feasible order yet") || strings.Contains(got, "Sequence") {
		t.Error(got)
	}
	if _, err := New(shop, flowshop.Result{Sequence: nearest}); err == nil {
		t.Error("an order that breaks rules passes for a schedule")
	}
}

func TestCheckFindsFaultsUnderRules(t *testing.T) {
	r := ruled()
	for _, c := range []struct {
		write          func(io.Writer) error
		old, new, want string
	}{
		{r.WriteJSON, "[2,1,3]", "[2,3,1]", "breaks 1 rule: job Door must come before job Sill"},
		{r.WriteJSON, `"value":2.25`, `"value":2.2`, "the value of tardiness is given as 2.2, but should be 2.25"},
		{r.WriteJSON, `"bound":2.25`, `"bound":2.26`, "above its value"},
		{r.WriteJSON, `"value":17`, `"value":16`, "the value of makespan"},
		{r.WriteJSON, `"bound":17`, `"bound":16`, "the status is optimal, but the bound 16 on makespan"},
		{r.WriteJSON, `"tardiness,makespan"`, `"tardiness"`, "has 2 levels"},
		{r.WriteJSON, `"objective":"makespan"`, `"objective":"setup"`, "stands where the objective has makespan"},
		{r.WriteJSON, `"tardiness,makespan"`, `"speed"`, `"speed" is none of`},
		{r.WriteJSON, `"lower_bound":17`, `"lower_bound":18`, "above the makespan"},
		{r.WriteJSON, `"setup":7`, `"setup":4`, "the measure setup"},
		{r.WriteJSON, `"completion":14`, `"completion":12`, "job Door: completion"},
		{r.WriteJSON, `"completion":10`, `"due":10`, "job Frame: due is given as 10, but there is none"},
		{r.WriteJSON, `"leaves":12`, `"leaves":7.5`, "job Door on machine Saw: leaves"},
		{r.WriteJSON, `"end":17`, `"end":16`, "the cleaning after job Door on machine Oven: end"},
		{r.WriteJSON, `"blocking"`, `"no-wait"`, "-flow sets it"},
		{r.WriteText, "Value:       2.25", "Value: 2", "the value of tardiness"},
		{r.WriteText, "Bound 2:     17", "Bound 2: 1", "the bound 1 on makespan"},
		{r.WriteCSV, ",12,,,", ",11,,,", "leaves is given as 11"},
		{r.WriteCSV, "14,14,17", "14,,", "0 cleanings instead of 1"},
		{r.WriteCSV, "12.5,1.5", "12.5,0", "job Door: tardiness"},
		{r.WriteCSV, "12.5,1.5", "12.5,soon", `row 4: tardiness is "soon"`},
	} {
		_, err := Check(r.shop, strings.NewReader(strings.Replace(written(c.write), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s as %s: got %v, want %s", c.old, c.new, err, c.want)
		}
	}
}

func TestMeasuresPastWholeNumbers(t *testing.T) {
	shop := must(instance.New(1, 1))
	shop.Processing(0)[0] = 1 << 40
	if err := shop.SetRules(instance.Rules{Weight: []int64{1 << 40}}); err != nil {
		t.Fatal(err)
	}
	if got := enumerated(shop, "").measures()["completion"]; got != 1<<80 {
		t.Error(got)
	}
}

func TestEveryOutputUnderRandomRules(t *testing.T) {
	infeasible := 0
	for seed := range uint64(300) {
		shop, objective := shoptest.WithRules(seed, 5)
		r := enumerated(shop, objective)
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			formats := []func(io.Writer) error{r.WriteText, r.WriteJSON, r.WriteCSV}
			if seed%15 == 0 {
				formats = append(formats, r.WriteWorkbook)
				if page := written(r.WriteHTML); strings.Contains(page, `id="broken"`) == r.scheduled() || strings.Contains(page, "ZgotmplZ") {
					t.Error(page)
				}
			}
			checkChart(t, r)
			if !r.scheduled() {
				infeasible++
				checkInfeasible(t, r, formats)
				return
			}
			checkTotals(t, r)
			for _, write := range formats {
				values, err := Verify(shop, objective, strings.NewReader(written(write)))
				for _, level := range r.result.Levels {
					if !slices.Contains(values, Value{level.Name, level.InFileUnits(level.Value)}) {
						t.Errorf("%+v: got %v, %v", level, values, err)
					}
				}
			}
		})
	}
	if infeasible < 10 || infeasible > 150 {
		t.Errorf("%d shops are infeasible", infeasible)
	}
}

func checkInfeasible(t *testing.T, r *Report, formats []func(io.Writer) error) {
	var got map[string]any
	if err := json.Unmarshal([]byte(written(r.WriteJSON)), &got); err != nil || got["status"] != "infeasible" {
		t.Error(got, err)
	}
	for _, key := range []string{"makespan", "gap", "sequence", "value", "measures", "jobs", "schedule"} {
		if value, present := got[key]; value != nil || !present {
			t.Errorf("%s is %v", key, value)
		}
	}
	for k, write := range formats {
		if _, err := Check(r.shop, strings.NewReader(written(write))); err == nil {
			t.Errorf("format %d passes the check", k)
		}
		if start, err := ReadSequence(r.shop, strings.NewReader(written(write))); k < 2 && !slices.Equal(start, r.result.Nearest) {
			t.Errorf("format %d starts from %v: %v", k, start, err)
		}
	}
}

// checkTotals holds the CSV against the evaluator's whole numbers.
func checkTotals(t *testing.T, r *Report) {
	rows, evaluation := must(csv.NewReader(strings.NewReader(written(r.WriteCSV))).ReadAll()), must(r.shop.Evaluate(r.result.Sequence))
	setups, critical := map[string]int64{}, false
	for _, row := range rows[1:] {
		whole := func(column int) int64 { return must(strconv.ParseInt(row[column], 10, 64)) }
		if setups[row[2]], critical = whole(12), critical || row[9] == "yes"; whole(11)+whole(12)+whole(13) != r.result.Makespan {
			t.Errorf("%v does not add up to %d", row, r.result.Makespan)
		}
	}
	left := evaluation.Measures[instance.SetupTime]
	for _, time := range setups {
		left -= time
	}
	if left != 0 || critical && pathEnd(r) != r.makespan {
		t.Errorf("%d of the setups is missing, or the critical path falls short: %v", left, rows)
	}
	for m, sum := range r.sums() {
		if want := r.measures()[instance.Measure(m).String()]; math.Abs(sum-want) > 1e-12*want {
			t.Errorf("%v adds up to %v, not %v", instance.Measure(m), sum, want)
		}
	}
}

// checkChart holds that each kind of bar is as long in all as the shop says, and that
// no work overlaps other work or a stop.
func checkChart(t *testing.T, r *Report) {
	want := map[string]float64{"setup": 0, "work": 0, "blocked": 0, "cleaning": 0}
	for _, op := range must(r.shop.Schedule(r.sequence)) {
		want["setup"] += float64(r.shop.Setup(op.Previous, op.Job)[op.Machine])
		want["work"] += float64(r.shop.Processing(op.Job)[op.Machine])
		want["blocked"] += float64(op.Leaves - op.End)
	}
	for _, c := range r.evaluation.Cleanings {
		want["cleaning"] += float64(r.shop.Rules().Final[c.Machine][c.Job])
	}
	type rect struct {
		Class string `xml:"class,attr"`
		X     string `xml:"x,attr"`
		Width string `xml:"width,attr"`
		Y     int    `xml:"y,attr"`
	}
	var chart struct {
		Stops []rect `xml:"svg>rect"`
		Bars  []rect `xml:"svg>g>g>rect"`
	}
	if err := xml.Unmarshal([]byte(written(r.WriteSVG)), &chart); err != nil {
		t.Fatal(err)
	}
	time := func(share string) float64 {
		return must(strconv.ParseFloat(strings.TrimSuffix(share, "%"), 64)) / 100 * r.makespan
	}
	lanes, slack := map[int][]stretch{}, 1e-5*r.makespan
	for _, bar := range slices.Concat(chart.Stops, chart.Bars) {
		want[bar.Class] -= time(bar.Width)
		drawn, lane := stretch{time(bar.X), time(bar.X) + time(bar.Width)}, (bar.Y-axisHeight)/laneHeight
		if bar.Class == "blocked" { // a job may block a machine during its break
			continue
		}
		if drawn.to > r.makespan+slack || slices.ContainsFunc(lanes[lane], func(other stretch) bool {
			return min(other.to, drawn.to)-max(other.from, drawn.from) > slack
		}) {
			t.Errorf("the %s at %v overlaps one of %v, or the end", bar.Class, drawn, lanes[lane])
		}
		lanes[lane] = append(lanes[lane], drawn)
	}
	for class, left := range want {
		if class != "stop" && math.Abs(left) > slack {
			t.Errorf("the chart lacks %v of %s", left, class)
		}
	}
}

// Thirds get a tick of their own, and the other times are rounded up.
func TestFractionsUnderAnObjectivePassTheCheck(t *testing.T) {
	for time, want := range map[string]string{"0.3333333333333333": "Value:       1.666667 ", "0.12345678912": "Value:       1.246914 "} {
		shop := must(instance.Read(strings.NewReader("job,M\nLong,1\nShort," + time + "\n")))
		r := must(New(shop, enumerated(shop.RoundedFor("completion"), "completion").result))
		if got := written(r.WriteText); !strings.Contains(got, want) {
			t.Error(got)
		}
		for _, write := range []func(io.Writer) error{r.WriteText, r.WriteJSON} {
			if _, err := Check(shop, strings.NewReader(written(write))); err != nil {
				t.Error(err)
			}
		}
		if _, err := Verify(shop, "completion", strings.NewReader(written(r.WriteWorkbook))); err != nil {
			t.Error(err)
		}
	}
}
