package table

import (
	"cmp"
	"errors"
	"regexp"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

func newNumbers(sheets []Sheet, decimal byte) draft.Numbers {
	return draft.Numbers{Decimal: decimal, DoubtPoint: sheets[0].separator == ';', Fields: func(yield func(string) bool) {
		for _, sheet := range sheets {
			for _, cells := range sheet.Rows {
				for _, cell := range cells {
					if !yield(cell) {
						return
					}
				}
			}
		}
	}}
}

// fill reads the times, once all tables have found their places.
func (p *parser) fill(jobs *jobTable, matrices []*matrix, numbers draft.Numbers) (*draft.Shop, error) {
	shop := draft.NewShop(len(jobs.names), len(jobs.machines))
	shop.JobNames, shop.MachineNames = jobs.names, jobs.machineNames()
	units := declaredUnits(jobs, matrices)
	f := filler{shop, newConverter(numbers, p.options.Unit, slices.Concat(units.jobs, units.machines, units.matrices)), p.options.BlanksAreZero}
	err := errFinerUnit
	for errors.Is(err, errFinerUnit) {
		err = f.processing(jobs, units)
		for i := 0; i < len(matrices) && err == nil; i++ {
			err = f.setups(matrices[i], units.matrices[i])
		}
	}
	if err != nil {
		return nil, err
	}
	if f.sawClock {
		p.options.Noticef("a time such as 1:30 was read as hours and minutes; the result is in %s", f.target)
	}
	if f.sawStopwatch {
		p.options.Noticef("a time such as 1:30 under a heading in seconds was read as minutes and seconds")
	}
	if bare := units.lacking(jobs, matrices); bare != nil && f.plain != 0 && p.options.Unit == "" {
		p.options.Noticef("no unit is named for %s, so plain numbers there were read as %s like the rest; if they are not, give -unit",
			draft.List(bare, 12), f.plain)
	}
	if err := p.readRules(jobs, f); err != nil {
		return nil, err
	}
	shop.Families = p.families(jobs)
	shop.Unit, shop.Fractional = f.target.String(), f.numbers.Fractional
	return shop, nil
}

// declared has the units that the file names, with 0 where it names none.
type declared struct{ jobs, machines, matrices []unit }

func declaredUnits(jobs *jobTable, matrices []*matrix) declared {
	d, table := declared{jobs: make([]unit, len(jobs.names))}, jobs.unit()
	for job := 0; job < len(d.jobs) && !jobs.turned; job++ {
		d.jobs[job] = jobs.lineUnit(jobs.lines[job+1])
	}
	for _, j := range jobs.machines {
		d.machines = append(d.machines, cmp.Or(jobs.columnUnit(j), table))
	}
	for _, m := range matrices {
		d.matrices = append(d.matrices, m.unit())
	}
	return d
}

// lacking names the machines and changeovers that have no unit.
func (d declared) lacking(jobs *jobTable, matrices []*matrix) []string {
	var bare []string
	for machine, name := range jobs.machineNames() {
		if d.machines[machine] == 0 && slices.Contains(d.jobs, 0) {
			bare = append(bare, draft.Quote(name))
		}
	}
	for i, m := range matrices {
		if d.matrices[i] == 0 {
			bare = append(bare, "the changeovers at "+m.place())
		}
	}
	return bare
}

// families returns the attribute that changeovers go by, or else the one headed
// as a family. The others are ignored.
func (p *parser) families(jobs *jobTable) []string {
	at := slices.IndexFunc(jobs.attributes, func(a *attribute) bool { return a.used })
	if at < 0 {
		at = slices.IndexFunc(jobs.attributes, func(a *attribute) bool { return draft.RoleOf(a.heading) == draft.Family })
	}
	for i, a := range jobs.attributes {
		if i != at && !a.used && !a.noticed && a.heading != "" && draft.RoleOf(a.heading) != draft.Index {
			p.ignore(draft.Quote(a.heading))
		}
	}
	if at < 0 {
		return nil
	}
	return jobs.attributes[at].values
}

type filler struct {
	shop *draft.Shop
	*converter
	blanksAreZero bool
}

var crossedOut = regexp.MustCompile(`(?i)^(?:x|×|n/?a|/|\\)$`)

// cell reads a time. The text says what is wrong if there is none.
func (f filler) cell(g grid, i, j int, u unit, mayBeBlank bool, missing string) (draft.Time, error) {
	cell := g.at(i, j)
	if cell == "" || (cell[0]-'0' > 9 && (isDash(cell) || (mayBeBlank && crossedOut.MatchString(cell)))) {
		if mayBeBlank || f.blanksAreZero {
			return 0, nil
		}
		return 0, g.errorf(i, j, missing+"; if it is 0, give -blanks-are-zero", draft.Quote(g.at(i, 0)), draft.Quote(g.at(0, j)))
	}
	t, err := f.time(cell, u)
	if err != nil && !errors.Is(err, errFinerUnit) {
		err = g.errorf(i, j, "%v (under %s)%s", err, draft.Quote(g.at(0, j)), g.ignoreHint(i, j))
	}
	return t, err
}

// ignoreHint offers to leave out the column or row of a cell, if it has no times at all.
func (g grid) ignoreHint(i, j int) string {
	for _, line := range []struct {
		name  string
		cells []string
	}{{g.at(0, j), g.column(j)}, {g.at(i, 0), g.turn().column(i)}} {
		if !slices.ContainsFunc(line.cells, func(cell string) bool { return isTime(cell) && !novalue.Is(cell) }) {
			return "; -ignore " + draft.Quote(line.name) + " leaves it out"
		}
	}
	return ""
}

func (f filler) processing(jobs *jobTable, units declared) error {
	for job := range jobs.names {
		for machine, j := range jobs.machines {
			t, err := f.cell(jobs.grid, job+1, j, cmp.Or(units.jobs[job], units.machines[machine]), false,
				"%s has no time on %s, and in a flow shop every job visits every machine")
			if err != nil {
				return err
			}
			f.shop.SetProcessing(job, machine, t)
		}
	}
	return nil
}

func (f filler) setups(m *matrix, u unit) error {
	_, width := m.size()
	row, buffer := make([]draft.Time, f.shop.Jobs), make([]string, width)
	for from, i := range append(slices.Clone(m.row), m.start) {
		if i == 0 {
			break
		}
		cells := m.cellsOf(i, buffer)
		for to, j := range m.column {
			if to == from {
				continue
			}
			if t, ok := f.whole(cells[j], u); ok {
				row[to] = t
				continue
			}
			var err error
			if row[to], err = f.cell(m.grid, i, j, u, i == m.row[to], "the changeover from %s to %s is missing"); err != nil {
				return err
			}
		}
		for _, machine := range m.machines {
			f.shop.SetSetups(machine, from, row)
		}
	}
	return nil
}
