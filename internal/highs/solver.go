package highs

import "fmt"

// Status is HiGHS's model status after a run.
type Status int32

// The statuses that callers tell apart; any other is a failure.
const (
	Failed                Status = 4
	Empty                 Status = 6
	Optimal               Status = 7
	Infeasible            Status = 8
	UnboundedOrInfeasible Status = 9
	Unbounded             Status = 10
	ObjectiveBound        Status = 11
	TimeLimit             Status = 13
	IterationLimit        Status = 14
	Interrupted           Status = 17
)

// Basic is the basis status of a basic column or row.
const Basic = 1

const callFailed = -1

// Solver is one HiGHS instance, for one goroutine at a time. The first call
// that HiGHS refuses is kept as [Solver.Err], and fails every later run.
type Solver struct {
	library *Library
	handle  uintptr
	err     error
	scratch int32
}

// Matrix holds sparse rows or columns with their bounds.
type Matrix struct {
	Lower, Upper []float64
	// Starts has one entry for each row or column: its first place in Index and Value.
	Starts, Index []int32
	Value         []float64
}

// NewSolver returns a silent, single-threaded instance, which must be closed.
// There is no finalizer: one would destroy it during other threads' runs.
func (l *Library) NewSolver() *Solver {
	s := &Solver{library: l, handle: l.create()}
	s.SetBool("output_flag", false)
	s.SetInt("threads", 1)
	return s
}

// Close frees the instance. It waits for the runs in progress on all others.
func (s *Solver) Close() {
	if s.handle == 0 {
		return
	}
	s.library.lifetime.Lock()
	defer s.library.lifetime.Unlock()
	s.library.destroy(s.handle)
	s.handle = 0
}

// Err returns the first call that HiGHS refused.
func (s *Solver) Err() error { return s.err }

func (s *Solver) check(call string, status int32) {
	if status == callFailed && s.err == nil {
		s.err = fmt.Errorf("HiGHS refused %s", call)
	}
}

// SetBool sets an option.
func (s *Solver) SetBool(name string, value bool) {
	var flag int32
	if value {
		flag = 1
	}
	s.check(name, s.library.setBool(s.handle, name, flag))
}

// SetInt sets an option.
func (s *Solver) SetInt(name string, value int) {
	s.check(name, s.library.setInt(s.handle, name, int32(value)))
}

// SetFloat sets an option.
func (s *Solver) SetFloat(name string, value float64) {
	s.check(name, s.library.setDouble(s.handle, name, value))
}

// SetString sets an option.
func (s *Solver) SetString(name, value string) {
	s.check(name, s.library.setString(s.handle, name, value))
}

// ReadModel replaces the model with that of an MPS or LP file.
func (s *Solver) ReadModel(path string) {
	s.check("the model file "+path, s.library.readModel(s.handle, path))
}

// AddColumns appends columns. HiGHS drops its factors.
func (s *Solver) AddColumns(costs []float64, m *Matrix) {
	s.check("new columns", s.library.addCols(s.handle, int32(len(costs)), costs,
		m.Lower, m.Upper, int32(len(m.Index)), m.Starts, m.Index, m.Value))
}

// AddRows appends rows, which enter as basic. HiGHS drops its factors.
func (s *Solver) AddRows(m *Matrix) {
	s.check("new rows", s.library.addRows(s.handle, int32(len(m.Lower)),
		m.Lower, m.Upper, int32(len(m.Index)), m.Starts, m.Index, m.Value))
}

// DeleteColumns deletes a strictly increasing set of columns.
func (s *Solver) DeleteColumns(set []int32) {
	s.check("to delete columns", s.library.deleteCols(s.handle, int32(len(set)), set))
}

// DeleteRows deletes a strictly increasing set of rows.
func (s *Solver) DeleteRows(set []int32) {
	s.check("to delete rows", s.library.deleteRows(s.handle, int32(len(set)), set))
}

// SetColumnBounds changes the bounds of a set of columns, and keeps the factors.
func (s *Solver) SetColumnBounds(set []int32, lower, upper []float64) {
	s.check("column bounds", s.library.changeColsBounds(s.handle, int32(len(set)), set, lower, upper))
}

// SetRowBounds changes the bounds of a set of rows, and keeps the factors.
func (s *Solver) SetRowBounds(set []int32, lower, upper []float64) {
	s.check("row bounds", s.library.changeRowsBounds(s.handle, int32(len(set)), set, lower, upper))
}

// Run solves the model, from the last basis if there is one. The option
// time_limit counts from this call.
func (s *Solver) Run() Status {
	if s.err != nil {
		return Failed
	}
	s.library.lifetime.RLock()
	defer s.library.lifetime.RUnlock()
	s.library.zeroAllClocks(s.handle)
	if s.library.run(s.handle) == callFailed {
		return Failed
	}
	return Status(s.library.modelStatus(s.handle))
}

// ClearBasis makes the next run start cold.
func (s *Solver) ClearBasis() { s.check("a cold start", s.library.clearSolver(s.handle)) }

// Objective returns the objective value of the last run.
func (s *Solver) Objective() float64 { return s.library.objectiveValue(s.handle) }

func (s *Solver) info(name string) int {
	s.scratch = 0
	s.library.intInfo(s.handle, name, &s.scratch)
	return int(s.scratch)
}

// Iterations returns the number of pivots of the last run.
func (s *Solver) Iterations() int { return max(0, s.info("simplex_iteration_count\x00")) }

// Solution copies out the columns' values and the rows' duals. If the last run
// left none, they are stale or stay as they were. A nil slice is skipped.
func (s *Solver) Solution(values, duals []float64) {
	s.library.solution(s.handle, values, nil, nil, duals)
}

// Basis copies out the basis statuses, and reports whether there is a basis.
func (s *Solver) Basis(columns, rows []int32) bool {
	return s.info("basis_validity\x00") == 1 && s.library.basis(s.handle, columns, rows) != callFailed
}

// DualRay copies out the last run's proof of infeasibility, if it has one.
func (s *Solver) DualRay(ray []float64) bool {
	// Given a buffer but no ray, HiGHS would solve the LP again; so ask first.
	s.scratch = 0
	s.library.dualRay(s.handle, &s.scratch, nil)
	return s.scratch != 0 && s.library.dualRay(s.handle, &s.scratch, ray) != callFailed && s.scratch != 0
}

// BasicVariables copies out what is basic at each position, row r as −r−1, and
// reports whether there is a basis.
func (s *Solver) BasicVariables(variables []int32) bool {
	return s.library.basicVariables(s.handle, variables) != callFailed
}

// InverseRow copies out a row of the basis's inverse, and reports whether there
// are factors to work it out from.
func (s *Solver) InverseRow(position int, row []float64) bool {
	return s.library.inverseRow(s.handle, int32(position), row, nil, nil) != callFailed
}

// TransposeSolve copies out the row weights whose sums over the basic variables
// are the given ones, by position, and reports whether there are factors.
func (s *Solver) TransposeSolve(sums, weights []float64) bool {
	return s.library.transposeSolve(s.handle, sums, weights, nil, nil) != callFailed
}

// MIPProgress returns the bound and the nodes of the last run of HiGHS's own
// MIP solver, which benchmarks have as a peer.
func (s *Solver) MIPProgress() (bound float64, nodes int64) {
	s.library.doubleInfo(s.handle, "mip_dual_bound", &bound)
	s.library.int64Info(s.handle, "mip_node_count", &nodes)
	return bound, nodes
}
