package exact

import (
	"crypto/sha256"
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// kind is the bound that a pass goes by. Its values are stored.
type kind int

const (
	byPairs kind = iota
	byFloors
	byBatches
	byTables
)

// terms are what gives the nodes of a pass their meaning.
type terms struct {
	kind kind
	*progress
	tables tableTerms // if it goes by tables
}

// tableTerms are what gives the entries of a table their meaning, and what the
// planner knew.
type tableTerms struct {
	mix   []float64
	reach float64
	side  side
	final bool

	work, budget, caution, forecast float64
}

func (t *tables) terms() tableTerms {
	return tableTerms{t.mix, t.reach, t.side, t.plan.final, t.plan.work, t.budget, t.caution, t.forecast}
}

func (t terms) encode() []byte {
	var w wire.Writer
	w.Count(int(t.kind))
	if t.write(&w); t.kind == byTables {
		t.tables.write(&w)
	}
	return w
}

func (t tableTerms) write(w *wire.Writer) {
	w.Floats(t.mix)
	w.Float(t.reach)
	w.Count(int(t.side))
	w.Bool(t.final)
	for _, estimate := range []float64{t.work, t.budget, t.caution, t.forecast} {
		w.Float(estimate)
	}
}

func (s *shop) decodeTerms(data []byte) (terms, error) {
	r := wire.NewReader(data)
	t := terms{kind: kind(r.Index(int(byTables) + 1)), progress: s.readProgress(r)}
	switch t.kind {
	case byPairs:
	case byFloors:
		r.Require(t.duals != nil)
	case byBatches:
		r.Require(t.partition != nil)
	case byTables:
		t.tables = s.readTableTerms(r)
	}
	return t, r.Close()
}

func (s *shop) readTableTerms(r *wire.Reader) tableTerms {
	t := tableTerms{r.Floats(), r.Float(), side(r.Index(len(sides))), r.Bool(), r.Float(), r.Float(), r.Float(), r.Float()}
	r.Require(len(t.mix) == s.in.Machines() && relax.AreWeights(t.mix) && s.in.Jobs() >= 2 && s.in.Jobs() <= maxTableJobs)
	r.Require(!math.IsInf(t.reach, 0) && t.work >= 0 && t.budget > 0 && t.caution >= 0 && t.forecast >= 0)
	return t
}

// stampOf returns a short name for encoded terms.
func stampOf(terms []byte) []byte {
	sum := sha256.Sum256(terms)
	return sum[:]
}

// bundle is the stored form of a saved pass, a loan or an answer. Its nodes and
// records together cover all that it stands for.
type bundle struct {
	// stamp names its terms, unless they are stored with it.
	stamp []byte
	// work is what has been done on it, and refutedAt is as in a [pass].
	work      int64
	refutedAt float64
	nodes     search.Subtrees
	// records are rows of the table that the pass builds.
	records []byte
}

func (p *pass) bundle(stamp []byte, nodes search.Subtrees) bundle {
	return bundle{stamp: stamp, work: p.totalWork(), refutedAt: p.refutedAt.Load(), nodes: nodes}
}

// head returns all but the records, which follow it.
func (b bundle) head() []byte {
	var w wire.Writer
	w.Bytes(b.stamp)
	w.Int(b.work)
	w.Float(b.refutedAt)
	w.Bytes(b.nodes)
	return w
}

func decodeBundle(data []byte) (bundle, error) {
	r := wire.NewReader(data)
	b := bundle{r.Bytes(), r.Int(), r.Float(), r.Bytes(), r.Rest()}
	r.Require(b.work >= 0)
	return b, r.Close()
}
