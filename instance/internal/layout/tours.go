package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// A tour is a shop of one machine whose jobs take no time. The arcs are its setups:
// those from the first node are the initial ones, and those to the last the cleanings.

func (p *parser) newTour(jobs int) error {
	if jobs < 1 {
		return draft.Errorf(p.line, "the tour has no node but its start and end")
	}
	if err := p.newShop(jobs, 1); err != nil {
		return err
	}
	p.shop.Rules.Final = [][]float64{make([]float64, jobs)}
	return p.checkRoom(jobs*jobs, 1)
}

// setArcs takes the matrix's row of a node. Node k is job k-1, and node 0 the start.
func (p *parser) setArcs(node int, row []draft.Time, end int) {
	n := p.shop.Jobs
	if p.shop.SetSetups(0, (node+n)%(n+1), row[1:n+1]); node > 0 {
		p.shop.Rules.Final[0][node-1] = draft.Unpack(row[end])
	}
}

// looksLikeTimeWindows reports whether a lone number is followed by rows of that length.
func (p *parser) looksLikeTimeWindows() bool {
	s := p.scanner
	nodes, _ := draft.Whole(s.word())
	for range 2 {
		if nodes < 2 || !s.atLineEnd() || int64(s.width()) != nodes {
			return false
		}
		s.more()
		s.skipLine()
	}
	return true
}

// timeWindowsFile reads the number of nodes, the matrix, and each node's window.
func (p *parser) timeWindowsFile() error {
	nodes, err := p.count("nodes")
	if err != nil {
		return err
	}
	if err := p.newTour(nodes - 1); err != nil {
		return err
	}
	b, row := p.block("the travel times", nodes), make([]draft.Time, nodes)
	for node := range nodes {
		if err := b.row(row, node); err != nil {
			return err
		}
		p.setArcs(node, row, 0)
	}
	var opens, closes []float64
	err = p.table("the time windows", nodes, 2, func(_ int, window []draft.Time) error {
		opens, closes = append(opens, draft.Unpack(window[0])), append(closes, draft.Unpack(window[1]))
		return nil
	})
	if err != nil {
		return err
	}
	r := &p.shop.Rules
	r.Available, r.Release, r.Deadline = opens[:1], opens[1:], closes[1:]
	for job, back := range r.Final[0] {
		if r.Deadline[job]+back > closes[0] {
			p.options.Noticef("the end of the depot's window is not enforced: a tour keeps it if its makespan is at most %.15g", closes[0])
			break
		}
	}
	return p.end("the time windows")
}

const tsplibMatrix = "EDGE_WEIGHT_SECTION"

var tsplibField = regexp.MustCompile(`(?m)^[ \t]*(TYPE|DIMENSION|EDGE_WEIGHT_FORMAT)[ \t]*:`)

func isTSPLIB(head string) bool {
	header, _, found := strings.Cut(head, tsplibMatrix)
	return found && tsplibField.MatchString(header)
}

// tsplibHeader returns the number of nodes, and moves to the matrix.
func (p *parser) tsplibHeader() (nodes int, err error) {
	header, _, _ := strings.Cut(p.text, tsplibMatrix)
	for _, at := range tsplibField.FindAllStringSubmatchIndex(header, 10) {
		p.at, p.line = at[1], 1+strings.Count(header[:at[1]], "\n")
		key := header[at[2]:at[3]]
		if key == "DIMENSION" {
			if nodes, err = p.count("nodes"); err != nil {
				return 0, err
			}
		} else if want, word := map[string]string{"TYPE": "SOP", "EDGE_WEIGHT_FORMAT": "FULL_MATRIX"}[key], p.word(); word != want {
			return 0, draft.Errorf(p.line, "%s is %s: of TSPLIB's files, only those with %s are shops", key, draft.Quote(word), want)
		}
	}
	if nodes == 0 {
		return 0, draft.Errorf(p.line, "the header lacks the number of nodes, DIMENSION")
	}
	return nodes, p.seek(tsplibMatrix)
}

// sopFile reads a sequential ordering problem, whose path runs from the first node to the last.
func (p *parser) sopFile() error {
	nodes, err := p.tsplibHeader()
	if err != nil {
		return err
	}
	if err := p.newTour(nodes - 2); err != nil {
		return err
	}
	// TSPLIB repeats the size here, and other collections do not. The first entry is 0.
	if again, _ := draft.Whole(p.peek()); again == int64(nodes) {
		p.word()
	}
	p.shop.Rules.PrecedencesLine = p.line
	b, row := p.block("the matrix", nodes), make([]draft.Time, nodes)
	b.marksAbsent = true
	for node := range nodes {
		if err := b.row(row, node); err != nil {
			return err
		}
		if row[node] = 0; node == nodes-1 {
			break
		}
		if row[nodes-1] == draft.Absent || (node == 0 && slices.Contains(row, draft.Absent)) {
			return b.errorf("this row puts a node before the first or after the last")
		}
		for other, t := range row {
			if t == draft.Absent && other > 0 {
				p.shop.Rules.Precedences, row[other] = append(p.shop.Rules.Precedences, [2]int{other - 1, node - 1}), 0
			}
		}
		p.setArcs(node, row, nodes-1)
	}
	if p.peek() == "EOF" {
		p.word()
	}
	return p.end("the matrix")
}
