package public

import (
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

func TestSetsHaveTheirShops(t *testing.T) {
	sizes := map[string]int{"wtsds": 120, "orlib_wt": 375, "completion": 120, "vallada": 135, "blocking": 120, "no-wait": 120, "tsptw": 237, "sop": 37}
	for _, set := range Sets {
		shops, err := set.Shops(dataset.Path(t))
		if err != nil || len(shops) != sizes[set.Name] {
			t.Fatalf("%s has %d shops: %v", set.Name, len(shops), err)
		}
		in, err := shops[len(shops)/2].Load()
		if err == nil {
			_, err = in.Levels(set.Objective)
		}
		if err != nil || !shops[5].Tuning || shops[6].Tuning {
			t.Errorf("%s: %v, %+v", set.Name, err, shops[5:7])
		}
	}
}

func TestCheckFindsFalseClaims(t *testing.T) {
	in, err := instance.Read(strings.NewReader(`{"version": 2, "processing": [[1], [2], [4]], "precedences": [[1, 3]]}`))
	if err != nil {
		t.Fatal(err)
	}
	shop := Shop{set: Set{Objective: "completion"}, Reference: 11, Proven: true}
	for want, result := range map[string]record.Result{
		"":                      {Value: new(13.0), ValueBound: 11, Sequence: []int{1, 3, 2}},
		"breaks a rule":         {Value: new(16.0), Sequence: []int{3, 1, 2}},
		"repeated":              {Value: new(11.0), Sequence: []int{1, 1, 2}},
		"exceeds the published": {Value: new(13.0), ValueBound: 12, Sequence: []int{1, 3, 2}},
		"value is missing":      {Status: record.Optimal},
		"called infeasible":     {Status: "infeasible"},
	} {
		if err := shop.Check(in, result); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestTallyLeavesLooseShopsOutOfTheMean(t *testing.T) {
	var tally Tally
	tally.Add(Shop{Reference: 100}, record.Result{Value: new(104.0)})
	tally.Add(Shop{Reference: 100, rounding: 0.005}, record.Result{Value: new(100.004), Status: record.Optimal})
	tally.Add(Shop{Reference: 100}, record.Result{Value: new(99.0)})
	tally.Add(Shop{Reference: 100, loose: true}, record.Result{Value: new(150.0)})
	tally.Add(Shop{}, record.Result{Value: new(7.0)})
	tally.Add(Shop{Reference: 100}, record.Result{Seconds: 3})
	if want := strings.Fields("6 1 2 1 1 +1.000 +4.000 +15.000 0.50"); !slices.Equal(tally.Cells(), want) {
		t.Errorf("got %v; want %v", tally.Cells(), want)
	}
}
