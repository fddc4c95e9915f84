package flowshop

import (
	"math"
	"time"
)

// The shares of the threads under [Auto]; docs/methods.md explains them.
const (
	// usualShare goes to the heuristics while no proof is in reach. Up to settledJobs
	// they soon level off, while from manyMachines on the bound does not.
	usualShare, settledShare  = 0.7, 0.5
	settledJobs, manyMachines = 100, 12
	// They get openingShare for about as long as the first pass of the beam takes,
	// since that brings nearly all that they will find in a large shop.
	openingShare, firstPassPerCell = 0.85, 100 * time.Nanosecond
	// With a proof in reach, their share falls from freshShare to staleShare as the
	// incumbent ages.
	freshShare, staleShare = 0.5, 0.02
	// Branch-and-cut gets these parts of the rest: while it leads, while it is on
	// trial, and while it trails.
	leadingPart, trialPart, trailingPart = 0.8, 0.3, 0.02
	// Above fewMachines it gets no trial where idle time keeps the gap open.
	fewMachines = 5
	// headStart keeps branch-and-cut out of the shops that take a few milliseconds,
	// and up to tinyJobs the heuristics too.
	headStart, tinyJobs = 30 * time.Millisecond, 14
	// maxCutterCells is the size above which building the model cannot pay.
	maxCutterCells = 1_500_000
)

// policy shares the threads among the methods of [Auto].
type policy struct {
	*solve
	schedules, prover, cutting player
	// improved is when the incumbent last became value.
	improved time.Duration
	value    float64
}

// auto is the method [Auto].
func (s *solve) auto() error {
	p := &policy{solve: s, value: math.Inf(1)}
	p.prover.play, p.cutting.play = s.exact.Run, s.cutter.search
	if p.schedules.finished = s.heuristics == nil; s.heuristics != nil {
		p.schedules.play = s.heuristics.Run
		s.heuristics.Expect(time.Duration(p.scheduleShare() * float64(s.timeLeft())))
	}
	p.cutting.finished = s.cutter == nil || cells(s.in) > maxCutterCells || !s.cutter.fits()
	if s.noHiGHS != nil {
		s.settings.OnNotice("solving without branch-and-cut: " + s.noHiGHS.Error())
	}
	players := []*player{&p.schedules, &p.prover, &p.cutting}
	return (&table{run: s.run, threads: s.settings.Threads, players: players, reweigh: p.reweigh}).play()
}

// scheduleShare returns the heuristics' share while no proof is in reach.
func (p *policy) scheduleShare() float64 {
	if p.in.Jobs() <= settledJobs && p.in.Machines() >= manyMachines {
		return settledShare
	}
	return usualShare
}

func (p *policy) reweigh(elapsed time.Duration) {
	if value := p.run.Value(); value < p.value {
		p.improved, p.value = elapsed, value
	}
	inReach := p.proofInReach()
	switch {
	case p.in.Jobs() <= tinyJobs && elapsed < headStart:
		p.schedules.weight = 0
	case elapsed < time.Duration(cells(p.in))*firstPassPerCell:
		p.schedules.weight = openingShare
	case !inReach:
		p.schedules.weight = p.scheduleShare()
	default:
		freshness := float64(p.improved+shortestTurn) / float64(elapsed+shortestTurn)
		p.schedules.weight = max(staleShare, freshShare*freshness)
	}
	part := 0.0
	// The root's duals guide the first LP.
	if !p.cutting.finished && (p.cutter.built() || (elapsed >= headStart && p.exact.Root() != nil)) {
		part, p.cutting.serial = p.cutterPart(inReach), !p.cutter.pastRoot()
	}
	p.cutterLeads.Store(part == leadingPart)
	p.cutting.weight, p.prover.weight = (1-p.schedules.weight)*part, (1-p.schedules.weight)*(1-part)
}

// proofInReach reports whether the exact search expects to finish in the time
// that is left.
func (p *policy) proofInReach() bool {
	outlook, left := p.exact.Outlook(), p.timeLeft()
	return outlook.InSight && (left == 0 || p.settings.Sharer != nil || outlook.Left/time.Duration(p.usefulThreads()) < 2*left)
}

// cutterPart judges branch-and-cut by the bound of its own tree.
func (p *policy) cutterPart(inReach bool) float64 {
	if !p.cutter.pastRoot() {
		switch {
		case p.in.Machines() > fewMachines && p.exact.OneSidedLeads():
			return trailingPart
		case inReach:
			return trialPart / 3
		}
		return trialPart
	}
	if p.cutter.bound() >= p.run.Bound() {
		return leadingPart
	}
	return trailingPart
}
