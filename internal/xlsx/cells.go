package xlsx

import (
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// interpret respells the cells whose stored text is not what the user means.
// Looking a cell up makes excelize load the whole sheet, so it is avoided.
func (r *reader) interpret(sheet string, rows [][]string) error {
	for i, cells := range rows {
		for j, cell := range cells {
			if !r.needsLookUp(cell) {
				continue
			}
			place, err := excelize.CoordinatesToCellName(j+1, i+1)
			if err == nil {
				cells[j], err = r.cell(sheet, place, cell)
			}
			if err != nil {
				return err
			}
		}
	}
	if r.merges {
		return r.fillMerged(sheet, rows)
	}
	return nil
}

func (r *reader) needsLookUp(cell string) bool {
	if cell == "" {
		return r.formulas
	}
	return len(r.formats) > 0 || (r.booleans && (cell == "0" || cell == "1")) || (len(cell) >= 5 && threeDecimals.MatchString(cell))
}

func (r *reader) cell(sheet, place, stored string) (string, error) {
	if stored == "" {
		if stored = r.calculate(sheet, place); stored == "" {
			return "", nil
		}
	} else if cellType, err := r.file.GetCellType(sheet, place); cellType == excelize.CellTypeBool {
		return strings.ToUpper(strconv.FormatBool(stored == "1")), err
	} else if err != nil || (cellType != excelize.CellTypeUnset && cellType != excelize.CellTypeNumber) {
		return stored, err
	}
	style, err := r.file.GetCellStyle(sheet, place)
	return r.formats[style].spell(stored), err
}

// calculate gives the value of a formula that was saved without one, as scripts
// save them. If that fails, the formula itself will be reported as no number.
func (r *reader) calculate(sheet, place string) string {
	formula, err := r.file.GetCellFormula(sheet, place)
	if err != nil || formula == "" {
		return ""
	}
	value, err := r.file.CalcCellValue(sheet, place, excelize.Options{RawCellValue: true})
	if err != nil {
		return "=" + formula
	}
	return value
}

// fillMerged repeats the text of a cell that spans rows, such as a family beside
// its jobs. One that spans columns is a title, and stays single.
func (r *reader) fillMerged(sheet string, rows [][]string) error {
	merges, err := r.file.GetMergeCells(sheet, true)
	if err != nil {
		return err
	}
	for _, merge := range merges {
		column, top, startErr := excelize.CellNameToCoordinates(merge.GetStartAxis())
		right, bottom, endErr := excelize.CellNameToCoordinates(merge.GetEndAxis())
		if startErr != nil || endErr != nil || right != column || top > len(rows) || column > len(rows[top-1]) {
			continue
		}
		for _, cells := range rows[top:max(top, min(bottom, len(rows)))] {
			if column <= len(cells) {
				cells[column-1] = rows[top-1][column-1]
			}
		}
	}
	return nil
}
