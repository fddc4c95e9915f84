package general

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
)

const (
	shortestWindow, longestWindow = 20.0, 80.0
	// The beam starts narrow, and grows by a part in widthGrowth with each pass.
	firstWidth, widthGrowth, widestBeam = 64, 32, 2048
)

// windows is a method that mends what a repair has cost. It orders a stretch of the best
// sequence anew, by the makespan's beam search on the relaxation. Jobs cannot leave the
// stretch, so a few rules seldom stand in the way.
type windows struct {
	relaxation *relaxation
	random     *rand.Rand
	beam       beam.Beam
	width      int
}

func newWindows(r *relaxation) *windows {
	fixed, perState := beam.Memory(int(longestWindow), r.plain.In.Machines())
	r.owner.run.Budget().Charge(fixed + widestBeam*perState)
	return &windows{relaxation: r, random: rand.New(rand.NewPCG(r.owner.settings.Seed, 0)), width: firstWidth}
}

func (*windows) Serial() bool { return true }

func (w *windows) Run(ctx context.Context, _ int) error {
	for ctx.Err() == nil {
		if err := w.pass(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (w *windows) pass(ctx context.Context) error {
	plain, best := w.relaxation.plain, w.relaxation.owner.best
	whole, _ := best.Get()
	sequence, n := plain.Restrict(whole), plain.In.Jobs()
	size := min(n, int(shortestWindow*math.Pow(longestWindow/shortestWindow, w.random.Float64())))
	// Places at the ends would else be in few windows.
	low := min(max(w.random.IntN(n-size/2)-size/4, 0), n-size)
	over := window.New(plain.In, sequence, low, low+size)
	settings := beam.Settings{Scale: over.Scale(), Softness: math.Exp2(1.5*w.random.Float64() - 1), Lead: kernel.Direction(w.random.IntN(2))}
	order := w.beam.Pass(over, settings, func(int) int { return w.width }, func(tasks int, do func(int)) bool {
		for task := 0; task < tasks && ctx.Err() == nil; task++ {
			do(task)
		}
		return ctx.Err() == nil
	})
	search.Spend(ctx, time.Duration(w.beam.TakeWork()+int64(10*n*plain.In.Machines())))
	if order == nil {
		return nil
	}
	w.width = min(widestBeam, w.width+w.width/widthGrowth)
	if over.Makespan(order) >= over.Makespan(over.Order()) {
		return nil
	}
	whole = plain.Expand(over.Sequence(order))
	improved, err := best.Offer(whole, "mending")
	if !improved {
		best.Suggest(whole)
	}
	return err
}

// weight is 0 unless the relaxation leads, and has beaten a feasible sequence.
func (w *windows) weight(time.Duration) float64 {
	r := w.relaxation
	if reached, _ := r.reached(); r.leads() && !math.IsInf(reached, 1) && reached > r.run.Value()*float64(r.divisor) {
		return windowWeight
	}
	return 0
}
