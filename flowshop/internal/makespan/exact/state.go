package exact

import (
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/family"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/onesided"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/subset"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/twosided"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// The stored forms, which released checkpoints fix, are these:
//
//	setup     a header; for subset tables, then the table that the pass goes by
//	snapshot  a state and its passes; for subset tables, then the pass's packet
//	loan      a packet with the digest of the header, as is its answer

// state is a copy of what the bounds know between two time slices, but for the tables. It
// never changes. The trees of its passes do, but always cover what is left of them.
type state struct {
	root     *relax.Duals
	twoSided twosided.State
	oneSided onesided.State
	family   family.State
}

func (s *Search) state() *state {
	now := &state{s.shop.Root, s.twoSided.State(), s.oneSided.State(), s.family.State()}
	now.oneSided.Stats = s.bound(byOneSided).Stats()
	return now
}

func (s *state) stats() []*dfs.Stats {
	return []*dfs.Stats{&s.twoSided.Stats, &s.oneSided.Stats, &s.family.Stats}
}

func (s *state) schedules() []*dfs.Schedule {
	return []*dfs.Schedule{&s.twoSided.Schedule, &s.oneSided.Schedules[dfs.Front], &s.oneSided.Schedules[dfs.Back], &s.family.Schedule}
}

// passes returns the places of the passes, by kind.
func (s *state) passes() []**dfs.Pass {
	return []**dfs.Pass{&s.twoSided.Pass, &s.oneSided.Pass, &s.family.Pass}
}

// codecs returns the stored forms of their nodes.
func (s *state) codecs(jobs int) []dfs.Codec {
	return []dfs.Codec{dfs.JobCodec(jobs), s.oneSided.Codec(jobs), s.family.Codec()}
}

// write appends all but the passes.
func (s *state) write(w *wire.Writer) {
	s.root.Write(w)
	s.oneSided.Duals.Write(w)
	for _, stats := range s.stats() {
		w.Int(stats.Work)
		w.Float(stats.Bound)
	}
	for _, schedule := range s.schedules() {
		schedule.Write(w)
	}
	s.oneSided.Write(w)
	s.family.Write(w)
}

func readState(r *wire.Reader, in *instance.Instance) *state {
	s := &state{root: relax.ReadDuals(r, in), oneSided: onesided.State{Duals: relax.ReadDuals(r, in)}}
	r.Require(s.root != nil && (s.oneSided.Duals == nil || in.Jobs() >= 2))
	for _, stats := range s.stats() {
		*stats = dfs.Stats{Work: r.Int(), Bound: r.Float()}
		r.Require(stats.Work >= 0 && stats.Work < 1<<61) // so that their sum is an int64
	}
	for _, schedule := range s.schedules() {
		schedule.Read(r)
	}
	s.oneSided.Read(r)
	s.family.Read(r, in)
	return s
}

// writePasses appends the nodes of each pass that is under way.
func (s *state) writePasses(w *wire.Writer) {
	for _, pass := range s.passes() {
		var stored []byte
		if *pass != nil {
			stored = (*pass).Snapshot(nil).Encode()
		}
		w.Bytes(stored)
	}
}

func (s *state) readPasses(r *wire.Reader, shop *dfs.Shop) error {
	for k, pass := range s.passes() {
		if stored := r.Bytes(); stored != nil {
			saved, err := dfs.DecodePacket(stored)
			if err != nil {
				return err
			}
			if *pass, err = shop.RestorePass(saved, s.codecs(shop.Jobs())[k]); err != nil {
				return err
			}
		}
	}
	return nil
}

// header is what gives the nodes of a pass their meaning.
type header struct {
	kind  kind
	state *state
	plan  subset.Plan // if it goes by subset tables
}

func (h header) encode() []byte {
	var w wire.Writer
	w.Count(int(h.kind))
	if h.state.write(&w); h.kind == bySubset {
		h.plan.Write(&w)
	}
	return w
}

func decodeHeader(data []byte, in *instance.Instance) (header, error) {
	r := wire.NewReader(data)
	h := header{kind: kind(r.Index(int(bySubset) + 1)), state: readState(r, in)}
	r.Require((h.kind != byOneSided || h.state.oneSided.Duals != nil) && (h.kind != byFamily || h.state.family.Partition != nil))
	if h.kind == bySubset {
		h.plan.Read(r, in)
	}
	return h, r.Close()
}

// codec returns the stored form of the pass's nodes.
func (h header) codec(jobs int) dfs.Codec {
	if h.kind == bySubset {
		return dfs.JobCodec(jobs, h.plan.Side)
	}
	return h.state.codecs(jobs)[h.kind]
}
