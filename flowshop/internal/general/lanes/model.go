// Package lanes lays a shop out for the package kernel, and prices eight moves at once.
// Its costs are floats, and it only approximates huge times, breaks and skipped machines,
// so what it finds is a proposal, to be checked exactly.
package lanes

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// timeBits holds every time of a schedule, and leaves room in an int32 for differences.
const timeBits = 29

// Model is a shop in the kernels' cells. It never changes once it is filled.
type Model struct {
	kernel.Shape
	Shop *timing.Shop
	// Tick is the number of the shop's ticks in one of the model's.
	Tick int64
	// Arcs says whether any changeover takes time or is forbidden.
	Arcs bool

	jobs, arcs []int32
	start      []int32   // the state before the first job
	final      [][]int32 // by job and machine
	needsJob   []int     // the machines whose setups wait for the job

	stopped [][]int64 // by machine, the time of its breaks up to each one

	scanned, filled int // the jobs whose arcs have been measured, and written
	// By job and machine: the longest and the mean setup before the job.
	longest    []int64
	meanSetups []float64
}

// Faithful reports whether the model times the shop exactly. It does not if times are
// huge, if machines have breaks, or if jobs skip machines.
func (m *Model) Faithful() bool {
	return m.Tick == 1 && m.Shop.Rules.Breaks == nil && !m.Shop.In.HasSkips()
}

// NewModel returns a model that is ready once [Model.Fill] says so.
func NewModel(shop *timing.Shop, set simd.Set) *Model {
	flow := map[instance.Flow]kernel.Flow{instance.Blocking: kernel.Blocking, instance.NoWait: kernel.NoWait}[shop.Rules.Flow]
	return &Model{
		Shape: kernel.NewShape(set, shop.Machines, flow), Shop: shop, Arcs: shop.In.HasForbidden(),
		longest: make([]int64, shop.Jobs*shop.Machines), meanSetups: make([]float64, shop.Jobs*shop.Machines),
	}
}

// Bytes returns the most memory that the model takes.
func (m *Model) Bytes() int64 { return 4 * int64(m.Shop.Jobs+1) * int64(m.Shop.Jobs*m.Arc+2*m.Job) }

// Fill reads the arcs from one more job, and reports whether the model is ready. In a
// large shop all of them take too long to be done without a look at the clock.
func (m *Model) Fill() (ready bool) {
	n := m.Shop.Jobs
	if m.scanned <= n {
		for to := range n {
			for i, t := range m.Shop.In.Setup(m.scanned, to) {
				m.longest[to*m.Machines+i] = max(m.longest[to*m.Machines+i], t)
				m.meanSetups[to*m.Machines+i] += float64(t) / float64(n+1)
			}
		}
		if m.scanned++; m.scanned > n {
			m.fillJobs()
		}
	} else if m.filled <= n {
		m.fillArcs(m.filled)
		m.filled++
	}
	return m.filled > n
}

func total(times []int64) (sum int64) {
	for _, t := range times {
		sum += t
	}
	return sum
}

func (m *Model) time(t int64) int32 { return int32(min(t/m.Tick, 1<<timeBits)) }

// date returns a moment on a clock that stands still as long as the average machine does.
func (m *Model) date(t int64) int32 {
	var stopped int64
	for i, breaks := range m.Shop.Rules.Breaks {
		if k := sort.Search(len(breaks), func(k int) bool { return breaks[k].From >= t }) - 1; k >= 0 {
			stopped += m.stopped[i][k] - max(0, breaks[k].To-t)
		}
	}
	return m.time(t - stopped/int64(m.Machines))
}

func (m *Model) fillJobs() {
	shop, r := m.Shop, &m.Shop.Rules
	horizon := total(m.longest) + max(slices.Max(r.Release), slices.Max(r.Available)) + slices.Max(append(slices.Concat(r.Final...), 0))
	for job := range shop.Jobs {
		horizon += total(shop.In.Processing(job))
	}
	m.Tick = 1 << max(0, bits.Len64(uint64(horizon))-timeBits)
	for _, breaks := range r.Breaks {
		sums, sum := make([]int64, len(breaks)), int64(0)
		for k, b := range breaks {
			sum += b.To - b.From
			sums[k] = sum
		}
		m.stopped = append(m.stopped, sums)
	}
	m.jobs, m.start, m.arcs = make([]int32, shop.Jobs*m.Job), make([]int32, m.State), make([]int32, m.Arc)
	if m.Arcs = m.Arcs || slices.Max(m.longest) > 0; m.Arcs {
		m.arcs = make([]int32, (shop.Jobs+1)*shop.Jobs*m.Arc)
	} else {
		m.filled = shop.Jobs + 1
	}
	for job := range shop.Jobs {
		part, final := m.jobs[job*m.Job:], make([]int32, m.Machines)
		part[kernel.Release], part[kernel.Due], part[kernel.Deadline] = m.date(r.Release[job]), m.date(r.Due[job]), m.date(r.Deadline[job])
		part[kernel.Weight] = kernel.Cell(float32(r.Weight[job]))
		for i, t := range shop.In.Processing(job) {
			if part[kernel.Processing+i] = m.time(t); r.Final != nil {
				final[i] = m.time(r.Final[i][job])
			}
		}
		m.final = append(m.final, final)
	}
	for i, t := range r.Available {
		if m.start[kernel.Free+i] = m.date(t); r.SetupNeedsJob[i] {
			m.needsJob = append(m.needsJob, i)
		}
	}
}

func (m *Model) fillArcs(from int) {
	in, shift := m.Shop.In, bits.TrailingZeros64(uint64(m.Tick))
	for to := range m.Shop.Jobs {
		part, forbidden := m.arcs[m.arcAt(from, to):], 0
		var sum int64
		for i := range m.Machines {
			t := m.setup(from, to, i)
			if part[kernel.Setups+i], sum = int32(t>>shift), sum+t; in.Forbids(from, to, i) && !in.Skips(from, i) && !in.Skips(to, i) {
				forbidden++
			}
		}
		part[kernel.SetupSum], part[kernel.Forbidden] = kernel.Cell(float32(sum>>shift)), kernel.Cell(float32(forbidden))
	}
}

// setup returns the time of a changeover. After a job that skips the machine the true one
// is not known, and the job's mean stands for it.
func (m *Model) setup(from, to, machine int) int64 {
	switch in := m.Shop.In; {
	case in.Skips(to, machine):
		return 0
	case in.Skips(from, machine):
		return int64(m.meanSetups[to*m.Machines+machine])
	default:
		return in.Setup(from, to)[machine]
	}
}

func (m *Model) arcAt(from, to int) int32 {
	if !m.Arcs {
		return 0
	}
	return int32((from*m.Shop.Jobs + to) * m.Arc)
}

// WriteRow writes the row of a job that follows another, or the dummy. A setup that
// needs the job counts as processing.
func (m *Model) WriteRow(row []int32, from, to int) {
	copy(row[:m.Job], m.jobs[to*m.Job:])
	copy(row[m.Job:m.Row()], m.arcs[m.arcAt(from, to):])
	for _, i := range m.needsJob {
		row[kernel.Processing+i] += row[m.Job+kernel.Setups+i]
		row[m.Job+kernel.Setups+i] = 0
	}
}

// Choice names a row for each lane.
type Choice struct{ jobs, arcs kernel.Vector }

// Choose gives a lane the row of a job that follows another, or the dummy.
func (m *Model) Choose(c *Choice, lane, from, to int) {
	c.jobs[lane], c.arcs[lane] = int32(to*m.Job), m.arcAt(from, to)
}

// WriteTile is [Model.WriteRow] for each lane.
func (m *Model) WriteTile(tile []kernel.Vector, c *Choice) {
	m.Gather(tile[:m.Job], m.jobs, &c.jobs)
	if m.Arcs { // else the tile's arcs stay 0
		m.Gather(tile[m.Job:m.Row()], m.arcs, &c.arcs)
	}
	for _, i := range m.needsJob {
		stays, setups := &tile[kernel.Processing+i], &tile[m.Job+kernel.Setups+i]
		for lane, setup := range setups {
			stays[lane], setups[lane] = stays[lane]+setup, 0
		}
	}
}

// Rates returns those for the model's ticks, given what a unit of each measure costs, and
// what a tick past a deadline and a forbidden changeover cost.
func (m *Model) Rates(factors [len(instance.Measures{})]float64, overdue, forbidden float64) kernel.Rates {
	timed := func(rate float64) float32 { return float32(rate * float64(m.Tick)) }
	return kernel.Rates{
		Tardiness: timed(factors[instance.Tardiness]), Completion: timed(factors[instance.Completion]), Tardy: float32(factors[instance.TardyJobs]),
		Overdue: timed(overdue), Setup: timed(factors[instance.SetupTime]), Forbidden: float32(forbidden),
		Worst: timed(factors[instance.MaxTardiness]), Makespan: timed(factors[instance.Makespan]),
	}
}
