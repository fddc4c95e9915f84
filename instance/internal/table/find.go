package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// block is a heading row with the rows of data under it.
type block struct {
	sheet  *Sheet
	titles []row
	header row
	rows   []row
	// strays are the rows among or after the data that are no data.
	strays []row
}

// findBlocks cuts a band of rows into blocks. Blank rows cannot be relied on to
// part them: some files have none, and some have them inside a table.
func findBlocks(sheet *Sheet, rows []row) ([]*block, error) {
	var blocks []*block
	var current *block
	var loose []row // since the last row of data: titles or strays
	for i, r := range rows {
		apart := r.apart || loose != nil
		switch below := rows[i+1:]; {
		case current != nil && loose == nil && current.continuesAfter(r, below):
		case (current == nil || looksLikeHeader(r, below, apart)) && heads(r, below):
			if current != nil && current.rows == nil { // it was a title
				blocks, loose = blocks[:len(blocks)-1], slices.Concat(current.titles, []row{current.header}, loose)
			} else if current != nil {
				loose = current.keepStrays(loose, r)
			}
			current = &block{sheet: sheet, titles: loose, header: r}
			blocks, loose = append(blocks, current), nil
		case current != nil && current.holds(r, apart):
			current.strays, loose = append(current.strays, loose...), nil
			current.rows = append(current.rows, r)
		default:
			loose = append(loose, r)
		}
		if len(loose) > maxSide {
			return nil, sheet.errorf(r.number, -1, "there is no table in the %d rows up to here", maxSide)
		}
	}
	if current != nil {
		current.strays = append(current.strays, loose...)
	}
	return slices.DeleteFunc(blocks, func(b *block) bool { return b.rows == nil }), nil
}

// keepStrays takes the loose rows that hang on to this block, and returns the
// others, which are the titles of the next.
func (b *block) keepStrays(loose []row, next row) []row {
	at := slices.IndexFunc(loose, func(r row) bool { return r.apart })
	if at < 0 && next.apart && len(loose) > 0 && !saysChangeover.MatchString(draft.Words(loose[len(loose)-1].text())) {
		at = len(loose)
	}
	at = max(at, 0)
	b.strays = append(b.strays, loose[:at]...)
	return loose[at:]
}

// continuesAfter reports whether r repeats the heading, as on a new page.
func (b *block) continuesAfter(r row, below []row) bool {
	return len(below) > 0 && slices.Equal(r.cells, b.header.cells) && !r.hasTime() && !isSquare(r, below) && !isSquare(r, b.rows) &&
		!slices.ContainsFunc(b.rows, func(known row) bool { return known.label() == below[0].label() })
}

// holds reports whether r is a row of the block's data, even a faulty one.
func (b *block) holds(r row, apart bool) bool {
	headed, used := 0, 0
	for column := b.header.first + 1; column < len(b.header.cells); column++ {
		if b.header.cells[column] == "" {
			continue
		}
		if headed++; r.cell(column) != "" {
			used++
		}
	}
	hasTime := slices.ContainsFunc(r.cells[min(r.first+1, len(r.cells)):min(max(len(b.header.cells), r.first+1), len(r.cells))], isTimeOrDash)
	switch {
	case r.first >= len(b.header.cells) || isUnitRow(r):
		return false
	case hasTime:
		return !apart || 2*used >= headed
	}
	return !apart && used == headed && len(r.cells) > r.first+1 && !saysChangeover.MatchString(draft.Words(r.label()))
}

// heads reports whether r has a heading for most of the times in the first row
// of data below it.
func heads(r row, below []row) bool {
	const mostAttributes = 8
	for _, next := range below[:min(len(below), mostAttributes)] {
		isSection := len(next.cells) == next.first+1 && len(r.cells) > r.first+2 && isCorner(r.label())
		if isUnitRow(next) || isSection {
			continue
		}
		times, headed := 0, 0
		for column := next.first + 1; column < len(next.cells); column++ {
			if times > 0 && next.cells[column] == "" && r.cell(column) == "" {
				break // what follows stands beside the table
			}
			if isTimeOrDash(next.cells[column]) {
				if times++; r.cell(column) != "" {
					headed++
				}
			}
		}
		if times > 0 {
			return 2*headed > times || (2*headed == times && !r.hasTime() && r.first == next.first && isCorner(r.label()))
		}
		if role := draft.RoleOf(next.label()); role != draft.Family && role != draft.Remark && role != draft.Binding {
			// Text where times belong is a fault to report, under a true heading.
			return len(r.cells) > r.first+1 && len(next.cells) == len(r.cells) && !isCorner(next.label()) &&
				next.first <= r.first && (next.first < r.first || isCorner(r.label()))
		}
		if len(r.cells) < len(next.cells) || isSquare(next, below[1:]) || (len(below) > 1 && !isCorner(r.label()) && r.first == next.first) {
			return false // next is itself the heading
		}
	}
	return false
}

// looksLikeHeader tells a new heading from one more row of the table above.
func looksLikeHeader(r row, below []row, apart bool) bool {
	if len(below) == 0 || isUnitRow(r) {
		return false
	}
	emptyCorner := r.first > below[0].first
	if !r.hasTime() && (!emptyCorner || !isTime(r.label())) {
		return apart || emptyCorner || isCorner(r.label()) || isSquare(r, below)
	}
	if emptyCorner {
		return apart || isSquare(r, below)
	}
	if isTime(r.label()) {
		return false
	}
	return ((apart || countsUp(r.cells[r.first+1:])) && isCorner(r.label())) || (isSquare(r, below) && draft.RoleOf(r.label()) != draft.Start)
}

func isCorner(text string) bool {
	first, _, _ := strings.Cut(strings.ReplaceAll(text, "/", `\`), `\`)
	role := draft.RoleOf(first)
	return role == draft.Job || role == draft.Machine || role == draft.From || draft.RoleOf(text) == draft.From
}

// isSquare reports whether r's headings come again as the labels of the rows below.
func isSquare(r row, below []row) bool {
	if len(below) == 0 {
		return false
	}
	headings := r.cells[min(max(r.first, below[0].first+1), len(r.cells)):]
	isHeading := func(next row) bool {
		return slices.ContainsFunc(headings, func(heading string) bool { return strings.EqualFold(heading, next.label()) })
	}
	if !slices.ContainsFunc(below[:min(len(below), 2)], isHeading) { // the quick answer for a row of data
		return false
	}
	labels := map[string]bool{}
	for _, next := range below[:min(len(below), len(headings)+1)] {
		if rest := next.cells[next.first+1:]; len(rest) > 0 && !slices.ContainsFunc(rest, isTimeOrDash) {
			break // another heading
		}
		labels[draft.Fold(next.label())] = true
	}
	found := 0
	for _, heading := range headings {
		if folded := draft.Fold(heading); labels[folded] {
			found++
			delete(labels, folded)
		}
	}
	return found == len(headings) || (!r.hasTime() && 2*found >= len(headings))
}

// countsUp reports whether the cells are 0, 1, 2, ... or 1, 2, 3, ...
func countsUp(cells []string) bool {
	for i, cell := range cells {
		if first, _ := draft.Whole(cells[0]); first > 1 || cell != strconv.Itoa(int(first)+i) {
			return false
		}
	}
	return len(cells) > 0
}
