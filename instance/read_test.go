package instance_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/instance/workbook"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// read returns a shop and its notices.
func read(reader instance.Reader, content string) (*instance.Instance, string, error) {
	var notices strings.Builder
	reader.OnNotice = func(text string) { notices.WriteString(text + "\n") }
	in, err := reader.Read(strings.NewReader(content), "f")
	return in, notices.String(), err
}

// numbers returns a shop's processing times and setups on one line, in Ruiz's layout.
func numbers(in *instance.Instance) string {
	times, _, _ := strings.Cut(text(in), "Reldue")
	return strings.Join(strings.Fields(times), " ")
}

func written(write func(io.Writer) error) string {
	var out strings.Builder
	if err := write(&out); err != nil {
		panic(err)
	}
	return out.String()
}

func gzipped(content string) string {
	return written(func(w io.Writer) error {
		z := gzip.NewWriter(w)
		_, err := io.WriteString(z, content)
		return errors.Join(err, z.Close())
	})
}

func encoded(e encoding.Encoding, content string) string { return must(e.NewEncoder().String(content)) }

const (
	ruiz     = "3 2\n0 11 1 12\n0 21 1 22\n0 31 1 32\n" + ruizSSD
	ruizSSD  = "SSD\nM0\n0 1 2\n3 0 4\n5 6 0\nM1\n0 7 8\n9 0 10\n11 12 0\n"
	matrices = "0 1 2\n3 0 4\n5 6 0\n0 7 8\n9 0 10\n11 12 0\n"
	taillard = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n 3 2 99 80 70\nprocessing times :\n11 21 31\n12 22 32\n"
	orlib    = " +++++\n\n instance one\n\n +++++\n A 3x2 shop\n 3 2\n 0 11 1 12\n 0 21 1 22\n 0 31 1 32\n"
	keyword  = "jobs = 3\nmachines = 2\n\nproc_time =\n11 12\n21 22\n31 32\n\nsetup_time =\n# machine 1\n0 1 2\n3 0 4\n5 6 0\n\n# machine 2\n0 7 8\n9 0 10\n11 12 0\n"
	steel    = `{"Parameters": {"NumberJobs": 3, "NumberMachines": 2, "DueDates": [1, 2, 3], "ProcessTimeByJobAndMachine": [[11, 12], [21, 22], [31, 32]],
"SetupTime": [[[0, 0], [1, 7], [2, 8]], [[3, 9], [0, 0], [4, 10]], [[5, 11], [6, 12], [0, 0]]]}, "GroupByDate": {"0": [0, 1]}}`
)

var withSetups = map[string]string{
	"ruiz":             ruiz,
	"naderi":           "3\n2\n11\t12\t\n21\t22\t\n31\t32\t\n" + matrices,
	"keyword":          keyword,
	"steel":            steel,
	"CRLF":             strings.ReplaceAll(ruiz, "\n", "\r\n"),
	"CR":               strings.ReplaceAll(ruiz, "\n", "\r"),
	"blank lines":      strings.ReplaceAll(ruiz, "\n", "\n \n"),
	"no last line end": strings.TrimSpace(ruiz),
	"one line":         strings.ReplaceAll(ruiz, "\n", " "),
	"a word to a line": strings.ReplaceAll(ruiz, " ", "\n"),
	"tabs":             strings.ReplaceAll(ruiz, " ", "\t"),
	"semicolons":       strings.ReplaceAll(ruiz, " ", ";"),
	"commas":           strings.ReplaceAll(ruiz, " ", ","),
	"no-break spaces":  strings.ReplaceAll(ruiz, " ", "\u00a0"),
	"lower case":       strings.ToLower(ruiz),
	"title":            "Week 12 of the pilot line\n# a comment\n" + ruiz,
	"zero decimals":    strings.Replace(strings.Replace(ruiz, "22", "22,0", 1), "21", "2.1e1", 1),
	"large diagonal":   strings.Replace(ruiz, "3 0 4", "3 99999999999 4", 1),
	"due dates":        ruiz + "Reldue\n-1 5 -1 1\n0 6 -1 1\n-1 7 -1 1\nLB 12\n",
	"byte-order mark":  "\ufeff" + ruiz,
	"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), ruiz),
	"bare UTF-16":      encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), ruiz),
	"UTF-32":           encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), ruiz),
	"gzip":             gzipped(ruiz),
}

var withoutSetups = map[string]string{
	"pairs":           "3 2\n0 11 1 12\n0 21 1 22\n0 31 1 32\n",
	"machines from 1": "3 2\n1 11 2 12\n1 21 2 22\n1 31 2 32\n",
	"job rows":        "3 2\n11 12\n21 22\n31 32\n",
	"machine rows":    " 3 2\n11 21 31\n12 22 32\n",
	"taillard":        taillard,
	"orlib":           "A preamble.\n" + orlib + " ++++ END OF DATA ++++\n",
}

func TestLayoutsAndSpellings(t *testing.T) {
	full := strings.Join(strings.Fields(ruiz), " ")
	for want, files := range map[string]map[string]string{full: withSetups, strings.Split(full, " SSD")[0]: withoutSetups} {
		for name, content := range files {
			if in, _, err := read(instance.Reader{}, content); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if got := numbers(in); got != want {
				t.Errorf("%s was read as %s", name, got)
			}
		}
	}
}

var faults = []struct{ content, want string }{
	{"", "line 1: the file is empty"},
	{"3\n", "line 1: the file ends before the number of machines"},
	{"hello\n", `line 1: expected the number of jobs, found "hello"`},
	{"3 2.5\n", `line 1: expected the number of machines, found "2.5"`},
	{"0 2\n", "line 1: 0 jobs"},
	{"-3 2\n", "line 1: -3 jobs"},
	{"2000000000 20\n", "line 1: 2000000000 jobs: there must be 1 to 5000"},
	{"5000 1000\n", "line 1: 5000 jobs on 1000 machines are too many"},
	{"3 2\n0 11 1 12\n", "line 2: the file ends after 1 of the 3 rows of the processing times"},
	{"4 2\n0 11 1 12\n0 21 1 22\n", "line 3: the file ends after 2 of the 4 rows"}, // and is no 2 x 4 matrix
	{ruiz[:len(ruiz)-3], "line 13: this row of the setups of M1 has 2 numbers instead of 3"},
	{strings.Split(ruiz, "M1")[0], "line 9: the file ends before M1"},
	{strings.Replace(ruiz, "21", "-21", 1), `line 3: the processing times: the time "-21" is negative`},
	{strings.Replace(ruiz, "11", "x", 1), `line 2: the processing times: "x" is not a number`},
	{strings.Replace(ruiz, "21", "NaN", 1), `line 3: the processing times: "NaN" is not a number`},
	{strings.Replace(ruiz, "21", "1000000001", 1), "line 3: the processing times: the time \"1000000001\" is too large"},
	{strings.Replace(ruiz, "21", "1e999", 1), "is too large"},
	{strings.Replace(ruiz, "21", "1,234", 1), `line 3: the processing times: "1,234" is 1234 with -decimal point and 1.234 with`},
	{strings.Replace(ruiz, "0 21 1 22", "1 22 0 21", 1), "line 3: job 2 has machine 1 where machine 0 belongs"},
	{strings.Replace(ruiz, "0 11 1 12", "1 12 0 11", 1), "line 2: job 1 has machine 0 where machine 2 belongs"},
	{strings.Replace(ruiz, "3 0 4", "3 0 4 4", 1), "line 8: this row of the setups of M0 has 4 numbers"},
	{strings.Replace(ruiz, "5 6 0\n", "", 1), `line 9: found "M1" after 2 of the 3 rows`},
	{strings.Replace(ruiz, "0 1 2\n", "0 1\n", 1), "line 7 has 2 numbers"},
	{strings.Replace(ruiz, "M1", "M2", 1), `line 10: expected M1, found "M2"`},
	{ruiz + "7\n", `line 14: found "7" after all the times`},
	{ruiz + ruizSSD, "line 14: there is a second section"},
	{ruiz + "INITIAL\n1 2 3\n", "line 15: the file ends after 1 of the 2 rows of the initial setups"},
	{ruiz + "Reldue\n-1 5 -1 1\n4 6 -1 1\n", "line 16: the file ends after 2 of the 3 rows of Reldue"},
	{"2 2\n5 6\n7 8\n", "-format naderi if each row is a job"},
	{taillard + taillard, "holds 2 instances; choose one with -instance: 1, 2"},
	{strings.Replace(keyword, "machine 2", "machine 3", 1), "line 15: machine 3 follows machine 1"},
	{gzipped(ruiz)[:40], "the gzip data is damaged"},
	{"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00", "not a text file"},
	{"PK\x03\x04", "Reader.Workbook"},
	{`{"version": 3}`, `line 1: the file has version "3"`},
	{`{"version": 1, "lower_bound": 3}`, "a result, not a shop"},
	{"{\"version\": 1,\n\"processing\": [[1, 2],\n[3]]}", "line 3: processing: a list has 1 entries instead of 2"},
	{"{\"version\": 1,\n\"processing\": [[1, 2],\n[3, -4]]}", `line 3: processing: the time "-4" is negative`},
	{`{"version": 1, "processing": [[1, 2], [3`, "the JSON ends early"},
	{`{"version": 1, "processing": [[1]], "setup": [[[0]]]}`, `the key "setup" is unknown`},
	{`{"version": 1, "processing": [[1]], "release_dates": [4]}`, "cannot be honoured"},
	{`{"version": 1, "processing": [[1], [2]], "jobs": ["a", "a"]}`, "empty or repeated"},
	{`{"a": ` + strings.Repeat("[", 1000), "nested too deeply"},
	{strings.Replace(steel, "DueDates", "ReleaseDates", 1), "cannot be honoured"},
	{strings.Replace(steel, `Jobs": 3`, `Jobs": 4`, 1), "NumberJobs"},
}

func TestFaultsNameFileLineAndCause(t *testing.T) {
	for _, fault := range faults {
		_, _, err := read(instance.Reader{}, fault.content)
		if parse, ok := errors.AsType[*instance.ParseError](err); !ok || parse.File != "f" || !strings.Contains(err.Error(), fault.want) {
			t.Errorf("%.200q: got %v, want %s", fault.content, err, fault.want)
		}
	}
}

func TestOptionsSettleWhatIsOpen(t *testing.T) {
	two := orlib + strings.NewReplacer("one", "Two", "11", "77").Replace(orlib)
	for _, c := range []struct {
		reader        instance.Reader
		content, want string
	}{
		{instance.Reader{Format: "naderi"}, "2 2\n5 6\n7 8\n", "2 2 0 5 1 6 "},
		{instance.Reader{Format: "taillard"}, "2 2\n5 6\n7 8\n", "2 2 0 5 1 7 "},
		{instance.Reader{Instance: "two"}, two, "3 2 0 77 "},
		{instance.Reader{Instance: "1"}, two, "3 2 0 11 "},
		{instance.Reader{Instance: "3"}, two, "f: there is no instance \"3\"; -instance takes one of: one, Two"},
		{instance.Reader{Instance: "2"}, ruiz, "f: there is no instance \"2\": the file holds just one"},
		{instance.Reader{Decimal: ','}, "1 1\n0 1,234\n", "1 1 0 1.234"},
		{instance.Reader{Decimal: '.'}, "1 1\n0 1,234\n", "1 1 0 1234"},
		{instance.Reader{}, "1 2\n0 1,234 1 2,5\n", "1 2 0 1.234 1 2.5"},
		{instance.Reader{Format: "yaml"}, ruiz, `the format "yaml"`},
	} {
		in, _, err := read(c.reader, c.content)
		if (err == nil && !strings.HasPrefix(numbers(in), c.want)) || (err != nil && !strings.HasPrefix(err.Error(), c.want)) {
			t.Errorf("%+v: got %v, %v; want %s", c.reader, in, err, c.want)
		}
	}
}

func TestEmptyPromisesCostNoMemory(t *testing.T) {
	bomb := strings.Repeat(gzipped(strings.Repeat("0 ", 1<<19)), 300)
	for name, content := range map[string]string{
		"header":     "5000 10\n0 1\n",
		"ruiz":       "5000 1\n" + strings.Repeat("0 1\n", 5000) + "SSD\nM0\n" + strings.Repeat("0 ", 5000),
		"json":       `{"version": 1, "processing": [` + strings.Repeat("[1],", 4999) + `[1]], "setups": [[[0]]]}`,
		"tsptw":      "5000\n" + strings.Repeat(strings.Repeat("0 ", 5000)+"\n", 2),
		"sop":        strings.Replace(sop, ": 4", ": 5000", 1),
		"gzip":       bomb,
		"zero bytes": strings.Repeat("\x00", 1<<16),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := read(instance.Reader{}, content)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || taken > 8<<20 {
			t.Errorf("%s: %d bytes, %v", name, taken, err)
		}
	}
}

func TestWritersRoundTrip(t *testing.T) {
	reader := instance.Reader{Workbook: workbook.Sheets}
	for seed := range uint64(72) {
		in := shoptest.Random(seed, 1+int(seed%4), 1+int(seed/4%4))
		if seed%5 == 0 {
			class := instance.PaperClass(in.Jobs()+2, in.Machines(), seed)
			class.Families = 1 + int(seed%3)
			in = must(instance.Generate(class))
		}
		writers := map[string]func(io.Writer) error{"text": in.WriteText, "json": in.WriteJSON, "csv": in.WriteCSV}
		if seed%6 == 0 {
			writers["xlsx"] = func(w io.Writer) error { return workbook.Write(w, in) }
		}
		for format, write := range writers {
			again, notices, err := read(reader, written(write))
			if err != nil || notices != "" || text(again) != text(in) || (format != "text" && again.Family(0) != in.Family(0)) {
				t.Errorf("seed %d as %s: %v, %v %s\n%s", seed, format, again, err, notices, written(in.WriteCSV))
			}
		}
	}
}

func TestJSONVersion1(t *testing.T) {
	content := must(os.ReadFile("testdata/version1.json"))
	in := must(instance.Read(bytes.NewReader(content)))
	if got, want := numbers(in), "2 2 0 1.5 1 2 0 3 1 4 SSD M0 0 5 6 0 M1 0 7 8 0 INITIAL 0.25 0 1 2"; got != want {
		t.Errorf("read as %s", got)
	}
	if got := written(in.WriteJSON); got != strings.ReplaceAll(string(content), "\r", "") {
		t.Errorf("written as %s", got)
	}
}

func TestPublicLayouts(t *testing.T) {
	for _, c := range []struct{ file, instance, want string }{
		{"naderi/1.txt", "", "SDST10_ta001"}, {"naderi/132.txt", "", "SDST50_ta012"}, {"naderi/383.txt", "", "SDST125_ta023"},
		{"ruiz/SDST10_ta011.txt", "", "SDST10_ta011"},
		{"taillard_multi/tai20_5.txt", "10", "ta010"}, {"taillard_multi/tai20_10.txt", "2", "ta012"},
		{"taillard_single/ta001", "", "ta001"}, {"taillard_single/ta001_20x5.txt", "", "ta001"}, {"taillard_single/tai20_5_0.fsp", "", "ta001"},
		{"orlib/flowshop1.txt", "car1", "11 5 0 375 1 12 2 142"}, {"orlib/flowshop1.txt", "rec41", "75 20 0 88 1 49"},
		{"reldue/50_20_01", "", "50 20 0 38 1 13"}, {"vrf/VFR10_5_1_Gap.txt", "", "10 5 0 45 1 31"},
		{"keyword_text/10_2_2_2.txt", "", "SSD M0 0 10 9 5 5 9"},
		{"steel_json/instance1_parameters.json", "", "SSD M0 0 0.35714285714285715 0.35714285714285715 0.35714285714285715 0 0"},
		{"changeover_xlsx/case 1.xlsx", "", "8 10 0 195 1 110"}, {"changeover_xlsx/case 2.xlsx", "", "16 10 0"},
	} {
		in, err := instance.Reader{Instance: c.instance, Workbook: workbook.Sheets}.ReadFile(dataset.Path(t, "formats", filepath.FromSlash(c.file)))
		if err != nil {
			t.Error(err)
		} else if known, err := instance.Benchmark(c.want); (err == nil && text(known) != text(in)) || (err != nil && !strings.Contains(numbers(in), c.want)) {
			t.Errorf("%s was read as %.80s", c.file, numbers(in))
		}
	}
}
