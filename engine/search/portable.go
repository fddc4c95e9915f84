package search

import (
	"context"
	"errors"
)

// Portable is a solve that can be saved to a checkpoint and shared with other
// processes. Its methods are safe for concurrent use.
type Portable interface {
	// Problem returns the problem, from which another process can build the same.
	Problem() []byte
	// Solution returns the best solution and its value; or nil and +Inf.
	Solution() ([]byte, float64)
	// Adopt checks a solution, and makes it the incumbent if it is better.
	Adopt(solution []byte, source string) error
	// Methods returns the solve's tree searches by name.
	Methods() map[string]Method
	// Leading names the method whose tree remote workers should search now.
	Leading() string
}

// Method is a tree search of a [Portable] solve.
type Method interface {
	// Frontier returns that of the tree being searched, or nil if there is none
	// yet. The results for one tree are equal, by ==. It and Setup may be called
	// from any goroutine, during a search too.
	Frontier() Frontier
	// Setup returns what another process needs, beside the nodes, to go on.
	Setup() []byte
	// Restore takes over another process's setup and, unless it is nil, its tree.
	// It is called before any search, or between calls of Explore.
	Restore(setup []byte, snapshot Subtrees) error
	// Explore is [Explore] with the method's own workers.
	Explore(ctx context.Context, threads int, loan Subtrees) (rest Subtrees, err error)
}

// Sharer lends the subtrees of a solve to other processes, until ctx is done.
// The cluster package has one.
type Sharer interface {
	Share(ctx context.Context, run *Run, solve Portable) error
}

// ErrOtherKind is returned by an [Opener] for a problem that is not of its kind.
var ErrOtherKind = errors.New("it is of another kind, or from another release")

// Opener builds, in a remote worker, the solve of a [Portable.Problem].
// The function that it returns frees the solve.
type Opener func(run *Run, problem []byte) (solve Portable, free func(), err error)
