package xlsx

import (
	"strconv"
	"strings"
	"testing"
)

var formatCases = []struct{ code, stored, want string }{
	{"General", "1.5", "1.5"}, {"0.0", "1.234", "1.2340"}, {"[h]:mm", "1.25", "30:00:00"}, {"mm:ss.0", "0.00001", "0:00:00.864"},
	{`0 "min"`, "7", "7 min"}, {"0%", "0.07", "7%"}, {"dd.mm.yyyy", "48245", "2032-02-01"}, {`[Red]0.00;\-0`, "2", "2"},
	{`#,##0\ [$€-407]`, "5", "5 €"}, {"[$-F400]h:mm:ss AM/PM", "0.5", "12:00:00"}, {"mmmm", "48245", "2032-02-01"},
}

func TestNumberFormats(t *testing.T) {
	for _, c := range formatCases {
		if got := customFormat(c.code).spell(c.stored); got != c.want {
			t.Errorf("%s as %s: got %q, want %q", c.stored, c.code, got, c.want)
		}
	}
}

// FuzzNumberFormat holds that no format turns a number into another bare number, or into nothing.
func FuzzNumberFormat(f *testing.F) {
	for _, c := range formatCases {
		v, _ := strconv.ParseFloat(c.stored, 64)
		f.Add(c.code, v)
	}
	f.Fuzz(func(t *testing.T, code string, v float64) {
		spelled := customFormat(code).spell(strconv.FormatFloat(v, 'g', -1, 64))
		first, _, _ := strings.Cut(spelled, " ")
		if got, err := strconv.ParseFloat(first, 64); spelled == "" || (err == nil && (got < v || got > v)) {
			t.Fatalf("%v as %q is %q", v, code, spelled)
		}
	})
}
