package mipfile

import (
	"cmp"
	"fmt"
	"slices"
)

// notice tells of a place in a file that can be read in two ways.
type notice struct {
	format, text string
	// line is that of the first place, and more counts the others of its kind.
	line, more int
}

// notices keeps one notice for each format, so that no file has many.
type notices []notice

func (n *notices) addf(line int, format string, args ...any) {
	if index := slices.IndexFunc(*n, func(old notice) bool { return old.format == format }); index >= 0 {
		(*n)[index].more++
		return
	}
	*n = append(*n, notice{format: format, text: fmt.Sprintf(format, args...), line: line})
}

// texts returns the notices in the order of the file.
func (n notices) texts() (texts []string) {
	slices.SortStableFunc(n, func(a, b notice) int { return cmp.Compare(a.line, b.line) })
	for _, each := range n {
		text := fmt.Sprintf("line %d: %s", each.line, each.text)
		if each.more > 0 {
			text += fmt.Sprintf(" (and %d more like it)", each.more)
		}
		texts = append(texts, text)
	}
	return texts
}
