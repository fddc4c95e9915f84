package subset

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
	rowBytes = 2 * kernel.Width
	// A table is cleared and spread in blocks of 2^blockBits rows.
	blockBits = 12
	// Threads lock one of 2^shardBits parts of a table to merge a buffer of records.
	shardBits  = 4
	bufferSize = 32

	clearWork, spreadWork = 10, 30 // a row
)

// tableWork returns the work of building one table.
func tableWork(jobs int) int64 { return (clearWork + spreadWork) << jobs }

// table holds the bounds of one end. A pass records each node that it searches in the
// row of its jobs, at its innermost job. It records the children that it does not search
// in that row too, at the jobs outside the set, from where [table.spread] extends them.
type table struct {
	rows    []kernel.Row
	free    func()
	arcs    *kernel.Arcs
	kernels simd.Set
	// whole is locked to spread the table, and for reading while other goroutines use
	// its records. A table that is spread in part serves them as well.
	whole  sync.RWMutex
	shards [1 << shardBits]struct {
		sync.Mutex
		_ [56]byte
	}
	// touched marks the rows that have records, in a remote worker.
	touched []bool
	// layers holds the blocks by the number of bits in their index. Each block
	// depends only on itself and on the layer before.
	layers      [][]uint32
	layer       int
	next        atomic.Int64 // the next block of the layer
	rowsInBlock uint32
}

func newTable(jobs int, kernels simd.Set, arcs *kernel.Arcs) (*table, error) {
	high := max(0, jobs-blockBits)
	t := &table{arcs: arcs, kernels: kernels, layers: make([][]uint32, high+1), rowsInBlock: 1 << (jobs - high)}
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
func (t *table) spread(ctx context.Context, threads int) (bool, error) {
	t.whole.Lock()
	defer t.whole.Unlock()
	return t.eachBlock(ctx, threads, func(first, end uint32) { kernel.Spread(t.kernels, t.rows, t.arcs, first, end) })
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
	rows  [bufferSize]kernel.Row
	sets  [bufferSize]uint32
	count int
	_     [56]byte
}

// slot returns room for a record of a set, which must be filled at once.
func (r *recorder) slot(t *table, set uint32) *kernel.Row {
	shard := int(set * 0x9e3779b1 >> (32 - shardBits))
	buffer := &r[shard]
	if buffer.count == bufferSize {
		r.flush(t, shard)
	}
	buffer.sets[buffer.count] = set
	buffer.count++
	return &buffer.rows[buffer.count-1]
}

func (r *recorder) flush(t *table, shard int) {
	buffer := &r[shard]
	t.shards[shard].Lock()
	defer t.shards[shard].Unlock()
	kernel.Merge(t.kernels, t.rows, buffer.sets[:buffer.count], buffer.rows[:])
	if t.touched != nil {
		for _, set := range buffer.sets[:buffer.count] {
			t.touched[set] = true
		}
	}
	buffer.count = 0
}

func (r *recorder) flushAll(t *table) {
	for shard := range r {
		if r[shard].count > 0 {
			r.flush(t, shard)
		}
	}
}
