package report

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
)

// FuzzCheck holds that a result which passes has a sequence, and that sequence's makespan.
func FuzzCheck(f *testing.F) {
	r := joinery()
	for _, write := range []func(io.Writer) error{r.WriteText, r.WriteJSON, r.WriteCSV} {
		f.Add(written(write))
	}
	f.Add("door frame")
	f.Fuzz(func(t *testing.T, result string) {
		makespan, err := Check(r.shop, strings.NewReader(result))
		if err != nil {
			return
		}
		sequence, err := ReadSequence(r.shop, strings.NewReader(result))
		frameFirst, doorFirst := slices.Equal(sequence, []int{1, 0}), slices.Equal(sequence, []int{0, 1})
		if err != nil || (!frameFirst || makespan != 10) && (!doorFirst || makespan != 13.5) {
			t.Fatalf("%v takes %v: %v", sequence, makespan, err)
		}
		var stated struct{ Makespan *float64 }
		if json.Unmarshal([]byte(result), &stated) == nil && stated.Makespan != nil && *stated.Makespan != makespan {
			t.Fatalf("the makespan %v passes for %v", *stated.Makespan, makespan)
		}
	})
}

// FuzzCheckUnderRules holds that only the shop's one feasible order passes, with its own values.
func FuzzCheckUnderRules(f *testing.F) {
	r := ruled()
	for _, write := range []func(io.Writer) error{r.WriteText, r.WriteJSON, r.WriteCSV} {
		f.Add(written(write))
	}
	f.Fuzz(func(t *testing.T, result string) {
		values, err := Verify(r.shop, "tardiness", strings.NewReader(result))
		if err == nil && (values[0].Value != 17 || !slices.Contains(values, Value{"tardiness", 2.25})) {
			t.Fatal(values)
		}
	})
}

// FuzzNames holds that every result reads back as its own sequence, whatever the jobs are
// called. Workbooks are too slow to write for this.
func FuzzNames(f *testing.F) {
	for _, names := range [][3]string{
		{"Red", "Blue", "Green"}, {"2", "3", "1"}, {"=1", "'=1", `"`}, {"a", "A", "a,A"},
		{"a b", "b", "a"}, {"a;b", "b", "a"}, {"a\u00a0b", "b", "a"}, {" a", "b", "a"}, {`"a"`, "a", "b,"},
		{"a\r\nb", "b", "c"}, {"\x00", "\x1b", "_x0041_"},
		{"2", "a", " A"}, {"1", "b", " 1"}, {",", "a", "b "}, {"a, b", "b", "a"}, {`","`, ",", "c"}, {"\r\nb", "b", "c"},
	} {
		f.Add(names[0], names[1], names[2])
	}
	f.Fuzz(func(t *testing.T, a, b, c string) {
		file := must(json.Marshal(map[string]any{"version": 1, "jobs": []string{a, b, c}, "processing": [][]int{{1}, {2}, {3}}}))
		shop, err := instance.Read(bytes.NewReader(file))
		// CSV cannot tell one line end from another.
		lineEnds := map[string]bool{}
		for _, name := range []string{a, b, c} {
			lineEnds[strings.ReplaceAll(name, "\r\n", "\n")] = true
		}
		if err != nil || len(lineEnds) < 3 {
			return
		}
		want := []int{2, 1, 0}
		r := must(New(shop, flowshop.Result{Sequence: want, Makespan: 6}))
		for format, write := range map[string]func(io.Writer) error{"text": r.WriteText, "json": r.WriteJSON, "csv": r.WriteCSV} {
			result := written(write)
			got, err := ReadSequence(shop, strings.NewReader(result))
			if err == nil {
				_, err = Check(shop, strings.NewReader(result))
			}
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%q, %q, %q as %s: %v, %v", a, b, c, format, got, err)
			}
		}
	})
}
