package table

import (
	"regexp"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

// readColumns parts the machines from the attributes.
func (p *parser) readColumns(t *jobTable, nameColumn int) error {
	_, columns := t.size()
	for j := range columns {
		heading := t.at(0, j)
		if j == nameColumn || (heading != "" && p.options.Ignores(heading)) {
			continue
		}
		isAttribute, err := p.isAttributeColumn(t.grid, j)
		switch {
		case err != nil:
			return err
		case isAttribute && namesRule(heading): // even if it happens to be the sum of the times
			t.addOwnAttribute(j)
		case draft.RoleOf(heading) == draft.Total, saysTotal.MatchString(draft.Words(heading)), couldBeTotal(heading, t.grid, t.machines) && t.isSumOf(j, t.machines):
			p.ignoreTotals(heading)
		case t.listsMachines(j):
			return t.errorf(0, j, "%s gives each line its own machine, but in a flow shop every job visits every machine: "+
				"give each job one line, and each machine a column of times; -ignore %[1]s leaves it out", draft.Quote(heading))
		case isAttribute || j < nameColumn:
			t.addOwnAttribute(j)
		case isSetupHeading(heading):
			return t.errorf(0, j, misplacedSetups, draft.Quote(heading), "machine")
		case namesRate.MatchString(heading):
			return t.errorf(0, j, "%s is a rate: give each job's time on the machine, or -ignore %[1]s", draft.Quote(heading))
		case heading == "":
			return t.errorf(1+slices.IndexFunc(t.column(j), looksLikeTime), j, "this number has no heading")
		default:
			t.machines = append(t.machines, j)
		}
	}
	return nil
}

var (
	namesSetups = regexp.MustCompile(`(?:^| )(?:set ?up|change ?over)s?(?: times?(?: .*)?)?$|^rüstzeit`)
	namesRate   = regexp.MustCompile(`(?i)(?:(?:[(\[]\pL+|\b(?:kg|t|l|m|units)) ?/ ?|\bper )(?:h|hr|hour|min|minute|s|second|day|shift)(?:[)\]]|$)`)
)

func isSetupHeading(heading string) bool {
	return namesSetups.MatchString(draft.Words(withoutUnit(heading)))
}

// listsMachines reports whether column j says on which machine a line's time is spent.
func (t *jobTable) listsMachines(j int) bool {
	if draft.RoleOf(t.at(0, j)) != draft.Machine || len(newLabelSet(t.column(j))) < 2 {
		return false
	}
	return countTimes(t.column(j)) == 0 || slices.ContainsFunc(t.headings(), func(heading string) bool {
		return saysTime.MatchString(draft.Words(heading)) && draft.RoleOf(heading) == draft.NoRole
	})
}

// findNumberedFamilies takes a column of numbers for the families, if it alone
// holds what the changeovers are labelled with.
func (p *parser) findNumberedFamilies(t *jobTable, keys labelSet) {
	touches := func(values []string) bool { return newLabelSet(values).shared(keys) > 0 }
	if touches(t.names) || slices.ContainsFunc(t.attributes, func(a *attribute) bool { return touches(a.values) }) {
		return
	}
	fitting := slices.DeleteFunc(slices.Clone(t.machines), func(j int) bool {
		values := newLabelSet(t.column(j))
		return values.shared(keys) < len(values)
	})
	if len(fitting) == 1 && len(t.machines) > 1 {
		j := fitting[0]
		t.machines = slices.DeleteFunc(t.machines, func(machine int) bool { return machine == j })
		t.addOwnAttribute(j)
		p.options.Noticef("%s was read as the jobs' families and not as a machine, since its numbers label the changeovers", draft.Quote(t.at(0, j)))
	}
}

func isAttribute(role draft.Role) bool {
	return slices.Contains([]draft.Role{draft.Job, draft.Index, draft.Family, draft.Total, draft.Remark, draft.Quantity, draft.Binding}, role)
}

var (
	// almostTime matches numbers with a word or sign, fractions and ranges, clock
	// times among words, ISO 8601 durations, and formulas' errors.
	almostTime = regexp.MustCompile(`^[-(~<>≈]?\pN+(?:[.,:]\pN+)?[-)'"′]?(?:[\s\x{a0}]?\pL{1,8}\.?)?$|^(?:\d+ )?\d{1,3} ?[-–/] ?\d{1,3}(?: ?\pL+)?$|` +
		`^(?:\d+ days?,? )?\d+:\d\d(?::\d\d)?(?: ?\pL+)?$|^PT\d[\d.HMS]+$|^#[A-Z/0]{3,}[!?]?$`)
	// mayBeOperation matches the remarks that are machines if they have a unit of time.
	mayBeOperation = regexp.MustCompile(`(?:weight|length|width|height|size|temp|code|number|price|stock|scrap)$`)
	measured       = regexp.MustCompile(`\d[\s\x{a0}]?(?:kg|g|t|lbs?|mm|cm|ml|l|EUR|USD|GBP)$`)
)

// looksLikeTime also takes a time in a spelling that we cannot read, and a
// formula's error, so that it is reported and its column is not dropped as text.
func looksLikeTime(cell string) bool {
	return isTime(cell) || (almostTime.MatchString(cell) && !measured.MatchString(cell))
}

// isAttributeColumn reports whether column j holds something other than times,
// and refuses what would change the makespan.
func (p *parser) isAttributeColumn(g grid, j int) (bool, error) {
	heading, cells := g.at(0, j), g.column(j)
	switch role := draft.RoleOf(heading); {
	case heading != "" && p.options.Ignores(heading):
		return true, nil
	case role == draft.Binding && differs(cells, "0") && !isRelease(heading):
		return false, g.errorf(0, j, cannotHonour, draft.Quote(heading))
	case role == draft.Quantity && differs(cells, "1") && (slices.ContainsFunc(cells, startsWithDigit) || slices.ContainsFunc(cells, novalue.Is)):
		return false, g.errorf(0, j, "times are not multiplied by %s; if they are those of whole jobs, give -ignore %[1]s", draft.Quote(heading))
	case role == draft.Remark && g.columnUnit(j) != 0 && mayBeOperation.MatchString(draft.Words(withoutUnit(heading))):
	case isAttribute(role):
		return true, nil
	}
	return !slices.ContainsFunc(cells, looksLikeTime), nil
}

// differs reports whether any cell has something other than the harmless value.
func differs(cells []string, harmless string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isDash(cell) && draft.Fold(cell) != harmless })
}

func startsWithDigit(cell string) bool { return cell != "" && cell[0]-'0' <= 9 }
