// Package family bounds the makespan of a shop with product families. Among a family's
// jobs so many orders are equally good that no search of jobs gets past the first
// family. This one searches the order of the batches, the runs of one family, and leaves
// open what is in them. That is a relaxation, so it gives a bound but no schedule.
//
// # Why it is valid
//
// Under any partition of the jobs, every schedule is a series of batches, and the search
// lists all such series: a family may be split into as many batches as it has jobs.
// Its state is a lower bound on the time that each machine has lost to setups and
// idling, whichever jobs the batches hold. Each step keeps it one:
//
//   - A new batch adds the least setup between the two families.
//   - A machine's clock is its lost time plus its work so far. It starts and ends a batch
//     no sooner after an earlier machine than the family's quickest job gets from one to
//     the other. The difference of their work is known for a family that is done, and is
//     taken at its least for one that is split.
//   - If a family runs in one batch, each two machines form a two-machine flow shop with
//     time lags. Johnson's rule, as Mitten extended it, gives its least makespan.
//
// The makespan is at least any weighted mean over the machines of their lost time,
// their processing, and the setups and tail still to come. Held and Karp's recurrence
// on the families that are left bounds the last two. It runs on shortest paths, so that
// it holds if a family is visited twice. Times are int64, and weights are shrunk to
// allow for the rounding of their float64 sums.
package family

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Bound looks for families, and runs passes until it has solved their relaxation.
type Bound struct {
	shop    *dfs.Shop
	state   State
	workers dfs.Workers
}

// State is how far a bound has come.
type State struct {
	dfs.Stats
	Schedule dfs.Schedule
	Pass     *dfs.Pass // nil between two
	// Partition is the jobs of each family, and nil until they are found.
	Partition [][]int
	reached   float64 // the least makespan of the relaxation that has been seen
}

// Write appends the fields from Partition on.
func (s *State) Write(w *wire.Writer) {
	w.Float(s.reached)
	w.Count(len(s.Partition))
	for _, members := range s.Partition {
		w.Indices(members)
	}
}

// Read reads what Write wrote for that shop.
func (s *State) Read(r *wire.Reader, in *instance.Instance) {
	s.reached = r.Float()
	for range r.Index(maxFamilies + 1) {
		s.Partition = append(s.Partition, r.Indices(in.Jobs()))
	}
	r.Require(s.Partition == nil || (isPartition(s.Partition, in.Jobs()) && in.Machines() <= maxFamilyMachines))
}

// Codec returns the stored form of the pass's nodes. Each move must be open to the
// search where it stands.
func (s *State) Codec() dfs.Codec {
	partition := s.Partition
	return dfs.Codec{Limit: 2 * len(partition), Valid: func(n dfs.Node) bool {
		at := noBatches(partition)
		barred := func(move int16) bool { return !slices.Contains(at.moves(partition, nil), move) }
		for _, move := range n.Ends[dfs.Front] {
			if barred(move) {
				return false
			}
			at.take(int(move))
		}
		return n.Only(dfs.Front) && !slices.ContainsFunc(n.Next, barred)
	}}
}

// Bytes returns the memory that the partition's bound takes.
func (s *State) Bytes() int64 { return 8 * kernel.Lanes * int64(len(s.Partition)) << len(s.Partition) }

// New returns a bound that has done no work.
func New(shop *dfs.Shop) *Bound { return &Bound{shop: shop} }

// State returns a copy of the state, which shares the pass.
func (b *Bound) State() State { return b.state }

// Stats returns what the bound has spent and achieved.
func (b *Bound) Stats() dfs.Stats { return b.state.Stats }

// Remaining returns +Inf, since only a tight relaxation ends in a proof.
func (b *Bound) Remaining() float64 { return math.Inf(1) }

// Workers returns the workers.
func (b *Bound) Workers(context.Context) *dfs.Workers { return &b.workers }

// Start begins anew on a partition, and reports whether there is one and it fits the memory.
func (b *Bound) Start(partition [][]int) bool {
	b.Close()
	s := State{Stats: b.state.Stats, Schedule: dfs.Schedule{Stride: b.shop.TimeScale() / 4}, Partition: partition, reached: math.Inf(1)}
	if partition == nil || !b.shop.Run.Budget().Reserve(s.Bytes()) {
		return false
	}
	m := newModel(b.shop, partition)
	s.Work, s.Bound = s.Work+int64(len(m.rest)*len(partition)*kernel.Lanes/2), math.Ceil(b.shop.Root.Value)
	b.state, b.workers = s, dfs.Workers{New: func() dfs.Worker { return &worker{kernels: b.shop.Kernels, model: m} }}
	return true
}

// Restore takes over a state if [Bound.Start] takes its partition, and reports whether it did.
func (b *Bound) Restore(saved State) bool {
	if !b.Start(saved.Partition) {
		saved.Pass.Close()
		return false
	}
	saved.Finished = saved.Bound >= saved.reached
	b.state = saved
	return true
}

// Advance does about the quota of work, or looks for the families.
func (b *Bound) Advance(ctx context.Context, threads int, quota int64) error {
	s := &b.state
	if s.Partition == nil {
		s.Work += 2 * b.shop.AssignmentWork()
		s.Finished = !b.Start(find(b.shop.Instance))
		return nil
	}
	if s.Pass == nil {
		s.Pass = b.shop.NewPass(min(s.Bound+s.Schedule.Rise(), s.reached), s.Codec())
	}
	rise := s.Pass.Cutoff() - s.Bound
	complete, err := s.Pass.Advance(ctx, &b.workers, threads, quota, &s.Stats)
	if s.reached = min(s.reached, s.Pass.RefutedAt()); s.Schedule.Review(s.Pass, rise, complete) {
		s.Pass, s.Finished = nil, s.Bound >= s.reached
	}
	return err
}

// Close drops the pass and the partition, and gives their memory back.
func (b *Bound) Close() {
	b.state.Pass.Close()
	b.shop.Run.Budget().Release(b.state.Bytes())
	b.state, b.workers = State{Stats: b.state.Stats}, dfs.Workers{}
}
