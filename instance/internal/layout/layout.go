// Package layout parses the plain-text layouts of the public benchmarks. Those
// of the makespan give the size, then the processing times, then optional sections.
// Those of other objectives and rules each have a shape of their own.
package layout

import (
	"errors"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// The layouts.
const (
	Ruiz     = "ruiz"     // a row of machine/time pairs for each job
	Naderi   = "naderi"   // a row of times for each job
	Taillard = "taillard" // a row of times for each machine
	ORLib    = "orlib"    // named instances of machine/time pairs
	Keyword  = "keyword"  // jobs = n, and so on

	Cicirello   = "cicirello" // one machine with setups, weights and due dates
	ORLibWT     = "orlib-wt"  // one machine with weights and due dates, and no headings
	Vallada     = "vallada"   // due dates, then a row of times for each job
	TimeWindows = "tsptw"     // a tour with time windows
	SOP         = "sop"       // TSPLIB's sequential ordering
)

// Names lists the layouts.
var Names = []string{Ruiz, Naderi, Taillard, ORLib, Keyword, Cicirello, ORLibWT, Vallada, TimeWindows, SOP}

// ErrNoSize says that the text does not start as any of the layouts does.
var ErrNoSize = errors.New("expected the number of jobs")

type parser struct {
	scanner
	options   *draft.Options
	shop      *draft.Shop
	hasSetups bool
}

// Recognise reports whether the text is in one of the layouts.
func Recognise(text string) bool {
	head := text[:min(len(text), 1<<16)]
	if isCicirello(head) || isTSPLIB(head) || taillardHeading.MatchString(head) || orlibHeading.MatchString(head) || keywordHeading.MatchString(head) {
		return true
	}
	s := newScanner(head, `,;"`, 0)
	titled := skipTitle(&s)
	if !s.more() || s.width() > 2 {
		return false
	}
	// A table's row has a label or an empty corner; a line of sizes has neither.
	lineStart := strings.LastIndexByte(head[:s.at], '\n') + 1
	_, below, _ := strings.Cut(head[s.at:], "\n")
	tabbed := strings.Contains(head[lineStart:s.at], "\t") && !strings.HasPrefix(strings.TrimLeft(below, "\n"), "\t")
	if tabbed || strings.ContainsAny(head[lineStart:s.at], ",;") || s.countNumbers(2) < 2 {
		return !titled && !strings.ContainsAny(head, ",;\t")
	}
	return !titled || !strings.ContainsAny(head[:lineStart], ",;\t") || strings.Contains(head, "SSD")
}

// skipTitle moves past up to three lines of text, and reports whether there were any.
func skipTitle(s *scanner) bool {
	lines := 0
	for ; lines < 3 && s.more() && !draft.IsNumber(s.peek()); lines++ {
		s.skipLine()
	}
	return lines > 0
}

// Parse reads a shop in the layout that the options name or the text shows.
func Parse(text string, options *draft.Options) (*draft.Shop, error) {
	if strings.Contains(text, "\u00a0") {
		text = strings.ReplaceAll(text, "\u00a0", " ")
	}
	start := parser{scanner: newScanner(text, separators(text), options.Decimal), options: options}
	shop, notices, err := start.read(options.Format)
	if err != nil && options.Format == "" {
		// Other layouts come second, so that none can take a makespan's file for its own.
		if layout := start.otherLayout(); layout != "" {
			shop, notices, err = start.read(layout)
		}
	}
	for _, notice := range notices {
		options.Noticef("%s", notice)
	}
	return shop, err
}

// read works on a copy of the parser, and holds back its notices, so that another
// layout can be tried.
func (p parser) read(format string) (shop *draft.Shop, notices []string, err error) {
	caller, options, numbers := p.options, *p.options, *p.numbers
	options.OnNotice = func(text string) { notices = append(notices, text) }
	p.options, p.numbers = &options, &numbers
	own := map[string]func() error{
		Cicirello: p.cicirelloFile, ORLibWT: p.orlibWTFile, Vallada: p.valladaFile, TimeWindows: p.timeWindowsFile, SOP: p.sopFile,
	}[format]
	switch head := p.head(); {
	case own != nil:
		if err = own(); err == nil {
			p.shop.Layout = format
		}
	case format == Keyword || (format == "" && keywordHeading.MatchString(head)):
		err = p.keywordFile()
	case format == ORLib || (format == "" && orlibHeading.MatchString(head)):
		err = p.orlibFile()
	case taillardHeading.MatchString(head):
		err = p.taillardFile()
	default:
		err = p.plainFile()
	}
	if err != nil {
		return nil, nil, err
	}
	p.shop.Fractional, caller.Instance = numbers.Fractional, options.Instance
	return p.shop, notices, nil
}

func (p *parser) head() string { return p.text[:min(len(p.text), 1<<16)] }

// otherLayout returns the layout with due dates or rules that the text looks like, or "".
func (p *parser) otherLayout() string {
	switch {
	case isCicirello(p.head()):
		return Cicirello
	case isTSPLIB(p.head()):
		return SOP
	case p.looksLikeVallada():
		return Vallada
	case p.looksLikeTimeWindows():
		return TimeWindows
	case p.looksLikeORLibWT():
		return ORLibWT
	}
	return ""
}

// separators counts the comma among them only if it parts the numbers of the
// first line that has several: elsewhere it is a decimal mark.
func separators(text string) string {
	const usual = `;"=:`
	for s := newScanner(text[:min(len(text), 1<<16)], usual+",", 0); s.more(); {
		isData := draft.IsNumber(s.peek()) && s.width() > 1
		if line, _, _ := strings.Cut(s.skipLine(), "#"); isData {
			if strings.Contains(line, ",") && !strings.ContainsAny(strings.TrimSpace(line), ";\t") &&
				strings.Count(line, ", ") == strings.Count(strings.TrimSpace(line), " ") {
				return usual + ","
			}
			break
		}
	}
	return usual
}

func (p *parser) plainFile() error {
	if title := p.scanner; skipTitle(&title) && title.width() <= 2 && title.countNumbers(2) == 2 {
		p.scanner = title
	}
	if word := p.peek(); word != "" && !draft.IsNumber(word) {
		p.more()
		return draft.Errorf(p.line, "%w, found %s", ErrNoSize, draft.Quote(word))
	}
	if err := p.size(); err != nil {
		return err
	}
	layout := p.options.Format
	if layout == "" {
		var err error
		if layout, err = p.detect(); err != nil {
			return err
		}
	}
	return p.body(layout)
}

// size reads the numbers of jobs and machines.
func (p *parser) size() error {
	jobs, err := p.count("jobs")
	if err != nil {
		return err
	}
	machines, err := p.count("machines")
	if err != nil {
		return err
	}
	return p.newShop(jobs, machines)
}

func (p *parser) count(of string) (int, error) {
	word := p.word()
	if word == "" {
		return 0, draft.Errorf(p.line, "the file ends before the number of %s", of)
	}
	count, err := strconv.Atoi(strings.TrimSuffix(word, ".0"))
	if err != nil {
		return 0, draft.Errorf(p.line, "expected the number of %s, found %s", of, draft.Quote(word))
	}
	return count, nil
}

func (p *parser) newShop(jobs, machines int) error {
	if err := p.options.CheckSize(jobs, machines); err != nil {
		return draft.Errorf(p.line, "%v", err)
	}
	p.shop = draft.NewShop(jobs, machines)
	return nil
}

// detect tells the layouts apart by the first row and the count of numbers.
func (p *parser) detect() (string, error) {
	n, m := p.shop.Jobs, p.shop.Machines
	width, count := p.width(), p.countNumbers(2*n*m+1)
	switch {
	case p.startsWithPairs() && (width != m || (count == 2*n*m && n > 1)):
		return Ruiz, nil
	case width == 2*m && (width != n || count != n*m):
		if width == n && !p.hasPairs() {
			return Taillard, nil
		}
		return Ruiz, nil
	case width == m && m == n && n > 1 && count == n*m:
		p.more()
		return "", draft.Errorf(p.line, "with %d jobs and %d machines a row may be either: "+
			"give -format %s if each row is a job, or -format %s if it is a machine", n, m, Naderi, Taillard)
	case width == m:
		return Naderi, nil
	case width == n:
		return Taillard, nil
	case count > 2*n*m && !p.hasPairs():
		return Naderi, nil
	case width == 0 || count == 2*n*m || p.hasPairs():
		return Ruiz, nil
	}
	p.more()
	return "", draft.Errorf(p.line, "this row has %d numbers, but a job has %d times or %d machine/time pairs, "+
		"and a machine %d times; if rows are wrapped, give -format", width, m, m, n)
}

// startsWithPairs reports whether the first job lists all machines in order.
func (p *parser) startsWithPairs() bool {
	s := p.scanner
	first, ok := draft.Whole(s.peek())
	for machine := range p.shop.Machines {
		number, whole := draft.Whole(s.word())
		ok = ok && whole && number == first+int64(machine)
		s.word()
	}
	return ok && first <= 1
}

// hasPairs reports whether most of the first two rows' odd words could be
// machine numbers. It serves only to give a faulty file the right message.
func (p *parser) hasPairs() bool {
	s, machines, likely := p.scanner, p.shop.Machines, 0
	for range 2 {
		for i, word := range s.words(2 * machines) {
			if number, ok := draft.Whole(word); ok && i%2 == 0 && number <= int64(machines) {
				likely++
			}
		}
		s.more()
		s.skipLine()
	}
	return likely >= machines
}

// body reads all that follows the size.
func (p *parser) body(layout string) error {
	p.shop.Layout = layout
	read := p.pairs
	switch layout {
	case Naderi:
		read = p.jobRows
	case Taillard:
		read = p.machineRows
	}
	if err := read(); err != nil {
		return err
	}
	if layout == Naderi && draft.IsNumber(p.peek()) {
		if err := p.setups(false); err != nil {
			return err
		}
	}
	return p.sections()
}
