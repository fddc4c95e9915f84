package instance_test

import (
	"encoding/json"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

// FuzzRead holds every parser to this: an error, or a valid shop that our own
// layouts carry unchanged.
func FuzzRead(f *testing.F) {
	for _, files := range []map[string]string{withSetups, withoutSetups, sameTables} {
		for _, content := range files {
			f.Add(content, byte(0))
		}
	}
	for _, fault := range faults {
		f.Add(fault.content, byte(0))
	}
	for i, c := range tableCases {
		f.Add(c.content, byte(i))
	}
	for _, c := range ruleCases {
		f.Add(c.content, byte(0))
	}
	f.Add(string(must(os.ReadFile("testdata/version2.json"))), byte(0))
	formats := instance.Formats()
	f.Fuzz(func(t *testing.T, content string, options byte) {
		reader := instance.Reader{BlanksAreZero: options&1 != 0}
		if choice := int(options>>1) - 1; choice >= 0 && choice < len(formats) {
			reader.Format = formats[choice]
		}
		checkRead(t, reader, content)
	})
}

// FuzzCells spells a cell with each byte, and so gets deeper into the tables.
func FuzzCells(f *testing.F) {
	cells := []string{
		"\n", "\n\n", "", "-", "1", "2", "3", "0", "2.5", "1:30", "A", "B", "C", "x", "Saw", "Oven",
		"job", "machine", "family", "from", "to from", "start", "total", "due", "release", "min", "Saw (h)", "setups", "J1", "M1", "no", "end", "weight",
	}
	f.Add([]byte{16, 14, 15, 0, 10, 4, 5, 0, 11, 6, 8, 1, 19, 10, 11, 0, 21, 4, 4, 0, 10, 3, 5, 0, 11, 6, 2})
	f.Add([]byte{17, 10, 11, 0, 18, 12, 13, 0, 14, 4, 5, 1, 14, 12, 13, 0, 12, 2, 5, 0, 13, 6, 7})
	f.Add([]byte{14, 15, 16, 0, 4, 5, 10, 0, 6, 6, 11})
	f.Fuzz(func(t *testing.T, choices []byte) {
		var content strings.Builder
		for _, choice := range choices {
			cell := cells[int(choice)%len(cells)]
			if content.WriteString(cell); !strings.HasPrefix(cell, "\n") {
				content.WriteByte(',')
			}
		}
		checkRead(t, instance.Reader{}, content.String())
	})
}

func checkRead(t *testing.T, reader instance.Reader, content string) {
	in, _, err := read(reader, content)
	if err != nil {
		return
	}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	copies := map[string]func(*instance.Instance) string{written(in.WriteJSON): unnamed}
	if in.WriteText(io.Discard) == nil {
		copies[text(in)] = text
	}
	for copied, spell := range copies {
		if again, err := instance.Read(strings.NewReader(copied)); err != nil || spell(again) != spell(in) {
			t.Fatalf("%q as\n%s\nreads back as %v, %v", content, copied, again, err)
		}
	}
}

// FuzzJSON holds that the times of a shop are those that encoding/json finds in it.
func FuzzJSON(f *testing.F) {
	f.Add(string(must(os.ReadFile("testdata/version1.json"))))
	f.Add(`{"version": 1, "processing": [[1e2, 0.1234567]], "initial": [[1], [2]]}`)
	f.Fuzz(func(t *testing.T, content string) {
		type times struct {
			Processing, Initial [][]float64
			Setups              [][][]float64
			Parameters          json.RawMessage
		}
		var want, got times
		in, _, err := read(instance.Reader{Format: "json"}, content)
		if err != nil || !in.Plain() || json.Unmarshal([]byte(content), &want) != nil || want.Parameters != nil { // rules may round
			return
		}
		if err := json.Unmarshal([]byte(written(in.WriteJSON)), &got); err != nil {
			t.Fatal(err)
		}
		for _, matrix := range want.Setups {
			for job := range matrix {
				matrix[job][job] = 0
			}
		}
		if !sameTimes(got.Processing, want.Processing) || !sameTimes(got.Initial, want.Initial) ||
			!sameTimes(slices.Concat(got.Setups...), slices.Concat(want.Setups...)) {
			t.Fatalf("%s was read as %v", content, got)
		}
	})
}

// sameTimes takes a missing table for one of zeros, and allows for the noise of the last bits.
func sameTimes(a, b [][]float64) bool {
	x, y := slices.Concat(a...), slices.Concat(b...)
	if len(a) == 0 {
		x = make([]float64, len(y))
	}
	return slices.EqualFunc(x, y, func(x, y float64) bool { return math.Abs(x-y) <= 1e-12*max(1, y) })
}

// FuzzCutText holds that a text layout which is cut off or has a word more or less is
// refused, or still has all its jobs and machines.
func FuzzCutText(f *testing.F) {
	f.Add(byte(0), uint16(20), uint16(400), "")
	f.Add(byte(2), uint16(30), uint16(3), "7 ")
	files := []string{ruiz, withSetups["naderi"], keyword, taillard, orlib}
	formats := []string{"ruiz", "naderi", "keyword", "taillard", "orlib"}
	f.Fuzz(func(t *testing.T, choice byte, start, length uint16, insert string) {
		i := int(choice) % len(files)
		file := files[i]
		sizes := regexp.MustCompile(`(?s)\b3\s.*?\b2\s`).FindStringIndex(file)[1]
		from := min(len(file), sizes+int(start))
		changed := file[:from] + insert + file[min(len(file), from+int(length)):]
		if in, _, err := read(instance.Reader{Format: formats[i]}, changed); err == nil && (in.Jobs() != 3 || in.Machines() != 2) {
			t.Fatalf("%q was read as %v", changed, in)
		}
	})
}

// FuzzRuleLayouts changes a part of a file with rules, and so gets past its headings.
func FuzzRuleLayouts(f *testing.F) {
	files := []string{cicirello, orlibWT, vallada, tsptw, sop, twoJobs + "4 5 -1 2\n0 6 0 1\n", string(must(os.ReadFile("testdata/version2.json")))}
	formats := []string{"cicirello", "orlib-wt", "vallada", "tsptw", "sop", "ruiz", "json"}
	for i, file := range files {
		f.Add(byte(i), uint16(len(file)/2), byte(1), "0.3333333333333333")
	}
	f.Fuzz(func(t *testing.T, choice byte, start uint16, length byte, insert string) {
		i, reader := int(choice)%len(files), instance.Reader{Instance: "1", HardDueDates: choice&64 != 0}
		if choice&128 != 0 {
			reader.Format = formats[i]
		}
		from := int(start) % (len(files[i]) + 1)
		checkRead(t, reader, files[i][:from]+insert+files[i][min(len(files[i]), from+int(length)):])
	})
}

// FuzzTableNames holds that the tables we write never read back as other times without a word.
func FuzzTableNames(f *testing.F) {
	f.Add("Door", "Frame", "Saw", "Oven")
	f.Add("Total", "start", "=1", "2")
	f.Fuzz(func(t *testing.T, job1, job2, machine1, machine2 string) {
		file := must(json.Marshal(map[string]any{
			"version": 1, "jobs": []string{job1, job2}, "machines": []string{machine1, machine2},
			"processing": [][]int{{11, 12}, {21, 22}}, "setups": [][][]int{{{0, 3}, {4, 0}}, {{0, 5}, {6, 0}}},
		}))
		in, _, err := read(instance.Reader{}, string(file))
		if err != nil {
			return
		}
		tables := written(in.WriteCSV)
		if again, notices, err := read(instance.Reader{}, tables); err == nil && notices == "" && text(again) != text(in) {
			t.Fatalf("%s\nwas read as %s", tables, numbers(again))
		}
	})
}
