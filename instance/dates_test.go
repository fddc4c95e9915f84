package instance_test

import (
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

func withDates(t *testing.T, dates instance.Dates) *instance.Instance {
	t.Helper()
	in := must(instance.Generate(instance.Class{Jobs: 200, Machines: 2, Processing: instance.Range{Low: 40, High: 40}, Setup: instance.Range{Low: 10, High: 10}}))
	before := numbers(in)
	if err := in.DrawDates(dates); err != nil || numbers(in) != before {
		t.Fatalf("the times changed, or %v", err)
	}
	return in
}

func TestDatesFollowTheRecipe(t *testing.T) {
	all := withDates(t, instance.Dates{Due: true, Weight: instance.Range{Low: 1, High: 10}, Release: instance.Range{High: 500}, Seed: 1}).Rules()
	due := withDates(t, instance.Dates{Due: true, Seed: 1}).Rules().Due
	// Each job has 80 of processing and 20 of setups.
	if low, high := slices.Min(due), slices.Max(due); low < 100 || low > 110 || high >= 400 || high < 390 {
		t.Errorf("due dates from %d to %d", low, high)
	}
	if slices.Min(all.Weight) != 1 || slices.Max(all.Weight) != 10 || slices.Max(all.Release) > 500 || slices.Max(all.Release) < 480 {
		t.Errorf("weights %v, release dates %v", all.Weight, all.Release)
	}
	for job := range due {
		if all.Due[job] != due[job]+all.Release[job] {
			t.Fatalf("job %d is due at %d, and at %d after a release at %d", job, due[job], all.Due[job], all.Release[job])
		}
	}
	if slices.Equal(due, withDates(t, instance.Dates{Due: true, Seed: 2}).Rules().Due) {
		t.Error("two seeds give the same due dates")
	}
}

func TestDatesThatNoFileCouldHoldAreRefused(t *testing.T) {
	for _, dates := range []instance.Dates{
		{Weight: instance.Range{Low: 2, High: 1}}, {Release: instance.Range{Low: -1}},
		{Due: true, Release: instance.Range{Low: instance.MaxTime, High: instance.MaxTime}},
	} {
		if in := shopOf(ruiz); in.DrawDates(dates) == nil || text(in) != text(shopOf(ruiz)) {
			t.Errorf("%+v gave %v", dates, in)
		}
	}
}
