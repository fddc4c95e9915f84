package model

import (
	"context"
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
)

const (
	// coreJobs is the size from which the LPs start with a few arcs for each job.
	coreJobs, coreArcs = 25, 6
	// makespanBits limits the size of the numbers that HiGHS sees.
	makespanBits = 17
)

// strong is the layout of the strong model: the arcs and then the makespan; a
// load row for each machine and then the degree rows.
type strong struct {
	arcs
	in *instance.Instance
	// unit is the power of two in which the makespan and the load rows count.
	unit float64
	// work is each machine's processing, which is the same in every tour and so
	// stays in its load row's right side.
	work []int64
}

// newStrong builds the model [KindStrong].
func newStrong(ctx context.Context, in *instance.Instance, options Options) (*Model, error) {
	cuts, err := KindStrong.Cuts(options.Cuts)
	if err != nil {
		return nil, err
	}
	if !in.Plain() {
		return nil, errRules
	}
	horizon := options.Makespan
	if horizon == 0 {
		horizon = in.Horizon()
	}
	s := &strong{arcs: arcs{in.Jobs()}, in: in, work: make([]int64, in.Machines())}
	s.unit = math.Ldexp(1, max(0, bits.Len64(uint64(horizon))-makespanBits))
	for job := range in.Jobs() {
		for machine, t := range in.Processing(job) {
			s.work[machine] += t
		}
	}
	problem := &engine.Problem{IntegralObjective: true, Columns: make([]engine.Column, 0, s.count()+1)}
	if err := s.addLoadRows(ctx, problem, horizon); err != nil {
		return nil, err
	}
	for job := range in.Jobs() + 1 {
		into, out := s.degreeRows(job)
		problem.Rows = append(problem.Rows, into, out)
	}
	if options.Guide != nil && in.Jobs() >= coreJobs {
		problem.Core = append(s.nearest(options.Guide, coreArcs), s.count())
	}
	seed := options.Seed
	problem.NewPlugins = func() engine.Plugins {
		seed++
		plugins := tourPlugins(s.tour(), cuts)
		plugins.Heuristics = []engine.Heuristic{newPatching(s, seed)}
		plugins.Checker, plugins.Brancher = checker{s}, newEndsBrancher(s)
		return plugins
	}
	return &Model{Problem: problem, Settings: engineSettings(cuts), coding: s}, ctx.Err()
}

// addLoadRows adds the columns and the load rows. An arc that alone takes longer
// than the horizon is fixed at zero, which keeps its huge times out of the LP.
func (s *strong) addLoadRows(ctx context.Context, problem *engine.Problem, horizon int64) error {
	for _, work := range s.work {
		problem.AddRow("", engine.AtLeast(float64(work)/s.unit, make([]engine.Term, 0, s.count()+1)...))
	}
	load := make([]int64, len(s.work))
	for from, to := range s.all {
		if to == s.dummy() && ctx.Err() != nil {
			return ctx.Err()
		}
		relax.Load(s.in, from, to, load)
		column, usable := problem.AddBinary("", 0), true
		for machine, t := range s.in.Processing(to) {
			load[machine] -= t
			usable = usable && s.work[machine]+load[machine] <= horizon
		}
		if !usable {
			problem.Columns[column].Upper = 0
			continue
		}
		for machine, t := range load {
			if row := &problem.Rows[machine]; t != 0 {
				row.Terms = append(row.Terms, engine.Times(-float64(t)/s.unit, column))
			}
		}
	}
	makespan := problem.AddContinuous("Cmax", 0, float64(horizon)/s.unit, s.unit)
	for machine := range s.work {
		problem.Rows[machine].Terms = append(problem.Rows[machine].Terms, engine.Times(1, makespan))
	}
	return nil
}

func (s *strong) point(sequence []int) ([]float64, error) {
	makespan, err := s.in.Makespan(sequence)
	if err != nil {
		return nil, err
	}
	x := make([]float64, s.count()+1)
	s.mark(x, sequence)
	x[s.count()] = float64(makespan) / s.unit
	return x, nil
}

// offer passes a sequence to the engine if it is short enough to matter.
func (s *strong) offer(node *engine.Node, sequence []int) (improved bool, err error) {
	if makespan, err := s.in.Makespan(sequence); err != nil || float64(makespan) >= node.Cutoff() {
		return false, err
	}
	x, err := s.point(sequence)
	if err != nil {
		return false, err
	}
	return node.Offer(x)
}
