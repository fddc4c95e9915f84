package domain

import (
	"cmp"
	"slices"

	"github.com/sdstpar/sdstpar/lpworker"
)

// Merged returns a copy of the terms that is sorted by column, with those of a
// column added up and without zeros.
func Merged(terms []lpworker.Term) []lpworker.Term {
	terms = slices.Clone(terms)
	slices.SortFunc(terms, func(a, b lpworker.Term) int { return cmp.Compare(a.Column, b.Column) })
	merged := terms[:0]
	for _, term := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Column == term.Column {
			merged[last].Value += term.Value
		} else {
			merged = append(merged, term)
		}
	}
	return slices.DeleteFunc(merged, func(term lpworker.Term) bool { return term.Value == 0 })
}
