package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// matrix is a table of changeovers, from in rows and to in columns, matched to
// the jobs and machines.
type matrix struct {
	grid
	// row and column are each job's, and start is the row of the initial setups or 0.
	row, column []int
	start       int
	machines    []int
}

func (p *parser) readChangeovers(tables []survey, jobs *jobTable) ([]*matrix, error) {
	var matrices []*matrix
	for _, t := range tables {
		m, err := p.match(t.grid, jobs)
		if err != nil {
			return nil, err
		}
		matrices = append(matrices, m)
	}
	return matrices, p.assignMachines(matrices, jobs)
}

var toBeforeFrom = regexp.MustCompile(`^(to|nach) (.* )?(from|von)\b`)

func (p *parser) match(g grid, jobs *jobTable) (*matrix, error) {
	if toBeforeFrom.MatchString(draft.Words(g.at(0, 0))) {
		p.options.Noticef("the changeovers at %s are headed %s, so their columns were read as from and their rows as to", g.place(), draft.Quote(g.at(0, 0)))
		g = g.turn()
	}
	if draft.Words(g.at(0, 1)) == "to" {
		return nil, g.errorf(0, 1, "changeovers must be a square table, from in rows and to in columns, not a list of pairs")
	}
	rows, i := newIndex(g.column(0))
	if i != 0 {
		return nil, g.errorf(i, 0, "the changeovers from %s are listed twice", draft.Quote(g.at(i, 0)))
	}
	columns, j := newIndex(g.headings())
	if j != 0 {
		return nil, g.errorf(0, j, "the changeovers to %s are listed twice", draft.Quote(g.at(0, j)))
	}
	keys, kind, err := jobs.keysOf(g, columns)
	if err != nil {
		return nil, err
	}
	m := &matrix{grid: g}
	for job, key := range keys {
		m.row, m.column = append(m.row, rows.find(key)), append(m.column, columns.find(key))
		switch {
		case key == "":
			return nil, jobs.errorf(job+1, 0, "the job %s has no %s, which the changeovers go by", draft.Quote(jobs.names[job]), kind)
		case m.column[job] == 0:
			return nil, g.errorf(0, 0, "there are no changeovers to the %s %s", kind, draft.Quote(key))
		case m.row[job] == 0:
			return nil, g.errorf(0, 0, "there are no changeovers from the %s %s", kind, draft.Quote(key))
		}
	}
	if kind != "job" { // one family, one spelling
		for job, j := range m.column {
			keys[job] = g.at(0, j)
		}
	}
	if err := p.otherRows(m, columns, kind); err != nil {
		return nil, err
	}
	return m, p.otherColumns(m, rows)
}

// keysOf returns what the table's labels stand for, job by job: the names, or
// the attribute that fits best.
func (t *jobTable) keysOf(g grid, columns index) (keys []string, kind string, err error) {
	found := func(values []string) int {
		return len(slices.DeleteFunc(slices.Clone(values), func(value string) bool { return columns.find(value) == 0 }))
	}
	var best *attribute
	for _, a := range t.attributes {
		if best == nil || found(a.values) > found(best.values) || (found(a.values) == found(best.values) && draft.RoleOf(a.heading) == draft.Family) {
			best = a
		}
	}
	byName, words := found(t.names), strings.Fields(draft.Words(strings.Join(g.captions(), " ")))
	says := func(role draft.Role) bool {
		return slices.ContainsFunc(words, func(word string) bool { return draft.RoleOf(word) == role })
	}
	switch {
	case best == nil || found(best.values) < byName:
		return t.names, "job", nil
	case found(best.values) > byName:
	case draft.RoleOf(best.heading) != draft.Family || slices.Equal(best.values, t.names) || (says(draft.Job) && !says(draft.Family)):
		return t.names, "job", nil
	case byName == len(t.names) && !says(draft.Family):
		return nil, "", g.errorf(0, 0, `these labels may be jobs or families: write "family" in this corner, or give -ignore %s`, draft.Quote(best.heading))
	}
	best.used = true
	return best.values, "family", nil
}

// otherRows finds the row of the initial setups, among those that no job uses.
func (p *parser) otherRows(m *matrix, columns index, kind string) error {
	for i, label := range m.grid.column(0) {
		if i++; slices.Contains(m.row, i) || p.options.Ignores(label) {
			continue
		}
		switch role := draft.RoleOf(label); {
		case role == draft.Start && m.start == 0:
			m.start = i
		case role == draft.Total || role == draft.Remark || role == draft.End || label == "":
		case columns.find(label) == 0:
			return m.errorf(i, 0, `%s has a row and no column; initial setups go in one row named "start", and -ignore %[1]s leaves it out`, draft.Quote(label))
		case kind == "job":
			p.ignore("the changeovers of " + draft.Quote(label) + ", which has no processing times")
		}
	}
	return nil
}

// otherColumns refuses setups after the last job.
func (p *parser) otherColumns(m *matrix, rows index) error {
	for j, label := range m.headings() {
		if j++; slices.Contains(m.column, j) || p.options.Ignores(label) {
			continue
		}
		takesTime := slices.ContainsFunc(m.grid.column(j), func(cell string) bool { return isTime(cell) && strings.ContainsAny(cell, "123456789") })
		switch role := draft.RoleOf(label); {
		case !takesTime || role == draft.Total:
		case role == draft.Start || role == draft.End:
			return m.errorf(0, j, "a changeover after the last job, as in "+cannotHonour, draft.Quote(label))
		case rows.find(label) == 0:
			p.ignore("the column " + draft.Quote(label) + " of the changeovers at " + m.place())
		}
	}
	return nil
}

// assignMachines gives each machine the table that names it, or else the one
// that names none.
func (p *parser) assignMachines(matrices []*matrix, jobs *jobTable) error {
	names := jobs.machineNames()
	owner := make([]*matrix, len(names))
	var general *matrix
	for _, m := range matrices {
		if m.machines = machinesNamed(m.captions(), names); m.machines == nil && general != nil {
			return m.errorf(0, 0, "neither these changeovers nor those at %s name their machine in the title, corner or sheet; "+
				"the machines are %s, and -ignore %s leaves a table out", general.place(), draft.List(names, 12), draft.Quote(m.name()))
		} else if m.machines == nil {
			general = m
		}
		for _, machine := range m.machines {
			if owner[machine] != nil {
				return m.errorf(0, 0, "the changeovers of %s are also at %s", draft.Quote(names[machine]), owner[machine].place())
			}
			owner[machine] = m
		}
	}
	var rest []string
	for machine, m := range owner {
		if m == nil {
			if rest = append(rest, names[machine]); general != nil {
				general.machines = append(general.machines, machine)
			}
		}
	}
	switch {
	case general == nil && rest != nil && matrices != nil && !p.options.BlanksAreZero:
		return matrices[0].errorf(0, 0, "some machines have changeovers, but there is no table for %s; "+
			`if there are none to make, give -blanks-are-zero; a table for all has "all machines" or no name in its title`, draft.List(rest, 12))
	case general != nil && rest == nil:
		return general.errorf(0, 0, "these changeovers name no machine, and each has its own; -ignore %s leaves them out", draft.Quote(general.name()))
	case general != nil && len(matrices) > 1:
		p.options.Noticef("the changeovers at %s name no machine, and were used for %s", general.place(), draft.List(rest, 12))
	}
	return nil
}

// machinesNamed returns the machines that the nearest caption with any names.
func machinesNamed(captions, names []string) []int {
	exact, _ := newIndex(names)
	for _, caption := range captions {
		_, afterColon, _ := strings.Cut(caption, ": ")
		for _, whole := range []string{afterColon, caption} {
			if number := exact.find(whole); number != 0 {
				return []int{number - 1}
			}
		}
		if saysAll.MatchString(draft.Words(caption)) {
			return nil
		}
		caption, _ = cutUnit(caption)
		if machines := mentioned(draft.Words(caption), names); machines != nil {
			return machines
		}
	}
	return nil
}

var (
	saysAll       = regexp.MustCompile(`\b(?:all|every|each|alle) (?:machine|stage|station|maschine)`)
	machineNumber = regexp.MustCompile(`\b(?:m|machine|maschine|stage|station) ?(\d+)\b`)
)

// mentioned looks for the longest names first, so that "Oven 2" is not also "Oven".
// A name that is a number or one letter counts only at the end, as in "Setups 2".
func mentioned(words string, names []string) []int {
	spell := func(words string) string { return " " + machineNumber.ReplaceAllString(words, "m $1") + " " }
	text, order, phrases := spell(words), make([]int, len(names)), make([]string, len(names))
	for machine, name := range names {
		order[machine], phrases[machine] = machine, spell(draft.Words(name))
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(phrases[b]) - len(phrases[a]) })
	var machines []int
	for _, machine := range order {
		phrase := phrases[machine]
		switch name := strings.TrimSpace(phrase); {
		case name == "":
			continue
		case len(name) == 1 || isTime(name):
			if !strings.Contains(text, " m"+phrase) && !strings.HasSuffix(text, phrase) {
				continue
			}
		case name[0] >= 0xe3: // Chinese and Japanese have no spaces between words
			phrase = name
		}
		if strings.Contains(text, phrase) {
			machines, text = append(machines, machine), strings.ReplaceAll(text, phrase, " | ")
		}
	}
	return machines
}
