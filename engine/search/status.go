package search

import "math"

// Status says how a solve ended.
type Status int

// The ways in which a solve can end.
const (
	// Interrupted means cancelled.
	Interrupted Status = iota
	// Optimal means that the bound meets the best solution's value.
	Optimal
	// Infeasible means that there is no solution.
	Infeasible
	// Unbounded means that there are solutions better than any value.
	Unbounded
	// Cutoff means that no solution is better than the cutoff that was asked for.
	Cutoff
	TimeLimit
	NodeLimit
	GapLimit
	// Failed means stopped by an error. The solution and the bound hold all the same.
	Failed
)

var statusNames = [...]string{
	Interrupted: "interrupted", Optimal: "optimal", Infeasible: "infeasible", Unbounded: "unbounded",
	Cutoff: "cutoff", TimeLimit: "time_limit", NodeLimit: "node_limit", GapLimit: "gap_limit", Failed: "failed",
}

// String returns the status as results spell it, such as "time_limit".
func (s Status) String() string {
	if s < 0 || int(s) >= len(statusNames) {
		return "unknown"
	}
	return statusNames[s]
}

// Gap returns the distance from value to bound over the larger of their sizes:
// 0 if they are equal, and +Inf if just one is infinite.
func Gap(value, bound float64) float64 {
	switch {
	case value == bound:
		return 0
	case math.IsInf(value, 0) || math.IsInf(bound, 0):
		return math.Inf(1)
	}
	return math.Abs(value-bound) / max(math.Abs(value), math.Abs(bound))
}
