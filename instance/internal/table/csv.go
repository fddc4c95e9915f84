package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/csvtext"
)

// maxCells is the most cells that a CSV file may have.
const maxCells = 1 << 26

// FromCSV splits text into cells, at the separator that yields the most numbers.
func FromCSV(text string) (Sheet, error) {
	var separator rune
	if line, rest, _ := strings.Cut(text, "\n"); len(line) == len("sep=;") && strings.EqualFold(line[:4], "sep=") {
		separator, text = rune(line[4]), "\n"+rest
	} else {
		separator = likelySeparator(text[:min(len(text), 1<<16)])
	}
	if strings.Count(text, string(separator))+strings.Count(text, "\n") > maxCells {
		return Sheet{}, fmt.Errorf("the file has too many cells: the limit is %d", maxCells)
	}
	sheet, err := split(text, separator, false)
	if errors.Is(err, csv.ErrBareQuote) { // typed by hand, as in: 3" pipe
		sheet, err = split(text, separator, true)
	}
	if fault, ok := errors.AsType[*csv.ParseError](err); ok {
		err = draft.Errorf(fault.StartLine, "%v", fault.Err)
	}
	return sheet, err
}

func likelySeparator(sample string) rune {
	best, most := ',', 0
	for _, separator := range "\t;|," {
		sheet, _ := split(sample, separator, true) // the sample may end anywhere
		count := 0
		for _, cells := range sheet.Rows {
			for _, cell := range cells {
				if len(cells) > 1 && isTime(clean(cell)) {
					count++
				}
			}
		}
		if count > most {
			best, most = separator, count
		}
	}
	return best
}

func split(text string, separator rune, lazyQuotes bool) (Sheet, error) {
	if separator < utf8.RuneSelf {
		if sheet, ok := splitQuickly(text, byte(separator)); ok {
			return sheet, nil
		}
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = separator, lazyQuotes, -1
	reader.TrimLeadingSpace = separator != '\t'
	sheet := Sheet{separator: separator}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return sheet, nil
		} else if err != nil {
			return sheet, err
		}
		for i, cell := range cells {
			cells[i] = csvtext.Unguard(cell)
		}
		line, _ := reader.FieldPos(0)
		sheet.Rows = append(sheet.Rows, cells)
		sheet.lines = append(sheet.lines, line)
	}
}

// splitQuickly is several times as fast as a csv.Reader, to which it leaves any
// text with a cell of several lines or a quote out of place.
func splitQuickly(text string, separator byte) (Sheet, bool) {
	sheet := Sheet{separator: rune(separator)}
	// One allocation spares the collector from scanning the cells as they grow.
	cells := make([]string, 0, strings.Count(text, string(rune(separator)))+strings.Count(text, "\n")+1)
	for at, rowStart := 0, 0; at <= len(text); at++ {
		start := at
		for at < len(text) && text[at] != separator && text[at] != '\n' && text[at] != '"' {
			at++
		}
		cell := text[start:at]
		if at < len(text) && text[at] == '"' {
			var length int
			if cell, length = unquote(text[at:]); length == 0 || (at > start && strings.Trim(text[start:at], " ") != "") {
				return sheet, false
			}
			if at += length; at < len(text) && text[at] != separator && text[at] != '\n' {
				return sheet, false
			}
		}
		if cell != "" && cell[0] == '\'' {
			cell = csvtext.Unguard(cell)
		}
		if cells = append(cells, cell); at == len(text) || text[at] == '\n' {
			sheet.Rows, rowStart = append(sheet.Rows, cells[rowStart:len(cells):len(cells)]), len(cells)
		}
	}
	return sheet, true
}

// unquote returns the quoted cell that text starts with, and its length in the
// text, which is 0 unless it ends on its line.
func unquote(text string) (cell string, length int) {
	doubled := false
	for at := 1; at < len(text) && text[at] != '\n'; at++ {
		switch {
		case text[at] != '"':
		case at+1 < len(text) && text[at+1] == '"':
			doubled = true
			at++
		case doubled:
			return strings.ReplaceAll(text[1:at], `""`, `"`), at + 1
		default:
			return text[1:at], at + 1
		}
	}
	return "", 0
}
