package lanes

import (
	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
)

// Best returns that one of 1 to [kernel.Lanes] moves which adds the least cost, and how
// much. It returns -1 if none adds less than the limit. It is fastest if the moves lie
// close together.
func (l *Line) Best(batch []moves.Move, limit float32) (best int, rise float32) {
	n, first, at := len(l.Order.Jobs), batch[0].A, 0
	for _, m := range batch {
		first, at = min(first, m.A), max(at, m.D+1)
	}
	at = min(at, n)
	l.makeMoves(batch, first, at)
	// The lanes now have the same jobs to come. Follow them only while one may gain.
	for stride := 1; ; stride *= 2 {
		if at == n {
			return l.finish(batch, first, limit)
		}
		if best, rise = l.project(len(batch), first, at, limit); best < 0 || !l.sloped() {
			return best, rise
		}
		next := min(n, at+stride)
		l.appendRows(at, next)
		at = next
	}
}

// blocks are the places [from, to) of the jobs that each lane is to append.
type blocks = kernel.Spans

// makeMoves puts into each lane the state before a place, after its move. Costs count from
// the place first on.
func (l *Line) makeMoves(batch []moves.Move, first, at int) {
	var (
		starts kernel.Vector
		lasts  [kernel.Lanes]int
		parts  [4]blocks
	)
	for lane, m := range batch {
		starts[lane], lasts[lane] = int32(m.A*l.State), l.Before(m.A)
		parts[0].From[lane], parts[0].To[lane] = int32(m.C), int32(m.D)
		parts[1].From[lane], parts[1].To[lane] = int32(m.B), int32(m.C)
		parts[2].From[lane], parts[2].To[lane] = int32(m.A), int32(m.B)
		parts[3].From[lane], parts[3].To[lane] = int32(m.D), int32(at)
	}
	l.Gather(l.bundle.Tile, l.heads, &starts)
	for lane, m := range batch {
		l.bundle.Tile[kernel.Cost][lane] = kernel.Cell(float32(l.paid[m.A] - l.paid[first]))
	}
	for k := range parts {
		l.appendBlocks(&parts[k], &lasts)
	}
	for lane := range kernel.Lanes {
		l.bundle.Spans.From[lane], l.bundle.Spans.To[lane] = 0, int32(len(l.Order.Jobs))
	}
}

// appendBlocks appends a block to each lane. Only its first job has a new arc. The others
// have the line's own rows, which all lanes share.
func (l *Line) appendBlocks(b *blocks, lasts *[kernel.Lanes]int) {
	var choice Choice
	jobs, spans := l.Order.Jobs, &l.bundle.Spans
	first, end := int32(len(jobs)), int32(0)
	*spans = kernel.Spans{}
	for lane, from := range &b.From {
		if to := b.To[lane]; from < to {
			l.Choose(&choice, lane, lasts[lane], jobs[from])
			spans.To[lane], lasts[lane], b.From[lane] = 1, jobs[to-1], from+1
			if end = max(end, 1); from+1 < to {
				first, end = min(first, from+1), max(end, to)
			}
		}
	}
	if end == 0 {
		return
	}
	l.WriteTile(l.tile, &choice)
	l.bundle.AppendTile(l.tile)
	l.Work += int64(3*l.Machines + 80)
	*spans = *b
	l.appendRows(int(first), int(end))
}

func (l *Line) appendRows(first, end int) {
	l.bundle.AppendRows(l.rows, first, end)
	l.Work += int64(max(0, end-first) * (l.Machines + 6))
}

// project returns the lane with the least bound on its rise, if that is below the limit.
func (l *Line) project(count, first, at int, limit float32) (best int, rise float32) {
	var p kernel.Projection
	l.Project(l.bundle.Tile, l.Head(at), l.Tails(at), l.Slopes(at), &p)
	l.Work += int64(l.Machines + 40)
	rest, worst := l.rests[at], l.worst()
	old := float32(l.paid[at]-l.paid[first]) + rest.hope
	best = -1
	for lane := range count {
		r := p.Cost[lane] - old + l.rates.Makespan*float32(max(p.Makespan[lane], rest.floor)-l.makespan)
		if over := l.bundle.Tile[kernel.Worst][lane] - worst; !rest.worst {
			r += l.rates.Worst * float32(over)
		}
		if r < limit {
			best, limit = lane, r
		}
	}
	return best, limit
}

// finish is project for lanes that have come to the end.
func (l *Line) finish(batch []moves.Move, first int, limit float32) (best int, rise float32) {
	n, old := len(l.Order.Jobs), l.Cost()-l.paid[first]
	best = -1
	for lane, m := range batch {
		last := l.Order.Jobs[n-1]
		if m.D == n {
			last = l.Order.Jobs[m.B-1]
		}
		tile := l.bundle.Tile
		cost := float64(kernel.Float(tile[kernel.Cost][lane])) + float64(l.rates.Worst)*float64(tile[kernel.Worst][lane])
		makespan, closing := tile[kernel.Free+l.Machines-1][lane], 0.0
		if l.Shop.Rules.Final != nil {
			makespan, closing = l.clean(kernel.Lane(l.state, tile, lane), last)
		}
		if r := float32(cost + closing + float64(l.rates.Makespan)*float64(makespan) - old); r < limit {
			best, limit = lane, r
		}
	}
	l.Work += 40
	return best, limit
}
