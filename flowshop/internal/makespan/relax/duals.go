package relax

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/assign"
	"github.com/sdstpar/sdstpar/instance"
)

// Duals is a bound with its certificate, and never changes. A schedule's
// makespan is at least Value, plus the reduced costs of its arcs, plus the
// weighted idle time of any prefix and suffix that share no job.
//
// On each machine the makespan is at least the time at which the prefix ends there,
// plus the loads between the ends, plus the time that the suffix takes from there to
// the finish. The last is its loads and its idle time in the reversed shop.
type Duals struct {
	// Value allows for rounding, in itself and in a sum of the prices below.
	Value float64
	// Weights are the machines' weights, which sum to 1.
	Weights []float64
	// Out and In are the prices of leaving and of entering each job and the
	// dummy. An arc's reduced cost is its weighted load, less the processing of
	// its head, these two prices and the multipliers of the cuts that it enters.
	Out, In []float64
	Cuts    *CutMultipliers
	// Successors is the cheapest assignment, and Loads its load on each machine.
	Successors []int
	Loads      []float64

	in *instance.Instance
}

// ReducedCost returns what the use of an arc adds to the bound. It is never
// negative, is +Inf for a loop, and takes a pass over the machines.
func (d *Duals) ReducedCost(from, to int) float64 {
	return max(0, weigh(d.in, d.Weights, from, to)-d.Cuts.On(from, to)-d.In[to]-d.Out[from])
}

// weigh returns an arc's weighted load, without the processing of its head.
func weigh(in *instance.Instance, weights []float64, from, to int) float64 {
	if from == to {
		return math.Inf(1)
	}
	if from != in.Dummy() && to != in.Dummy() {
		return Weighted(weights, in.Setup(from, to))
	}
	row := make([]int64, len(weights))
	Load(in, from, to, row)
	for machine, work := range in.Processing(to) {
		row[machine] -= work
	}
	return Weighted(weights, row)
}

// Pricer finds the duals for given weights, each time starting from the last.
type Pricer struct {
	in      *instance.Instance
	solver  *assign.Solver
	costs   []float64
	weighed int // rows of costs that are up to date
}

// NewPricer returns a pricer, which will take [PricerBytes] once it is used.
func NewPricer(in *instance.Instance) *Pricer {
	return &Pricer{in: in, solver: assign.New(in.Jobs() + 1)}
}

// PricerBytes returns the memory of a [Pricer] or a [Relaxation].
func PricerBytes(in *instance.Instance) int64 { return 8 * int64(in.Jobs()+1) * int64(in.Jobs()+1) }

// Price returns the best duals for the weights and the cuts, which may be nil.
// If ctx ends first it returns nil, and the next call must have the same
// arguments.
func (p *Pricer) Price(ctx context.Context, weights []float64, cuts *CutMultipliers) *Duals {
	size := p.in.Jobs() + 1
	if p.costs == nil {
		p.costs = make([]float64, size*size)
	}
	for ; p.weighed < size; p.weighed++ {
		if ctx.Err() != nil {
			return nil
		}
		from := p.weighed
		for to := range size {
			p.costs[from*size+to] = weigh(p.in, weights, from, to) - cuts.On(from, to)
		}
	}
	if _, err := p.solver.Solve(ctx, p.costs); err != nil {
		return nil
	}
	p.weighed = 0
	p.drainDummy()
	sum := p.solver.Certify(p.costs)
	d := &Duals{
		in: p.in, Weights: slices.Clone(weights), Cuts: cuts, Successors: slices.Clone(p.solver.Column),
		Out: slices.Clone(p.solver.RowDual), In: slices.Clone(p.solver.ColumnDual), Loads: make([]float64, len(weights)),
	}
	d.Value = d.safeValue(sum)
	row := make([]int64, len(weights))
	for from, to := range d.Successors {
		Load(p.in, from, to, row)
		for machine, load := range row {
			d.Loads[machine] += float64(load)
		}
	}
	return d
}

// drainDummy moves as much price as it can from the dummy to the first and the
// last job. The bound stays, but any other first or last job then costs more.
func (p *Pricer) drainDummy() {
	dummy, out, in := p.in.Dummy(), p.solver.RowDual, p.solver.ColumnDual
	if dummy < 2 {
		return
	}
	first, last := p.solver.Column[dummy], slices.Index(p.solver.Column, dummy)
	spare := math.Inf(1)
	for from := range dummy {
		spare = min(spare, p.costs[from*len(in)+first]-out[from]-in[first])
	}
	in[first] += spare
	spare = math.Inf(1)
	for to := range dummy {
		spare = min(spare, p.costs[last*len(in)+to]-out[last]-in[to])
	}
	in[dummy] -= spare
}

// safeValue returns the bound of duals whose prices add up to sum. It allows for
// the rounding of every sum, here and where the prices are used.
func (d *Duals) safeValue(sum float64) float64 {
	multipliers, count := d.Cuts.total()
	var largest, magnitude float64
	for job, price := range d.In {
		work := Weighted(d.Weights, d.in.Processing(job))
		sum, largest, magnitude = sum+work, max(largest, math.Abs(price)), magnitude+math.Abs(d.Out[job])+work
	}
	magnitude += float64(len(d.In)) * (2*largest + multipliers)
	return sum + multipliers - magnitude*float64(2*len(d.In)+2*len(d.Weights)+count+8)*0x1p-51
}
