package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func written(write func(io.Writer) error) string {
	var out strings.Builder
	if err := write(&out); err != nil {
		panic(err)
	}
	return out.String()
}

func joinery() *Report {
	shop := must(instance.Read(strings.NewReader("Times (h)\njob,Saw,Oven\nDoor,4.5,2\nFrame,1,3\n\n,Door,Frame\nstart,0,0.5\nDoor,,4\nFrame,2,\n")))
	return must(New(shop, flowshop.Result{
		Status: search.TimeLimit, Sequence: []int{1, 0}, Makespan: 100, Bound: 75, Nodes: 12, Elapsed: 1500 * time.Millisecond, Threads: 2,
	}))
}

// awkwardNames would be markup, formulas or separators if they did not stay text.
var awkwardNames = []string{"<b>bold</b>", "=1+1", `say "hi", 'you'`, "门 框", "</script><script>hacked=1</script>", "'@x", "باب & نافذة", "-2 _x0041_"}

// inOrder reports the jobs in the file's order, with half the makespan as bound.
func inOrder(shop *instance.Instance) *Report {
	order := make([]int, shop.Jobs())
	for job := range order {
		order[job] = job
	}
	makespan := must(shop.Makespan(order))
	r := must(New(shop, flowshop.Result{Status: search.TimeLimit, Sequence: order, Makespan: makespan, Bound: makespan / 2, Threads: 1}))
	r.History = []search.Progress{{Value: float64(2 * makespan), Bound: 1}, {Value: float64(makespan), Bound: float64(makespan / 2), Elapsed: time.Second}}
	return r
}

func awkward() *Report {
	var processing, setups [][]float64
	for job := range awkwardNames {
		processing, setups = append(processing, []float64{3 + float64(job)/3, 4}), append(setups, slices.Repeat([]float64{1}, len(awkwardNames)))
	}
	file := must(json.Marshal(map[string]any{
		"version": 1, "jobs": awkwardNames, "families": awkwardNames, "machines": awkwardNames[:2], "unit": "<i>",
		"processing": processing, "setups": [][][]float64{setups, setups},
	}))
	r := inOrder(must(instance.Read(bytes.NewReader(file))))
	r.Title, r.Notices = awkwardNames[4], awkwardNames
	return r
}

func TestJSONVersion1(t *testing.T) {
	r, want := joinery(), strings.ReplaceAll(string(must(os.ReadFile("testdata/version1.json"))), "\r", "")
	const added = `"value":10,"bound":7.5,"measures":{"completion":14.5,"makespan":10,"max-tardiness":0,"setup":5,"tardiness":0,"tardy-jobs":0},"notices":[],"jobs":[
{"job":"Frame","completion":4.5},
{"job":"Door","completion":10}],`
	if got := written(r.WriteJSON); got != strings.Replace(want, `"schedule"`, added+`"schedule"`, 1) {
		t.Errorf("got %s", got)
	}
	if makespan, err := Check(r.shop, strings.NewReader(want)); makespan != 10 || err != nil {
		t.Error(makespan, err)
	}
}

func TestCSV(t *testing.T) {
	want := `position,job,machine,setup_start,setup_end,start,end,setup,processing,critical,family,machine_work,machine_setup,machine_idle
1,Frame,Saw,0,0.5,0.5,1.5,0.5,1,yes,,5.5,2.5,2
1,Frame,Oven,0,0.5,1.5,4.5,0.5,3,no,,5,2.5,2.5
2,Door,Saw,1.5,3.5,3.5,8,2,4.5,yes,,5.5,2.5,2
2,Door,Oven,4.5,6.5,8,10,2,2,yes,,5,2.5,2.5
`
	if got := written(joinery().WriteCSV); got != want {
		t.Errorf("got %s", got)
	}
}

func TestWithoutASchedule(t *testing.T) {
	r := must(New(joinery().shop, flowshop.Result{Status: search.NodeLimit, Bound: 75}))
	if got := written(r.WriteJSON); !strings.Contains(got, `"makespan":null,"lower_bound":7.5,"gap":null`) || !strings.Contains(got, `"schedule":null`) {
		t.Error(got)
	}
	for _, write := range []func(io.Writer) error{r.WriteText, r.WriteHTML, r.WriteSVG} {
		if got := written(write); !strings.Contains(got, "7.5 hours") || strings.Contains(got, "Makespan") {
			t.Error(got)
		}
	}
	if err := errors.Join(r.WriteCSV(io.Discard), r.WriteWorkbook(io.Discard)); err != nil {
		t.Error(err)
	}
}

func TestEveryFormatPassesTheCheck(t *testing.T) {
	for _, r := range []*Report{joinery(), awkward(), inOrder(shoptest.Random(6, 5, 3))} {
		for format, write := range map[string]func(io.Writer) error{"text": r.WriteText, "json": r.WriteJSON, "csv": r.WriteCSV, "xlsx": r.WriteWorkbook} {
			if makespan, err := Check(r.shop, strings.NewReader(written(write))); makespan != r.makespan || err != nil {
				t.Errorf("%v as %s: %v, %v", r.shop, format, makespan, err)
			}
		}
	}
}

// With rounded times, the bound of a proof is up to the tolerance below the true makespan.
func TestRoundedProofsPassTheCheck(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		time := func() float64 { return math.Pow10(i%16-6) * random.Float64() }
		shop := must(instance.Read(strings.NewReader(fmt.Sprintln("1 3\n0", time(), 1, time(), 2, time()))))
		ticks := must(shop.Makespan([]int{0}))
		r := must(New(shop, flowshop.Result{Status: search.Optimal, Sequence: []int{0}, Makespan: ticks, Bound: ticks}))
		if r.bound > r.makespan || r.bound < r.makespan-shop.Tolerance() {
			t.Errorf("the bound is %v for %v", r.bound, r.makespan)
		}
		for _, write := range []func(io.Writer) error{r.WriteText, r.WriteJSON} {
			if _, err := Check(shop, strings.NewReader(written(write))); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestCheckFindsEveryFault(t *testing.T) {
	r := joinery()
	for _, c := range []struct {
		write          func(io.Writer) error
		old, new, want string
	}{
		{r.WriteJSON, "[2,1]", "[2,2]", "job Frame is repeated"},
		{r.WriteJSON, "[2,1]", "[2]", "job Door is missing"},
		{r.WriteJSON, "[2,1]", "[2,3]", "there is no job 3"},
		{r.WriteJSON, "[2,1]", "null", "no sequence"},
		{r.WriteJSON, `"makespan":10`, `"makespan":9.999999`, "the sequence takes 10"},
		{r.WriteJSON, "7.5", "11", "above the makespan"},
		{r.WriteJSON, "time_limit", "optimal", "below the makespan"},
		{r.WriteJSON, `"setup_end":6.5`, `"setup_end":6`, "job Door on machine Oven: setup_end is given as 6, but should be 6.5"},
		{r.WriteJSON, `"Oven"`, `"Kiln"`, "lacks job Frame on machine Oven"},
		{r.WriteJSON, `"version":1`, `"version":2`, "version 2"},
		{r.WriteText, "10 hours", "9 hours", "the sequence takes 10"},
		{r.WriteText, "10 hours", "-10 hours", "the sequence takes 10"},
		{r.WriteText, "10 hours", "10,5 hours", `the makespan "10,5" is not a number`},
		{r.WriteText, "10 hours", "NaN hours", "not a number"},
		{r.WriteText, "7.5 hours", "11 hours", "above the makespan"},
		{r.WriteText, "time limit", "optimal", "below the makespan"},
		{r.WriteText, "Frame", "Sill", `there is no job "Sill"`},
		{r.WriteCSV, "8,10,", "8,9,", "end is given as 9"},
		{r.WriteCSV, "8,10,", "8,NaN,", `row 5: end is "NaN", not a number`},
	} {
		_, err := Check(r.shop, strings.NewReader(strings.Replace(written(c.write), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s as %s: got %v, want %s", c.old, c.new, err, c.want)
		}
	}
}

func TestReadSequence(t *testing.T) {
	named := must(instance.Read(strings.NewReader("job,M\nRed,1\nRed gloss,1\nBlue,1\n")))
	numbered := must(instance.Read(strings.NewReader("job,M\n3,1\n1,1\n2,1\n")))
	for list, shop := range map[string]*instance.Instance{
		"Blue Red gloss Red": named, "\ufeffblue\r\nRED GLOSS\r\nred\r\n": named, `"Blue";"Red gloss";"Red"`: named, "[3, 2, 1]": named,
		"\xff\xfe3\x00 \x002\x00 \x001\x00": named, "2 1 3": numbered,
	} {
		if got, err := ReadSequence(shop, strings.NewReader(list)); !slices.Equal(got, []int{2, 1, 0}) {
			t.Errorf("%q: %v, %v", list, got, err)
		}
	}
}

// pathEnd follows the critical path from the start for as long as it has no pause.
func pathEnd(r *Report) (reached float64) {
	for at, part := range r.criticalPath() {
		op := r.timings[at]
		if part == setupAndWorkOnPath && op.SetupStart == reached {
			reached += op.Setup
		}
		if part != offPath && op.Start == reached {
			reached += op.Processing
		}
	}
	return reached
}

func TestCriticalPathIsAsLongAsTheMakespan(t *testing.T) {
	for seed := range uint64(200) {
		shop := shoptest.Random(seed, 1+int(seed%7), 1+int(seed%5))
		r := must(New(shop, flowshop.Result{Sequence: rand.New(rand.NewPCG(seed, 0)).Perm(shop.Jobs())}))
		if reached := pathEnd(r); reached != r.makespan {
			t.Errorf("seed %d: the path ends at %v of %v", seed, reached, r.makespan)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	r := awkward()
	book := must(excelize.OpenReader(strings.NewReader(written(r.WriteWorkbook))))
	for place, name := range awkwardNames {
		cell := must(excelize.CoordinatesToCellName(2, place+2))
		if got := must(book.GetCellValue("Sequence", cell)); got != name || must(book.GetCellFormula("Sequence", cell)) != "" {
			t.Errorf("the workbook has %q for %q", got, name)
		}
	}
	if got := written(r.WriteCSV); !strings.Contains(got, ",'=1+1,") || strings.Contains(got, ",=") || !strings.HasPrefix(got, "\ufeff") {
		t.Error(got)
	}
	var text strings.Builder
	for svg := xml.NewDecoder(strings.NewReader(written(r.WriteSVG))); ; {
		token, err := svg.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
	for _, name := range awkwardNames {
		if !strings.Contains(text.String(), name+" on =1+1") {
			t.Errorf("the SVG lacks %q", name)
		}
	}
}
