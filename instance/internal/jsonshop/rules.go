package jsonshop

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// ruleKeys are those that version 2 adds, in the order in which they are read.
var ruleKeys = []string{
	"release", "due", "deadline", "weight", "precedences", "frozen", "available", "breaks", "final", "flow", "setup_needs_job",
}

// nearRule matches the keys that would pass for remarks, but may be meant as rules.
var nearRule = regexp.MustCompile(`(?i)due|deadline|weight|prio`)

func (p *parser) rules() error {
	for _, key := range ruleKeys {
		if c := p.take(key); c != nil && !p.options.Ignores(key) {
			if err := p.rule(c, key); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *parser) rule(c *cursor, key string) (err error) {
	switch r := &p.shop.Rules; key {
	case "release":
		r.Release, err = p.amounts(c, key, p.byJob(), draft.Duration)
	case "due":
		r.Due, err = p.amounts(c, key, p.byJob(), draft.Date)
	case "deadline":
		r.Deadline, err = p.amounts(c, key, p.byJob(), draft.Date)
	case "weight":
		r.Weight, err = p.amounts(c, key, p.byJob(), draft.Weight)
	case "available":
		r.Available, err = p.amounts(c, key, p.byMachine(), draft.Duration)
	case "precedences":
		r.PrecedencesLine = c.line()
		r.Precedences, err = p.precedences(c)
	case "frozen":
		r.FrozenLine = c.line()
		r.Frozen, err = p.jobs(c, key)
	case "breaks":
		r.Breaks, err = p.breaks(c)
	case "final":
		r.Final, err = p.final(c)
	case "flow":
		r.FlowLine = c.line()
		r.Flow, err = c.scalar()
	case "setup_needs_job":
		r.SetupNeedsJob, err = p.switches(c, key)
	}
	return err
}

// amounts reads a list in which null stands for the default.
func (p *parser) amounts(c *cursor, key string, along axis, kind draft.Amount) ([]float64, error) {
	values := slices.Repeat([]float64{kind.Default}, along.length)
	return values, c.array(key, along.length, along.of, func(i int) (err error) {
		if !c.null() {
			values[i], err = p.amount(c, key, kind, func() string { return along.name(i) })
		}
		return err
	})
}

func (p *parser) amount(c *cursor, key string, kind draft.Amount, place func() string) (float64, error) {
	text, err := c.scalar()
	if err != nil {
		return 0, err
	}
	v, err := p.numbers.Amount(kind, strings.TrimSpace(text))
	if err != nil {
		return 0, c.errorBeforef("%s: %v (%s)", key, err, place())
	}
	return v, nil
}

func (p *parser) final(c *cursor) ([][]float64, error) {
	final := make([][]float64, p.shop.Machines)
	return final, c.array("final", len(final), "machine", func(machine int) error {
		final[machine] = make([]float64, p.shop.Jobs)
		if c.null() {
			return nil
		}
		// A null here could mean no cleaning as well as a forbidden one, so it is refused.
		return c.array("final", p.shop.Jobs, "job", func(job int) (err error) {
			final[machine][job], err = p.amount(c, "final", draft.Duration, func() string { return p.visit(job, machine) })
			return err
		})
	})
}

func (p *parser) breaks(c *cursor) ([][][2]float64, error) {
	breaks := make([][][2]float64, p.shop.Machines)
	return breaks, c.array("breaks", len(breaks), "machine", func(machine int) error {
		if c.null() {
			return nil
		}
		place := func() string { return p.shop.Machine(machine) }
		return c.each('[', ']', func(int) error {
			if c.peek() != '[' {
				return c.errorf("breaks: each machine has a list of pairs [from, to] (%s)", place())
			}
			var b [2]float64
			err := c.array("breaks", 2, "end of a break", func(end int) (err error) {
				b[end], err = p.amount(c, "breaks", draft.Duration, place)
				return err
			})
			if err == nil && b[1] < b[0] {
				err = c.errorBeforef("breaks: the break from %s to %s ends before it starts (%s)", spell(b[0]), spell(b[1]), place())
			}
			breaks[machine] = append(breaks[machine], b)
			return err
		})
	})
}

func spell(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func (p *parser) precedences(c *cursor) (pairs [][2]int, err error) {
	err = c.each('[', ']', func(int) error {
		if c.peek() != '[' {
			return c.errorf("precedences: each is a pair of jobs, [earlier, later]")
		}
		jobs, err := p.jobs(c, "precedences")
		if err != nil {
			return err
		} else if len(jobs) != 2 {
			return c.errorBeforef("precedences: each is a pair of jobs, [earlier, later], and this list has %d", len(jobs))
		}
		pairs = append(pairs, [2]int(jobs))
		return nil
	})
	return pairs, err
}

// jobs reads a list of jobs, each by its number from 1 or, in quotes, by its name.
func (p *parser) jobs(c *cursor, key string) (jobs []int, err error) {
	if p.jobNumbers == nil {
		p.jobNumbers = map[string]int{}
		for job, name := range p.shop.JobNames {
			p.jobNumbers[name] = job + 1
		}
	}
	err = c.each('[', ']', func(int) error {
		byName := c.peek() == '"' && p.shop.JobNames != nil
		text, err := c.scalar()
		if err != nil {
			return err
		}
		number, _ := strconv.Atoi(strings.TrimSuffix(text, ".0")) // anything else is out of range
		if byName {
			if number = p.jobNumbers[text]; number == 0 {
				return c.errorBeforef("%s: no job has the name %s", key, draft.Quote(text))
			}
		} else if number < 1 || number > p.shop.Jobs {
			return c.errorBeforef("%s: there is no job %s: the jobs are numbered 1 to %d", key, draft.Quote(text), p.shop.Jobs)
		}
		jobs = append(jobs, number-1)
		return nil
	})
	return jobs, err
}

// switches reads true or false for each machine, or once for all.
func (p *parser) switches(c *cursor, key string) ([]bool, error) {
	read := func(place string) (bool, error) {
		text, err := c.scalar()
		if err == nil && !slices.Contains([]string{"true", "1", "false", "0", "null"}, text) {
			err = c.errorBeforef("%s: %s is neither true nor false (%s)", key, draft.Quote(text), place)
		}
		return text == "true" || text == "1", err
	}
	if c.peek() != '[' {
		on, err := read("all machines")
		return slices.Repeat([]bool{on}, p.shop.Machines), err
	}
	on := make([]bool, p.shop.Machines)
	return on, c.array(key, len(on), "machine", func(machine int) (err error) {
		on[machine], err = read(p.shop.Machine(machine))
		return err
	})
}
