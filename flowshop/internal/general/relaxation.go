package general

import (
	"context"
	"math"
	"sync"
	"time"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan"
	"github.com/sdstpar/sdstpar/flowshop/internal/reduce"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/instance"
)

const (
	// The rules hardly bind if they make the makespan at most this much longer, and the
	// relaxation breaks about one of them for so many jobs.
	hardlyBinding, jobsPerViolation = 1.05, 10
	// relayInterval is how often a bound is passed on in the middle of a turn.
	relayInterval = 20 * time.Millisecond
)

// relaxation is a method that solves the shop's plain stand-in for its makespan, in a run
// of its own. Its bound holds under the rules, and its sequences may keep them.
type relaxation struct {
	owner *Solver
	plain *reduce.Plain
	// divisor is the number of ticks in a unit of the run.
	divisor, horizon int64
	run              *search.Run
	best             *search.Incumbent[int]
	solver           *makespan.Solver
	// breaksMany says that its best sequence is hard to repair.
	breaksMany atomic.Bool

	relaying sync.Mutex
	counted  int64 // nodes
}

// newRelaxation returns nil if the stand-in does not fit the memory or the arithmetic.
func newRelaxation(owner *Solver) *relaxation {
	budget := owner.run.Budget()
	if budget.Free() < 4*times.Bytes(owner.shop.In) {
		return nil
	}
	plain := reduce.ToPlain(owner.shop)
	if plain == nil {
		return nil
	}
	r := &relaxation{owner: owner, plain: plain, horizon: owner.shop.In.Horizon()}
	plain.In, r.divisor = reduce.ByCommonDivisor(plain.In)
	r.run = search.NewRun(owner.run.Context(), search.Limits{Nodes: owner.settings.Limits.Nodes, Memory: budget.Free() / 2})
	budget.Charge(r.run.Budget().Limit())
	if plain.Copied || r.divisor > 1 {
		r.run.Budget().Charge(times.Bytes(plain.In))
	}
	if owner.run.Deterministic() {
		r.run.MakeDeterministic()
	}
	r.best = makespan.NewIncumbent(r.run, plain.In)
	r.best.OnImprove = r.offer
	settings := owner.settings.ForMakespan(plain.In)
	settings.Share, settings.Tour = leadingWeight/(1.0+leadingWeight), plain.Tour
	r.solver = makespan.New(plain.In, r.best, settings)
	return r
}

// begin hands it the start, and from then on passes on its bound.
func (r *relaxation) begin() error {
	if !r.run.Deterministic() {
		r.run.Watch(relayInterval, func(search.Progress) { r.relay() })
	}
	r.relay()
	if start := r.owner.settings.Start; start != nil {
		_, err := r.best.Offer(r.plain.Restrict(start), "start")
		return err
	}
	return nil
}

func (r *relaxation) Run(ctx context.Context, threads int) error {
	defer r.relay()
	if err := r.solver.Resume(ctx, threads); err != nil {
		return err
	}
	return r.run.Err()
}

// offer passes on a better sequence, which the heuristics repair unless it would lead them astray.
func (r *relaxation) offer(sequence []int, _ float64, source string) error {
	whole := r.plain.Expand(sequence)
	e, err := r.owner.shop.In.Evaluate(whole)
	if err != nil {
		return err
	}
	r.breaksMany.Store(len(e.Violations) > 1+len(whole)/jobsPerViolation)
	// Without buffers a good order is of another kind, unless the relaxation is the tour.
	alike := r.owner.shop.Rules.Flow == instance.Buffered || r.plain.Tour
	if _, matters := r.reached(); matters && alike && !r.breaksMany.Load() || r.leads() {
		r.owner.best.Suggest(whole)
	}
	_, err = r.owner.best.Offer(whole, source)
	return err
}

// relay passes on the bound and the nodes.
func (r *relaxation) relay() {
	r.relaying.Lock()
	defer r.relaying.Unlock()
	progress := r.run.Progress()
	// Only an infeasible shop can have a bound past the horizon, where a level could overflow.
	r.owner.proveMakespan(min(r.horizon, int64(math.Ceil(max(0, progress.Bound)))*r.divisor))
	r.owner.run.Count(progress.Nodes - r.counted)
	r.counted = progress.Nodes
}

// reached reports whether the first level that is still open is the makespan, and returns
// the best one under the rules, or +Inf.
func (r *relaxation) reached() (makespan float64, matters bool) {
	shop, bounds := r.owner.shop, r.owner.best.Bounds()
	sequence, score := r.owner.best.Get()
	if sequence == nil || !score.Feasible() {
		return math.Inf(1), shop.MakespanFactor(0) > 0
	}
	for k := range shop.Levels {
		if factor := shop.MakespanFactor(k); bounds[k] < score.Values[k] {
			return float64(score.Values[k] / max(1, factor)), factor > 0
		}
	}
	return 0, false
}

// leads reports whether the makespan matters now, and the rules hardly bind.
func (r *relaxation) leads() bool {
	reached, matters := r.reached()
	return matters && !r.breaksMany.Load() && reached <= hardlyBinding*r.run.Value()*float64(r.divisor)
}

func (r *relaxation) weight(time.Duration) float64 {
	if r.leads() {
		return leadingWeight
	}
	return trailingWeight
}

func (r *relaxation) Close() {
	r.run.Close()
	r.solver.Close()
	r.owner.run.Budget().Release(r.run.Budget().Limit())
}

// stop ends its run, and passes on what that came to.
func (r *relaxation) stop() {
	r.run.Close()
	r.relay()
}
