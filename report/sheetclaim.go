package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/csvtext"
	"github.com/sdstpar/sdstpar/internal/xlsx"
)

func csvClaim(shop *instance.Instance, data []byte) (claim, error) {
	reader := csv.NewReader(bytes.NewReader(data))
	if bytes.HasPrefix(data, []byte(scheduleColumns[0]+";")) { // saved again by a spreadsheet
		reader.Comma = ';'
	}
	rows, err := reader.ReadAll()
	if err != nil {
		return claim{}, err
	}
	// The reader turns CRLF into LF within a cell too.
	original := map[string]string{}
	jobs, machines, _ := allNames(shop)
	names := slices.Concat(jobs, machines)
	for _, name := range names {
		if read := strings.ReplaceAll(csvtext.Guard(name), "\r\n", "\n"); strings.Contains(name, "\r\n") && !slices.Contains(names, csvtext.Unguard(read)) {
			original[read] = name
		}
	}
	for _, row := range rows {
		for i, cell := range row {
			row[i] = cmp.Or(original[cell], csvtext.Unguard(cell))
		}
	}
	return scheduleClaim(shop, rows)
}

func workbookClaim(shop *instance.Instance, data []byte) (claim, error) {
	sheets, err := xlsx.Read(data)
	if err != nil {
		return claim{}, err
	}
	at := slices.IndexFunc(sheets, func(sheet xlsx.Sheet) bool { return sheet.Name == scheduleSheet })
	if at < 0 {
		return claim{}, fmt.Errorf("this workbook is no result: it has no sheet %q", scheduleSheet)
	}
	return scheduleClaim(shop, sheets[at].Rows)
}

// scheduleClaim reads the rows of [Report.scheduleRows], in any order.
func scheduleClaim(shop *instance.Instance, rows [][]string) (claim, error) {
	const needed = 7 // position to end
	if len(rows) == 0 || len(rows[0]) < needed || !slices.Equal(rows[0][:needed], scheduleColumns[:needed]) {
		return claim{}, errors.New("the schedule's columns must start with " + strings.Join(scheduleColumns[:needed], ", "))
	}
	jobs := map[string]int{}
	for job := range shop.Jobs() {
		jobs[shop.JobName(job)] = job
	}
	c := claim{schedule: []operation{}}
	// The columns count only together: a planner may have added one called "due".
	ruled := !slices.ContainsFunc(ruleColumns, func(name string) bool { return !slices.Contains(rows[0], name) })
	if ruled {
		c.cleanings = []cleaning{}
	}
	type placed struct {
		position float64
		job      int
	}
	var order []placed
	for i, row := range rows[1:] {
		if strings.Join(row, "") == "" {
			continue
		}
		row = append(row, make([]string, len(rows[0]))...)
		var v [needed]float64
		for _, column := range []int{0, 3, 4, 5, 6} {
			var err error
			if v[column], err = cellNumber(scheduleColumns[column], row[column]); err != nil {
				return claim{}, fmt.Errorf("row %d: %w", i+2, err)
			}
		}
		job, known := jobs[row[1]]
		if !known {
			return claim{}, fmt.Errorf("row %d: there is no job %.40q", i+2, row[1])
		}
		order = append(order, placed{v[0], job})
		c.schedule = append(c.schedule, operation{row[1], row[2], v[3], v[4], v[5], v[6], nil})
		if ruled {
			if err := c.readRuleCells(rows[0], row); err != nil {
				return claim{}, fmt.Errorf("row %d: %w", i+2, err)
			}
		}
		c.slack = max(c.slack, min(1e-14*v[6], 1e-5)) // a spreadsheet keeps 15 digits
	}
	if order == nil {
		return claim{}, errNoSequence
	}
	slices.SortStableFunc(order, func(a, b placed) int { return cmp.Compare(a.position, b.position) })
	for _, p := range slices.Compact(order) {
		c.sequence = append(c.sequence, p.job)
	}
	return c, nil
}

func cellNumber(column, cell string) (float64, error) {
	v, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil || math.IsNaN(v) {
		return 0, fmt.Errorf("%s is %.40q, not a number", column, cell)
	}
	return v, nil
}

// readRuleCells adds what the last operation's row has in the [ruleColumns].
func (c *claim) readRuleCells(headings, row []string) error {
	stated := map[string]*float64{}
	for _, name := range ruleColumns {
		if at := slices.Index(headings, name); row[at] != "" {
			v, err := cellNumber(name, row[at])
			if err != nil {
				return err
			}
			stated[name], c.slack = &v, max(c.slack, min(1e-14*math.Abs(v), 1e-5))
		}
	}
	op := &c.schedule[len(c.schedule)-1]
	op.Leaves = stated["leaves"]
	if start, end := stated["cleaning_start"], stated["cleaning_end"]; start != nil && end != nil {
		c.cleanings = append(c.cleanings, cleaning{op.Job, op.Machine, *start, *end})
	}
	c.jobs = append(c.jobs, jobRecord{Job: op.Job, Due: stated["due"], Tardiness: stated["tardiness"]})
	return nil
}
