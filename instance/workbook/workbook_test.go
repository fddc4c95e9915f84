package workbook_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/instance/workbook"
)

const sheet = "Sheet1"

// book returns a workbook of two jobs on one machine, after an edit.
func book(tb testing.TB, edit func(*excelize.File) error) []byte {
	tb.Helper()
	file := excelize.NewFile()
	var data bytes.Buffer
	if err := errors.Join(
		file.SetSheetRow(sheet, "A1", &[]any{"Job", "Family", "Saw"}),
		file.SetSheetRow(sheet, "A2", &[]any{"A", "x", 0.0625}),
		file.SetSheetRow(sheet, "A3", &[]any{"B", "y", 1}),
		edit(file), file.Write(&data),
	); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

func formatted(style excelize.Style) func(*excelize.File) error {
	return func(file *excelize.File) error {
		id, err := file.NewStyle(&style)
		return errors.Join(err, file.SetCellStyle(sheet, "C2", "C3", id))
	}
}

// repacked returns the workbook with its sheet's XML changed.
func repacked(tb testing.TB, data []byte, change func(string) string) []byte {
	tb.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		tb.Fatal(err)
	}
	var out bytes.Buffer
	packer := zip.NewWriter(&out)
	for _, member := range archive.File {
		source, openErr := member.Open()
		target, createErr := packer.CreateHeader(&zip.FileHeader{Name: member.Name})
		if err := errors.Join(openErr, createErr); err != nil {
			tb.Fatal(err)
		}
		content, _ := io.ReadAll(source)
		if strings.HasSuffix(member.Name, "sheet1.xml") {
			content = []byte(change(string(content)))
		}
		_, _ = target.Write(content)
	}
	if err := packer.Close(); err != nil {
		tb.Fatal(err)
	}
	return out.Bytes()
}

func describe(data []byte) string {
	shop, err := instance.Reader{Workbook: workbook.Sheets}.Read(bytes.NewReader(data), "f")
	if err != nil {
		return err.Error()
	}
	var text strings.Builder
	_ = shop.WriteText(&text)
	return strings.Join(strings.Fields(text.String()+shop.Unit()+" "+shop.Family(1)), " ")
}

func unchanged(*excelize.File) error { return nil }

func TestCellsMeanWhatTheyShow(t *testing.T) {
	for want, edit := range map[string]func(*excelize.File) error{
		"2 1 0 0.0625 0 1 y":                 formatted(excelize.Style{CustomNumFmt: new(`#,##0.00_);[Red](#,##0.00)`)}),
		"2 1 0 90 0 1440 minutes":            formatted(excelize.Style{CustomNumFmt: new(`d "d" h:mm`)}),
		"2 1 0 0.0625 0 1 days y":            formatted(excelize.Style{CustomNumFmt: new(`0" days";[Red]0`)}),
		"2 1 0 90 0 1440 minutes y":          formatted(excelize.Style{CustomNumFmt: new("[h]:mm")}),
		"0 90 0 1440 minutes":                formatted(excelize.Style{NumFmt: 20}),
		"0 1 x":                              func(f *excelize.File) error { return f.MergeCell(sheet, "B2", "B3") },
		`sheet "Sheet1", cell C3: "#N/A" is`: func(f *excelize.File) error { return f.SetCellStr(sheet, "C3", "#N/A") },
		"0 1.234 0 2.5": func(f *excelize.File) error {
			return errors.Join(f.SetCellValue(sheet, "C2", 1.234), f.SetCellStr(sheet, "C3", " 2,5"))
		},
		`cell C3: "2026-05-01" is not a number`: func(f *excelize.File) error {
			id, err := f.NewStyle(&excelize.Style{NumFmt: 16})
			return errors.Join(err, f.SetCellValue(sheet, "C3", 46143), f.SetCellStyle(sheet, "C3", "C3", id))
		},
	} {
		if got := describe(book(t, edit)); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSharesMoneyAndTruthAreNoMachines(t *testing.T) {
	for name, c := range map[string]struct {
		value any
		style excelize.Style
	}{
		"share": {0.5, excelize.Style{NumFmt: 9}},
		"money": {5, excelize.Style{CustomNumFmt: new(`#,##0.00\ [$€-407]`)}},
		"mass":  {5, excelize.Style{CustomNumFmt: new(`0" kg"`)}},
		"truth": {true, excelize.Style{}},
	} {
		got := describe(book(t, func(f *excelize.File) error {
			id, err := f.NewStyle(&c.style)
			return errors.Join(err, f.SetSheetCol(sheet, "D1", &[]any{"Extra", c.value, c.value}), f.SetCellStyle(sheet, "D2", "D3", id))
		}))
		if got != "2 1 0 0.0625 0 1 y" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestFormulaWithoutValueIsCalculated(t *testing.T) {
	data := repacked(t, book(t, unchanged), func(xml string) string { return strings.Replace(xml, "<v>0.0625</v>", "<f>7*C3</f>", 1) })
	if got := describe(data); got != "2 1 0 7 0 1 y" {
		t.Error(got)
	}
}

func TestDamagedWorkbooksAreRefused(t *testing.T) {
	data := book(t, unchanged)
	var bomb bytes.Buffer
	packer := zip.NewWriter(&bomb)
	_, err := packer.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 31})
	if err := errors.Join(err, packer.Close()); err != nil {
		t.Fatal(err)
	}
	for want, data := range map[string][]byte{
		"is damaged": data[:len(data)/2],
		"is cut off": repacked(t, data, func(xml string) string { return strings.Split(xml, `<row r="3"`)[0] }),
		"too large":  bomb.Bytes(),
	} {
		if got := describe(data); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzSheet changes the XML inside the archive, which random bytes would never reach.
func FuzzSheet(f *testing.F) {
	data := book(f, formatted(excelize.Style{NumFmt: 20}))
	repacked(f, data, func(xml string) string {
		f.Add(xml)
		f.Add(strings.Replace(xml, "</sheetData>", `</sheetData><mergeCells><mergeCell ref="B2:B9"/></mergeCells>`, 1))
		f.Add(strings.Replace(xml, "<v>0.0625</v>", "<f>C3*2</f>", 1))
		return xml
	})
	f.Fuzz(func(t *testing.T, xml string) {
		changed := repacked(t, data, func(string) string { return xml })
		if shop, err := (instance.Reader{Workbook: workbook.Sheets}).Read(bytes.NewReader(changed), "f"); err == nil && shop.Validate() != nil {
			t.Fatal(shop.Validate())
		}
	})
}
