package exact

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// progress is a copy of what pairs, floors and batches know between two turns. It
// never changes. The trees of its passes do, but always cover what is left of them.
type progress struct {
	root  *relax.Duals
	pairs climb

	sweeps record
	duals  *relax.Duals // nil before there are floors
	tuning int64
	floors floorState

	batches   climb
	partition [][]int // nil before there are batches
	reached   float64
}

func (s *Search) progress() *progress {
	p := &progress{
		root: s.root, pairs: s.pairs.climb,
		sweeps: s.sweeps.record, duals: s.sweeps.duals, tuning: s.sweeps.tuning,
		batches: s.batches.climb, partition: s.batches.partition, reached: s.batches.reached,
	}
	if p.duals != nil {
		p.floors = s.sweeps.floors.floorState
	}
	return p
}

// write appends all but the passes.
func (p *progress) write(w *wire.Writer) {
	p.root.Write(w)
	p.duals.Write(w)
	for _, r := range p.records() {
		w.Int(r.work)
		w.Float(r.bound)
	}
	for _, l := range p.ladders() {
		w.Float(l.stride)
		w.Float(l.last)
		w.Count(l.misses)
	}
	w.Int(p.tuning)
	for _, side := range sides {
		w.Float(p.floors.floor[side])
		w.Bool(p.floors.spent[side])
	}
	w.Count(int(p.floors.side))
	w.Float(p.floors.ceiling)
	w.Float(p.reached)
	w.Count(len(p.partition))
	for _, members := range p.partition {
		w.Indices(members)
	}
}

func (s *shop) readProgress(r *wire.Reader) *progress {
	p := &progress{root: relax.ReadDuals(r, s.in), duals: relax.ReadDuals(r, s.in)}
	r.Require(p.root != nil && (p.duals == nil || s.in.Jobs() >= 2))
	for _, into := range p.records() {
		*into = record{work: r.Int(), bound: r.Float()}
		r.Require(into.work >= 0)
	}
	for _, into := range p.ladders() {
		*into = ladder{stride: r.Float(), last: r.Float(), misses: r.Index(math.MaxInt32)}
	}
	p.tuning = r.Int()
	for _, side := range sides {
		p.floors.floor[side], p.floors.spent[side] = r.Float(), r.Bool()
	}
	p.floors.side, p.floors.ceiling, p.reached = side(r.Index(len(sides))), r.Float(), r.Float()
	for range r.Index(maxFamilies + 1) {
		p.partition = append(p.partition, r.Indices(s.in.Jobs()))
	}
	r.Require(p.partition == nil || (isPartition(p.partition, s.in.Jobs()) && s.in.Machines() <= maxFamilyMachines))
	return p
}

func (p *progress) records() []*record {
	return []*record{&p.pairs.record, &p.sweeps, &p.batches.record}
}

func (p *progress) ladders() []*ladder {
	return []*ladder{&p.pairs.ladder, &p.floors.ladders[front], &p.floors.ladders[back], &p.batches.ladder}
}

// passOf returns the place of a kind's pass, and the stored form of its nodes.
func (p *progress) passOf(k kind) (**pass, search.Codec[node]) {
	jobs := codec{len(p.root.In) - 1}
	switch k {
	case byFloors:
		return &p.floors.pass, endCodec{jobs, p.floors.side}
	case byBatches:
		return &p.batches.pass, moveCodec{p.partition}
	default:
		return &p.pairs.pass, jobs
	}
}

// writePasses appends the nodes of each pass that is under way.
func (p *progress) writePasses(w *wire.Writer) {
	for k := range byTables {
		var stored []byte
		if at, c := p.passOf(k); *at != nil {
			stored = (*at).bundle(nil, (*at).tree.Frontier(c).Snapshot()).head()
		}
		w.Bytes(stored)
	}
}

func (s *shop) readPasses(r *wire.Reader, p *progress) error {
	for k := range byTables {
		stored := r.Bytes()
		if stored == nil || r.Failed() {
			continue
		}
		saved, err := decodeBundle(stored)
		if err != nil {
			return err
		}
		at, c := p.passOf(k)
		if *at, err = s.restorePass(c, saved); err != nil {
			return err
		}
	}
	return nil
}
