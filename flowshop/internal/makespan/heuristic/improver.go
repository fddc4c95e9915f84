package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

const (
	// tableCells bounds jobs² × machines of what iterated greedy descends on, and so its
	// tables: 4 MB in narrow lanes.
	tableCells = 1 << 20
	// It descends on up to wholeLimit jobs, or else on windows of windowSize.
	wholeLimit, windowSize = 256, 64
	// quantum is the work between two looks at the context and the other threads.
	quantum = 50_000
)

// Improver polishes given sequences on one goroutine. It takes little memory
// until it is used, and then at most about 10 MB plus 16 bytes an operation.
type Improver struct {
	in     *instance.Instance
	rng    *rand.Rand
	greedy *greedy.Search
	// maxDescent is the most jobs that it descends on. In a larger shop it visits
	// windows, and the whole without descents.
	maxDescent int

	scale             window.Scale
	scaledAt          int64 // the makespan at which scale was measured
	temperatureFactor float64

	current  *window.Window
	offset   int64 // from the window's makespans to the shop's
	visitEnd int64 // the work at which it moves on to another window
}

// NewImprover returns an improver for the shop.
func NewImprover(in *instance.Instance, seed uint64) *Improver {
	return newImprover(in, rand.New(rand.NewPCG(seed, 0)))
}

func newImprover(in *instance.Instance, rng *rand.Rand) *Improver {
	most := descentLimit(in.Machines())
	if most < in.Jobs() {
		most = min(most, windowSize)
	}
	return &Improver{in: in, rng: rng, greedy: greedy.New(rng, simd.Best()), maxDescent: most}
}

// descentLimit returns the most jobs on which iterated greedy descends.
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
	descended := min(im.maxDescent, im.in.Jobs())
	return int64(im.in.Machines()) * int64(8*descended*(descended+32)+16*im.in.Jobs())
}

func (im *Improver) windowed() bool { return im.maxDescent < im.in.Jobs() }

func (im *Improver) betweenVisits() bool { return im.windowed() && im.greedy.Work() >= im.visitEnd }

// begin starts afresh from a sequence. The factor scales the temperature.
func (im *Improver) begin(sequence []int, temperatureFactor float64) {
	n := len(sequence)
	whole := window.New(im.in, slices.Clone(sequence), 0, n)
	makespan := whole.Makespan(whole.Order())
	// A start with a forbidden arc says little about the scale, or the lanes needed.
	rescale := im.current == nil || makespan < im.scaledAt/2
	if rescale {
		im.scale, im.scaledAt = whole.Scale(), makespan
	}
	im.temperatureFactor = temperatureFactor
	switch {
	case im.windowed():
		im.visit(whole, makespan)
		im.visitEnd = 0
	case rescale:
		im.current = window.Whole(im.in)
		im.greedy.Reset(im.current, sequence, im.scale, true)
	default:
		im.greedy.Restart(sequence)
	}
	im.greedy.SetTemperatureFactor(temperatureFactor)
}

// visit moves on to a window of a sequence of that makespan.
func (im *Improver) visit(w *window.Window, makespan int64) {
	descents := w.Jobs() <= im.maxDescent
	im.current = w
	im.greedy.Reset(w, w.Order(), im.scale, descents)
	im.greedy.SetTemperatureFactor(im.temperatureFactor)
	_, value := im.greedy.Best()
	im.offset = makespan - value
	im.visitEnd = im.greedy.Work() + int64(im.maxDescent*im.maxDescent*im.maxDescent*(im.in.Machines()+4))
}

// advance takes steps for at least that much work, and returns how much.
func (im *Improver) advance(work int64) int64 {
	before := im.greedy.Work()
	if n := im.in.Jobs(); im.betweenVisits() {
		low, high := 0, n
		if im.rng.IntN(2) == 0 {
			low, high = randomWindow(im.rng, n, im.maxDescent)
		}
		im.visit(window.New(im.in, im.sequence(), low, high), im.makespan())
	}
	im.greedy.Advance(work)
	return im.greedy.Work() - before
}

// randomWindow returns size consecutive places of n, so that those at the ends
// are met no less often than the others.
func randomWindow(rng *rand.Rand, n, size int) (low, high int) {
	low = min(n-size, max(0, rng.IntN(n+size-1)-size+1))
	return low, low + size
}

// sequence returns a copy of the best sequence since the beginning.
func (im *Improver) sequence() []int {
	order, _ := im.greedy.Best()
	return im.current.Sequence(order)
}

func (im *Improver) makespan() int64 {
	_, value := im.greedy.Best()
	return value + im.offset
}
