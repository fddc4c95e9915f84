package cluster

import (
	"bytes"
	"context"
	"errors"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// maxBatch limits the nodes of one loan.
const maxBatch = 4096

// ledger is what a leader has lent. A loan leaves it exactly once: settled by
// the first good answer, or cancelled. Any later answer finds nothing.
type ledger struct {
	loans    map[uint64]*loan
	lastTask uint64
	// batch is the number of nodes that keeps a worker busy for about a time slice.
	batch int

	// The tree that the loans come from.
	method   string
	frontier search.Frontier
	// described says that the setup is this tree's. It can be large, so it waits for a loan.
	described   bool
	setupData   []byte
	setup       blob
	setupNumber uint64
}

type loan struct {
	*search.Loan
	subtrees blob
	sequence uint64 // in the stream
	heard    time.Time
	taken    bool
}

// lend queues tasks until there is one for each worker.
func (d *lender) lend(ctx context.Context) {
	d.follow(ctx)
	workers, _ := d.presentWorkers()
	for len(d.loans) < workers && d.frontier != nil && d.queue.stream != nil && d.conn.IsConnected() {
		lent := d.frontier.Lend(min(d.batch, d.frontier.Open()/(workers+1)))
		if lent == nil {
			return
		}
		if !d.described {
			lent.Cancel() // the solve should not wait for these nodes meanwhile
			d.describe(ctx)
			continue
		}
		d.lastTask++
		t := task{Number: d.lastTask, Method: d.method, SetupNumber: d.setupNumber, Setup: d.setup, Subtrees: d.store.wrap(lent.Subtrees)}
		sequence, err := d.queue.push(ctx, t)
		if err != nil {
			lent.Cancel()
			return
		}
		d.loans[d.lastTask] = &loan{Loan: lent, subtrees: t.Subtrees, sequence: sequence, heard: time.Now()}
	}
}

// follow turns to the tree that the solve now wants help with.
func (d *lender) follow(ctx context.Context) {
	var frontier search.Frontier
	name := d.solve.Leading()
	if method := d.solve.Methods()[name]; method != nil {
		frontier = method.Frontier()
	}
	if frontier != d.frontier {
		d.cancelLoans(ctx, func(*loan) bool { return true })
		d.method, d.frontier, d.described, d.setupNumber = name, frontier, false, d.setupNumber+1
	}
}

// describe fetches the tree's setup. It drops a tree that its method has left
// meanwhile, since the setup may then be another's.
func (d *lender) describe(ctx context.Context) {
	d.described = true
	method := d.solve.Methods()[d.method]
	if data := method.Setup(); method.Frontier() != d.frontier {
		d.cancelLoans(ctx, func(*loan) bool { return true })
		d.frontier = nil
	} else if !bytes.Equal(data, d.setupData) {
		d.setupData, d.setup, d.setupNumber = data, d.store.wrap(data), d.setupNumber+1
	}
}

func (d *lender) cancelLoans(ctx context.Context, unwanted func(*loan) bool) {
	for number, l := range d.loans {
		if !unwanted(l) {
			continue
		}
		l.Cancel()
		delete(d.loans, number)
		if ctx.Err() == nil && d.conn.IsConnected() {
			d.queue.withdraw(ctx, l.sequence)
		}
	}
}

// account books what a report says of its task.
func (d *lender) account(w *remoteWorker, r report) {
	l := d.loans[r.Task]
	if l == nil {
		return
	}
	l.heard, l.taken = time.Now(), true
	if r.Result == nil && !r.Leaving {
		return
	}
	delete(d.loans, r.Task)
	if r.Result == nil {
		l.Cancel()
	} else if err := d.settle(w, l, r.Result); err != nil {
		d.log.infof("an answer from worker %q was refused: %v", w.Name, err)
		l.Cancel()
	}
}

func (d *lender) settle(w *remoteWorker, l *loan, r *result) error {
	if r.Pruned != nil && !wire.Covers(d.run.Value(), *r.Pruned) {
		return errors.New("it rests on a solution that did not pass the check")
	}
	rest, err := d.store.claim(r.Rest)
	if err == nil {
		err = l.Settle(rest)
	}
	if err != nil {
		return err
	}
	d.run.Count(r.Nodes)
	d.mu.Lock()
	w.Nodes += r.Nodes
	d.mu.Unlock()
	if r.Exhausted && r.Took < timeSlice/2 {
		d.batch = min(2*d.batch, maxBatch)
	} else if r.Took >= timeSlice {
		d.batch -= d.batch / 3
	}
	return nil
}
