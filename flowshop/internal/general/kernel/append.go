package kernel

// Advance appends a row's job to one state, and returns its completion. It leaves the
// cost alone. The states may be the same.
func (s *Shape) Advance(next, state, row []int32) int32 {
	now, stays := row[Release], row[Processing:][:s.Machines]
	setups, old, free := row[s.Job+Setups:][:len(stays)], state[Free:][:len(stays)], next[Free:][:len(stays)]
	if s.Flow == Blocking {
		before := next[Free-1:][:len(stays)]
		for i, stay := range stays {
			now = max(now, old[i]+setups[i])
			before[i], now = now, now+stay
		}
		free[len(free)-1] = now
	} else {
		for i, stay := range stays {
			now = max(now, old[i]+setups[i]) + stay
			free[i] = now
		}
	}
	for i := len(stays) - 1; s.Flow == NoWait && i > 0; i-- {
		free[i-1] = free[i] - stays[i]
	}
	next[Worst] = max(state[Worst], now-row[Due])
	return now
}

// CostOf returns that of a row's job, if it is complete at a time. The conversions keep
// compilers from fusing a product with a sum.
func (s *Shape) CostOf(row []int32, completion int32, r *Rates) (cost float32) {
	tardiness := max(0, completion-row[Due])
	if tardiness > 0 {
		cost = r.Tardy
	}
	cost += float32(r.Tardiness * float32(tardiness))
	cost += float32(r.Completion * float32(completion))
	cost = float32(cost * Float(row[Weight]))
	cost += float32(r.Overdue * float32(max(0, completion-row[Deadline])))
	cost += float32(r.Setup * Float(row[s.Job+SetupSum]))
	return cost + float32(r.Forbidden*Float(row[s.Job+Forbidden]))
}

// Spans gives each lane the places [From, To).
type Spans struct{ From, To Vector }

type appendKernel = func(state *Vector, job, arc *int32, rates *float32, machines, stride, first, end int, spans *Vector)

var (
	rowKernels  = [...]appendKernel{appendRowsBufferedAVX2, appendRowsBlockingAVX2, appendRowsNoWaitAVX2}
	tileKernels = [...]appendKernel{appendTileBufferedAVX2, appendTileBlockingAVX2, appendTileNoWaitAVX2}
)

// Bundle is a state in each lane.
type Bundle struct {
	Shape
	Rates *Rates
	Tile  []Vector
	// Spans says which lanes take part in appending.
	Spans Spans

	state, row []int32 // one lane's, in the plain twins
}

// NewBundle returns a bundle that prices jobs at the rates, which may change.
func NewBundle(shape Shape, rates *Rates) *Bundle {
	return &Bundle{Shape: shape, Rates: rates, Tile: make([]Vector, shape.State), state: make([]int32, shape.State), row: make([]int32, shape.Row())}
}

// AppendRows appends to each lane those rows of the places [first, end) that lie in its span.
func (b *Bundle) AppendRows(rows []int32, first, end int) {
	if first >= end {
		return
	}
	size := b.Row()
	if rows = rows[:end*size]; b.vector {
		rowKernels[b.Flow](&b.Tile[0], &rows[first*size], &rows[first*size+b.Job], &b.Rates.Tardiness, b.Machines, 4*size, first, end, &b.Spans.From)
		return
	}
	for lane := range Lanes {
		if from, to := max(first, int(b.Spans.From[lane])), min(end, int(b.Spans.To[lane])); from < to {
			b.appendTo(lane, rows[from*size:to*size])
		}
	}
}

// AppendTile appends its own row to each lane whose span has the place 0.
func (b *Bundle) AppendTile(rows []Vector) {
	if rows = rows[:b.Row()]; b.vector {
		tileKernels[b.Flow](&b.Tile[0], &rows[0][0], &rows[b.Job][0], &b.Rates.Tardiness, b.Machines, 0, 0, 1, &b.Spans.From)
		return
	}
	for lane := range Lanes {
		if b.Spans.From[lane] <= 0 && b.Spans.To[lane] > 0 {
			b.appendTo(lane, Lane(b.row, rows, lane))
		}
	}
}

func (b *Bundle) appendTo(lane int, rows []int32) {
	state := Lane(b.state, b.Tile, lane)
	for ; len(rows) > 0; rows = rows[b.Row():] {
		state[Cost] = Cell(Float(state[Cost]) + b.CostOf(rows, b.Advance(state, state, rows), b.Rates))
	}
	for k, cell := range state {
		b.Tile[k][lane] = cell
	}
}

// Lane fills cells with one lane of a tile, and returns them.
func Lane(cells []int32, tile []Vector, lane int) []int32 {
	for k := range tile[:len(cells)] {
		cells[k] = tile[k][lane]
	}
	return cells
}
