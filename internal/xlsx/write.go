package xlsx

import (
	"errors"
	"io"
	"iter"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// Page is a sheet to be written.
type Page struct {
	Name string
	// Rows yields cells that are strings, numbers or nil. A string is stored as
	// text, whatever it looks like.
	Rows iter.Seq[[]any]
	// Headings is the number of rows at the top that are bold and stay in view.
	Headings int
	// Widths are those of the first columns, in characters.
	Widths []float64
}

// Write writes a workbook of the pages.
func Write(w io.Writer, pages []Page) (err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	bold, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	for i, page := range pages {
		if i == 0 {
			err = file.SetSheetName(file.GetSheetName(0), page.Name)
		} else {
			_, err = file.NewSheet(page.Name)
		}
		if err == nil {
			err = page.write(file, bold)
		}
		if err != nil {
			return err
		}
	}
	return file.Write(w)
}

func (p Page) write(file *excelize.File, bold int) error {
	stream, err := file.NewStreamWriter(p.Name)
	if err != nil {
		return err
	}
	for i, width := range p.Widths {
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, min(width, excelize.MaxColumnWidth)))
	}
	if p.Headings > 0 {
		err = errors.Join(err, stream.SetPanes(&excelize.Panes{
			Freeze: true, YSplit: p.Headings, TopLeftCell: "A" + strconv.Itoa(p.Headings+1), ActivePane: "bottomLeft",
		}))
	}
	if err != nil {
		return err
	}
	number := 0
	for cells := range p.Rows {
		var style []excelize.RowOpts
		if number++; number <= p.Headings {
			style = []excelize.RowOpts{{StyleID: bold}}
		}
		if err := stream.SetRow("A"+strconv.Itoa(number), withPictures(cells), style...); err != nil {
			return err
		}
	}
	return stream.Flush()
}
