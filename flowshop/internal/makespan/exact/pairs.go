package exact

import (
	"context"
	"math"
)

// pairs is the method that places jobs at both ends of one node, under many
// weightings at once. It can prove any shop, and leads where idle time at the
// ends is not what keeps the gap open: with few machines or small setups.
type pairs struct {
	*shop
	climb
	lanes *lanes
	crew  team[*pairWalker]
}

// lastStrides is the distance to the incumbent, in strides of the ladder, from
// which the next pass goes all the way.
const lastStrides = 2.5

// sightStrides is how far the growth of the passes is trusted to go on as it has.
const sightStrides = 6

func (p *pairs) advance(ctx context.Context, threads int, quota int64) (err error) {
	p.start()
	if !p.hasSchedule() {
		return p.dive(ctx, quota)
	}
	// Lanes are added for as long as they cost no more than the search has.
	if p.lanes.wanted() && 2*p.lanes.work <= p.work+p.pricingWork() {
		p.addLane(ctx)
		return nil
	}
	if p.pass == nil || math.IsInf(p.pass.cutoff, 1) {
		p.pass.close()
		p.pass = p.newPass(p.nextCutoff())
	}
	rise := min(p.pass.cutoff, p.run.Value()) - p.bound
	complete, err := p.pass.advance(ctx, &p.crew, threads, quota, &p.record)
	if complete {
		p.ladder.passed(rise, p.pass.totalWork())
		p.pass = nil
	} else if p.ladder.overrun(rise, p.pass.totalWork()) {
		p.pass.close()
		p.pass = nil
	}
	return err
}

// start sets out from the root's duals, unless it has already.
func (p *pairs) start() {
	if p.lanes != nil && p.lanes.root == p.root {
		return
	}
	p.lanes = newLanes(p.shop)
	if p.bound = max(p.bound, math.Ceil(p.root.Value)); p.ladder.last == 0 {
		p.ladder.stride = p.grain() / 64
	}
	p.crew = team[*pairWalker]{hire: func() *pairWalker { return newPairWalker(p.shop, p.lanes) }}
}

func (p *pairs) addLane(ctx context.Context) {
	if p.lanes.add(ctx) {
		p.work += p.pricingWork()
	}
}

// dive follows the best children to a first schedule.
func (p *pairs) dive(ctx context.Context, quota int64) error {
	if p.pass == nil {
		p.pass = p.newPass(math.Inf(1))
	}
	_, err := p.pass.advance(ctx, &p.crew, 1, quota, new(record))
	return err
}

func (p *pairs) nextCutoff() float64 {
	if value := p.run.Value(); value-p.bound <= lastStrides*p.ladder.stride {
		return value
	}
	return p.bound + p.ladder.rise()
}

func (p *pairs) remaining() float64 {
	if p.ladder.last < millisecond || p.run.Value()-p.bound > sightStrides*p.ladder.stride {
		return math.Inf(1)
	}
	left := p.ladder.expect(p.run.Value() - p.bound)
	if p.pass != nil {
		done := float64(p.pass.totalWork())
		left = max(left-done, done/2)
	}
	return left
}
