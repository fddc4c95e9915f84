package workbook_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/instance/workbook"
	"github.com/sdstpar/sdstpar/internal/xlsx/xlsxtest"
)

const (
	times       = "Job|Saw|Oven|Family\nA|3|6|x\nB|6|6|x\nC|2|9|y"
	changeovers = "From \\ To|x|y\nx|1|4\ny|5|0"
)

func read(book xlsxtest.Parts, ignore ...string) string {
	shop, err := instance.Reader{Workbook: workbook.Sheets, Ignore: ignore}.Read(bytes.NewReader(book.Pack()), "f")
	if err != nil {
		return err.Error()
	}
	var text strings.Builder
	_ = shop.WriteJSON(&text)
	return text.String()
}

func TestWaysToStoreOneShop(t *testing.T) {
	want := read(xlsxtest.New(times, changeovers))
	if !strings.Contains(want, "[3,6],\n  [6,6],\n  [2,9]") || !strings.Contains(want, "[0,1,4],\n  [1,0,4],\n  [5,5,0]") {
		t.Fatal(want)
	}
	for name, sheets := range map[string][]string{
		"placeholders":       {"Job|Saw|Oven|Family\nA|3|=B2*2→0|x\nB|=C2→0|=B3→0|=D2→0\nC|2|=S2!C2+S2!B3→0|y", "From \\ To|=S1!D2→0|y\nx|1|=2*2→0\ny|5|=1-1→0"},
		"ranges in formulas": {"Job|Saw|Oven|Family\nA|3|6|x\nB|=SUMPRODUCT((A2:A3=\"A\")*C2:C3)|6|x\nC|2|=SUMPRODUCT((D2:D3=\"x\")*B2:B3)|y", changeovers},
		"merged last column": {"Job|Saw|Oven|Family\nA|3|6|x\nB|6|6\nC|2|9|y\nmerge D2:D3", changeovers},
		"merged down":        {"Job|Family|Saw|Oven\nA|x|3|6\nB||6\nC|y|2|9\nmerge B2:B3 D2:D3", changeovers},
		"merged across":      {"Job|Saw|Oven|Family\nA|3|6|x\nB|6||x\nC|2|9|y\nmerge B3:C3", changeovers},
		"merged headings":    {"Plan\nJob|Processing||Family\n|Saw|Oven\nA|3|6|x\nB|6|6|x\nC|2|9|y\nmerge A1:D1 A2:A3 B2:C2 D2:D3", changeovers},
		"merged from and to": {times, "||To\n||x|y\nFrom|x|1|4\n|y|5|0\nmerge A1:B2 C1:D1 A3:A4"},
		"jobs in columns":    {"Machine|A|B|C\nFamily|x||y\nSaw|3|6|2\nOven|6||9\nmerge B2:C2 B4:C4", changeovers},
		"unknown but unused": {"Printed|=NOW()\n\nJob|Saw|Oven|Family|Due\nA|3|6|x|=ODD(1)\nB|6|6|x|#N/A\nC|2|9|y|=ODD(1)\nTotal|=ODD(1)|#REF!", changeovers, "Notes\nMean|#DIV/0!"},
	} {
		if got := read(xlsxtest.New(sheets...).Set(xlsxtest.Recalculate)); got != want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

// A job, a machine or a table whose cells have no values must not pass for a note.
func TestCellsWithoutValuesAreRefused(t *testing.T) {
	for _, c := range []struct{ times, changeovers, cell string }{
		{"Job|Saw|Oven\nA|3|?\nB|6|5", "", `"S1", cell C2`},
		{"Job|Saw|Oven\nA|3|?\nB|6|?", "", `"S1", cell C2`},
		{"Job|Saw|Oven\nA|?|?\nB|6|5", "", `"S1", cell B2`},
		{"Job|Saw|Oven\nA|3|4\nB|6|5\n\nC|?|?", "", `"S1", cell B5`},
		{"Job|Saw|Oven\nA|3|4\nB|6|5\n?|?|?", "", `"S1", cell A4`},
		{"Job|Saw|Oven\nA|3|4\n?|6|5", "", `"S1", cell A3`},
		{"Job|Saw|?\nA|3|4\nB|6|5", "", `"S1", cell C1`},
		{"Job|Saw|Unit\nA|3|min\nB|6|?", "", `"S1", cell C3`},
		{"Job|Saw|Quantity\nA|3|1\nB|6|?", "", `"S1", cell C1`},
		{"Unit|?\n\nJob|Saw|Oven\nA|3|4\nB|6|5", "", `"S1", cell B1`},
		{"Job|Saw|Family\nA|3|x\nB|6|?", changeovers, `"S1", cell C3`},
		{times, "From|x|y\nx|?|?\ny|?|?", `"S2", cell B2`},
		{times, "From|x|y\nstart|?|?\nx|1|4\ny|5|0", `"S2", cell B2`},
		{times, "Machine|?\n\n" + changeovers, `"S2", cell B1`},
		{times, "From|?|?\n?|1|4\n?|5|0", `"S2", cell `},
	} {
		for _, cell := range []string{"=ODD(2)", "=ODD(2)→0", "#REF!", "=1/0", "=SUM(A1:Z9)"} {
			book := xlsxtest.New(strings.ReplaceAll(c.times, "?", cell), strings.ReplaceAll(c.changeovers, "?", cell)).Set(xlsxtest.Recalculate)
			if got := read(book); !strings.HasPrefix(got, "f: sheet "+c.cell) {
				t.Errorf("%q, %q with %s: %s", c.times, c.changeovers, cell, got)
			}
		}
	}
}

func TestIgnoreLeavesOutUnknownValues(t *testing.T) {
	want := read(xlsxtest.New(times))
	for ignore, book := range map[string]xlsxtest.Parts{
		"S2":    xlsxtest.New(times, `><f t="array" ref="A1">_xlfn._xlws.SORT(S1!A1:C4)</f>`),
		"Score": xlsxtest.New("Job|Saw|Oven|Family|Score\nA|3|6|x|=ODD(1)\nB|6|6|x|=ODD(1)\nC|2|9|y|=ODD(1)"),
	} {
		if got := read(book); !strings.Contains(got, "value is not known") || !strings.Contains(got, `-ignore "`+ignore) {
			t.Errorf("with %s: %s", ignore, got)
		}
		if got := read(book, ignore); got != want || !strings.Contains(got, "[2,9]") {
			t.Errorf("without %s: %s", ignore, got)
		}
	}
}

// FuzzDamage holds that damage to a sheet's markup never loses a job without a word.
func FuzzDamage(f *testing.F) {
	f.Add(uint16(300), uint16(1), "&")
	f.Add(uint16(420), uint16(0), "</sheetData>")
	book := xlsxtest.New(times)
	sheet := book[xlsxtest.FirstSheet]
	f.Fuzz(func(t *testing.T, start, length uint16, insert string) {
		const shorterThanACell = 20
		from := int(start) % len(sheet)
		changed := sheet[:from] + insert + sheet[min(len(sheet), from+int(length)%shorterThanACell):]
		noticed := false
		reader := instance.Reader{Workbook: workbook.Sheets, OnNotice: func(string) { noticed = true }}
		if shop, err := reader.Read(bytes.NewReader(book.With(xlsxtest.FirstSheet, changed).Pack()), "f"); err == nil && !noticed && shop.Jobs() < 3 {
			t.Fatalf("%s has %v", changed, shop)
		}
	})
}
