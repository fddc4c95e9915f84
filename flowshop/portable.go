package flowshop

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// problemTag starts an encoded shop, and names the version of its encodings.
const problemTag = "flow shop 1"

// portable is a solve as a [search.Portable].
type portable struct{ *solve }

// Join is the [search.Opener] with which a process helps with another's [Solve],
// as a worker of the cluster package.
func Join(run *search.Run, problem []byte) (search.Portable, func(), error) {
	r := wire.NewReader(problem)
	if string(r.Bytes()) != problemTag {
		return nil, nil, search.ErrOtherKind
	}
	kind, scale := model.Kind(r.Bytes()), r.Int()
	jobs, machines := r.Index(instance.MaxJobs+1), r.Index(instance.MaxMachines+1)
	times := r.Rest()
	if r.Failed() || len(times) < jobs*jobs*machines {
		return nil, nil, wire.ErrMalformed
	}
	in, err := instance.New(jobs, machines)
	if err != nil {
		return nil, nil, err
	}
	r = wire.NewReader(times)
	for times := range allTimes(in) {
		for machine := range times {
			times[machine] = r.Int()
		}
	}
	if err := r.Close(); err != nil {
		return nil, nil, err
	}
	if err := in.Validate(); err != nil {
		return nil, nil, err
	}
	s := newSolve(run, in, scale, Settings{Model: kind, Method: Auto})
	s.helping = true
	return portable{s}, s.close, nil
}

func (p portable) Problem() []byte {
	w := make(wire.Writer, 0, 2*cells(p.in))
	w.Bytes([]byte(problemTag))
	w.Bytes([]byte(p.settings.kind()))
	w.Int(p.scale)
	w.Count(p.in.Jobs())
	w.Count(p.in.Machines())
	for times := range allTimes(p.in) {
		for _, t := range times {
			w.Int(t)
		}
	}
	return w
}

func (p portable) Solution() ([]byte, float64) {
	sequence, makespan := p.best.Best()
	if sequence == nil {
		return nil, makespan
	}
	var w wire.Writer
	w.Indices(sequence)
	return w, makespan
}

func (p portable) Adopt(solution []byte, source string) error {
	r := wire.NewReader(solution)
	sequence := r.Indices(p.in.Jobs())
	if err := r.Close(); err != nil {
		return fmt.Errorf("solution from %s: %w", source, err)
	}
	_, err := p.best.Offer(sequence, source)
	return err
}

func (p portable) Methods() map[string]search.Method {
	methods := map[string]search.Method{}
	if p.exact != nil {
		methods[string(Exact)] = p.exact
	}
	if p.cutter != nil {
		methods[string(BranchAndCut)] = portableCutter{p.cutter}
	}
	return methods
}

func (p portable) Leading() string {
	if p.cutter != nil && p.cutter.pastRoot() && (p.exact == nil || p.cutterLeads.Load()) {
		return string(BranchAndCut)
	}
	return string(Exact)
}

// portableCutter is branch-and-cut as a [search.Method].
type portableCutter struct{ *cutter }

func (c portableCutter) Frontier() search.Frontier {
	if !c.built() {
		return nil
	}
	return c.solver.Load().Method().Frontier()
}

// Setup starts with what the model was built from, since nodes mean nothing in
// another, and then has the settings that those who help should follow.
func (c portableCutter) Setup() []byte {
	var w wire.Writer
	w.Int(c.horizon)
	w.Bool(c.settings.NoHeuristics)
	if w.Bool(c.settings.Cuts != nil); c.settings.Cuts != nil {
		w.Count(len(c.settings.Cuts))
		for _, family := range c.settings.Cuts {
			w.Bytes([]byte(family))
		}
	}
	return append(w, c.solver.Load().Method().Setup()...)
}

func (c portableCutter) Restore(setup []byte, snapshot search.Subtrees) error {
	r := wire.NewReader(setup)
	horizon, noHeuristics := r.Int(), r.Bool()
	var cuts []string
	if r.Bool() {
		cuts = make([]string, r.Len())
		for k := range cuts {
			cuts[k] = string(r.Bytes())
		}
	}
	if r.Failed() || horizon < 0 {
		return wire.ErrMalformed
	}
	if !c.built() {
		if c.helping {
			c.settings.NoHeuristics, c.settings.Cuts = noHeuristics, cuts
		}
		// A saved tree is taken over even if the run is stopping, so as to be saved again.
		if err := c.build(context.WithoutCancel(c.run.Context()), horizon); err != nil {
			return err
		}
	}
	return c.solver.Load().Method().Restore(r.Rest(), snapshot)
}

func (c portableCutter) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	return c.solver.Load().Method().Explore(ctx, threads, loan)
}
