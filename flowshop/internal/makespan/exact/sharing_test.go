package exact

import (
	"bytes"
	"context"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

func (tr trial) running() bool { return tr.run.Context().Err() == nil && !tr.sweeps.retired }

// join returns a new search that has the trial's incumbent and setup.
func (tr trial) join(limits search.Limits, snapshot search.Subtrees) trial {
	tr.t.Helper()
	joined := tr
	joined.Search = newSearch(tr.t, tr.in, limits)
	joined.kernels, joined.lendFrom = tr.kernels, 0 // other kernels round differently
	sequence, value := tr.best.Best()
	accept(tr.t, joined.Search, sequence, value)
	if err := joined.Restore(tr.Setup(), snapshot); err != nil {
		tr.t.Fatalf("%s: %v", tr.name, err)
	}
	return joined
}

func (tr trial) resumed() trial { return tr.join(search.Limits{}, tr.Frontier().Snapshot()) }

// lend has the helper search some nodes, and settles them unless the answer is lost.
func (tr trial) lend(helper trial, lost bool) (settled bool) {
	tr.t.Helper()
	loan := tr.Frontier().Lend(2)
	if loan == nil {
		return false
	}
	if lent, _ := decodeBundle(loan.Subtrees); !bytes.Equal(lent.stamp, helper.guest.stamp) {
		if rest, err := helper.Explore(tr.t.Context(), 1, loan.Subtrees); err != nil || !bytes.Equal(rest, loan.Subtrees) {
			tr.t.Fatalf("%s: a loan of another pass was searched: %v", tr.name, err)
		}
		if err := helper.Restore(tr.Setup(), nil); err != nil {
			tr.t.Fatal(err)
		}
	}
	ctx, cancel := context.WithTimeout(tr.t.Context(), 200*time.Microsecond)
	defer cancel()
	rest, err := helper.Explore(ctx, tr.threads, loan.Subtrees)
	if err != nil {
		tr.t.Fatal(err)
	}
	sequence, value := helper.best.Best()
	if accept(tr.t, tr.Search, sequence, value); lost {
		loan.Cancel()
	} else if err := loan.Settle(rest); err != nil {
		tr.t.Fatal(err)
	}
	return !lost
}
