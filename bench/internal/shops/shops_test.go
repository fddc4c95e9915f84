package shops

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestEveryPrefixOfRuizIsBalanced(t *testing.T) {
	names := Ruiz()
	if distinct := slices.Compact(slices.Sorted(slices.Values(names))); len(distinct) != 480 {
		t.Fatalf("%d distinct names", len(distinct))
	}
	for _, c := range []struct {
		kinds int
		kind  func(string) string
	}{{4, Class}, {12, Size}, {48, func(name string) string { return Class(name) + Size(name) }}} {
		for block := range slices.Chunk(names, c.kinds) {
			seen := map[string]bool{}
			for _, name := range block {
				seen[c.kind(name)] = true
			}
			if len(seen) != c.kinds {
				t.Errorf("%v has %d kinds, want %d", block, len(seen), c.kinds)
			}
		}
	}
}

func TestSelect(t *testing.T) {
	for words, want := range map[string]int{
		"all": 480, "quick": 48, "peers": 9, "quick all": 480, "SDST50_*": 120, "*_ta0?2": 40,
		"ta001 paper_7x3_2 shops.go": 3, "SDST50_ta121": 0, "ta000": 0, "[": 0, "nothing": 0,
	} {
		if names, err := Select(strings.Fields(words)); len(names) != want || (err != nil) != (want == 0) {
			t.Errorf("%s: %d names and %v, want %d", words, len(names), err, want)
		}
	}
}

func TestFilter(t *testing.T) {
	names, err := Filter(Ruiz()[:48], []string{"50x10", "500x20"}, []string{"SDST125"})
	if slices.Sort(names); err != nil || !slices.Equal(names, []string{"SDST125_ta041", "SDST125_ta111"}) {
		t.Errorf("%v, %v", names, err)
	}
	if _, err := Filter(Ruiz(), []string{"50x7"}, nil); err == nil {
		t.Error("an unknown size passed")
	}
}

func TestSizesAreTheGenerators(t *testing.T) {
	for _, name := range []string{"ta001", "ta030", "ta031", "ta090", "ta091"} {
		in, err := Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if jobs, machines, _ := strings.Cut(Size(name), "x"); digits(jobs) != in.Jobs() || digits(machines) != in.Machines() {
			t.Errorf("%s is %d x %d, not %s", name, in.Jobs(), in.Machines(), Size(name))
		}
	}
}

func TestFractionalTimesAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "shop.json")
	if err := os.WriteFile(path, []byte(`{"version": 1, "processing": [[1.5, 2], [3, 4]]}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "fractional") {
		t.Error(err)
	}
}
