package beam

import "github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"

// MaxWidth keeps the number of a chunk within 16 bits, with room to spare.
const MaxWidth = chunkSize << 14

// StateWork returns the cost of one state of one level, in operations evaluated
// or their equal in time.
func StateWork(machines int) int64 { return int64(70 + 5*machines) }

// FixedWork returns about the cost of the narrowest pass.
func FixedWork(jobs, machines int) int64 {
	n, m := int64(jobs), int64(machines)
	return 6*n*n*(m+2*scalings+16) + 2*n*min(n, maxCandidates)*(40+3*m)
}

// Memory returns about the bytes that a pass takes: a fixed part, and a part for
// each state of its width.
func Memory(jobs, machines int) (fixed, perState int64) {
	n, m := int64(jobs+1), int64(machines)
	tiles := (min(n, maxCandidates) + kernel.Tile - 1) / kernel.Tile
	fixed = 8*n*n + 2*n*tiles*4*int64(kernel.TileSize(machines))
	const childrenAndAncestry = 160
	return fixed, 2*(12+12*m+8*(n/64+1))*9/8 + childrenAndAncestry
}

// TakeWork returns the work done since its last call.
func (b *Beam) TakeWork() int64 {
	work := b.work - b.reported
	b.reported = b.work
	return work
}

// Peak returns the most states that a level of the last pass had. A small shop
// has few, whatever the width.
func (b *Beam) Peak() int { return b.peak }
