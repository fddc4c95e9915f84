// Package relax bounds a shop's makespan by its load rows, without an LP.
//
// A schedule is a tour through the jobs and the dummy. On each machine the
// arcs' loads (see [Load]) add up to at most the makespan, and so does any
// weighted mean over the machines. For given weights the cheapest assignment
// of successors is therefore a bound, and [R] looks for the best weights.
package relax

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/assign"
)

const maxRounds = 1000

// R optimises the machine weights. It describes the best that it has found, and
// may be read by many goroutines while none calls [R.Improve].
type R struct {
	in        *instance.Instance
	solver    *assign.Solver
	costs     []float64
	weighed   int // rows of costs that are up to date
	bundle    bundle
	rounds    int
	converged bool

	value               float64
	weights             []float64
	rowDual, columnDual []float64
	successors          []int
}

// New returns an optimiser that has done no work: its weights are equal, and
// its duals and bound are zero.
func New(in *instance.Instance) *R {
	size, machines := in.Jobs()+1, in.Machines()
	r := &R{
		in: in, solver: assign.New(size), weights: make([]float64, machines),
		rowDual: make([]float64, size), columnDual: make([]float64, size), successors: make([]int, size),
	}
	fill(r.weights, 1/float64(machines))
	for job := range size {
		r.successors[job] = (job + 1) % size
	}
	r.bundle = bundle{point: slices.Clone(r.weights), blend: make([]float64, machines)}
	return r
}

// Improve tries up to that many more weightings, and reports whether more would
// gain nothing. It returns soon after ctx ends, and loses no work by that.
func (r *R) Improve(ctx context.Context, rounds int) (converged bool) {
	for ; rounds > 0 && !r.converged; rounds-- {
		if !r.round(ctx) {
			break
		}
	}
	return r.converged
}

func (r *R) round(ctx context.Context) bool {
	size, weights := len(r.successors), r.bundle.point
	if r.costs == nil {
		r.costs = make([]float64, size*size)
	}
	row := make([]int64, len(weights))
	for ; r.weighed < size; r.weighed++ {
		if ctx.Err() != nil {
			return false
		}
		weigh(r.in, weights, r.weighed, row, r.costs[r.weighed*size:][:size])
	}
	value, err := r.solver.Solve(ctx, r.costs)
	if err != nil {
		return false
	}
	r.keepIfBest(weights)
	slope := make([]float64, len(weights))
	for from, to := range r.solver.Column {
		Load(r.in, from, to, row)
		for machine, load := range row {
			slope[machine] += float64(load)
		}
	}
	r.bundle.add(value, slope)
	r.bundle.propose()
	r.weighed = 0
	r.rounds++
	// The blend is the load of a fractional assignment, so no bound exceeds it.
	r.converged = r.rounds == maxRounds || slices.Max(r.bundle.blend)-value <= 2e-5*value
	return true
}

// keepIfBest takes the row duals afresh from the column duals, so that the bound
// holds whatever the solver did, and allows for the rounding of every sum.
func (r *R) keepIfBest(weights []float64) {
	size := len(r.successors)
	rowDual, columnDual := r.solver.RowDual, r.solver.ColumnDual
	var value, magnitude, total, largest float64
	for _, dual := range columnDual {
		largest = max(largest, math.Abs(dual))
	}
	for from := range size {
		least := math.Inf(1)
		for to, cost := range r.costs[from*size:][:size] {
			if reduced := cost - columnDual[to]; reduced < least {
				least = reduced
			}
		}
		rowDual[from] = least
		value += least + columnDual[from]
		magnitude += math.Abs(least) + 2*largest
	}
	for _, weight := range weights {
		total += weight
	}
	value = (value - magnitude*float64(size+2*len(weights)+8)*0x1p-52) / total
	if value > r.value || r.rounds == 0 {
		r.value = value
		copy(r.weights, weights)
		copy(r.rowDual, rowDual)
		copy(r.columnDual, columnDual)
		copy(r.successors, r.solver.Column)
	}
}

// Bound returns a makespan that no schedule can beat.
func (r *R) Bound() int64 { return int64(math.Ceil(r.value)) }

// Value returns the bound before it is rounded up. A schedule's makespan is at
// least this plus the reduced costs of its arcs.
func (r *R) Value() float64 { return r.value }

// Weights returns the machines' weights, which sum to 1. The slice must not be
// changed, and holds until the next [R.Improve].
func (r *R) Weights() []float64 { return r.weights }

// Successors returns the cheapest assignment under the weights: what follows
// each job and the dummy. It may fall into several cycles. The slice must not be
// changed, and holds until the next [R.Improve].
func (r *R) Successors() []int { return r.successors }

// ReducedCost returns what the use of an arc adds to [R.Value]. It is never
// negative, is +Inf for a loop, and takes a pass over the machines.
func (r *R) ReducedCost(from, to int) float64 {
	if from == to {
		return math.Inf(1)
	}
	var cost float64
	if dummy := r.in.Dummy(); from == dummy || to == dummy {
		row := make([]int64, len(r.weights))
		Load(r.in, from, to, row)
		cost = dot(r.weights, row)
	} else {
		cost = dot(r.weights, r.in.Setup(from, to)) + dot(r.weights, r.in.Processing(to))
	}
	return max(0, cost-r.columnDual[to]-r.rowDual[from])
}
