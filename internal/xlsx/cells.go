package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// kind is what a number format makes of a number.
type kind int

const (
	plain kind = iota
	duration
	date
)

// literal matches the parts of a number format that are not placeholders.
var literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm`)

func styleKinds(file *excelize.File) map[int]kind {
	kinds := map[int]kind{}
	for id := 0; ; id++ {
		style, err := file.GetStyle(id)
		if err != nil { // past the last
			return kinds
		}
		code := ""
		if style.CustomNumFmt != nil {
			code = literal.ReplaceAllString(strings.ToLower(*style.CustomNumFmt), "")
		}
		switch builtIn := style.NumFmt; {
		case strings.ContainsAny(code, "dy"):
			kinds[id] = date
		case strings.ContainsAny(code, "hms"):
			kinds[id] = duration
		case code != "":
		case (builtIn >= 18 && builtIn <= 21) || (builtIn >= 32 && builtIn <= 35) || (builtIn >= 45 && builtIn <= 47):
			kinds[id] = duration
		case (builtIn >= 14 && builtIn <= 36) || (builtIn >= 50 && builtIn <= 58):
			kinds[id] = date
		}
	}
}

// threeDecimals matches the numbers that could also be text with a mark of thousands.
var threeDecimals = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

// interpret respells the cells whose stored text is not what the user means.
// Looking a cell up makes excelize load the whole sheet, so it is avoided.
func (r *reader) interpret(sheet string, rows [][]string) error {
	for i, cells := range rows {
		for j, cell := range cells {
			if (cell == "" && !r.formulas) || (cell != "" && len(r.kinds) == 0 && (len(cell) < 5 || !threeDecimals.MatchString(cell))) {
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

func (r *reader) cell(sheet, place, stored string) (string, error) {
	if stored == "" {
		if stored = r.calculate(sheet, place); stored == "" {
			return "", nil
		}
	} else if cellType, err := r.file.GetCellType(sheet, place); err != nil || (cellType != excelize.CellTypeUnset && cellType != excelize.CellTypeNumber) {
		return stored, err
	}
	style, err := r.file.GetCellStyle(sheet, place)
	days, notNumber := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || notNumber != nil:
		return stored, err
	case r.kinds[style] == duration && days >= 0 && days < 1e7:
		ms := int64(math.Round(days * 24 * 3600 * 1000))
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%03d", ms/3600000, ms/60000%60, ms/1000%60, ms%1000), ".000"), nil
	case r.kinds[style] == date:
		if day, err := excelize.ExcelDateToTime(days, false); err == nil {
			return day.Format(time.DateOnly), nil
		}
	case threeDecimals.MatchString(stored):
		return stored + "0", nil
	}
	return stored, nil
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
