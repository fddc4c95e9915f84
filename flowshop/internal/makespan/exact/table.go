package exact

import (
	"context"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/internal/simd"
)

const (
	maxTableJobs = 26
	rowBytes     = 2 * kernel.Width
	// A table is cleared and spread in blocks of 2^blockBits rows.
	blockBits = 12
	// Threads lock one of 2^shardBits parts of a table to merge a batch of records.
	shardBits = 4
	batchSize = 32

	clearWork, spreadWork = 10, 30 // a row
)

func tableBytes(jobs int) int64 { return rowBytes << jobs }

// tableWork returns the work of building one table.
func tableWork(jobs int) int64 { return (clearWork + spreadWork) << jobs }

// table sums up a pass from one end. Its entry for a set and a job in that set is
// at most the weighted time of that end, in any schedule better than the
// incumbent that has just those jobs there, and that one innermost.
//
// The pass records each node that it searches in that entry. It records the
// children that it does not search in the entries for the jobs outside the set,
// from where [table.spread] extends them by setups and processing alone.
type table struct {
	rows   []kernel.Row
	free   func()
	arcs   *kernel.Arcs
	shards [1 << shardBits]struct {
		sync.Mutex
		_ [56]byte
	}
	// touched marks the rows that have records, in a process that helps another.
	touched []bool
	// layers holds the blocks by the number of bits in their index. Each block
	// depends only on itself and on the layer before.
	layers      [][]uint32
	layer       int
	next        atomic.Int64 // the next block of the layer
	rowsInBlock uint32
}

func newTable(jobs int, arcs *kernel.Arcs) (*table, error) {
	high := max(0, jobs-blockBits)
	t := &table{arcs: arcs, layers: make([][]uint32, high+1), rowsInBlock: 1 << (jobs - high)}
	for block := range uint32(1) << high {
		t.layers[bits.OnesCount32(block)] = append(t.layers[bits.OnesCount32(block)], block)
	}
	var err error
	t.rows, t.free, err = allocateRows(1 << jobs)
	return t, err
}

// clear goes on emptying the table, and reports whether that is done.
func (t *table) clear(ctx context.Context, threads int) (bool, error) {
	empty := emptyRow()
	return t.eachBlock(ctx, threads, func(first, end uint32) {
		rows := t.rows[first:end]
		for k := range rows {
			rows[k] = empty
		}
	})
}

// spread goes on completing the table from its records, and reports whether that
// is done.
func (t *table) spread(ctx context.Context, threads int, kernels simd.Set) (bool, error) {
	return t.eachBlock(ctx, threads, func(first, end uint32) { kernel.Spread(kernels, t.rows, t.arcs, first, end) })
}

// eachBlock works on the blocks layer by layer, from where the last call was cut
// short, and reports whether it got through.
func (t *table) eachBlock(ctx context.Context, threads int, work func(first, end uint32)) (bool, error) {
	for ; t.layer < len(t.layers); t.layer++ {
		blocks := t.layers[t.layer]
		err := search.Parallel(ctx, min(threads, len(blocks)), func(ctx context.Context, _ int) error {
			for ctx.Err() == nil {
				k := t.next.Add(1) - 1
				if k >= int64(len(blocks)) {
					break
				}
				work(blocks[k]*t.rowsInBlock, (blocks[k]+1)*t.rowsInBlock)
			}
			return nil
		})
		if err != nil || t.next.Load() < int64(len(blocks)) {
			return false, err
		}
		t.next.Store(0)
	}
	t.layer = 0
	return true, nil
}

// recorder gathers one thread's records, so that it locks seldom and waits for
// many rows at once.
type recorder [1 << shardBits]struct {
	rows  [batchSize]kernel.Row
	sets  [batchSize]uint32
	count int
	_     [56]byte
}

// slot returns room for a record of a set, which must be filled at once.
func (r *recorder) slot(t *table, kernels simd.Set, set uint32) *kernel.Row {
	shard := int(set * 0x9e3779b1 >> (32 - shardBits))
	batch := &r[shard]
	if batch.count == batchSize {
		r.flush(t, kernels, shard)
	}
	batch.sets[batch.count] = set
	batch.count++
	return &batch.rows[batch.count-1]
}

func (r *recorder) flush(t *table, kernels simd.Set, shard int) {
	batch := &r[shard]
	t.shards[shard].Lock()
	defer t.shards[shard].Unlock()
	kernel.Merge(kernels, t.rows, batch.sets[:batch.count], batch.rows[:])
	if t.touched != nil {
		for _, set := range batch.sets[:batch.count] {
			t.touched[set] = true
		}
	}
	batch.count = 0
}

func (r *recorder) flushAll(t *table, kernels simd.Set) {
	for shard := range r {
		if r[shard].count > 0 {
			r.flush(t, kernels, shard)
		}
	}
}
