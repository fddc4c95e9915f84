// Package promise lets tests hold the public API to the listings in the folder api.
package promise

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

const addCommand = "go test -run Promised . ./cmd/sdstpar ./report -promise"

var adding = flag.Bool("promise", false, "add what is new to the listings of the public API")

// Check fails the test if a line of the listing at path is not among the present
// ones, or if one of those is not listed. With the flag -promise it lists the new
// ones. It never takes a line out.
func Check(tb testing.TB, path string, present []string) {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	listed := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if gone := without(listed, present); len(gone) > 0 {
		tb.Errorf("%s promises what is gone or has changed:\n%s", path, strings.Join(gone, "\n"))
	}
	switch added := without(present, listed); {
	case len(added) == 0:
	case !*adding:
		tb.Errorf("%s lacks these; to promise them for good, run\n\t%s\n%s", path, addCommand, strings.Join(added, "\n"))
	default:
		all := slices.Compact(slices.Sorted(slices.Values(append(listed, added...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			tb.Fatal(err)
		}
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
