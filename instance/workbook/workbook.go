// Package workbook lets shops be read from and written to xlsx workbooks. It is
// apart from package instance, so that only programs that need a spreadsheet
// library link one.
package workbook

import (
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/xlsx"
)

// Sheets returns a workbook's cells. Set [instance.Reader.Workbook] to it.
func Sheets(data []byte) ([]instance.Sheet, error) {
	read, err := xlsx.Read(data)
	sheets := make([]instance.Sheet, len(read))
	for i, sheet := range read {
		sheets[i] = instance.Sheet(sheet)
	}
	return sheets, err
}

// Write writes the shop's [instance.Instance.Tables], each on a sheet of its own,
// unless [instance.Instance.CheckTables] fails.
func Write(w io.Writer, shop *instance.Instance) error {
	if err := shop.CheckTables(); err != nil {
		return err
	}
	width := 22
	for job := range shop.Jobs() {
		width = max(width, 2+utf8.RuneCountInString(shop.JobName(job)))
	}
	var pages []xlsx.Page
	tables := shop.Tables()
	for i, rows := range tables {
		// A sheet's name is too restricted for a machine's; the title has that.
		page := xlsx.Page{Name: "Changeovers", Rows: rows, Headings: 2, Widths: []float64{float64(width)}}
		if i == 0 {
			page.Name = "Processing times"
		} else if len(tables) > 2 {
			page.Name += " " + strconv.Itoa(i)
		}
		pages = append(pages, page)
	}
	return xlsx.Write(w, pages)
}
