package layout

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// amounts reads count numbers, wrapped anywhere, one for each job.
func (p *parser) amounts(name string, count int, kind draft.Amount) ([]float64, error) {
	values := make([]float64, count)
	for job := range values {
		word := p.word()
		if word == "" {
			return nil, draft.Errorf(p.line, "the file ends after %d of the %d %s", job, count, name)
		}
		var err error
		if values[job], err = p.numbers.Amount(kind, word); err != nil {
			return nil, draft.Errorf(p.line, "the %s: %v (%s)", name, err, p.shop.Job(job))
		}
	}
	return values, nil
}

// end refuses whatever is left of the text.
func (p *parser) end(after string) error {
	if word := p.word(); word != "" {
		return draft.Errorf(p.line, "found %s after %s, where the file should end", draft.Quote(word), after)
	}
	return nil
}

// looksLikeVallada reports whether a line of due dates stands between the size and the
// jobs' rows. In a square shop that line could be a row too many, so it must then
// hold a number above all times.
func (p *parser) looksLikeVallada() bool {
	s := p.scanner
	n, _ := draft.Whole(s.word())
	m, _ := draft.Whole(s.word())
	if n < 1 || m < 1 || !s.atLineEnd() || int64(s.width()) != n {
		return false
	}
	latest := s.largest(int(n))
	return int64(s.width()) == m && (n != m || latest > s.largest(int(n*m)))
}

// largest moves past up to count words, and returns the largest number among them.
func (s *scanner) largest(count int) (most float64) {
	for ; count > 0 && s.more(); count-- {
		v, _ := s.numbers.Value(s.word()) // a fault is reported when the word is read
		most = max(most, v)
	}
	return most
}

// valladaFile reads the size, the due dates, and a row of times for each job.
func (p *parser) valladaFile() (err error) {
	if err := p.size(); err != nil {
		return err
	}
	if p.shop.Rules.Due, err = p.amounts("due dates", p.shop.Jobs, draft.Date); err != nil {
		return err
	}
	if err := p.jobRows(); err != nil {
		return err
	}
	return p.end("the times of all jobs")
}

// OR-Library's weighted tardiness files have so many instances, times and weights.
const wtInstances, wtLongest, wtHeaviest = 125, 100, 10

// wholeNumbers returns all words of the text, or nil unless all are whole numbers.
func (s scanner) wholeNumbers() (numbers []int32) {
	for s.more() {
		number, ok := draft.Whole(s.word())
		if !ok {
			return nil
		}
		numbers = append(numbers, int32(number))
	}
	return numbers
}

// wtJobsByRanges returns the one number of jobs at which all times and weights are in
// OR-Library's ranges, or 0. The files do not state it.
func wtJobsByRanges(numbers []int32) (jobs int) {
	within := func(values []int32, most int32) bool {
		return !slices.ContainsFunc(values, func(v int32) bool { return v < 1 || v > most })
	}
	for n := 1; 3*n <= len(numbers); n++ {
		fits := len(numbers)%(3*n) == 0
		for at := 0; fits && at < len(numbers); at += 3 * n {
			fits = within(numbers[at:][:n], wtLongest) && within(numbers[at+n:][:n], wtHeaviest)
		}
		if fits && jobs != 0 {
			return 0
		} else if fits {
			jobs = n
		}
	}
	return jobs
}

// looksLikeORLibWT wants enough jobs that the ranges are no accident, and no line of sizes.
func (p *parser) looksLikeORLibWT() bool {
	const fewest = 5
	return p.width() > 2 && wtJobsByRanges(p.wholeNumbers()) >= fewest
}

// wtSize returns the numbers of jobs and of instances.
func (p *parser) wtSize() (jobs, instances int, err error) {
	count := 0
	for s := p.scanner; s.more(); count++ {
		if word := s.word(); !draft.IsNumber(word) {
			return 0, 0, draft.Errorf(s.line, "%s is not a number", draft.Quote(word))
		}
	}
	switch jobs = wtJobsByRanges(p.wholeNumbers()); {
	case jobs > 0:
	case count > 0 && count == 3*p.width():
		jobs = count / 3
	case count > 0 && count%(3*wtInstances) == 0:
		jobs = count / (3 * wtInstances)
	default:
		return 0, 0, draft.Errorf(0, "the number of jobs is unclear: %d numbers are neither %d instances, "+
			"nor one with a line each of times, weights and due dates", count, wtInstances)
	}
	return jobs, count / (3 * jobs), nil
}

// orlibWTFile reads one of several shops of one machine: times, weights and due dates.
func (p *parser) orlibWTFile() error {
	jobs, instances, err := p.wtSize()
	if err != nil {
		return err
	}
	index, err := p.pick(numbered(instances))
	if err != nil {
		return err
	}
	for range 3 * jobs * index {
		p.word()
	}
	if err := p.newShop(jobs, 1); err != nil {
		return err
	}
	return p.oneMachine(func(...string) error { return nil })
}

// oneMachine reads the times, the weights and the due dates, each after its heading.
func (p *parser) oneMachine(heading func(words ...string) error) error {
	var times []float64
	for _, list := range []struct {
		heading []string
		name    string
		kind    draft.Amount
		values  *[]float64
	}{
		{[]string{"Process", "Times"}, "processing times", draft.Duration, &times},
		{[]string{"Weights"}, "weights", draft.Weight, &p.shop.Rules.Weight},
		{[]string{"Duedates"}, "due dates", draft.Date, &p.shop.Rules.Due},
	} {
		err := heading(list.heading...)
		if err == nil {
			*list.values, err = p.amounts(list.name, p.shop.Jobs, list.kind)
		}
		if err != nil {
			return err
		}
	}
	for job, t := range times {
		p.shop.SetProcessing(job, 0, draft.Pack(t))
		p.numbers.Fractional = p.numbers.Fractional || draft.Pack(t) < 0
	}
	return nil
}
