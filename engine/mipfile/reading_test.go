package mipfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
)

// reading is a text and what must come of it.
type reading struct {
	name, text string
	// want is the model as outline gives it, or "refused: " and a part of the error.
	want string
	// notices holds a part of each notice, in their order.
	notices []string
}

func readWithNotices(text, name string) (problem *engine.Problem, notices []string, err error) {
	reader := mipfile.Reader{OnNotice: func(text string) { notices = append(notices, text) }}
	problem, err = reader.Read(strings.NewReader(text), name)
	return problem, notices, err
}

// outline gives the sense and constant, each column with its cost and bounds,
// and each row with its bounds.
func outline(problem *engine.Problem) string {
	parts := []string{fmt.Sprint(map[bool]string{false: "min ", true: "max "}[problem.Maximize], problem.Offset)}
	for _, c := range problem.Columns {
		parts = append(parts, fmt.Sprintf("%v %s %s%v..%v", c.Cost, c.Name, map[bool]string{true: "int "}[c.Integer], c.Lower, c.Upper))
	}
	for _, row := range problem.Rows {
		text := row.Name + ":"
		for _, term := range row.Terms {
			text += fmt.Sprintf(" %v %s", term.Value, problem.Columns[term.Column].Name)
		}
		parts = append(parts, fmt.Sprintf("%s %v..%v", text, row.Lower, row.Upper))
	}
	return strings.ReplaceAll(strings.Join(parts, "; "), "+Inf", "Inf")
}

func checkReadings(t *testing.T, file string, readings []reading) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			for _, text := range []string{c.text, strings.ReplaceAll(c.text, "\n", "\r\n")} {
				problem, notices, err := readWithNotices(text, file)
				if cause, refused := strings.CutPrefix(c.want, "refused: "); err != nil {
					if !refused || !strings.Contains(err.Error(), cause) {
						t.Fatalf("got  %v\nwant %s", err, c.want)
					}
				} else if got := outline(problem); got != c.want {
					t.Fatalf("got  %s\nwant %s", got, c.want)
				}
				ok := len(notices) == len(c.notices)
				for k := 0; ok && k < len(notices); k++ {
					ok = strings.Contains(notices[k], c.notices[k])
				}
				if !ok {
					t.Fatalf("got the notices %q, want %q", notices, c.notices)
				}
			}
		})
	}
}
