package jsonshop

import (
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

func (p *parser) own() error {
	if err := p.checkVersion(); err != nil {
		return err
	}
	processing, err := p.newShop("processing")
	if err != nil {
		return err
	}
	if p.shop.JobNames, err = p.names("jobs", "job", p.shop.Jobs, true); err != nil {
		return err
	}
	if p.shop.MachineNames, err = p.names("machines", "machine", p.shop.Machines, true); err != nil {
		return err
	}
	if p.shop.Families, err = p.names("families", "job", p.shop.Jobs, false); err != nil {
		return err
	}
	if c := p.take("unit"); c != nil {
		if p.shop.Unit, err = c.scalar(); err != nil {
			return err
		}
	}
	if err := p.processing(processing, "processing"); err != nil {
		return err
	}
	if err := p.setups(); err != nil {
		return err
	}
	if p.version >= 2 {
		if err := p.rules(); err != nil {
			return err
		}
	}
	return p.leftovers()
}

func (p *parser) checkVersion() error {
	if c := p.take("lower_bound"); c != nil {
		return c.errorf("this is a result, not a shop")
	}
	c := p.take("version")
	if c == nil {
		return p.start.errorf(`this JSON is no shop: it lacks the key "version"`)
	}
	text, err := c.scalar()
	version, _ := strconv.ParseFloat(text, 64)
	if err == nil && version != 1 && version != Version {
		return c.errorf("the file has version %s; this program reads versions 1 and %d", draft.Quote(text), Version)
	}
	p.version = int(version)
	return err
}

func (p *parser) names(key, of string, length int, unique bool) ([]string, error) {
	c := p.take(key)
	if c == nil {
		return nil, nil
	}
	names, seen := make([]string, length), map[string]bool{}
	return names, c.array(key, length, of, func(i int) (err error) {
		if names[i], err = c.scalar(); err != nil {
			return err
		}
		if unique && (seen[names[i]] || strings.TrimSpace(names[i]) == "") {
			return c.errorf("%s: the name %s is empty or repeated", key, draft.Quote(names[i]))
		}
		seen[names[i]] = true
		return nil
	})
}

// setups reads "setups" as [machine][from][to], and "initial" as [machine][job].
func (p *parser) setups() error {
	n, m := p.shop.Jobs, p.shop.Machines
	row := make([]draft.Time, n)
	readRow := func(c *cursor, key string, machine, from int) error {
		err := p.times(c, key, axis{n, "job", func(to int) string { return p.changeover(from, to, machine) }}, row, from)
		if err == nil {
			p.shop.SetSetups(machine, from, row)
		}
		return err
	}
	if c := p.take("setups"); c != nil {
		if err := p.checkRoom(c); err != nil {
			return err
		}
		err := c.array("setups", m, "machine", func(machine int) error {
			return c.array("setups", n, "job", func(from int) error { return readRow(c, "setups", machine, from) })
		})
		if err != nil {
			return err
		}
	}
	if c := p.take("initial"); c != nil {
		return c.array("initial", m, "machine", func(machine int) error { return readRow(c, "initial", machine, n) })
	}
	return nil
}
