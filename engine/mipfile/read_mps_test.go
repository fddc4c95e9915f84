package mipfile_test

import "testing"

// withBounds returns a model with the column a and these lines of bounds, which
// start at line 6.
func withBounds(lines string) string {
	return "ROWS\n N g\nCOLUMNS\n a g 1\nBOUNDS\n" + lines + "\nENDATA\n"
}

var mpsReadings = []reading{
	{"BV after FX", withBounds(" FX B a 0\n BV B a"), "min 0; 1 a int 0..0", []string{`line 7: this line would erase the upper bound 0 of column "a"`}},
	{"BV after LO", withBounds(" LO B a 1\n BV B a"), "min 0; 1 a int 1..1", []string{"line 7: this line would erase the lower bound 1"}},
	{"FX after BV", withBounds(" BV B a\n FX B a 1"), "min 0; 1 a int 1..1", nil},
	{"FR after UP", withBounds(" UP B a 4\n FR B a"), "min 0; 1 a -Inf..4", []string{"erase the upper bound 4"}},
	{"MI after LO", withBounds(" LO B a -4\n MI B a"), "min 0; 1 a -4..Inf", []string{"erase the lower bound -4"}},
	{"PL after UP", withBounds(" UP B a 4\n PL B a"), "min 0; 1 a 0..4", []string{"erase the upper bound 4"}},
	{"two values of FX", withBounds(" FX B a 1\n FX B a 2"), "min 0; 1 a 2..1", []string{"erase the upper bound 1"}},
	{"a negative UP alone", withBounds(" UP B a -1"), "min 0; 1 a -Inf..-1", []string{`line 6: column "a" has a negative upper bound`}},
	{"a negative UP before LO", withBounds(" UP B a -1\n LO B a -3"), "min 0; 1 a -3..-1", nil},
	{"a bound on an unknown column", withBounds(" UP B z 2"), "min 0; 1 a 0..Inf; 0 z 0..2", []string{`line 6: column "z" is not in COLUMNS`}},
	{"an integer without bounds", "ROWS\n N g\nCOLUMNS\n M 'MARKER' 'INTORG'\n a g 1\nENDATA", "min 0; 1 a int 0..1",
		[]string{`line 5: integer column "a" has no bounds, so it is 0 or 1`}},
	{"no notice for a refused file", withBounds(" UP B z 2\n XX B a"), `refused: m.mps:7: "XX" is no type of bound`, nil},

	{"ranges add exactly", "ROWS\n N g\n G r\n L s\nCOLUMNS\n a r 1 s 1\nRHS\n R r 0.1 s 0.3\nRANGES\n R r 0.2 s 0.1\nENDATA",
		"min 0; 0 a 0..Inf; r: 1 a 0.1..0.3; s: 1 a 0.2..0.3", nil},
	{"comments after $", withBounds(" UP B a 4 $ at most 4\n MI B a $note"), "min 0; 1 a -Inf..4", nil},
	{"names with $", "ROWS\n N g\n L $r\nCOLUMNS\n $ g 1 $r 2\n $x $r 3\nBOUNDS\n UP B $ 4\n FR B $x\nENDATA",
		"min 0; 1 $ 0..4; 0 $x -Inf..Inf; $r: 2 $ 3 $x -Inf..0", nil},
	{"a misspelt row with $", "ROWS\n N g\n L $r\nCOLUMNS\n a g 1 $s 2\nENDATA", `refused: m.mps:5: there is no row "$s"`, nil},
}

func TestReadsMPS(t *testing.T) { checkReadings(t, "m.mps", mpsReadings) }
