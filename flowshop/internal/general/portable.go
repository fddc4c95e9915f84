package general

import (
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// problemTag starts an encoded shop, and names the version of its encodings. That covers
// the relaxation, whose trees are saved: another stand-in needs another tag.
const problemTag = "flow shop under rules 1"

var _ search.Portable = (*Solver)(nil)

// Problem returns all times, all rules and the objective, so that a checkpoint fits no
// other solve. Nothing reads it back.
func (s *Solver) Problem() []byte {
	in, r := s.shop.In, &s.shop.Rules
	w := make(wire.Writer, 0, 2*times.Setups(in))
	list := func(values ...int64) {
		w.Count(len(values))
		for _, value := range values {
			w.Int(value)
		}
	}
	w.Bytes([]byte(problemTag))
	list(int64(in.Jobs()), int64(in.Machines()))
	// A time of -1 stands for a skip or a forbidden changeover.
	put := func(time int64, absent bool) {
		if absent {
			time = -1
		}
		w.Int(time)
	}
	for from := range in.Jobs() + 1 {
		for machine, time := range in.Processing(from) {
			put(time, in.Skips(from, machine))
		}
		for to := range in.Jobs() {
			for machine, time := range in.Setup(from, to) {
				put(time, in.Forbids(from, to, machine))
			}
		}
	}
	for _, values := range [][]int64{r.Release, r.Due, r.Deadline, r.Weight, r.Available} {
		list(values...)
	}
	w.Bytes([]byte(r.Flow))
	w.Indices(r.Frozen)
	w.Count(len(r.Precedences))
	for _, p := range r.Precedences {
		list(int64(p.Before), int64(p.After))
	}
	for _, needsJob := range r.SetupNeedsJob {
		w.Bool(needsJob)
	}
	w.Count(len(r.Final))
	for _, final := range r.Final {
		list(final...)
	}
	w.Count(len(r.Breaks))
	for _, breaks := range r.Breaks {
		w.Count(len(breaks))
		for _, b := range breaks {
			list(b.From, b.To)
		}
	}
	for _, level := range s.shop.Levels {
		list(level.Factors[:]...)
	}
	return w
}

// Solution returns the best sequence, feasible or not, with all else that a checkpoint
// needs beside the relaxation's trees. The sequence is read last, since the rest relies
// on sequences that were known before.
func (s *Solver) Solution() ([]byte, float64) {
	var w wire.Writer
	s.enumeration.Save(&w)
	w.Int(s.makespanBound.Load())
	bounds := s.best.Bounds()
	for _, bound := range bounds[:len(s.shop.Levels)] {
		w.Int(bound)
	}
	if s.relaxation != nil {
		w.Bytes(s.relaxation.save())
	} else {
		w.Bytes(s.carried)
	}
	sequence, score := s.best.Get()
	if w.Indices(sequence); sequence == nil || !score.Feasible() {
		return w, math.Inf(1)
	}
	return w, float64(score.Values[0])
}

// Adopt takes over what [Solver.Solution] returned, before any search.
func (s *Solver) Adopt(solution []byte, source string) error {
	r := wire.NewReader(solution)
	s.enumeration.Restore(r)
	makespanBound := r.Int()
	var bounds timing.Values
	for k := range s.shop.Levels {
		bounds[k] = r.Int()
	}
	s.carried = r.Bytes()
	sequence := r.Indices(s.shop.Jobs)
	r.Require(makespanBound >= 0 && makespanBound <= instance.MaxHorizon)
	if err := r.Close(); err != nil {
		return fmt.Errorf("solution from %s: %w", source, err)
	}
	if len(sequence) > 0 {
		if _, err := s.best.Offer(sequence, source); err != nil {
			return err
		}
		s.best.Suggest(sequence)
	}
	s.makespanBound.Store(makespanBound)
	if s.best.Prove(bounds); s.relaxation == nil || s.carried == nil {
		return nil
	}
	return s.relaxation.restore(s.carried, source)
}

// Methods returns the trees of the relaxation.
func (s *Solver) Methods() map[string]search.Method {
	if s.relaxation == nil {
		return nil
	}
	return s.relaxation.solver.Trees()
}

// Leading names no tree, since remote workers cannot help.
func (*Solver) Leading() string { return "" }

// save returns the bound, and the sequence by which the trees were pruned.
func (r *relaxation) save() []byte {
	var w wire.Writer
	w.Float(r.run.Bound())
	sequence, _ := r.best.Best()
	w.Indices(sequence)
	return w
}

func (r *relaxation) restore(saved []byte, source string) error {
	reader := wire.NewReader(saved)
	bound, sequence := reader.Float(), reader.Indices(r.plain.In.Jobs())
	reader.Require(bound <= instance.MaxHorizon)
	if err := reader.Close(); err != nil {
		return fmt.Errorf("relaxation from %s: %w", source, err)
	}
	if len(sequence) > 0 {
		if _, err := r.best.Offer(sequence, source); err != nil {
			return err
		}
	}
	r.run.Prove(bound)
	return nil
}
