// Package xlsxtest builds workbooks for tests, from the XML of their parts.
package xlsxtest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/internal/xlsx/formula"
)

// The names of a workbook's parts.
const (
	Workbook   = "xl/workbook.xml"
	Links      = "xl/_rels/workbook.xml.rels"
	Strings    = "xl/sharedStrings.xml"
	Styles     = "xl/styles.xml"
	FirstSheet = "xl/worksheets/sheet1.xml"
)

// Recalculate is what XlsxWriter and openpyxl put before the end of [Workbook].
const Recalculate = `<calcPr calcId="124519" fullCalcOnLoad="1"/>`

// Parts has the XML of each part.
type Parts map[string]string

// New returns a workbook. Its sheets are named S1, S2 and so on, or as a first
// line that ends in a colon says. Each has a row to a line, and bars between its
// cells. A cell is a number, text, an error value, "=formula", "=formula→stored
// value", or the XML of the element c after its attribute r, as in ` s="1"><v>2</v>`.
// A last line "merge A1:B2 ..." merges cells. Style 1 shows hours and minutes,
// and the one shared string is "Shared".
func New(sheets ...string) Parts {
	const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	p := Parts{
		Strings: `<sst><si><t>Shared</t></si></sst>`,
		Styles:  `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
	}
	var list, links string
	for i, sheet := range sheets {
		name := "S" + strconv.Itoa(i+1)
		if first, rest, ok := strings.Cut(sheet, ":\n"); ok && !strings.ContainsAny(first, "|\n") {
			name, sheet = first, rest
		}
		list += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, html.EscapeString(name), i+1)
		links += fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, relationships)
		p[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] = sheetXML(sheet)
	}
	p[Workbook] = `<workbook xmlns:r="` + relationships + `"><sheets>` + list + `</sheets></workbook>`
	p[Links] = `<Relationships>` + links + `</Relationships>`
	return p
}

func sheetXML(sheet string) string {
	sheet, merges, _ := strings.Cut(sheet, "\nmerge ")
	var out strings.Builder
	out.WriteString(`<worksheet><sheetData>`)
	for row, line := range strings.Split(sheet, "\n") {
		fmt.Fprintf(&out, `<row r="%d">`, row+1)
		for column, cell := range strings.Split(line, "|") {
			if cell != "" {
				fmt.Fprintf(&out, `<c r="%s"%s</c>`, formula.CellName(row, column), cellXML(cell))
			}
		}
		out.WriteString(`</row>`)
	}
	out.WriteString(`</sheetData><mergeCells>`)
	for ref := range strings.FieldsSeq(merges) {
		fmt.Fprintf(&out, `<mergeCell ref="%s"/>`, ref)
	}
	return out.String() + `</mergeCells></worksheet>`
}

func cellXML(cell string) string {
	switch _, notNumber := strconv.ParseFloat(cell, 64); {
	case cell[0] == ' ' || cell[0] == '>':
		return cell
	case cell[0] == '=':
		text, stored, _ := strings.Cut(cell[1:], "→")
		return "><f>" + html.EscapeString(text) + "</f><v>" + stored + "</v>"
	case cell[0] == '#':
		return ` t="e"><v>` + cell + "</v>"
	case notNumber == nil:
		return "><v>" + cell + "</v>"
	}
	return ` t="inlineStr"><is><t>` + html.EscapeString(cell) + "</t></is>"
}

// Replace returns the workbook with the first of a text replaced in one part. It
// panics if the text is not there.
func (p Parts) Replace(part, text, by string) Parts {
	if !strings.Contains(p[part], text) {
		panic(part + " lacks " + text)
	}
	return p.With(part, strings.Replace(p[part], text, by, 1))
}

// With returns the workbook with other XML in one part.
func (p Parts) With(part, xml string) Parts {
	p = maps.Clone(p)
	p[part] = xml
	return p
}

// Set returns the workbook with settings or defined names added to [Workbook].
func (p Parts) Set(xml string) Parts { return p.Replace(Workbook, "</workbook>", xml+"</workbook>") }

// Pack returns the file. Only large parts are compressed, which keeps fuzzing fast.
func (p Parts) Pack() []byte {
	var file bytes.Buffer
	packer := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		header := zip.FileHeader{Name: name}
		if len(p[name]) > 1<<16 {
			header.Method = zip.Deflate
		}
		part, err := packer.CreateHeader(&header)
		if err != nil {
			panic(err)
		}
		_, _ = part.Write([]byte(p[name])) // Close reports a failure
	}
	if err := packer.Close(); err != nil {
		panic(err)
	}
	return file.Bytes()
}
