package layout

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// The lines by which the layouts with headings are known.
var (
	taillardHeading = regexp.MustCompile(`(?im)^[ \t"]*number\W+of\W+jobs\W+number\W+of\W+machines.*`)
	orlibHeading    = regexp.MustCompile(`(?im)^[ \t]*\+{3,}\s+instance[ \t]+(\S+)\s+\+{3,}`)
	orlibRule       = regexp.MustCompile(`(?m)^[ \t]*\+{3,}`)
	keywordHeading  = regexp.MustCompile(`(?im)^[ \t]*(jobs|machines)[ \t]*=`)
)

// choose narrows the scanner to the instance that the options name, out of
// those that begin with the heading. It stands after the heading.
func (p *parser) choose(heading *regexp.Regexp) error {
	found := heading.FindAllStringSubmatchIndex(p.text, -1)
	if len(found) == 0 {
		return draft.Errorf(1, "there is no instance in the layout %s", p.options.Format)
	}
	names := numbered(len(found))
	for i, at := range found {
		if len(at) > 2 {
			names[i] = p.text[at[2]:at[3]]
		}
	}
	index, err := p.pick(names)
	if err != nil {
		return err
	}
	if index+1 < len(found) {
		p.text = p.text[:found[index+1][0]]
	}
	p.at = found[index][1]
	p.line = 1 + strings.Count(p.text[:p.at], "\n")
	return nil
}

func numbered(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

// pick returns the index of the instance that the options ask for, by name or number.
func (p *parser) pick(names []string) (int, error) {
	want := p.options.Instance
	index := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, want) })
	if number, err := strconv.Atoi(want); index < 0 && err == nil && number > 0 && number <= len(names) {
		index = number - 1
	}
	choices := draft.List(names, 200)
	if len(names) > 10 && slices.Equal(names, numbered(len(names))) {
		choices = "1 to " + names[len(names)-1]
	}
	switch {
	case want == "" && len(names) == 1:
		index = 0
	case want == "":
		return 0, draft.Errorf(0, "the file holds %d instances; choose one with -instance: %s", len(names), choices)
	case index < 0:
		return 0, draft.Errorf(0, "there is no instance %s; -instance takes one of: %s", draft.Quote(want), choices)
	}
	p.options.Instance = ""
	return index, nil
}

func (p *parser) taillardFile() error {
	if err := p.choose(taillardHeading); err != nil {
		return err
	}
	if err := p.size(); err != nil {
		return err
	}
	p.skipLine() // the seed and bounds
	if p.more() && strings.EqualFold(p.peek(), "processing") {
		p.skipLine()
	}
	return p.body(Taillard)
}

func (p *parser) orlibFile() error {
	if err := p.choose(orlibHeading); err != nil {
		return err
	}
	if rule := orlibRule.FindStringIndex(p.text[p.at:]); rule != nil {
		p.text = p.text[:p.at+rule[0]]
	}
	if p.more() && (p.width() != 2 || p.countNumbers(2) != 2) {
		p.skipLine() // the description
	}
	if err := p.size(); err != nil {
		return err
	}
	err := p.body(Ruiz)
	p.shop.Layout = ORLib
	return err
}

func (p *parser) keywordFile() error {
	start := keywordHeading.FindStringIndex(p.text)
	if start != nil {
		p.at = start[0]
		p.line = 1 + strings.Count(p.text[:p.at], "\n")
	}
	if err := p.keywordSize(); err != nil {
		return err
	}
	p.shop.Layout = Keyword
	if err := p.expect("proc_time"); err != nil {
		return err
	}
	if err := p.jobRows(); err != nil {
		return err
	}
	if strings.EqualFold(p.peek(), "setup_time") {
		p.word()
		if err := p.checkMachineComments(); err != nil {
			return err
		}
		if err := p.setups(false); err != nil {
			return err
		}
	}
	return p.sections()
}

func (p *parser) keywordSize() error {
	keys := []string{"jobs", "machines"}
	if strings.EqualFold(p.peek(), "machines") {
		slices.Reverse(keys)
	}
	size := map[string]int{}
	for _, key := range keys {
		err := p.expect(key)
		if err == nil {
			size[key], err = p.count(key)
		}
		if err != nil {
			return err
		}
	}
	return p.newShop(size["jobs"], size["machines"])
}

// checkMachineComments refuses matrices whose "# machine k" lines are out of
// order, since the scanner passes over them as comments.
func (p *parser) checkMachineComments() error {
	line, previous := p.line, -1
	for text := range strings.Lines(p.text[p.at:]) {
		if comment, ok := strings.CutPrefix(strings.TrimSpace(text), "#"); ok {
			if words := strings.Fields(comment); len(words) == 2 && strings.EqualFold(words[0], "machine") {
				number, err := strconv.Atoi(words[1])
				if err == nil && previous >= 0 && number != previous+1 {
					return draft.Errorf(line, "machine %d follows machine %d: the setups must be in the machines' order", number, previous)
				}
				previous = number
			}
		}
		line++
	}
	return nil
}
