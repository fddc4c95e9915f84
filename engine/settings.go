package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/lpworker"
)

// ErrNoHiGHS is wrapped by the error of a solve that cannot load HiGHS.
var ErrNoHiGHS = lpworker.ErrNoHiGHS

// Limits say when a solve ends early. The zero value runs to a proof.
type Limits = search.Limits

// Status says how a solve ended.
type Status = search.Status

// The ways in which a solve can end; see [search.Status].
const (
	Interrupted = search.Interrupted
	Optimal     = search.Optimal
	Infeasible  = search.Infeasible
	Unbounded   = search.Unbounded
	Cutoff      = search.Cutoff
	TimeLimit   = search.TimeLimit
	NodeLimit   = search.NodeLimit
	GapLimit    = search.GapLimit
	Failed      = search.Failed
)

// Progress is a solve's state at one moment. For a maximisation its Bound is at
// least its Value, and the infinities that stand for "none" change sign.
type Progress = search.Progress

// Settings steer a solve. The zero value solves to optimality on all cores.
type Settings struct {
	// Threads is the most workers to use; 0 means one for each core. Fewer are
	// started if their LPs are large and would not fit the memory or the cores.
	Threads int
	Limits  Limits
	// Cutoff, if set, restricts the search to solutions better than it.
	Cutoff *float64
	// Starts are solutions to begin with. Those that are infeasible are ignored.
	Starts [][]float64
	// NoHeuristics turns off the built-in heuristics and those of the plug-ins.
	NoHeuristics bool
	// NoPresolve gives the LPs the problem as it stands.
	NoPresolve bool
	// Cuts selects the general families of cuts by the names in [CutFamilies].
	// Nil selects all of them, and an empty list none. The
	// plug-ins' separators run in any case.
	Cuts []string
	// Deterministic makes the solution, bound and node count depend only on the
	// problem and the settings, unless the clock or the context stops the solve.
	// The plug-ins must be deterministic too, and share no changing state.
	Deterministic bool
	// Checkpoint says where to save the search, and where to go on from. The file
	// is tied to the columns, rows and Cutoff; the plug-ins must be the same.
	Checkpoint search.Checkpoint
	// Sharer, if set, shares the search with processes that [Join] it.
	Sharer search.Sharer
	// Debug, if set, is a known solution, at best an optimal one. While it beats
	// the incumbent, the first cut, fixing, bound or branching that loses it ends
	// the solve with an error that names the culprit.
	Debug []float64
	// OnIncumbent, if set, gets each better solution, and may keep it. It runs on
	// the finder's goroutine; calls never overlap. An error ends the solve.
	OnIncumbent func(Solution) error
	// OnProgress, if set, hears of each better solution, and of the state five
	// times a second. Calls never overlap, and should be quick.
	OnProgress func(Progress)
}

// CutFamilies returns the names of the general families of cuts, for [Settings.Cuts].
func CutFamilies() []string {
	var names []string
	for _, family := range cuts.Families() {
		names = append(names, family.Name)
	}
	return names
}

// selectFamilies returns the families of [Settings.Cuts].
func selectFamilies(names []string) ([]cuts.Family, error) {
	for _, name := range names {
		if !slices.Contains(CutFamilies(), name) {
			return nil, fmt.Errorf("there is no family of cuts %q: the general ones are %s", name, strings.Join(CutFamilies(), ", "))
		}
	}
	return slices.DeleteFunc(cuts.Families(), func(f cuts.Family) bool { return names != nil && !slices.Contains(names, f.Name) }), nil
}
