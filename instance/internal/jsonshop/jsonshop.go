// Package jsonshop parses shops in JSON: our own, and that of the heat treatment
// line of Gomes, Ravetti and Carrano (2021).
package jsonshop

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// Layout names JSON among the layouts.
const Layout = "json"

// Version is the newest version of our own JSON.
const Version = 2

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
	// version is that of our own JSON, and 0 in any other.
	version    int
	jobNumbers map[string]int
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
	if value.null() {
		return nil
	}
	return &value
}

// newShop takes the size from a table of processing times, and returns that table.
func (p *parser) newShop(key string) (*cursor, error) {
	c := p.take(key)
	if c == nil {
		return nil, p.start.errorf("this JSON is no shop: it lacks the key %q", key)
	}
	jobs, err := c.length()
	machines := 0
	if first := *c; err == nil && jobs > 0 && first.take('[') {
		machines, err = first.length()
	}
	if err != nil {
		return nil, err
	}
	if err := p.options.CheckSize(jobs, machines); err != nil {
		return nil, c.errorf("%v", err)
	}
	p.shop = draft.NewShop(jobs, machines)
	return c, nil
}

// processing reads the times as [job][machine].
func (p *parser) processing(c *cursor, key string) error {
	m := p.shop.Machines
	return c.array(key, p.shop.Jobs, "job", func(job int) error {
		row := p.shop.Processing[job*m:][:m]
		err := p.times(c, key, axis{m, "machine", func(machine int) string { return p.visit(job, machine) }}, row, -1)
		if err == nil && !slices.ContainsFunc(row, func(t draft.Time) bool { return t != draft.Absent }) {
			return c.errorBeforef("%s: %s visits no machine", key, p.shop.Job(job))
		}
		return err
	})
}

// axis is what the entries of a list stand for.
type axis struct {
	length int
	of     string
	// name says, for a message, what an entry belongs to.
	name func(index int) string
}

func (p *parser) byJob() axis     { return axis{p.shop.Jobs, "job", p.shop.Job} }
func (p *parser) byMachine() axis { return axis{p.shop.Machines, "machine", p.shop.Machine} }

func (p *parser) visit(job, machine int) string {
	return p.shop.Job(job) + " on " + p.shop.Machine(machine)
}

func (p *parser) changeover(from, to, machine int) string {
	if from == p.shop.Jobs {
		return p.visit(to, machine)
	}
	return "from " + p.shop.Job(from) + " to " + p.visit(to, machine)
}

// times reads an array into row. The entry at index unused, if any, may be anything.
func (p *parser) times(c *cursor, key string, along axis, row []draft.Time, unused int) error {
	return c.array(key, along.length, along.of, func(i int) error {
		if p.version >= 2 && c.null() {
			row[i], p.shop.HasAbsent = draft.Absent, true
			return nil
		}
		text, err := c.scalar()
		if err != nil {
			return err
		}
		if row[i], err = p.numbers.Time(strings.TrimSpace(text)); err == nil || i == unused {
			return nil
		} else if text == "null" && p.version == 1 {
			return c.errorBeforef(`%s: null needs "version": 2 (%s)`, key, along.name(i))
		}
		return c.errorBeforef("%s: %v (%s)", key, err, along.name(i))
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
func (p *parser) leftovers() error {
	var ignored []string
	for _, m := range p.members {
		role, key := draft.RoleOf(wordStart.ReplaceAllString(m.key, "$1 $2")), draft.Quote(m.key)
		switch isRule := p.version == 1 && slices.Contains(ruleKeys, strings.ToLower(m.key)); {
		case p.options.Ignores(m.key):
		case isRule && (role == draft.Remark || role == draft.End): // version 1 has always let these pass
			p.options.Noticef(`%s was ignored: it needs "version": 2`, key)
		case isRule:
			return m.value.errorf(`the key %s needs "version": 2; -ignore %[1]s solves without it`, key)
		case p.version >= 2 && (role == draft.Binding || role == draft.NoRole || role == draft.Start || role == draft.End || nearRule.MatchString(m.key)):
			return m.value.errorf("the key %s is unknown; the keys for rules are %s; -ignore %[1]s solves without it", key, strings.Join(ruleKeys, ", "))
		case role == draft.Binding || role == draft.Quantity:
			return m.value.errorf("%s would change the makespan, and cannot be honoured in this form; -ignore %[1]s solves without it", key)
		case role == draft.NoRole && p.version == 1:
			return m.value.errorf("the key %s is unknown; -ignore %[1]s solves without it", key)
		default:
			ignored = append(ignored, m.key)
		}
	}
	if ignored != nil {
		p.options.Noticef("ignored: %s", draft.List(ignored, 12))
	}
	return nil
}
