package exact

import (
	"bytes"
	"context"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
)

// guest is how a search takes part in a pass of another process.
type guest struct {
	stamp []byte
	kind  kind
	codec search.Codec[node]
	// lacking is the memory that the pass needs, if that did not fit.
	lacking int64
}

// visit makes the search a guest of the pass with those terms.
func (s *Search) visit(given terms, stamp, bounds []byte) error {
	s.guest = guest{}
	g := guest{stamp: stamp, kind: given.kind}
	_, g.codec = given.passOf(given.kind)
	switch given.kind {
	case byPairs:
	case byFloors:
		if !s.sweeps.resume(given.progress) {
			g.lacking = s.layoutBytes()
		}
	case byBatches:
		if !s.batches.resume(given.progress) {
			g.lacking = restBytes(len(given.partition))
		}
	case byTables:
		switch fits, err := s.sweeps.adoptTables(given.tables, bounds, true); {
		case err != nil:
			return err
		case fits:
			g.codec = s.sweeps.tables.codec()
		default:
			g.lacking = 2 * tableBytes(s.in.Jobs())
		}
	}
	s.guest = g
	return nil
}

// Explore implements [search.Method]. It returns the loan as it is if that belongs
// to another pass than the setup, or if ctx ends before the search is ready. It
// fails if the pass needs tables that do not fit the memory.
func (s *Search) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	ctx, cancel := s.within(ctx)
	defer cancel()
	g := s.guest
	lent, err := decodeBundle(loan)
	switch {
	case err != nil:
		return nil, err
	case g.stamp == nil || !bytes.Equal(lent.stamp, g.stamp):
		return loan, nil
	case g.lacking > 0:
		return nil, fmt.Errorf("the leader's tables need %d MB, more than the memory limit leaves", (g.lacking-1)>>20+1)
	}
	walkers := s.crewFor(ctx, g.kind)
	if walkers == nil {
		return loan, nil
	}
	threads = max(1, threads)
	p := s.passOn(nil)
	p.stop, p.until = cancel, math.MaxInt64
	rest, err := search.Explore(ctx, s.run, passSettings(), g.codec, lent.nodes, threads, p.expanders(walkers, threads))
	if err != nil {
		return nil, err
	}
	answer := p.bundle(g.stamp, rest).head()
	if t := s.sweeps.tables; g.kind == byTables {
		answer = t.of[t.side].takeRecords(answer)
	}
	return answer, nil
}

// crewFor returns the walkers for a kind of pass, or nil if ctx ends before they are ready.
func (s *Search) crewFor(ctx context.Context, k kind) crew {
	switch k {
	case byTables:
		return &s.sweeps.tables.crew
	case byBatches:
		return &s.batches.crew
	case byFloors:
		if !s.sweeps.layOut(ctx) {
			return nil
		}
		return &s.sweeps.floors.crew
	default:
		for s.pairs.start(); s.pairs.lanes.wanted(); s.pairs.addLane(ctx) {
			if s.halted(ctx) {
				return nil
			}
		}
		return &s.pairs.crew
	}
}
