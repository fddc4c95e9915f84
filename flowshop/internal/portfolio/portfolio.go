// Package portfolio runs several methods on one problem, and shares the threads
// among them by weights. It knows nothing of the problem, and of a method only
// that it is a [Method].
package portfolio

import (
	"context"
	"time"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
)

// Method is a way to improve a run's incumbent or its bound. It is built with the
// problem and the incumbent, hands in what it finds by [search.Incumbent.Offer]
// and [search.Run.Prove], and knows neither the portfolio nor the other methods.
//
// It may also be a [Serial], a [Closer], and a [search.Method]. The last has its
// tree saved in checkpoints under the method's name, and lent to remote workers.
type Method interface {
	// Run works on that many threads until ctx is done, and then returns nil within
	// milliseconds. The next call goes on from there, with any number of threads. A
	// method that returns while ctx is not done has finished, and is not called again.
	//
	// In a deterministic run, ctx ends by counted
	// work and not by the clock. So a method must report its work with
	// [search.Spend] as it goes, or it keeps the threads until it has finished. Work
	// on several threads must go through [search.Run.Round].
	Run(ctx context.Context, threads int) error
}

// Serial is a [Method] that at times cannot use more than one thread.
type Serial interface {
	// Serial reports whether that is so now. It may be called from any goroutine.
	Serial() bool
}

// Closer is a [Method] that has something to give back, such as memory that it
// took from the run's budget.
type Closer interface {
	Close()
}

// Weight returns a method's claim on the threads, relative to those of the others;
// 0 pauses it. It is asked before each time slice, while methods may be running. In
// a deterministic run, elapsed comes from the work done.
type Weight func(elapsed time.Duration) float64

// Fixed returns a weight that never changes.
func Fixed(weight float64) Weight { return func(time.Duration) float64 { return weight } }

// Portfolio is the methods of one run.
type Portfolio struct {
	run     *search.Run
	members []*member
	// elapsed adds up the time for which the portfolio has run.
	elapsed time.Duration
}

// member is a method, and its account of thread time.
type member struct {
	name   string
	method Method
	weigh  Weight
	weight atomic.Float64 // in this time slice

	// credit is the thread time, in seconds, that it has earned and not used.
	credit   float64
	finished bool

	threads int // 0 while it is paused
	stop    context.CancelFunc
	stopped chan error
}

func (m *member) serial() bool {
	s, ok := m.method.(Serial)
	return ok && s.Serial()
}

// New returns a portfolio without methods.
func New(run *search.Run) *Portfolio { return &Portfolio{run: run} }

// Add adds a method, before any other use. Ties go to the one that was added first.
func (p *Portfolio) Add(name string, method Method, weight Weight) {
	p.members = append(p.members, &member{name: name, method: method, weigh: weight})
}

// Run goes on until the run is over, a method fails, or none that has a weight is
// unfinished.
func (p *Portfolio) Run(threads int) error { return p.Resume(p.run.Context(), threads) }

// Resume is [Portfolio.Run] until turn is done, as [Method.Run] asks. So a portfolio
// with a run of its own can be a method of another.
func (p *Portfolio) Resume(turn context.Context, threads int) error {
	if p.run.Deterministic() {
		return p.runByWork(turn, threads)
	}
	return p.runByClock(turn, threads)
}

// Trees returns the methods that can be saved and lent, by name.
func (p *Portfolio) Trees() map[string]search.Method {
	trees := map[string]search.Method{}
	for _, m := range p.members {
		if tree, ok := m.method.(search.Method); ok {
			trees[m.name] = tree
		}
	}
	return trees
}

// Leading names the tree that remote workers should help with: the one of the most
// weight among those that can use more threads, or "" if there is none. It may be
// called from any goroutine.
func (p *Portfolio) Leading() (name string) {
	most := -1.0
	for _, m := range p.members {
		if _, ok := m.method.(search.Method); ok && !m.serial() && m.weight.Load() > most {
			name, most = m.name, m.weight.Load()
		}
	}
	return name
}

// Close closes each method that is a [Closer].
func (p *Portfolio) Close() {
	for _, m := range p.members {
		if closer, ok := m.method.(Closer); ok {
			closer.Close()
		}
	}
}
