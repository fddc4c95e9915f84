package subset

import (
	"encoding/binary"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// rowWriter writes the stored form of a table's rows, by rising set. A row is its
// set less the one before, a bit for each job that has an entry, and those entries
// in two bytes each, the low one first. What is left out is [kernel.Never].
type rowWriter struct {
	wire.Writer
	last uint32
}

// add writes the entries of those jobs, if there are any.
func (w *rowWriter) add(set uint32, row *kernel.Row, jobs uint32) {
	var entries [rowBytes]byte
	size := 0
	for rest := jobs; rest != 0; rest &= rest - 1 {
		if job := bits.TrailingZeros32(rest); row[job] == kernel.Never {
			jobs &^= 1 << job
		} else {
			binary.LittleEndian.PutUint16(entries[size:], row[job])
			size += 2
		}
	}
	if jobs != 0 {
		w.Count(int(set - w.last))
		w.Count(int(jobs))
		w.Writer, w.last = append(w.Writer, entries[:size]...), set
	}
}

func emptyRow() (row kernel.Row) {
	for job := range row {
		row[job] = kernel.Never
	}
	return row
}

func (t *table) allJobs() uint32 { return uint32(len(t.rows) - 1) }

// appendBounds appends what a pass from the other end reads of a finished table.
func (t *table) appendBounds(data []byte) []byte {
	w := rowWriter{Writer: data}
	for set := range t.allJobs() + 1 {
		w.add(set, &t.rows[set], set)
	}
	return w.Writer
}

// appendRecords appends all that was merged before the call. Others may go on merging.
func (t *table) appendRecords(data []byte) []byte {
	t.whole.RLock()
	defer t.whole.RUnlock()
	w, empty := rowWriter{Writer: data}, emptyRow()
	for first := uint32(0); first <= t.allJobs(); first += t.rowsInBlock {
		for shard := range t.shards {
			t.shards[shard].Lock()
		}
		for set := first; set < first+t.rowsInBlock; set++ {
			if t.rows[set] != empty {
				w.add(set, &t.rows[set], t.allJobs())
			}
		}
		for shard := range t.shards {
			t.shards[shard].Unlock()
		}
	}
	return w.Writer
}

// takeRecords appends the touched rows and empties them. Were they kept, an answer
// would rest on earlier ones, which may have been lost.
func (t *table) takeRecords(data []byte) []byte {
	w, empty := rowWriter{Writer: data}, emptyRow()
	for set, touched := range t.touched {
		if touched {
			w.add(uint32(set), &t.rows[set], t.allJobs())
			t.rows[set], t.touched[set] = empty, false
		}
	}
	return w.Writer
}

// mergeRows lowers the table to stored rows. A lower entry is never wrong, so
// neither a repeat nor a fault half way does harm.
func (t *table) mergeRows(data []byte) error {
	t.whole.RLock()
	defer t.whole.RUnlock()
	var set uint64
	all, empty, r := uint64(t.allJobs()), emptyRow(), new(recorder)
	for len(data) > 0 {
		gap, gapSize := binary.Uvarint(data)
		jobs, jobsSize := binary.Uvarint(data[max(0, gapSize):])
		if gapSize <= 0 || jobsSize <= 0 || gap > all-set || jobs > all || len(data) < gapSize+jobsSize+2*bits.OnesCount64(jobs) {
			return wire.ErrMalformed
		}
		set, data = set+gap, data[gapSize+jobsSize:]
		row := r.slot(t, uint32(set))
		for *row = empty; jobs != 0; jobs, data = jobs&(jobs-1), data[2:] {
			row[bits.TrailingZeros64(jobs)] = binary.LittleEndian.Uint16(data)
		}
	}
	r.flushAll(t)
	return nil
}
