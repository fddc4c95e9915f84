package heuristic

// pace sets the width of each level of a pass: a steady one, or what ends the
// pass at a given time.
type pace struct {
	most   int
	states int // asked for so far

	clock          *clock
	end, stateTime float64 // in seconds
	last           int
	lastTime       float64
}

func steady(width int) *pace { return &pace{most: width} }

func (p *pace) timed() bool { return p.clock != nil }

// pace returns the pace of a round's pass over the whole shop. If the expected
// time has no room for a wider round after this one, this one takes it all.
func (p *planner) pace() *pace {
	width, stateTime := p.width, p.stateTime
	seconds := p.clock.left() / (1 + mendShare + p.rest)
	planned := float64(width*p.in.Jobs()) * stateTime
	if stateTime == 0 || seconds <= 0 || seconds > growth*planned {
		return steady(width)
	}
	most := 2*seconds/planned*float64(width) + 1
	return &pace{most: int(most), clock: &p.clock, end: p.clock.now() + seconds, stateTime: stateTime}
}

func (p *pace) width(left int) int {
	width := p.most
	if p.timed() {
		now := p.clock.now()
		if p.last > 0 {
			p.stateTime += 0.1 * ((now-p.lastTime)/float64(p.last) - p.stateTime)
		}
		fits := (p.end - now) / (float64(left) * p.stateTime)
		// A level's fixed cost must not talk the width down to nothing.
		width = int(min(float64(p.most), max(fits, float64(p.most/16+1))))
		p.last, p.lastTime = width, now
	}
	p.states += width
	return width
}
