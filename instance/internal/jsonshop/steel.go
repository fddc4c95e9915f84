package jsonshop

import (
	"strconv"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// steel reads the object Parameters of the heat treatment line.
func (p *parser) steel() error {
	const times = "ProcessTimeByJobAndMachine"
	c, err := p.newShop(times)
	if err != nil {
		return err
	}
	if err := p.processing(c, times); err != nil {
		return err
	}
	for _, size := range []struct {
		key  string
		want int
	}{{"NumberJobs", p.shop.Jobs}, {"NumberMachines", p.shop.Machines}} {
		if c := p.take(size.key); c != nil {
			text, _ := c.scalar() // anything but a number fails below
			if stated, _ := strconv.ParseFloat(text, 64); stated != float64(size.want) {
				return c.errorf("%s is %s, but the processing times have %d", size.key, draft.Quote(text), size.want)
			}
		}
	}
	if c := p.take("SetupTime"); c != nil {
		if err := p.steelSetups(c); err != nil {
			return err
		}
	}
	p.steelDueDates()
	return p.leftovers()
}

// steelSetups reads the setups as [from][to][machine].
func (p *parser) steelSetups(c *cursor) error {
	if err := p.checkRoom(c); err != nil {
		return err
	}
	p.shop.MakeSetups()
	n, m := p.shop.Jobs, p.shop.Machines
	return c.array("SetupTime", n, "job", func(from int) error {
		return c.array("SetupTime", n, "job", func(to int) error {
			if from == to {
				return c.skip(0)
			}
			machines := axis{m, "machine", func(machine int) string { return p.changeover(from, to, machine) }}
			return p.times(c, "SetupTime", machines, p.shop.Setups[(from*(n+1)+to)*m:][:m], -1)
		})
	})
}

// steelDueDates does not fail, since the makespan can be found without them.
func (p *parser) steelDueDates() {
	const key = "DueDates"
	c := p.take(key)
	if c == nil || p.options.Ignores(key) {
		return
	}
	due, err := p.amounts(c, key, p.byJob(), draft.Date)
	if err != nil {
		p.options.Noticef("the due dates were ignored: %v", err)
		return
	}
	p.shop.Rules.Due = due
	p.options.Noticef("%s names no unit, and was read in that of the processing times", key)
}
