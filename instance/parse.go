package instance

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/decode"
	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/instance/internal/jsonshop"
	"github.com/sdstpar/sdstpar/instance/internal/layout"
	"github.com/sdstpar/sdstpar/instance/internal/table"
)

// Formats returns the values that [Reader.Format] takes.
func Formats() []string {
	return slices.Concat(layout.Names, []string{jsonshop.Layout, table.CSV, table.Workbook, table.JobsInRows, table.JobsInColumns})
}

// Units returns the values that [Reader.Unit] takes.
func Units() []string { return table.Units() }

// parse hands the source to the parser of its kind.
func (r Reader) parse(source io.Reader, options *draft.Options) (*draft.Shop, error) {
	data, err := decode.ReadAll(source)
	switch {
	case err != nil:
		return nil, err
	case strings.HasPrefix(data, "PK\x03\x04") || r.Format == table.Workbook:
		return r.parseWorkbook(data, options)
	case strings.HasPrefix(data, "\xd0\xcf\x11\xe0"):
		return nil, errors.New("this is an old or a password-protected workbook: save it as xlsx without a password, or as CSV")
	}
	text, err := decode.Text(data, r.Encoding, options)
	switch {
	case err != nil:
		return nil, err
	case strings.TrimSpace(text) == "":
		return nil, draft.Errorf(1, "the file is empty")
	case r.Format == jsonshop.Layout || (r.Format == "" && jsonshop.Recognise(text)):
		return jsonshop.Parse(text, options)
	case slices.Contains(layout.Names, r.Format) || (r.Format == "" && layout.Recognise(text)):
		return layout.Parse(text, options)
	}
	sheet, err := table.FromCSV(text)
	if err != nil {
		return nil, err
	}
	shop, err := table.Parse([]table.Sheet{sheet}, options)
	if errors.Is(err, table.ErrNoTable) && r.Format == "" {
		if shop, err = layout.Parse(text, options); errors.Is(err, layout.ErrNoSize) {
			err = fmt.Errorf("%w; nor is there a table with a row of headings, then rows with a label and times", err)
		}
	}
	return shop, err
}

func (r Reader) parseWorkbook(data string, options *draft.Options) (*draft.Shop, error) {
	if r.Workbook == nil {
		return nil, errors.New("to read a workbook, set Reader.Workbook to workbook.Sheets")
	}
	read, err := r.Workbook([]byte(data))
	if err != nil {
		return nil, err
	}
	sheets := make([]table.Sheet, len(read))
	for i, sheet := range read {
		sheets[i] = table.Sheet{Name: sheet.Name, Rows: sheet.Rows}
	}
	return table.Parse(sheets, options)
}
