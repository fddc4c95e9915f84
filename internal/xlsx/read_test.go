package xlsx_test

import (
	"bytes"
	"fmt"
	"maps"
	"runtime"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sdstpar/sdstpar/internal/xlsx"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
	. "github.com/sdstpar/sdstpar/internal/xlsx/xlsxtest" //nolint:revive // the tables of cases are made of its names
)

// show returns the first sheet as [New] takes it, with "?" for an uncalculated cell.
func show(book Parts) string {
	sheets, err := xlsx.Read(book.Pack())
	if err != nil {
		return err.Error()
	}
	var lines []string
	for _, cells := range sheets[0].Rows {
		for i, cell := range cells {
			if novalue.IsUncalculated(cell) {
				cells[i] = "?"
			}
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	return strings.Join(lines, "\n")
}

type cases map[string]struct {
	book Parts
	want string
}

func (all cases) check(t *testing.T) {
	t.Helper()
	for name, c := range all {
		if got := show(c.book); got != c.want {
			t.Errorf("%s: got %.300q, want %q", name, got, c.want)
		}
	}
}

func TestCellsOfEveryType(t *testing.T) {
	one := New("2")
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(`<?xml version="1.0" encoding="UTF-16"?>` + New("Öl")[FirstSheet])) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	cases{
		"types": {New(` t="s"><v>0</v>| t="b"><v>1</v>| t="str"><v>a_x000A_b</v>|#N/A|><v>NaN</v>| t="d"><v>2031-04-05</v>| s="1">`), "Shared|TRUE|a\nb|#N/A|#VALUE!|2031-04-05"},
		"runs":  {New(` t="inlineStr"><is><r><rPr><b/></rPr><t>Big </t></r><r><t>saw</t></r><rPh><t>reading</t></rPh></is>`), "Big saw"},
		"no positions, and a prefix": {one.With(FirstSheet,
			`<x:worksheet xmlns:x="u"><x:sheetData><x:row/><x:row><x:c/><x:c><x:v>4</x:v></x:c></x:row></x:sheetData></x:worksheet>`), "\n|4"},
		"UTF-16":  {one.With(FirstSheet, string(wide)), "Öl"},
		"Latin-1": {one.With(FirstSheet, `<?xml version="1.0" encoding="ISO-8859-1"?>`+New("\xd6l")[FirstSheet]), "Öl"},
		"a format of the column or the row": {New(`2| s="1"><v>0.5</v>| s="0"><v>3</v>`).
			Replace(FirstSheet, `<sheetData><row r="1"`, `<cols><col min="1" max="3" style="1"/></cols><sheetData><row r="1" s="1" customFormat="1"`), "2|12:00:00|3"},
		"a style in two forms": {New(` s="1"><v>2</v>| s="2"><v>0.5</v>`).Replace(Styles, `<xf numFmtId="164"`,
			`<mc:AlternateContent><mc:Choice><xf numFmtId="9"/></mc:Choice><mc:Fallback><xf/></mc:Fallback></mc:AlternateContent><xf numFmtId="164"`), "2|12:00:00"},
		"a binary workbook": {one.With("_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="xl/workbook.bin"/></Relationships>`),
			"this is a binary workbook (xlsb): save it as xlsx or CSV"},
		"a built-in format that is redefined": {New(` s="1"><v>2</v>`).With(Styles,
			`<styleSheet><numFmts><numFmt numFmtId="20" formatCode="0"/></numFmts><cellXfs><xf/><xf numFmtId="20"/></cellXfs></styleSheet>`), "2"},
	}.check(t)
}

func TestMergedCells(t *testing.T) {
	for sheet, want := range map[string]string{
		"A|1|x\nB|2\nC|3|y\nmerge C1:C2":                      "A|1|x\nB|2|x\nC|3|y",
		"Job|P|Q|R\nA|1|7\nB|2|4|5\nmerge C2:D2":              "Job|P|Q|R\nA|1|7|7\nB|2|4|5",
		"Job|P|Q\nA|7\nB\nmerge B2:C3":                        "Job|P|Q\nA|7|7\nB|7|7",
		"Job|P|Q\nA|2 h\nmerge B2:C2":                         "Job|P|Q\nA|2 h|2 h",
		"Job|A|B|C|D\nFamily|x||y\nmerge B2:C2 D2:E2":         "Job|A|B|C|D\nFamily|x|x|y|y",
		"Family|x||y\nJob|A|B|C\nmerge B1:C1":                 "Family|x|x|y\nJob|A|B|C",
		"Job|P|Q\nA|7|99\nB|98|3\nmerge B2:C2 B3:B3":          "Job|P|Q\nA|7|7\nB|98|3", // hidden under the range
		"A|7\nB|99\nmerge B2:B1":                              "A|7\nB|7",
		"2031 plan\nJob|P|Q\nNote|late\nmerge A1:C1 B3:C3":    "2031 plan\nJob|P|Q\nNote|late",
		"Job|Times||Due\n|P|Q\nmerge A1:A2 B1:C1 D1:D2":       "Job|Times||Due\nJob|P|Q|Due",
		"Job|P||Q\nA|1||2\nmerge B1:C1 B2:C2":                 "Job|P||Q\nA|1||2",
		"A|1\n\nB|2\nmerge A1:A2 B1:B2":                       "A|1\n\nB|2",
		"Job|P|Q\n\nShift|480\nmerge B3:C3":                   "Job|P|Q\n\nShift|480",
		"all\nmerge A1:XFD1048576":                            "all",
		"A|=B2+1\nB\nC|=B2+B1\nmerge B1:B2 D7:E9 XFD1:XFD999": "A|1\nB|1\nC|1", // to a formula, B2 is blank
	} {
		if got := show(New(sheet)); got != want {
			t.Errorf("%q: got %q, want %q", sheet, got, want)
		}
	}
}

func TestDamageIsRefused(t *testing.T) {
	book := New("Job|P\nA|1\nB| s=\"1\"><v>2</v>\n t=\"s\"><v>0</v>|3\nmerge A8:A9")
	for _, c := range []struct{ part, text, by, want string }{
		{FirstSheet, ">B<", ">B&C<", "read up to row 3"},
		{FirstSheet, ">B<", ">B\x01<", "illegal character"},
		{FirstSheet, ">B<", ">\xff<", "invalid UTF-8"},
		{FirstSheet, `</row><row r="3">`, `<row r="3">`, "out of place"},
		{FirstSheet, `<row r="3">`, `</sheetData><row r="3">`, "a cell is out of place"},
		{FirstSheet, `<row r="3">`, `</sheetData></worksheet><worksheet><sheetData><row r="3">`, "out of place"},
		{FirstSheet, `<row r="3">`, `<row r="2">`, "out of place"},
		{FirstSheet, `<row r="3">`, `<row r="x">`, "out of place"},
		{FirstSheet, `<row r="4">`, `<row r="1048577">`, "out of place"},
		{FirstSheet, `r="B2"`, `r="A2"`, "out of place"},
		{FirstSheet, `r="B2"`, `r="B7"`, "out of place"},
		{FirstSheet, `r="B2"`, `r="XFE2"`, "out of place"},
		{FirstSheet, `<v>1</v>`, `1`, "out of place"},
		{FirstSheet, `<v>1</v>`, `<v>1</v><v>2</v>`, "two values"},
		{FirstSheet, `<v>0</v>`, `<v>1</v>`, "cell A4 refers to a text that is missing"},
		{FirstSheet, `<v>0</v>`, `<v>x</v>`, "cell A4 refers to a text that is missing"},
		{FirstSheet, `s="1"`, `s="2"`, "cell B3 refers to a style that is missing"},
		{FirstSheet, `s="1"`, `s="x"`, "cell B3 refers to a style that is missing"},
		{FirstSheet, `t="s"`, `t="z"`, "cell A4 is of no known type"},
		{FirstSheet, `A8:A9`, `A8:9`, "no range"},
		{Links, "sheet1", "sheet2", "sheet2.xml is missing"},
		{Links, "rId1", "rId2", "no part of its own"},
		{Strings, "Shared", "a<b", "sharedstrings.xml"},
		{Styles, `<xf numFmtId="164"`, `<xf numFmtId="x"`, "styles.xml"},
		{Workbook, "</sheets>", `<sheet name="Twin" r:id="rId1"/></sheets>`, "no part of its own"},
		{Workbook, "</sheets>", `<sheet name="s1" r:id="rId2"/></sheets>`, "repeated"},
	} {
		got := show(book.Replace(c.part, c.text, c.by))
		if !strings.Contains(got, "is damaged") || !strings.Contains(got, c.want) || (c.part == FirstSheet && !strings.HasPrefix(got, `sheet "S1"`)) {
			t.Errorf("%s as %s: got %q, want %q", c.text, c.by, got, c.want)
		}
	}
	for part, xml := range book {
		for length := range len(xml) {
			if got := show(book.With(part, xml[:length])); !strings.Contains(got, "is damaged") {
				t.Errorf("%s cut to %q: %q", part, xml[:length], got)
			}
		}
		without := maps.Clone(book)
		if delete(without, part); !strings.Contains(show(without), "is damaged") {
			t.Errorf("without %s: %q", part, show(without))
		}
	}
	if _, err := xlsx.Read(bytes.Replace(book.Pack(), []byte("<v>3<"), []byte("<v>4<"), 1)); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("a changed byte: %v", err)
	}
}

func TestSmallFilesTakeLittleMemory(t *testing.T) {
	rows := func(count int, row string) Parts {
		var xml strings.Builder
		for i := range count {
			fmt.Fprintf(&xml, row, i+1)
		}
		return New("").Replace(FirstSheet, `<row r="1"></row>`, xml.String())
	}
	const far = `<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>`
	for name, c := range map[string]struct {
		book Parts
		want string
	}{
		"the last cell":      {New("=SUM(XFD:XFD)").Replace(FirstSheet, "</sheetData>", far), ""},
		"the last column":    {rows(5000, `<row><c r="XFD%d"><v>1</v></c></row>`), "too many cells"},
		"all merged":         {New("1\nmerge A1:XFD1048576").Replace(FirstSheet, "</sheetData>", far), "too many cells"},
		"an array over all":  {New(`><f t="array" ref="A1:XFD1048576">1</f>`), "too large"},
		"one long text":      {rows(5000, `<row r="%d"><c t="s"><v>0</v></c></row>`).Replace(Strings, "Shared", strings.Repeat("x", 30000)), "too large"},
		"endless nesting":    {New("><extLst>" + strings.Repeat("<a>", 1<<20)), "nested too deeply"},
		"endless attributes": {New(strings.Repeat(` a=""`, 1<<20) + ">"), "over 4 MB"},
		"a bomb":             {New("1").With("xl/media/a.xml", strings.Repeat(" ", 1<<26)), "too large"},
	} {
		data := c.book.Pack()
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := xlsx.Read(data)
		runtime.ReadMemStats(&after)
		if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used > 400 || (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: %d MB, %v", name, used, err)
		}
	}
}

// FuzzParts changes the XML of any one part.
func FuzzParts(f *testing.F) {
	book := New(`Job|P|=Rate*2→0`+"\n"+` t="s"><v>0</v>| s="1"><f t="shared" si="0" ref="B2:B3">S2!A1</f>`+"\n"+`B|><f t="shared" si="0"/>|><f t="array" ref="C3:D4">1</f>`+"\nmerge A3:A4 C1:D1", "1\n2").
		Set(`<definedNames><definedName name="Rate">S2!$A$1</definedName></definedNames>` + Recalculate)
	parts := []string{FirstSheet, Workbook, Links, Strings, Styles}
	for i, part := range parts {
		f.Add(byte(i), book[part])
	}
	f.Fuzz(func(t *testing.T, part byte, xml string) {
		changed := book.With(parts[int(part)%len(parts)], xml)
		sheets, err := xlsx.Read(changed.Pack())
		if (err == nil) != (len(sheets) > 0) {
			t.Fatalf("%d sheets, %v", len(sheets), err)
		}
		if end := strings.LastIndex(xml, "</"); err == nil && end > 0 && !strings.ContainsAny(xml, "?!") { // no comments
			if _, err := xlsx.Read(changed.With(parts[int(part)%len(parts)], xml[:end]).Pack()); err == nil {
				t.Fatal("it is read without its last tag")
			}
		}
	})
}
