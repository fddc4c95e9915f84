package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/part"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

const (
	// tableCells bounds jobs² × machines of what a chain descends on, and so its
	// tables: 4 MB in narrow lanes.
	tableCells = 1 << 20
	// A chain descends on up to wholeLimit jobs, or else on windows of windowSize.
	wholeLimit, windowSize = 256, 64
	// quantum is the work between two looks at the context and the other threads.
	quantum = 50_000
)

// Improver polishes given sequences on one goroutine. It takes little memory
// until it is used, and then at most about 10 MB plus 16 bytes an operation.
type Improver struct {
	in    *instance.Instance
	rng   *rand.Rand
	chain *greedy.Chain
	// window is the most jobs that the chain descends on. In a larger shop it takes
	// turns on windows, and on the whole without descents.
	window int

	scale    part.Scale
	scaledAt int64 // the makespan at which scale was measured
	heat     float64

	part    *part.Part
	offset  int64 // from the part's makespans to the shop's
	turnEnd int64 // the chain's work at which it moves on to another part
}

// NewImprover returns an improver for the shop.
func NewImprover(in *instance.Instance, seed uint64) *Improver {
	return newImprover(in, rand.New(rand.NewPCG(seed, 0)))
}

func newImprover(in *instance.Instance, rng *rand.Rand) *Improver {
	window := descentLimit(in.Machines())
	if window < in.Jobs() {
		window = min(window, windowSize)
	}
	return &Improver{in: in, rng: rng, chain: greedy.New(rng, simd.Best()), window: window}
}

// descentLimit returns the most jobs on which a chain descends.
func descentLimit(machines int) int {
	return min(wholeLimit, int(math.Sqrt(tableCells/float64(machines))))
}

// Improve reorders a sequence of all jobs by local search and then iterated
// greedy, for that much work or until ctx is done, and returns its makespan,
// which is no longer than before. A unit of work is about one operation
// evaluated, or a nanosecond.
func (im *Improver) Improve(ctx context.Context, sequence []int, work int64) (makespan int64) {
	im.begin(sequence, 1)
	for work > 0 && ctx.Err() == nil {
		work -= im.advance(min(work, quantum))
	}
	copy(sequence, im.sequence())
	return im.makespan()
}

// memory returns about the most bytes that the improver comes to take.
func (im *Improver) memory() int64 {
	descended := min(im.window, im.in.Jobs())
	return int64(im.in.Machines()) * int64(8*descended*(descended+32)+16*im.in.Jobs())
}

func (im *Improver) windowed() bool { return im.window < im.in.Jobs() }

func (im *Improver) betweenTurns() bool { return im.windowed() && im.chain.Work() >= im.turnEnd }

// begin starts afresh from a sequence. Heat scales the chain's temperature.
func (im *Improver) begin(sequence []int, heat float64) {
	n := len(sequence)
	whole := part.New(im.in, slices.Clone(sequence), 0, n)
	makespan := whole.Makespan(whole.Order())
	// A start with a forbidden arc says little about the scale, or the lanes needed.
	rescale := im.part == nil || makespan < im.scaledAt/2
	if rescale {
		im.scale, im.scaledAt = whole.Scale(), makespan
	}
	im.heat = heat
	switch {
	case im.windowed():
		im.turnTo(whole, makespan)
		im.turnEnd = 0
	case rescale:
		im.part = part.Whole(im.in)
		im.chain.Reset(im.part, sequence, im.scale, true)
	default:
		im.chain.Restart(sequence)
	}
	im.chain.SetHeat(heat)
}

// turnTo gives the chain a turn on a part of a sequence of that makespan.
func (im *Improver) turnTo(p *part.Part, makespan int64) {
	descents := p.Jobs() <= im.window
	im.part = p
	im.chain.Reset(p, p.Order(), im.scale, descents)
	im.chain.SetHeat(im.heat)
	_, value := im.chain.Best()
	im.offset = makespan - value
	im.turnEnd = im.chain.Work() + int64(im.window*im.window*im.window*(im.in.Machines()+4))
}

// advance takes steps for at least that much work, and returns how much.
func (im *Improver) advance(work int64) int64 {
	before := im.chain.Work()
	if n := im.in.Jobs(); im.betweenTurns() {
		low, high := 0, n
		if im.rng.IntN(2) == 0 {
			low, high = randomWindow(im.rng, n, im.window)
		}
		im.turnTo(part.New(im.in, im.sequence(), low, high), im.makespan())
	}
	im.chain.Advance(work)
	return im.chain.Work() - before
}

// randomWindow returns size consecutive places of n, so that those at the ends
// are met no less often than the others.
func randomWindow(rng *rand.Rand, n, size int) (low, high int) {
	low = min(n-size, max(0, rng.IntN(n+size-1)-size+1))
	return low, low + size
}

// sequence returns a copy of the best sequence since the beginning.
func (im *Improver) sequence() []int {
	order, _ := im.chain.Best()
	return im.part.Sequence(order)
}

func (im *Improver) makespan() int64 {
	_, value := im.chain.Best()
	return value + im.offset
}
