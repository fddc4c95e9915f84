package cluster

import (
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

// fickle turns to a new tree whenever its setup is read.
type fickle struct{ *mazetest.Solve }

func (f fickle) Methods() map[string]search.Method { return map[string]search.Method{f.Leading(): f} }

func (f fickle) Setup() []byte {
	if err := f.Restore(nil, f.Frontier().Snapshot()); err != nil {
		panic(err)
	}
	return []byte("the new tree's")
}

func TestNoTreeIsLentWithAnothersSetup(t *testing.T) {
	t.Parallel()
	leader := newLeader(t, LeaderSettings{Listen: ":0"})
	defer leader.Close()
	run := search.NewRun(t.Context(), search.Limits{})
	defer run.Close()
	d := newLender(leader, run, fickle{mazetest.Maze{Depth: 2}.Start(run, search.TreeSettings{})})
	d.follow(t.Context())
	if d.describe(t.Context()); d.frontier != nil {
		t.Errorf("the old tree would be lent with the setup %q", d.setupData)
	}
}
