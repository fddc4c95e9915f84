package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/internal/xlsx/formula"
)

// book is a workbook as it is stored.
type book struct {
	archive
	sheets []*sheet
	// index finds a sheet by its name in lower case.
	index   map[string]int
	names   map[definedName]*formula.Formula
	strings []string
	// formats has an entry for each style.
	formats []format
	// stored counts the cells that hold something.
	stored int
	// uncalculated is set if the writer says that the formulas' values are out of date.
	uncalculated bool
	// iterates is set if circular references are meant, and rounds if each cell's
	// value is rounded to what its format shows.
	iterates, rounds bool
}

// definedName is in lower case. Its sheet is -1 if it holds on all.
type definedName struct {
	sheet int
	name  string
}

func openBook(data []byte) (*book, error) {
	a, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	b := &book{archive: a, index: map[string]int{}, names: map[definedName]*formula.Formula{}}
	parts, err := a.links("")
	if err != nil {
		return nil, err
	}
	main := parts.target("officeDocument", "xl/workbook.xml")
	if strings.HasSuffix(main, ".bin") {
		return nil, errors.New("this is a binary workbook (xlsb): save it as xlsx or CSV")
	}
	if parts, err = a.links(main); err != nil {
		return nil, err
	}
	if err := a.scan(main, "workbook", b.readOutline); err != nil {
		return nil, err
	}
	if b.sheets == nil {
		return nil, errors.New("the workbook has no sheets")
	}
	// These two may be missing, unless a cell refers to them.
	if part := parts.target("sharedStrings", "xl/sharedstrings.xml"); a.parts[part] != nil {
		err = a.scan(part, "sst", b.readString)
	}
	if part := parts.target("styles", "xl/styles.xml"); err == nil && a.parts[part] != nil {
		b.formats, err = readFormats(a, part)
	}
	if err != nil {
		return nil, err
	}
	if b.formats == nil {
		b.formats = []format{{}}
	}
	return b, b.readSheets(parts)
}

func (b *book) readOutline(s *scanner) {
	switch s.name() {
	case "sheets":
		for range s.children() {
			name := unescape(s.attribute("name"))
			if _, twice := b.Sheet(name); twice || name == "" {
				s.failf("the sheets' names are missing or repeated")
			}
			if s.hasRoom(len(b.sheets)) {
				b.index[strings.ToLower(name)] = len(b.sheets)
				b.sheets = append(b.sheets, &sheet{name: name, link: s.attribute("id"), internal: s.attribute("state") == "veryHidden"})
			}
		}
	case "definedNames":
		for range s.children() {
			sheet, err := strconv.Atoi(cmp.Or(s.attribute("localSheetId"), "-1"))
			if err != nil {
				s.failf("a name belongs to no sheet")
			}
			if key := (definedName{sheet, strings.ToLower(s.attribute("name"))}); s.hasRoom(len(b.names)) {
				b.names[key] = &formula.Formula{Text: s.text(), Reused: true}
			}
		}
	case "calcPr":
		b.uncalculated = s.flag("fullCalcOnLoad", false) || !s.flag("calcCompleted", true) ||
			(s.attribute("calcMode") == "manual" && !s.flag("calcOnSave", true))
		b.iterates, b.rounds = s.flag("iterate", false), !s.flag("fullPrecision", true)
	}
}

func (b *book) readString(s *scanner) {
	if s.name() == "si" {
		b.strings = append(b.strings, unescape(s.richText()))
	}
}

func (b *book) readSheets(parts links) error {
	byID, taken := map[string]link{}, map[string]bool{}
	for _, l := range parts {
		byID[l.id] = l
	}
	for i, sheet := range b.sheets {
		var err error
		switch l, found := byID[sheet.link]; {
		case sheet.link == "" && sheet.internal: // a module of macros
		case !found || taken[l.target]:
			err = damaged("the sheet has no part of its own")
		case strings.HasSuffix(strings.ToLower(l.kind), "macrosheet") || l.kind == "chartsheet" || l.kind == "dialogsheet":
		default:
			taken[l.target] = true
			err = b.readSheet(i, l.target)
		}
		if err != nil {
			return fmt.Errorf("sheet %.40q: %w", sheet.name, err)
		}
	}
	return nil
}

// Sheet is part of [formula.Book].
func (b *book) Sheet(name string) (int, bool) {
	i, ok := b.index[strings.ToLower(name)]
	return i, ok
}

// Name is part of [formula.Book].
func (b *book) Name(sheet int, name string) *formula.Formula {
	name = strings.ToLower(name)
	return cmp.Or(b.names[definedName{sheet, name}], b.names[definedName{-1, name}])
}

// Extent is part of [formula.Book].
func (b *book) Extent(sheet int) (rows, columns int) {
	return b.sheets[sheet].height, b.sheets[sheet].width
}
