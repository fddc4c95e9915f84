package mipfile_test

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
)

func FuzzReadMPS(f *testing.F) {
	fuzzRead(f, "m.mps", slices.Concat(mpsReadings, mpsOfWriters, []reading{{text: freeMPS}, {text: fixedMPS}, {text: zipped(f, fixedMPS)}}))
}

func FuzzReadLP(f *testing.F) {
	fuzzRead(f, "m.lp", slices.Concat(lpReadings, lpOfWriters, []reading{{text: sameLP}}))
}

// fuzzRead asks that any text gives either a ParseError or a model that comes
// back the same, and without a notice, when it is written in either format.
func fuzzRead(f *testing.F, file string, seeds []reading) {
	for _, seed := range seeds {
		f.Add(seed.text)
	}
	for _, c := range refused {
		if c.name == file && len(c.text) < 1000 {
			f.Add(c.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		problem, err := mipfile.Read(strings.NewReader(text), file)
		if err != nil {
			if _, ok := errors.AsType[*mipfile.ParseError](err); !ok {
				t.Fatalf("%v is no ParseError", err)
			}
			return
		}
		if strings.Contains(outline(unnamed(problem)), "NaN") {
			t.Fatalf("got %s", outline(problem))
		}
		viaMPS := rewritten(t, problem, "p.mps")
		if got, want := outline(unnamed(viaMPS)), outline(unnamed(problem)); got != want {
			t.Fatalf("through MPS:\ngot  %s\nwant %s", got, want)
		}
		// Both writers choose the same names, by which the columns get their order back.
		viaLP := reordered(t, rewritten(t, problem, "p.lp"), viaMPS.Columns)
		if got, want := outline(unnamed(viaLP)), outline(unnamed(withoutRanges(problem))); got != want {
			t.Fatalf("through LP:\ngot  %s\nwant %s", got, want)
		}
	})
}

func rewritten(t *testing.T, problem *engine.Problem, file string) *engine.Problem {
	var text bytes.Buffer
	if err := writers[file](&text, problem); err != nil {
		if strings.Contains(err.Error(), "no value lies between") || strings.Contains(err.Error(), "too wide") {
			t.Skip(err)
		}
		t.Fatal(err)
	}
	read, notices, err := readWithNotices(text.String(), file)
	if err != nil || notices != nil {
		t.Fatalf("error %v and notices %q for\n%s", err, notices, &text)
	}
	return read
}

// unnamed returns a problem with numbered columns, sorted terms and no negative
// zeros, and without zero terms and rows that have no bounds.
func unnamed(problem *engine.Problem) *engine.Problem {
	out := &engine.Problem{Maximize: problem.Maximize, Offset: problem.Offset + 0}
	for index, c := range problem.Columns {
		out.AddColumn(engine.Column{Name: "x" + strconv.Itoa(index), Lower: c.Lower + 0, Upper: c.Upper + 0, Cost: c.Cost + 0, Integer: c.Integer})
	}
	for _, row := range problem.Rows {
		if math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) {
			continue
		}
		terms := slices.DeleteFunc(slices.Clone(row.Terms), func(term engine.Term) bool { return term.Value == 0 })
		slices.SortFunc(terms, func(a, b engine.Term) int { return a.Column - b.Column })
		out.AddRow("", engine.Row{Terms: terms, Lower: row.Lower + 0, Upper: row.Upper + 0})
	}
	return out
}

func reordered(t *testing.T, problem *engine.Problem, order []engine.Column) *engine.Problem {
	places := map[string]int{}
	for place, column := range order {
		places[column.Name] = place
	}
	columns := make([]engine.Column, len(problem.Columns))
	for _, column := range problem.Columns {
		place, ok := places[column.Name]
		if !ok || len(columns) != len(order) {
			t.Fatalf("got the columns %v, want %v", problem.Columns, order)
		}
		columns[place] = column
	}
	for _, row := range problem.Rows {
		for k, term := range row.Terms {
			row.Terms[k].Column = places[problem.Columns[term.Column].Name]
		}
	}
	problem.Columns = columns
	return problem
}

// withoutRanges makes two rows of each that has two different bounds.
func withoutRanges(problem *engine.Problem) *engine.Problem {
	out := *problem
	out.Rows = nil
	for _, row := range problem.Rows {
		if row.Lower == row.Upper {
			out.Rows = append(out.Rows, row)
		} else {
			out.Rows = append(out.Rows, engine.AtLeast(row.Lower, row.Terms...), engine.AtMost(row.Upper, row.Terms...))
		}
	}
	return &out
}
