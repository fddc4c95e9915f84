// Package jsonshop parses shops in JSON: our own, and that of the heat treatment
// line of Gomes, Ravetti and Carrano (2021).
package jsonshop

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// Layout names JSON among the layouts.
const Layout = "json"

// Version is the newest version of our own JSON.
const Version = 1

var opening = regexp.MustCompile(`^(?:\s*(?://|/\*|\x60).*\n)*\s*(?:\[\s*[\[{]|\{\s*(?:["}/]|$))`)

// Recognise reports whether the text is JSON, or is meant to be.
func Recognise(text string) bool { return opening.MatchString(text[:min(len(text), 1<<10)]) }

type parser struct {
	options *draft.Options
	numbers draft.Numbers
	shop    *draft.Shop
	// members are those not yet taken, of the object that start points to.
	members []member
	start   cursor
}

// Parse reads a shop.
func Parse(text string, options *draft.Options) (*draft.Shop, error) {
	p := &parser{options: options, numbers: draft.Numbers{Decimal: '.'}}
	top := &cursor{text: text}
	if err := p.enter(top); err != nil {
		return nil, err
	}
	if top.peek() != 0 {
		return nil, top.expected("the end of the file")
	}
	read := p.own
	if parameters := p.take("parameters"); parameters != nil {
		if err := p.enter(parameters); err != nil {
			return nil, err
		}
		read = p.steel
	}
	if err := read(); err != nil {
		return nil, err
	}
	p.shop.Layout, p.shop.Fractional = Layout, p.numbers.Fractional
	return p.shop, nil
}

func (p *parser) enter(object *cursor) (err error) {
	p.start = *object
	if p.members, err = object.object(0); err != nil {
		return err
	}
	seen := map[string]bool{}
	for _, m := range p.members {
		if seen[strings.ToLower(m.key)] {
			return m.value.errorf("the key %s is repeated", draft.Quote(m.key))
		}
		seen[strings.ToLower(m.key)] = true
	}
	return nil
}

// take returns the value of a key, or nil if it is missing or null.
func (p *parser) take(key string) *cursor {
	at := slices.IndexFunc(p.members, func(m member) bool { return strings.EqualFold(m.key, key) })
	if at < 0 {
		return nil
	}
	value := p.members[at].value
	p.members = slices.Delete(p.members, at, at+1)
	if value.peek() == 'n' {
		return nil
	}
	return &value
}

// newShop takes the size from a table of processing times, [job][machine].
func (p *parser) newShop(key string) error {
	c := p.take(key)
	if c == nil {
		return p.start.errorf("this JSON is no shop: it lacks the key %q", key)
	}
	jobs, err := c.length()
	machines := 0
	if first := *c; err == nil && jobs > 0 && first.take('[') {
		machines, err = first.length()
	}
	if err != nil {
		return err
	}
	if err := p.options.CheckSize(jobs, machines); err != nil {
		return c.errorf("%v", err)
	}
	p.shop = draft.NewShop(jobs, machines)
	return c.array(key, jobs, "job", func(job int) error {
		return p.times(c, key, "machine", p.shop.Processing[job*machines:][:machines], -1)
	})
}

// times reads an array into row. The entry at index unused, if any, may be anything.
func (p *parser) times(c *cursor, key, of string, row []draft.Time, unused int) error {
	return c.array(key, len(row), of, func(i int) error {
		text, err := c.scalar()
		if err != nil {
			return err
		}
		if row[i], err = p.numbers.Time(strings.TrimSpace(text)); err != nil && i != unused {
			c.at--
			return c.errorf("%s: %v", key, err)
		}
		return nil
	})
}

// checkRoom refuses setups that the rest of the text is too short to hold,
// before memory is taken for them.
func (p *parser) checkRoom(c *cursor) error {
	if count := p.shop.Jobs * p.shop.Jobs * p.shop.Machines; count > 1<<22 && len(c.text)-c.at < 2*count {
		return c.errorf("the file is too short for the %d setup times of %d jobs on %d machines", count, p.shop.Jobs, p.shop.Machines)
	}
	return nil
}

var wordStart = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// leftovers deals with the keys that were not taken. In our own JSON an unknown
// one is refused, as it may be a misspelt key that matters.
func (p *parser) leftovers(refuseUnknown bool) error {
	var ignored []string
	for _, m := range p.members {
		switch role := draft.RoleOf(wordStart.ReplaceAllString(m.key, "$1 $2")); {
		case p.options.Ignores(m.key):
		case role == draft.Binding || role == draft.Quantity:
			return m.value.errorf("%s would change the makespan, and cannot be honoured; -ignore %[1]s solves without it", draft.Quote(m.key))
		case role == draft.NoRole && refuseUnknown:
			return m.value.errorf("the key %s is unknown; -ignore %[1]s solves without it", draft.Quote(m.key))
		default:
			ignored = append(ignored, m.key)
		}
	}
	if ignored != nil {
		p.options.Noticef("only the makespan is minimised; ignored: %s", draft.List(ignored, 12))
	}
	return nil
}

func (p *parser) steel() error {
	if err := p.newShop("ProcessTimeByJobAndMachine"); err != nil {
		return err
	}
	n, m := p.shop.Jobs, p.shop.Machines
	for _, size := range []struct {
		key  string
		want int
	}{{"NumberJobs", n}, {"NumberMachines", m}} {
		if c := p.take(size.key); c != nil {
			text, _ := c.scalar() // anything but a number fails below
			if stated, _ := strconv.ParseFloat(text, 64); stated != float64(size.want) {
				return c.errorf("%s is %s, but the processing times have %d", size.key, draft.Quote(text), size.want)
			}
		}
	}
	if c := p.take("SetupTime"); c != nil {
		if err := p.checkRoom(c); err != nil {
			return err
		}
		p.shop.MakeSetups()
		err := c.array("SetupTime", n, "job", func(from int) error {
			return c.array("SetupTime", n, "job", func(to int) error {
				if from == to {
					return c.skip(0)
				}
				return p.times(c, "SetupTime", "machine", p.shop.Setups[(from*(n+1)+to)*m:][:m], -1)
			})
		})
		if err != nil {
			return err
		}
	}
	return p.leftovers(false)
}
