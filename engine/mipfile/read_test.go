package mipfile_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
)

const freeMPS = `* every kind of row and bound
NAME all kinds
OBJSENSE
    MAX
ROWS
 N profit
 N other
 L less
 G more
 E same
 E below
COLUMNS
 M 'MARKER' 'INTORG'
 a profit 1 less 2
 a other 7
 b profit -2.5 more 1
 M 'MARKER' 'INTEND'
 c same 1 below 1D1
 d less -1
 e same 1
RHS
 rhs profit -10 less 4
 rhs more 1 same 2
 below 3
RANGES
 rng more 5 below -2
BOUNDS
 LO bnd b -3
 FR bnd c
 UP bnd d -1
 FX bnd e 2
ENDATA
text after the end
`

const sameLP = `\ every kind of row and bound
Maximize
 profit: a - 2.5b
   + 10
Subject To
 less: 2 a + 0 c
   - d =< 4 more: 1 <= b <= 6
 same: c + e + 1 = 3
 below: 3 >= 1e+1 c >= 1
Bounds
 -3 <= b
 c Free
 -inf <= d <= -1
 e = 2
Generals b
Binaries
 a
semi-continuous
End`

const fixedMPS = `NAME          SPACES
ROWS
 N  MY COST
 G  ROW 1
COLUMNS
    COL 1     MY COST            1.5   ROW 1              2.0
RHS
              ROW 1              3.0
BOUNDS
 UI BND       COL 1              9.0
ENDATA
`

func zipped(tb testing.TB, text string) string {
	var buffer bytes.Buffer
	w := gzip.NewWriter(&buffer)
	_, err := w.Write([]byte(text))
	if err = errors.Join(err, w.Close()); err != nil {
		tb.Fatal(err)
	}
	return buffer.String()
}

func TestReadsEveryKind(t *testing.T) {
	inf := math.Inf(1)
	want := &engine.Problem{Maximize: true, Offset: 10}
	a, b := want.AddBinary("a", 1), want.AddInteger("b", -3, inf, -2.5)
	c, d, e := want.AddContinuous("c", -inf, inf, 0), want.AddContinuous("d", -inf, -1, 0), want.AddContinuous("e", 2, 2, 0)
	want.AddRow("less", engine.AtMost(4, engine.Times(2, a), engine.Times(-1, d)))
	want.AddRow("more", engine.Row{Terms: engine.Sum(b), Lower: 1, Upper: 6})
	want.AddRow("same", engine.Equal(2, engine.Sum(c, e)...))
	want.AddRow("below", engine.Row{Terms: []engine.Term{engine.Times(10, c)}, Lower: 1, Upper: 3})
	withoutZero := strings.NewReplacer(" + 0 c", "", "+ 10", "+ 10 + 0 c").Replace(sameLP)
	for name, text := range map[string]string{
		"m.mps": freeMPS, "crlf": "\ufeff" + strings.ReplaceAll(freeMPS, "\n", "\r\n"), "m.mps.gz": zipped(t, freeMPS),
		"m.lp": withoutZero, "M.LP.GZ": zipped(t, withoutZero), "-": withoutZero,
	} {
		if got, err := mipfile.Read(strings.NewReader(text), name); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, want)
		}
	}
}

func TestReadsNamesWithSpaces(t *testing.T) {
	want := &engine.Problem{}
	want.AddRow("ROW 1", engine.AtLeast(3, engine.Times(2, want.AddInteger("COL 1", 0, 9, 1.5))))
	if got, err := mipfile.Read(strings.NewReader(fixedMPS), "m.mps"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

var refused = []struct{ name, text, want string }{
	{"m.mps", " \n", "m.mps: the file is empty"},
	{"m.mps", "Dear reader,\n", "m.mps:1: this is no MPS file"},
	{"m.mps", "NAME\nROWS\nENDATA\n", "m.mps: the model has no columns"},
	{"m.mps", "\x1f\x8b\x08", "m.mps: damaged gzip data"},
	{"m.mps", strings.Split(freeMPS, "RANGES")[0], "m.mps:24: the file ends before ENDATA"},
	{"m.mps", strings.Replace(freeMPS, "RANGES", "QUADOBJ", 1), "m.mps:25: quadratic terms are not supported"},
	{"m.mps", strings.Replace(freeMPS, "RANGES", "SOS", 1), "m.mps:25: special ordered sets are not"},
	{"m.mps", strings.Replace(freeMPS, "RANGES", "RANGERS", 1), `m.mps:25: "RANGERS" is no section`},
	{"m.mps", strings.Replace(freeMPS, "FX bnd", "SC bnd", 1), "m.mps:31: semi-continuous columns are not"},
	{"m.mps", strings.Replace(freeMPS, "bnd e", "z", 1), `m.mps:31: there is no column "z"`},
	{"m.mps", strings.Replace(freeMPS, "rhs more", "second more", 1), "m.mps:23: several RHS vectors"},
	{"m.mps", strings.Replace(freeMPS, "d less -1", "d lass -1", 1), `m.mps:19: there is no row "lass"`},
	{"m.mps", strings.Replace(freeMPS, "d less -1", "d less NaN", 1), `m.mps:19: "NaN" is not a number`},
	{"m.mps", strings.Replace(freeMPS, "d less -1", "d less 1e999", 1), "m.mps:19: the coefficient 1e999 is too large"},
	{"m.mps", strings.Replace(freeMPS, "d less -1", "d less 1 less 2", 1), `m.mps:19: row "less" is given a second`},
	{"m.mps", strings.Replace(freeMPS, "d less -1", "a same -1", 1), `m.mps:19: the entries of column "a" do not`},
	{"m.mps", strings.Replace(freeMPS, "G more", "G less", 1), `m.mps:9: row "less" is declared twice`},
	{"m.mps", strings.Replace(fixedMPS, "9.0", "9,0", 1), `m.mps:10: "9,0" is not a number`},
	{"m.mps", fixedMPS + "NAME\nQUADOBJ\n x x 2\nENDATA\n", "m.mps:13: quadratic terms are not supported"},
	{"m.lp", "max x + bin + y\ngeneral\nx\nbin\ny\nend", `m.lp:4: "bin" is both a column and the start of a section`},
	{"m.lp", "max\nGen\nst\nc: 2 Gen <= 1\nend", `m.lp:2: "Gen" is both a column and the start of a section`},
	{"m.mps", "\xff\xfeN\x00A\x00", "m.mps: this is no text in ASCII or UTF-8"},
	{"m.mps", "NAME\n " + strings.Repeat("x ", 1<<15), "m.mps:2: the line is too long"},
	{"m.lp", "min " + strings.Repeat("1", 801) + " x\nend", "is too long for a number"},
	{"m.lp", "min 9e19 x + 9e19 x\nend", `the coefficients of column "x" add up to too much`},
	{"m.lp", "min x + 9e19 + 9e19\nend", "the objective's constant is too large"},
	{"m.lp", "min x\n/* open\nend", "m.lp:2: the comment that starts with /* is never closed"},
	{"m.lp", "min x\n// note\nend", `m.lp:2: "//": a comment in an LP file starts with \`},
	{"m.lp", "min x\nst\n# note\nx >= 1\nend", `m.lp:3: "#": a comment in an LP file starts with \`},
	{"m.lp", "* note\nmin x\nend", `m.lp:1: the LP format has no "*"`},
	{"m.lp", "min 2 * x\nend", `m.lp:1: the LP format has no "*"`},
	{"m.lp", "min x * y\nend", "m.lp:1: quadratic terms are not supported"},
	{"m.lp", "min 3 2x\nend", `m.lp:1: "2x" follows a number`},
	{"m.lp", "min x + ... + z\nend", `m.lp:1: expected a term, found "..."`},
	{"m.lp", "min x\nbounds\nx-1 <= 4\nend", `m.lp:3: "x-1" is a name that the LP format cannot hold`},
	{"m.lp", "min a( + b)\nend", "the LP format has no brackets around sums"},
	{"m.lp", "min a( + 1\nst\n a( b) >= 1\nend", `m.lp:3: "a( b)" may be one name or two`},
	{"m.lp", "min x/2\nend", `m.lp:1: "x/2": the LP format has no division`},
	{"m.lp", "min x\nst\nx + 3/2 >= 2\nend", `m.lp:3: "/2": the LP format has no division`},
	{"m.lp", "min x(1)/y\nend", `m.lp:1: "x(1)/y": the LP format has no division`},
	{"m.lp", "min 2(x + y)\nend", `m.lp:1: "(x + y)": the LP format has no brackets`},
	{"m.lp", "max 3x + 2y;\nend", `m.lp:1: "y;": the LP format has no commas or semicolons`},
	{"m.lp", "min x + y\ngeneral\nx, y\nend", `m.lp:3: "x,": the LP format has no commas or semicolons`},
	{"m.lp", "Dear reader,\n", `m.lp:1: expected "Minimize" or "Maximize"`},
	{"m.lp", "min\nend", "m.lp: the model has no columns"},
	{"m.lp", "min x\nst\nx >= 1\n", "m.lp:3: the file ends where"},
	{"m.lp", "min x y\nend", `m.lp:1: expected a sign, a section or "End", found "y"`},
	{"m.lp", "min x + [ x^2 ]/2\nend", "m.lp:1: quadratic terms are not supported"},
	{"m.lp", "min x\nst\nx >= 2 y\n+ z >= 1\nend", "m.lp:3: expected the row to end"},
	{"m.lp", "min x\nst\nb = 1 -> x >= 2\nend", "m.lp:3: indicator constraints are not"},
	{"m.lp", "min x\nst\n1 <= x >= 2\nend", "the two comparisons must point the same way"},
	{"m.lp", "min x\nsos\ns1: S1:: x:1\nend", `m.lp:3: "sos" sections are not supported`},
	{"m.lp", "min x\nsemi-continuous\nx\nend", `m.lp:3: "semi-continuous" sections are not`},
	{"m.lp", "min x\nbounds\nx <= y\nend", `m.lp:3: expected a number, found "y"`},
	{"m.lp", "min x\ngeneral\nend\nx\nend", `m.lp:4: expected nothing after "End"`},
}

func TestRefusesWithLineAndCause(t *testing.T) {
	for _, c := range refused {
		_, err := mipfile.Read(strings.NewReader(c.text), c.name)
		if _, ok := errors.AsType[*mipfile.ParseError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestRefusesGzipThatGrowsTooMuch(t *testing.T) {
	_, err := mipfile.Read(strings.NewReader(zipped(t, strings.Repeat(" ", 33<<20))), "m.mps.gz")
	if err == nil || !strings.Contains(err.Error(), "unpacks to over 200 times its size") {
		t.Errorf("got %v", err)
	}
}

func TestIndicesOfLPNamesMayHoldPunctuation(t *testing.T) {
	names := []string{"x(a/b)", "y[1;2]", "z_1,2_", "x[-1]", "x(1,-2)", "x[1e-05][a+b]", "ship[New York,2]", "x[('a', -1)]", "t{8:30}", ".x"}
	problem, err := mipfile.Read(strings.NewReader("min "+strings.Join(names, " + ")+"\nend"), "m.lp")
	if err != nil {
		t.Fatal(err)
	}
	for k, name := range names {
		if got := problem.Columns[k].Name; got != name {
			t.Errorf("got %q, want %q", got, name)
		}
	}
}

func ExampleRead() {
	const text = `Maximize
 value: 5 tent + 4 stove
Subject To
 weight: 6 tent + 3 stove <= 8
Binaries
 tent stove
End`
	problem, err := mipfile.Read(strings.NewReader(text), "pack.lp")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(len(problem.Columns), "columns and the row", problem.Rows[0].Name)
	// Output: 2 columns and the row weight
}

func ExampleReader() {
	const text = `Maximize
 x
Bounds
 x <= 4
 x <= 9
End`
	reader := mipfile.Reader{OnNotice: func(text string) { fmt.Println(text) }}
	if _, err := reader.Read(strings.NewReader(text), "twice.lp"); err != nil {
		fmt.Println(err)
	}
	// Output: line 5: this line would erase the upper bound 4 of column "x", which is kept
}
