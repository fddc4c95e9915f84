package engine

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// problemTag starts an encoded problem, and names the version of its encodings.
const problemTag = "mip 1"

// methodName is that of branch-and-cut in checkpoints and messages.
const methodName = "bc"

// portable is a solver on its own as a [search.Portable].
type portable struct{ solver *Solver }

// Join returns what a process needs to help with another's [Solve], as a worker
// of the cluster package. The problem must be the leader's, with the same
// plug-ins, and the settings must have the same Cutoff. A nil problem stands for
// whatever the leader has, if that needs no plug-ins.
func Join(problem *Problem, settings Settings) search.Opener {
	return func(run *search.Run, encoded []byte) (search.Portable, func(), error) {
		problem, settings := problem, settings
		if problem == nil {
			var err error
			if problem, settings.Cutoff, err = decodeProblem(encoded); err != nil {
				return nil, nil, err
			}
		} else if !bytes.Equal(encodeProblem(problem, settings.Cutoff), encoded) {
			return nil, nil, errors.New("the leader has another problem")
		}
		settings.NoPresolve = true // the leader's program takes its place
		solver, err := NewSolver(run, problem, settings)
		if err != nil {
			return nil, nil, err
		}
		return portable{solver}, solver.Close, nil
	}
}

func encodeProblem(p *Problem, cutoff *float64) []byte {
	var w wire.Writer
	w.Bytes([]byte(problemTag))
	w.Bool(p.NewPlugins != nil)
	w.Bool(p.Maximize)
	w.Bool(p.IntegralObjective)
	w.Float(p.Offset)
	if w.Bool(cutoff != nil); cutoff != nil {
		w.Float(*cutoff)
	}
	w.Count(len(p.Columns))
	for _, column := range p.Columns {
		w.Float(column.Lower)
		w.Float(column.Upper)
		w.Float(column.Cost)
		w.Bool(column.Integer)
	}
	program.WriteRows(&w, p.Rows)
	return w
}

func decodeProblem(data []byte) (p *Problem, cutoff *float64, err error) {
	r := wire.NewReader(data)
	if string(r.Bytes()) != problemTag {
		return nil, nil, search.ErrOtherKind
	}
	if r.Bool() {
		return nil, nil, errors.New("it has plug-ins, so only the leader's own program can help")
	}
	p = &Problem{Maximize: r.Bool(), IntegralObjective: r.Bool(), Offset: r.Float()}
	if r.Bool() {
		cutoff = new(r.Float())
	}
	p.Columns = make([]Column, r.Len())
	for k := range p.Columns {
		p.Columns[k] = Column{Lower: r.Float(), Upper: r.Float(), Cost: r.Float(), Integer: r.Bool()}
	}
	p.Rows = program.ReadRows(r, len(p.Columns))
	return p, cutoff, r.Close()
}

func (p portable) Problem() []byte {
	return encodeProblem(p.solver.shared.problem, p.solver.shared.settings.Cutoff)
}

func (p portable) Solution() ([]byte, float64) {
	x, value := p.solver.shared.incumbent.Best()
	if x == nil {
		return nil, value
	}
	var w wire.Writer
	w.Floats(x)
	return w, value
}

func (p portable) Adopt(solution []byte, source string) error {
	r := wire.NewReader(solution)
	x := r.Floats()
	if err := r.Close(); err != nil {
		return fmt.Errorf("solution from %s: %w", source, err)
	}
	improved, err := p.solver.Offer(x, source)
	if err == nil && !improved { // another release may have checked it less strictly
		_, err = p.solver.offer(x, judge.MendIfNeeded, source)
	}
	return err
}

func (p portable) Methods() map[string]search.Method {
	return map[string]search.Method{methodName: p.solver.Method()}
}

// Leading keeps the root node at home, since all workers start from what it learns.
func (p portable) Leading() string {
	if math.IsInf(p.solver.Bound(), -1) {
		return ""
	}
	return methodName
}
