package mipfile_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/mipfile"
)

var lpReadings = []reading{
	{"terms cancel", "max a\nst\ns: 0.1 a + 0.2 a - 0.3 a <= 0\nend", "max 0; 1 a 0..Inf; s: 0 a -Inf..0", nil},
	{"costs and constants cancel", "min 0.1 a + 0.1 + 0.2 a + 0.2 - 0.3 a - 0.3\nend", "min 0; 0 a 0..Inf", nil},
	{"a small term survives", "min 1e17 a + a - 1e17 a\nend", "min 0; 1 a 0..Inf", nil},
	{"a constant moves to both sides", "min a\nst\ns: 0.3 <= a + 0.1 + 0.2 <= 0.7\nend", "min 0; 1 a 0..Inf; s: 1 a 0..0.4", nil},
	{"a vanishing exponent", "min a + 1e-999999999999 a\nend", "min 0; 1 a 0..Inf", nil},
	{"rows without terms", "min a\nst\nr: >= -2\ns: 0 <= 1\nend", "min 0; 1 a 0..Inf; r: -2..Inf; s: -Inf..1", nil},

	{"C comments", "/* head */ min a /* + b\nend */ + c/**/\nend", "min 0; 1 a 0..Inf; 1 c 0..Inf", nil},
	{"lines count within a comment", "min a\n/* one\ntwo */ b\nend", `refused: m.lp:3: expected a sign`, nil},
	{"comments after terms", "min a\\ one\n+ b \\two\nend", "min 0; 1 a 0..Inf; 1 b 0..Inf", nil},
	{"a comment that may be a name", "min a\\b\nend", "min 0; 1 a 0..Inf", []string{`line 1: "a\\b" is read as a name and a comment`}},

	{"a sum without blanks", "min a-2b+c\nend", "min 0; 1 a 0..Inf; -2 b 0..Inf; 1 c 0..Inf", nil},
	{"a sum that may be a name", "min x-1 + y\nend", "min -1; 1 x 0..Inf; 1 y 0..Inf", []string{`line 1: "x-1" is read as a sum`}},
	{"a row's name with a sign", "min x\nst\n cap-1: x >= 1\nend", "min 0; 1 x 0..Inf; cap-1: 1 x 1..Inf", nil},

	{"indented keywords are columns", "max x + bin + end\ngeneral\n x\n bin\n end\nend", "max 0; 1 x int 0..Inf; 1 bin int 0..Inf; 1 end int 0..Inf", nil},
	{"keywords in rows and bounds", "max\n Gen\nst\nGen + bin <= 1\nbounds\nbin free\nGen <= 3\nend", "max 0; 1 Gen 0..3; 0 bin -Inf..Inf; : 1 Gen 1 bin -Inf..1", nil},
	{"all headings indented", " max x\n st\n x <= 2\n general\n x\n end", "max 0; 1 x int 0..Inf; : 1 x -Inf..2", nil},
	{"one heading indented", "max x\n general\n x\nend", "max 0; 1 x int 0..Inf", []string{`line 2: "general" is read as a heading`}},
	{"a column named inf", "max inf\nbounds\n inf <= 5\nend", "max 0; 1 inf 0..5", nil},

	{"binary keeps a fixed bound", "max a\nbounds\n a = 0\nbinary\n a\nend", "max 0; 1 a int 0..0", nil},
	{"a later bound narrows", "max a\nbounds\n a free\n a <= 9\n a <= 4\nend", "max 0; 1 a -Inf..4", nil},
	{"a later bound erases none", "max a + b\nbounds\n a <= 4\n a free\n b <= 1\n b <= 2\nend", "max 0; 1 a -Inf..4; 1 b 0..1",
		[]string{`line 4: this line would erase the upper bound 4 of column "a", which is kept (and 1 more like it)`}},
	{"crossed bounds are left to the caller", "max a\nbounds\n 5 <= a <= 3\nend", "max 0; 1 a 5..3", nil},
}

func TestReadsLP(t *testing.T) { checkReadings(t, "m.lp", lpReadings) }

func TestRepeatedTermsAreRoundedOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		text, sum := "min", new(big.Rat)
		for range 2 + random.IntN(5) {
			decimal := fmt.Sprintf("%+d.%02de%d", random.IntN(41)-20, random.IntN(100), random.IntN(25)-12)
			exact, _ := new(big.Rat).SetString(decimal)
			text += " " + decimal + " x"
			sum.Add(sum, exact)
		}
		problem, err := mipfile.Read(strings.NewReader(text+"\nend"), "m.lp")
		if want, _ := sum.Float64(); err != nil || problem.Columns[0].Cost != want {
			t.Fatalf("%s: got %v, %v; want %v", text, problem, err, want)
		}
	}
}
