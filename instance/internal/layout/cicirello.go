package layout

import (
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

const cicirelloStart = "Begin Problem Specification"

func isCicirello(head string) bool {
	return strings.Contains(head, "Problem Size:") && strings.Contains(head, cicirelloStart)
}

// cicirelloFile reads a shop of one machine with weights, due dates and a list of setups.
func (p *parser) cicirelloFile() error {
	if err := p.seek("Problem Size"); err != nil {
		return err
	}
	jobs, err := p.count("jobs")
	if err != nil {
		return err
	}
	if err := p.newShop(jobs, 1); err != nil {
		return err
	}
	if err := p.seek(cicirelloStart); err != nil {
		return err
	}
	if err := p.oneMachine(p.expect); err != nil {
		return err
	}
	if err := p.expect("Setup", "Times"); err != nil {
		return err
	}
	if err := p.listedSetups(); err != nil {
		return err
	}
	if err := p.expect("End", "Problem", "Specification"); err != nil {
		return err
	}
	return p.end("the problem's specification")
}

// seek moves past the next place where the text has the phrase.
func (p *parser) seek(phrase string) error {
	before, _, found := strings.Cut(p.text[p.at:], phrase)
	if !found {
		return draft.Errorf(p.line+strings.Count(strings.TrimSuffix(before, "\n"), "\n"), "the file ends before %q", phrase)
	}
	p.at += len(before) + len(phrase)
	p.line = 1 + strings.Count(p.text[:p.at], "\n")
	return nil
}

// listedSetups reads lines "from to time". Jobs count from 0, and -1 is the start.
// Messages keep the file's numbers.
func (p *parser) listedSetups() error {
	n := p.shop.Jobs
	if err := p.checkRoom(n*n, 3); err != nil {
		return err
	}
	p.shop.MakeSetups()
	listed := make([]bool, (n+1)*(n+1))
	index := func(from, to int) int { return (from+n+1)%(n+1)*(n+1) + to }
	for draft.IsNumber(p.peek()) {
		p.more()
		from, fromErr := strconv.Atoi(p.word())
		wellFormed := !p.atLineEnd() && p.width() == 2
		to, toErr := strconv.Atoi(p.word())
		if !wellFormed || fromErr != nil || toErr != nil || from < -1 || from >= n || to < 0 || to >= n {
			return draft.Errorf(p.line, "a setup is a line of a job from -1 to %d, a job from 0 to %[1]d, and a time", n-1)
		}
		t, err := p.numbers.Time(p.word())
		switch {
		case err != nil:
			return draft.Errorf(p.line, "the setup from %d to %d: %v", from, to, err)
		case listed[index(from, to)]:
			return draft.Errorf(p.line, "the setup from %d to %d is given twice", from, to)
		case from != to:
			listed[index(from, to)], p.shop.Setups[index(from, to)] = true, t
		}
	}
	for from := -1; from < n; from++ {
		for to := range n {
			if from != to && !listed[index(from, to)] {
				return draft.Errorf(p.line, "the setups end without that from %d to %d", from, to)
			}
		}
	}
	return nil
}
