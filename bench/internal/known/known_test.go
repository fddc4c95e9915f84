package known

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
	"github.com/sdstpar/sdstpar/internal/atomicfile"
)

const name = "SDST10_ta001"

func claim(solver, status string, bound, makespan int64) record.Result {
	return record.Result{Instance: name, Solver: solver, Status: status, Bound: bound, Makespan: &makespan}
}

func says(err error, want string) bool {
	if err == nil || want == "" {
		return err == nil && want == ""
	}
	return strings.Contains(err.Error(), want)
}

func TestCheck(t *testing.T) {
	ours, proof := claim(record.Ours, "time_limit", 90, 100), claim(record.Ours, record.Optimal, 100, 100)
	for i, c := range []struct {
		result record.Result
		values Values
		others []record.Result
		want   string
	}{
		{result: proof, values: Values{Published{name: {100, 100}}, Table{name: ours}}, others: []record.Result{proof}},
		{result: record.Result{Instance: name, Solver: "peer", Status: record.Killed}, others: []record.Result{proof}},
		{result: ours, values: Values{Published: Published{name: {110, 105}}}},
		{result: record.Result{Solver: record.Ours, Status: record.Killed}, want: "no schedule"},
		{result: record.Result{Fault: "job 3 is missing"}, want: "job 3 is missing"},
		{result: claim("peer", "time_limit", 101, 100), want: "exceeds its own"},
		{result: claim("peer", record.Optimal, 99, 100), want: "called optimal"},
		{result: proof, values: Values{Published: Published{name: {99, 50}}}, want: "exceeds the makespan 99 of the literature"},
		{result: proof, values: Values{Published: Published{name: {101, 101}}}, want: "below the bound 101 of the literature"},
		{result: ours, values: Values{Table: Table{name: claim("", "", 80, 89)}}, want: "exceeds the makespan 89 of our table"},
		{result: ours, values: Values{Table: Table{name: claim("", "", 101, 110)}}, want: "below the bound 101 of our table"},
		{result: ours, others: []record.Result{claim("peer", "", 0, 89)}, want: "exceeds the makespan 89 of peer"},
		{result: ours, others: []record.Result{claim("peer", "", 101, 200)}, want: "below the bound 101 of peer"},
	} {
		if err := c.values.Check(c.result, c.others); !says(err, c.want) {
			t.Errorf("case %d: %v, want %q", i, err, c.want)
		}
	}
}

// orders returns two true results, the shorter first.
func orders(t *testing.T) (short, long record.Result) {
	t.Helper()
	in, err := shops.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	var results []record.Result
	for shift := range 2 {
		result := claim("peer", "time_limit", 0, 1<<40)
		for place := range in.Jobs() {
			result.Sequence = append(result.Sequence, (place+shift)%in.Jobs()+1)
		}
		if *result.Makespan, err = Evaluate(in, result); err != nil {
			t.Fatal(err)
		}
		result.Solver = record.Ours
		results = append(results, result)
	}
	slices.SortFunc(results, func(a, b record.Result) int { return int(*a.Makespan - *b.Makespan) })
	return results[0], results[1]
}

func TestRecompute(t *testing.T) {
	for want, change := range map[string]func(*record.Result){
		"":               func(r *record.Result) { r.Solver = "peer"; *r.Makespan++ },
		"takes":          func(r *record.Result) { r.Solver = "peer"; *r.Makespan-- },
		"sequence takes": func(r *record.Result) { *r.Makespan++ },
		"is repeated":    func(r *record.Result) { r.Sequence[0] = r.Sequence[1] },
		"is missing":     func(r *record.Result) { r.Sequence = nil },
	} {
		result, _ := orders(t)
		change(&result)
		if err := Recompute(result); !says(err, want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestMergeNeverWorsens(t *testing.T) {
	short, long := orders(t)
	short.Bound, long.Bound = 1000, 1100
	for _, results := range [][]record.Result{{short, long, short}, {long, short, long}} {
		table := Table{}
		for at, result := range results {
			if improved, err := table.Merge(result); err != nil || improved != (at < 2) {
				t.Errorf("merge %d: %v, %v", at, improved, err)
			}
		}
		for _, bad := range []record.Result{claim(record.Ours, "", 0, 1200), claim(record.Ours, "", *long.Makespan, *long.Makespan), claim("peer", "", 1200, 1200)} {
			if improved, err := table.Merge(bad); improved || (err == nil) != (bad.Solver == "peer") {
				t.Errorf("%+v: %v, %v", bad, improved, err)
			}
		}
		if row := table[name]; *row.Makespan != *short.Makespan || row.Bound != 1100 || !slices.Equal(row.Sequence, short.Sequence) {
			t.Errorf("%+v", row)
		}
		path := filepath.Join(t.TempDir(), "best.txt")
		if err := atomicfile.Write(path, table.Write); err != nil {
			t.Fatal(err)
		}
		if read, err := ReadTable(path); err != nil || !reflect.DeepEqual(read, table) {
			t.Errorf("read back %+v, %v", read, err)
		}
	}
}

func TestBadTable(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      ":1: a table begins",
		tableHeading + "\nSDST10_ta121 2 1 1":   ":2: a row has",
		tableHeading + "\nSDST10_ta001 2 1.5 1": `:2: "1.5" is no whole number`,
		tableHeading + "\nSDST10_ta001 2 1 1\nSDST10_ta001 2 1 1": ":3: a second row",
	} {
		path := filepath.Join(t.TempDir(), "best.txt")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadTable(path); !says(err, want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}
