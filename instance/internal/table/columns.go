package table

import (
	"regexp"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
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
		case draft.RoleOf(heading) == draft.Total, couldBeTotal(heading, t.grid, t.machines) && t.isSumOf(j, t.machines):
			p.ignoreTotals(heading)
		case isAttribute || j < nameColumn:
			t.attributes = append(t.attributes, &attribute{heading: heading, values: t.column(j)})
		case endsInSetup.MatchString(draft.Words(withoutUnit(heading))):
			return t.errorf(0, j, "%s is no machine: setups go in square tables, from in rows and to in columns; -ignore %[1]s leaves it out", draft.Quote(heading))
		case heading == "":
			return t.errorf(1+slices.IndexFunc(t.column(j), looksLikeTime), j, "this number has no heading")
		default:
			t.machines = append(t.machines, j)
		}
	}
	return nil
}

func isAttribute(role draft.Role) bool {
	return slices.Contains([]draft.Role{draft.Job, draft.Index, draft.Family, draft.Total, draft.Remark, draft.Quantity, draft.Binding}, role)
}

var almostTime = regexp.MustCompile(`^[-(~<>≈]?\d+(?:[.,:]\d+)?[-)]?(?:[\s\x{a0}]?(?:\pL{1,8}\.?|%))?$`)

// looksLikeTime also takes a time in a spelling that we cannot read, so that it
// is reported and its column is not dropped as text.
func looksLikeTime(cell string) bool { return isTime(cell) || almostTime.MatchString(cell) }

// isAttributeColumn reports whether column j holds something other than times,
// and refuses what would change the makespan.
func (p *parser) isAttributeColumn(g grid, j int) (bool, error) {
	heading, cells := g.at(0, j), g.column(j)
	differs := func(harmless string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isDash(cell) && draft.Fold(cell) != harmless })
	}
	switch role := draft.RoleOf(heading); {
	case heading != "" && p.options.Ignores(heading):
		return true, nil
	case role == draft.Binding && differs("0"):
		return false, g.errorf(0, j, cannotHonour, draft.Quote(heading))
	case role == draft.Quantity && differs("1"):
		return false, g.errorf(0, j, "times are not multiplied by %s; if they are those of whole jobs, give -ignore %[1]s", draft.Quote(heading))
	case isAttribute(role):
		return true, nil
	}
	return !slices.ContainsFunc(cells, looksLikeTime), nil
}
