// Package csvtext writes CSV that a spreadsheet opens as it was meant.
package csvtext

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode"
)

// guarded are the characters that start a formula, and the guard itself.
const guarded = "=+-@\t\r'"

// Guard puts an apostrophe before text that a spreadsheet would run as a formula.
func Guard(text string) string {
	if text != "" && strings.Contains(guarded, text[:1]) && (text[0] != '\'' || Unguard(text) != text) {
		return "'" + text
	}
	return text
}

// Unguard undoes [Guard].
func Unguard(text string) string {
	if len(text) > 1 && text[0] == '\'' && strings.Contains(guarded, text[1:2]) {
		return text[1:]
	}
	return text
}

// Write writes rows of strings, numbers and nils. If any of the names that they
// hold is not ASCII, a byte-order mark tells spreadsheets that this is UTF-8.
func Write(w io.Writer, names []string, rows iter.Seq[[]any]) error {
	if strings.ContainsFunc(strings.Join(names, ""), func(r rune) bool { return r > unicode.MaxASCII }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	out := csv.NewWriter(w)
	var record []string
	for cells := range rows {
		record = record[:0]
		for _, cell := range cells {
			record = append(record, spell(cell))
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func spell(cell any) string {
	switch v := cell.(type) {
	case nil:
		return ""
	case string:
		return Guard(v)
	case float64:
		if whole := int64(v); float64(whole) == v {
			return strconv.FormatInt(whole, 10)
		}
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return fmt.Sprint(cell)
}
