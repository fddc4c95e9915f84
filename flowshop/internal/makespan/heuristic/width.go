package heuristic

import "time"

// clock measures the time that the search has been given, without the pauses
// between calls. Only a caller's hint makes any decision depend on it.
type clock struct {
	spent, expected time.Duration
	began           time.Time
}

func (c *clock) expect(total time.Duration) { c.expected = c.spent + min(max(total, 0), 1<<62) }

func (c *clock) start() { c.began = time.Now() }

func (c *clock) stop() { c.spent += time.Since(c.began) }

// now returns the seconds given so far. The clock must be running.
func (c *clock) now() float64 { return (c.spent + time.Since(c.began)).Seconds() }

// left returns the seconds still expected; none if that is not positive.
func (c *clock) left() float64 { return c.expected.Seconds() - c.now() }

// widthRule sets the width of each level of a pass: a steady one, or what ends the
// pass at a given time.
type widthRule struct {
	most   int
	states int // asked for so far

	clock          *clock
	end, stateTime float64 // in seconds
	last           int
	lastTime       float64
}

func steady(width int) *widthRule { return &widthRule{most: width} }

func (r *widthRule) timed() bool { return r.clock != nil }

// widthRule returns the rule for a stage's pass over the whole shop. If the expected
// time has no room for a wider stage after this one, this one takes it all.
func (b *iterativeBeam) widthRule() *widthRule {
	width, stateTime := b.width, b.stateTime
	seconds := b.clock.left() / (1 + windowShare + b.greedyShare)
	planned := float64(width*b.in.Jobs()) * stateTime
	if stateTime == 0 || seconds <= 0 || seconds > growth*planned {
		return steady(width)
	}
	most := 2*seconds/planned*float64(width) + 1
	return &widthRule{most: int(most), clock: b.clock, end: b.clock.now() + seconds, stateTime: stateTime}
}

func (r *widthRule) width(left int) int {
	width := r.most
	if r.timed() {
		now := r.clock.now()
		if r.last > 0 {
			r.stateTime += 0.1 * ((now-r.lastTime)/float64(r.last) - r.stateTime)
		}
		fits := (r.end - now) / (float64(left) * r.stateTime)
		// A level's fixed cost must not talk the width down to nothing.
		width = int(min(float64(r.most), max(fits, float64(r.most/16+1))))
		r.last, r.lastTime = width, now
	}
	r.states += width
	return width
}
