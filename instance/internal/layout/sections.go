package layout

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

const processingTimes = "the processing times"

func (p *parser) block(name string, rows int) *block {
	return &block{scanner: &p.scanner, name: name, rows: rows}
}

// table reads rows of equal length and hands each to use.
func (p *parser) table(name string, rows, length int, use func(index int, row []draft.Time) error) error {
	b, row := p.block(name, rows), make([]draft.Time, length)
	for index := range rows {
		if err := b.row(row, -1); err != nil {
			return err
		}
		if err := use(index, row); err != nil {
			return b.errorf("%v", err)
		}
	}
	return nil
}

func (p *parser) jobRows() error {
	return p.table(processingTimes, p.shop.Jobs, p.shop.Machines, func(job int, row []draft.Time) error {
		for machine, t := range row {
			p.shop.SetProcessing(job, machine, t)
		}
		return nil
	})
}

func (p *parser) machineRows() error {
	return p.table(processingTimes, p.shop.Machines, p.shop.Jobs, func(machine int, row []draft.Time) error {
		for job, t := range row {
			p.shop.SetProcessing(job, machine, t)
		}
		return nil
	})
}

func (p *parser) pairs() error {
	var first int64 // machines count from 0 or from 1
	return p.table(processingTimes, p.shop.Jobs, 2*p.shop.Machines, func(job int, row []draft.Time) error {
		if job == 0 && row[0] == 1 {
			first = 1
		}
		for machine := range p.shop.Machines {
			if want := first + int64(machine); row[2*machine] != want {
				return fmt.Errorf("job %d has machine %v where machine %d belongs: "+
					"in a flow shop all jobs have the same routing, through all machines in order",
					job+1, draft.Unpack(row[2*machine]), want)
			}
			p.shop.SetProcessing(job, machine, row[2*machine+1])
		}
		return nil
	})
}

// sections reads the optional sections, in any order, to the end of the text.
func (p *parser) sections() error {
	seen := map[string]bool{}
	for p.more() {
		word := p.word()
		name := strings.ToLower(word)
		if seen[name] {
			return draft.Errorf(p.line, "there is a second section %s", draft.Quote(word))
		}
		seen[name] = true
		var err error
		switch name {
		case "ssd":
			err = p.setups(true)
		case "initial":
			err = p.initial()
		case "reldue":
			err = p.reldue()
		case "lb", "ub", "eof":
			p.skipLine()
		default:
			err = draft.Errorf(p.line, "found %s after all the times of %d jobs on %d machines; "+
				"only a section SSD, INITIAL or Reldue may follow", draft.Quote(word), p.shop.Jobs, p.shop.Machines)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// setups reads each machine's matrix, after its label if they have labels.
func (p *parser) setups(labelled bool) error {
	n, m := p.shop.Jobs, p.shop.Machines
	if p.hasSetups {
		return draft.Errorf(p.line, "the setups are given twice")
	}
	p.hasSetups = true
	if err := p.checkRoom(n*n*m, 1); err != nil {
		return err
	}
	first, diagonal := 0, false
	if labelled && strings.EqualFold(p.peek(), "M1") {
		first = 1
	}
	row := make([]draft.Time, n)
	for machine := range m {
		name := fmt.Sprintf("the setups of machine %d", machine+1)
		if labelled {
			label := "M" + strconv.Itoa(first+machine)
			if err := p.expect(label); err != nil {
				return err
			}
			name = "the setups of " + label
		}
		b := p.block(name, n)
		for from := range n {
			if err := b.row(row, from); err != nil {
				return err
			}
			diagonal = diagonal || row[from] != 0
			p.shop.SetSetups(machine, from, row)
		}
	}
	if diagonal {
		p.options.Noticef("setups from a job to itself are ignored; initial setups go in a section INITIAL")
	}
	return nil
}

// checkRoom refuses setups, of so many words each, that the rest of the text is too
// short to hold. A small shop is read on, to the very line where it is cut off.
func (p *parser) checkRoom(setups, words int) error {
	if left := len(p.text) - p.at; setups > 1<<22 && left < 2*words*setups-1 {
		return draft.Errorf(p.line+strings.Count(strings.TrimSpace(p.text[p.at:]), "\n")+1,
			"the file ends early: %d jobs on %d machines need %d setup times, and only %d bytes hold them", p.shop.Jobs, p.shop.Machines, setups, left)
	}
	return nil
}

func (p *parser) expect(words ...string) error {
	for _, want := range words {
		switch word := p.word(); {
		case word == "":
			return draft.Errorf(p.line, "the file ends before %s", strings.Join(words, " "))
		case !strings.EqualFold(word, want):
			return draft.Errorf(p.line, "expected %s, found %s", strings.Join(words, " "), draft.Quote(word))
		}
	}
	return nil
}

func (p *parser) initial() error {
	return p.table("the initial setups", p.shop.Machines, p.shop.Jobs, func(machine int, row []draft.Time) error {
		p.shop.SetSetups(machine, p.shop.Jobs, row)
		return nil
	})
}

// reldue reads a row for each job: its release date, its due date, and the weights of
// being early and of being late. -1 means none. Only a release date can be refused,
// since the makespan can be found without the rest.
func (p *parser) reldue() error {
	var columns [4][]float64
	var unusable [4]error
	kinds := [4]draft.Amount{draft.Duration, draft.Date, draft.Weight, draft.Weight}
	for job := range p.shop.Jobs {
		for i, kind := range kinds {
			word := p.word()
			if word == "" {
				return draft.Errorf(p.line, "the file ends after %d of the %d rows of Reldue", job, p.shop.Jobs)
			}
			v, err := p.numbers.Value(word)
			if err != nil {
				return draft.Errorf(p.line, "Reldue: %v", err)
			}
			if v == -1 || (i == 0 && v < 0) {
				v = kind.Default
			} else if err := kind.Check(v, word); err != nil && unusable[i] == nil {
				unusable[i] = draft.Errorf(p.line, "Reldue: %v (%s)", err, p.shop.Job(job))
			} else if i == 2 && v > 0 {
				unusable[i] = errors.New("no objective counts earliness")
			}
			columns[i] = append(columns[i], v)
		}
	}
	if p.options.Ignores("Reldue") {
		return nil
	}
	for i, name := range []string{"due dates", "weights for earliness", "weights"} {
		if err := unusable[i+1]; err != nil {
			columns[i+1] = nil
			p.options.Noticef("the %s were ignored: %v", name, err)
		}
	}
	p.shop.Rules.Release, p.shop.Rules.Due, p.shop.Rules.Weight = columns[0], columns[1], columns[3]
	return unusable[0]
}
