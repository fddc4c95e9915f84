package cluster

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sdstpar/sdstpar/engine/search"
)

// tick is how often the leader looks at its tree and its incumbent.
const tick = 10 * time.Millisecond

// lender is a leader at work. One goroutine runs it, so it needs no locks.
type lender struct {
	*Leader
	run     *search.Run
	solve   search.Portable
	store   *blobStore
	problem blob
	ledger

	best      *solution
	announced time.Time
	// maintained is when maintain last ran.
	maintained time.Time
}

func newLender(l *Leader, run *search.Run, solve search.Portable) *lender {
	d := &lender{Leader: l, run: run, solve: solve, store: &blobStore{conn: l.conn.Conn, blobs: map[string]*storedBlob{}}}
	d.problem, d.ledger = d.store.wrap(solve.Problem()), ledger{loans: map[uint64]*loan{}, batch: 1}
	return d
}

// serve shares the search until ctx is done, over one connection after another.
// The ledger outlasts them, so no number of a task is used twice.
func (d *lender) serve(ctx context.Context) {
	for d.serveConnection(ctx); ctx.Err() == nil; {
		pause(ctx, time.Second)
		if err := d.connect(ctx); err == nil {
			d.log.reconnected()
			d.store.use(d.conn.Conn)
			d.serveConnection(ctx)
		} else if errors.Is(err, nats.ErrConnectionClosed) {
			return
		} else if ctx.Err() == nil && !absent(err) {
			d.log.refused(err)
		}
	}
}

// serveConnection returns, with no loan out, once ctx is done or the connection is closed.
func (d *lender) serveConnection(ctx context.Context) {
	hellos, reports := make(chan *nats.Msg, 1024), make(chan *nats.Msg, 1<<14)
	into := func(channel chan<- *nats.Msg) nats.MsgHandler {
		return func(msg *nats.Msg) {
			select {
			case channel <- msg:
			default: // workers repeat what matters
			}
		}
	}
	for name, handler := range map[string]nats.MsgHandler{
		discoverSubject: into(hellos), subject(d.queue.id, topicReport): into(reports),
		subject(d.queue.id, topicGet): d.store.serveGet, subject(d.queue.id, topicPut): d.store.servePut,
	} {
		subscription, err := d.conn.Subscribe(name, handler)
		if err != nil {
			d.conn.Close() // a new one may do better
			return
		}
		defer func() { _ = subscription.Unsubscribe() }() // fails only once the connection is closed
	}
	defer d.cancelLoans(ctx, func(*loan) bool { return true })
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for !d.conn.IsClosed() {
		select {
		case <-ctx.Done():
			return
		case msg := <-hellos:
			d.invite(msg)
		case msg := <-reports:
			d.hear(msg)
			d.lend(ctx)
		case <-ticker.C:
			// After a stall of our own, the workers' heartbeats are still waiting.
			for range len(reports) {
				d.hear(<-reports)
			}
			d.expire(ctx)
			d.maintain(ctx)
			d.lend(ctx)
			d.announce()
		}
	}
}

func (d *lender) invite(msg *nats.Msg) {
	h, ok := decode[hello](msg)
	if !ok {
		return
	}
	answer := invitation{Protocol: protocol, Search: d.settings.Search}
	if h.Protocol == protocol {
		answer.ID, answer.Problem, answer.Lease = d.queue.id, d.problem, d.settings.Lease
		_, answer.Threads = d.presentWorkers()
	} else {
		d.log.infof("worker %q was turned away: it speaks protocol %d, and this leader %d", h.Name, h.Protocol, protocol)
	}
	_ = msg.Respond(encode(answer)) // the worker asks again
}

func (d *lender) presentWorkers() (workers, threads int) {
	for _, w := range d.workers {
		if w.present {
			workers, threads = workers+1, threads+w.threads
		}
	}
	return workers, threads
}

func (d *lender) hear(msg *nats.Msg) {
	r, ok := decode[report](msg)
	if !ok || !r.usable() {
		return
	}
	w := d.register(r)
	if !w.present && !r.Leaving {
		d.log.infof("worker %q joined (threads: %d)", w.Name, w.threads)
		// It should have the incumbent before its first task.
		d.announced = time.Time{}
		d.announce()
	} else if w.present && r.Leaving {
		d.log.infof("worker %q left", w.Name)
	}
	w.heard, w.present = time.Now(), !r.Leaving
	if r.Best != nil && r.Best.Value < d.run.Value() {
		data, err := d.store.claim(r.Best.Data)
		if err == nil {
			err = d.solve.Adopt(data, "worker")
		}
		if err != nil {
			d.log.infof("a solution from worker %q was refused: %v", w.Name, err)
		}
	}
	d.account(w, r)
	if msg.Reply != "" {
		_ = msg.Respond(nil) // unanswered, the task is delivered again and then ignored
	}
}

// expire gives up on the workers and loans that have been silent for a lease.
// A task that no worker has even taken is not worth waiting for that long.
func (d *lender) expire(ctx context.Context) {
	for _, w := range d.workers {
		if w.present && time.Since(w.heard) > d.settings.Lease {
			w.present = false
			d.log.infof("worker %q has gone silent", w.Name)
		}
	}
	d.cancelLoans(ctx, func(l *loan) bool {
		silent := time.Since(l.heard)
		return silent > d.settings.Lease || (!l.taken && silent > d.settings.Lease/5 && d.frontier.Starved())
	})
}

func (d *lender) maintain(ctx context.Context) {
	if time.Since(d.maintained) < min(time.Second, d.settings.Lease) {
		return
	}
	d.maintained = time.Now()
	kept := []blob{d.problem, d.setup}
	if d.best != nil {
		kept = append(kept, d.best.Data)
	}
	for _, l := range d.loans { // its task may yet go to another worker
		kept = append(kept, l.subtrees)
	}
	d.store.evict(2*d.settings.Lease, kept...)
	if workers, _ := d.presentWorkers(); workers > 0 && d.conn.IsConnected() {
		// Nothing is lent until a later try succeeds.
		if refusal, ok := errors.AsType[*jetstream.APIError](d.queue.ensure(ctx, d.settings.Lease)); ok {
			d.log.warnf("queue", "cannot make the work queue: %v; trying again", refusal)
		}
		if d.frontier != nil && d.described {
			d.describe(ctx)
		}
	}
}

// announce broadcasts a better incumbent, a recall, or else a heartbeat.
func (d *lender) announce() {
	news := state{Recall: len(d.loans) > 0 && d.frontier.Starved()}
	improved := d.run.Value() < math.Inf(1) && (d.best == nil || d.run.Value() < d.best.Value)
	if improved {
		if data, value := d.solve.Solution(); data != nil {
			d.best = &solution{value, d.store.wrap(data)}
		}
	}
	if improved || news.Recall || time.Since(d.announced) > d.settings.Lease/10 {
		news.Best, d.announced = d.best, time.Now()
		_ = d.conn.Publish(subject(d.queue.id, topicState), encode(news)) // the next one repeats it
	}
}
