package exact

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// terms are what gives the entries of a table pass their meaning, and what its
// planner knew.
type terms struct {
	mix   []float64
	reach float64
	side  side
	final bool

	work, budget, caution, forecast float64
}

func (t *tables) terms() terms {
	return terms{t.mix, t.reach, t.side, t.plan.final, t.plan.work, t.budget, t.caution, t.forecast}
}

func (t terms) encode() []byte {
	var w wire.Writer
	w.Floats(t.mix)
	w.Float(t.reach)
	w.Count(int(t.side))
	w.Bool(t.final)
	for _, estimate := range []float64{t.work, t.budget, t.caution, t.forecast} {
		w.Float(estimate)
	}
	return w
}

func (s *shop) decodeTerms(data []byte) (terms, error) {
	r := wire.NewReader(data)
	t := terms{r.Floats(), r.Float(), side(r.Index(len(sides))), r.Bool(), r.Float(), r.Float(), r.Float(), r.Float()}
	sum := 0.0
	for _, weight := range t.mix {
		r.Require(weight >= 0)
		sum += weight
	}
	r.Require(len(t.mix) == s.in.Machines() && sum <= 1+1e-9 && s.in.Jobs() >= 2 && s.in.Jobs() <= maxTableJobs)
	r.Require(!math.IsInf(t.reach, 0) && t.work >= 0 && t.budget > 0 && t.caution >= 0 && t.forecast >= 0)
	return t, r.Close()
}

// bundle is the stored form of a snapshot, a loan or an answer. Its nodes and records
// together cover all that it stands for.
type bundle struct {
	// terms are encoded, and empty for a pass of pairs.
	terms []byte
	// work is what has been done on it.
	work  int64
	nodes search.Subtrees
	// records are rows of the table that the pass builds.
	records []byte
}

// head returns all but the records, which follow it.
func (b bundle) head() []byte {
	var w wire.Writer
	w.Bytes(b.terms)
	w.Int(b.work)
	w.Bytes(b.nodes)
	return w
}

func decodeBundle(data []byte) (bundle, error) {
	r := wire.NewReader(data)
	b := bundle{r.Bytes(), r.Int(), r.Bytes(), r.Rest()}
	r.Require(b.work >= 0)
	return b, r.Close()
}
