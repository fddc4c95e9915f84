package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sdstpar/sdstpar/engine/search"
)

const (
	defaultLease = 5 * time.Second
	// shortestLease leaves room for a few round trips to the server.
	shortestLease = 100 * time.Millisecond
	// startupWait is how long a server may take to start, or to make the first queue.
	startupWait = 10 * time.Second
	// shutdownWait is how long a process that stops waits for the server to hear of it.
	shutdownWait = time.Second
)

// LeaderSettings say where a search is shared. Exactly one of Listen and URL
// must be set.
type LeaderSettings struct {
	// Listen is HOST:PORT or :PORT for an embedded server; port 0 picks a free
	// one. Without a token or client certificates, it serves loopback only.
	Listen string
	// URL is that of an existing server with JetStream.
	URL    string
	Access Access
	// Search optionally names the search, for workers that want a certain one.
	Search string
	// Lease is how long a worker may be silent before its subtrees are taken
	// back: at least 100 ms, or 0 for five seconds.
	Lease time.Duration
	// Log, if set, hears of workers that come and go. Calls never overlap.
	Log func(text string)
	// Warn, if set, hears in Log's place of trouble with the server, such as a
	// lost connection or a denied subject. The leader searches on meanwhile.
	Warn func(text string)
}

// Leader shares one solve with workers. It is a [search.Sharer], for the
// settings of a solve.
type Leader struct {
	settings LeaderSettings
	server   *embedded // nil with an existing server
	endpoint endpoint
	conn     *connection
	log      *logger
	queue    queue

	mu      sync.Mutex
	workers []*remoteWorker
	// closed keeps a solve that outlives its leader from connecting again.
	closed bool
}

var _ search.Sharer = (*Leader)(nil)

// WorkerStats is what one worker did for a search.
type WorkerStats struct {
	Name string
	// Nodes counts those that it searched; for a leader, in accepted answers only.
	Nodes int64
}

// NewLeader starts or reaches the server. The leader must be closed.
func NewLeader(ctx context.Context, settings LeaderSettings) (_ *Leader, err error) {
	if (settings.Listen == "") == (settings.URL == "") {
		return nil, errors.New("a leader needs either an address to listen on or a server's URL")
	}
	if settings.Lease = cmp.Or(max(0, settings.Lease), defaultLease); settings.Lease < shortestLease {
		return nil, fmt.Errorf("a lease of %v is too short: the least is %v", settings.Lease, shortestLease)
	}
	l := &Leader{settings: settings, log: newLogger(settings.Log, settings.Warn), queue: queue{id: rand.Text(), lease: settings.Lease}}
	defer func() {
		if err != nil {
			l.Close()
		}
	}()
	l.endpoint = endpoint{urls: settings.URL, access: settings.Access, name: "sdstpar leader", log: l.log}
	if settings.Listen != "" {
		if l.server, err = startServer(settings.Listen, settings.Access); err != nil {
			return nil, err
		}
		l.endpoint.embedded, l.endpoint.access = l.server.server, Access{Token: settings.Access.Token}
	}
	if err = l.connect(ctx); err != nil {
		return nil, err
	}
	if err = l.makeQueue(ctx); err != nil {
		return nil, fmt.Errorf("cannot make the work queue: %w", err)
	}
	return l, nil
}

// connect gives the leader a new connection.
func (l *Leader) connect(ctx context.Context) error {
	conn, err := l.endpoint.connect(ctx)
	if err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		conn.Close()
		return nats.ErrConnectionClosed
	}
	l.conn, l.queue.stream = conn, nil
	l.queue.js, err = jetstream.New(conn.Conn)
	return err
}

// makeQueue makes the first queue. A server never answers a request that it
// denies, so the wait ends as soon as the connection is in trouble.
func (l *Leader) makeQueue(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func(conn *connection) {
		for ctx.Err() == nil && conn.trouble.Load() == nil {
			pause(ctx, tick)
		}
		cancel()
	}(l.conn)
	err := l.queue.ensure(ctx, startupWait)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled):
		return fmt.Errorf("the server needs JetStream: %w", err)
	}
	return cmp.Or(l.conn.trouble.Load(), err)
}

// URL returns where workers connect, without any secret.
func (l *Leader) URL() string {
	if l.server != nil {
		return l.server.url
	}
	shown, _ := withoutSecrets(l.settings.URL) // it was good enough to connect
	return shown
}

// Share implements [search.Sharer]. A leader serves one solve.
func (l *Leader) Share(ctx context.Context, run *search.Run, solve search.Portable) error {
	newLender(l, run, solve).serve(ctx)
	return nil
}

// Workers returns every worker that has joined, in that order.
func (l *Leader) Workers() []WorkerStats {
	l.mu.Lock()
	defer l.mu.Unlock()
	stats := make([]WorkerStats, len(l.workers))
	for k, w := range l.workers {
		stats[k] = w.WorkerStats
	}
	return stats
}

// remoteWorker is a worker as its leader knows it.
type remoteWorker struct {
	WorkerStats // under the leader's lock
	id          string
	threads     int
	heard       time.Time
	present     bool
}

// register returns the worker that sent a report.
func (l *Leader) register(r report) *remoteWorker {
	l.mu.Lock()
	defer l.mu.Unlock()
	if k := slices.IndexFunc(l.workers, func(w *remoteWorker) bool { return w.id == r.Worker }); k >= 0 {
		return l.workers[k]
	}
	l.workers = append(l.workers, &remoteWorker{WorkerStats: WorkerStats{Name: r.Name}, id: r.Worker, threads: r.Threads})
	return l.workers[len(l.workers)-1]
}

// Close tells the workers that the search is over, and stops an embedded server.
func (l *Leader) Close() {
	l.log.mute()
	l.mu.Lock()
	l.closed = true
	l.mu.Unlock()
	if l.conn != nil {
		ctx, cancel := context.WithTimeout(context.Background(), shutdownWait)
		defer cancel()
		if l.conn.Publish(subject(l.queue.id, topicState), encode(state{Over: true})) == nil {
			_ = l.conn.FlushWithContext(ctx) // workers that miss it give up in time
			l.queue.remove(ctx)
		}
		l.conn.Close()
	}
	if l.server != nil {
		l.server.stop()
	}
}
