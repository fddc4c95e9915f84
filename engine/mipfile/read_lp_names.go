package mipfile

import (
	"fmt"
	"strings"
)

// checkLPName refuses a column's name that is more likely arithmetic, or the
// punctuation of another dialect. CPLEX allows these characters in names, and so
// would silently read x/2 as a column of its own.
func checkLPName(name string) error {
	bare := outsideBrackets(name)
	switch {
	case strings.Contains(bare, "/"):
		return fmt.Errorf("%.40q: the LP format has no division; write a coefficient such as 0.5 x, or rename the column", name)
	case name[0] == '(':
		return fmt.Errorf("%.40q: the LP format has no brackets around sums; multiply them out, or rename the column", name)
	case strings.Contains(bare, ";") || strings.HasSuffix(name, ","):
		return fmt.Errorf("%.40q: the LP format has no commas or semicolons after terms; remove them, or rename the column", name)
	}
	return nil
}

// outsideBrackets returns a name without its indices, such as that of x(a/b).
func outsideBrackets(name string) string {
	depth := 0
	return strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth = max(0, depth-1)
		case depth == 0:
			return r
		}
		return -1
	}, name)
}
