// Package xlsx reads and writes the cells of workbooks. It is the only package
// that links excelize.
package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Limits on a workbook. A cell far from A1 costs as much as all those before it.
const (
	maxUnpacked = 1 << 30
	// maxRatio, times the packed size, is the limit of a workbook over minLimit.
	maxRatio, minLimit = 200, 1 << 26
	maxCells           = 1 << 25
)

// Sheet is the text of a sheet's cells, row by row from A1.
type Sheet struct {
	Name string
	Rows [][]string
}

// Read returns a workbook's sheets. A number comes in full, whatever its format
// shows, but with the unit that it shows; a duration as h:mm:ss; and a date as
// yyyy-mm-dd.
func Read(data []byte) (sheets []Sheet, err error) {
	defer func() {
		if failure := recover(); failure != nil { // excelize trusts the file's indexes
			sheets, err = nil, fmt.Errorf("the workbook is damaged: %v", failure)
		}
	}()
	limit, err := checkArchive(data)
	if err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close() //nolint:errcheck // it was only read
	r := reader{file: file, formats: formatsOf(file), room: maxCells}
	if err := r.survey(); err != nil {
		return nil, err
	}
	for _, name := range file.GetSheetList() {
		rows, err := r.sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		sheets = append(sheets, Sheet{name, rows})
	}
	if sheets == nil {
		return nil, errors.New("the workbook has no sheets")
	}
	return sheets, nil
}

// checkArchive goes by the sizes that the archive states; archive/zip holds it to them.
func checkArchive(data []byte) (limit int64, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return 0, fmt.Errorf("the workbook is damaged: %w", err)
	}
	limit = min(maxUnpacked, max(minLimit, maxRatio*int64(len(data))))
	room, isWorkbook := uint64(limit), false
	for _, member := range archive.File {
		if member.UncompressedSize64 > room {
			return 0, fmt.Errorf("the workbook is too large: the limit for a file of its size is %d MB, unpacked", limit>>20)
		}
		room -= member.UncompressedSize64
		isWorkbook = isWorkbook || (strings.HasPrefix(member.Name, "xl") && strings.HasSuffix(member.Name, ".xml"))
	}
	if !isWorkbook {
		return 0, errors.New("this archive is no xlsx workbook: unpack it, or save it as xlsx or CSV")
	}
	return limit, nil
}

type reader struct {
	file    *excelize.File
	formats map[int]format
	room    int
	// formulas, merges and booleans are set if any sheet has one.
	formulas, merges, booleans bool
}

// survey looks at the sheets' XML, for excelize ends a sheet that is cut off
// without a word, and asking it for formulas or merged cells is slow.
func (r *reader) survey() (err error) {
	r.file.Pkg.Range(func(key, value any) bool {
		name, _ := key.(string)
		content, _ := value.([]byte)
		if !strings.HasPrefix(name, "xl/worksheets/") || !strings.HasSuffix(name, ".xml") {
			return true
		}
		has := func(text string) bool { return bytes.Contains(content, []byte(text)) }
		r.formulas = r.formulas || has("</f>") || has(":f>")
		r.booleans = r.booleans || has(` t="b"`)
		r.merges = r.merges || has("mergeCell ")
		if has("sheetData>") && !bytes.Contains(content[max(0, len(content)-64):], []byte("worksheet>")) {
			err = fmt.Errorf("the workbook is damaged: %s is cut off", name)
		}
		return err == nil
	})
	return err
}

func (r *reader) sheet(name string) ([][]string, error) {
	stream, err := r.file.Rows(name)
	if err != nil {
		return nil, err
	}
	var rows [][]string
	for stream.Next() {
		cells, err := stream.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, errors.Join(err, stream.Close())
		}
		if r.room -= len(cells) + 1; r.room < 0 {
			return nil, errors.Join(fmt.Errorf("there are too many cells: the limit is %d", maxCells), stream.Close())
		}
		restoreControls(cells)
		rows = append(rows, cells)
	}
	if err := errors.Join(stream.Error(), stream.Close()); err != nil {
		return nil, err
	}
	return rows, r.interpret(name, rows)
}
