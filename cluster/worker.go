package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// retryPause is the time between tries to reach a server or a leader, and how
// long a worker listens for invitations.
const retryPause = 100 * time.Millisecond

// WorkerSettings say which search a process helps, and with what.
type WorkerSettings struct {
	// URL is the server's, or a comma-separated list.
	URL    string
	Access Access
	// Search, if set, names the search to join. Otherwise the worker joins the one
	// with the fewest threads.
	Search string
	// Name is the worker's in logs and results; by default its host and process.
	Name string
	// Threads and Memory are what it lends; 0 means all cores and half the memory.
	Threads int
	Memory  int64
	// Wait is how long to look for a server and a leader, at the start and after
	// losing them; 0 means for ever.
	Wait time.Duration
	// Log, if set, hears of searches joined and lost. Calls never overlap.
	Log func(text string)
	// Warn, if set, hears in Log's place of trouble with the server, such as a
	// lost connection or a denied subject.
	Warn func(text string)
}

// worker is a process that helps searches.
type worker struct {
	WorkerSettings
	id   string
	open search.Opener
	log  *logger
	conn *connection
	// admitted says that a server has once let it ask for a search. From then on a
	// refusal is more likely to pass than to be a mistake in the settings.
	admitted bool
	nodes    int64
}

var (
	errNoLeader = errors.New("no search answers")
	errProtocol = errors.New("use the same release on both")
)

// Work helps searches until the last one on the server is over or ctx is done,
// and returns what it did, beside an error too. If it loses its leader, it joins
// the next one that appears.
func Work(ctx context.Context, settings WorkerSettings, open search.Opener) (WorkerStats, error) {
	host, _ := os.Hostname() // an empty name is no harm
	settings.Name = cmp.Or(settings.Name, fmt.Sprintf("%s:%d", host, os.Getpid()))
	settings.Threads = cmp.Or(max(0, settings.Threads), cores.Count())
	w := &worker{WorkerSettings: settings, id: rand.Text(), open: open, log: newLogger(settings.Log, settings.Warn)}
	defer func() {
		w.log.mute()
		if w.conn != nil {
			w.conn.Close()
		}
	}()
	for finished := ""; ctx.Err() == nil; {
		invited, err := w.find(ctx, finished)
		if ctx.Err() != nil || (finished != "" && err != nil) {
			break
		} else if err != nil {
			return w.stats(), err
		}
		switch err := w.join(ctx, invited); {
		case errors.Is(err, errOver):
			w.log.infof("the search is over")
			finished = invited.ID
		case errors.Is(err, errLost):
			w.log.infof("the leader has gone silent; waiting for one")
			finished = ""
		case ctx.Err() == nil:
			return w.stats(), err
		}
	}
	return w.stats(), nil
}

func (w *worker) stats() WorkerStats { return WorkerStats{Name: w.Name, Nodes: w.nodes} }

// find looks for a search: once if one has just finished, and else until the
// wait is over.
func (w *worker) find(ctx context.Context, finished string) (invitation, error) {
	for began, told := time.Now(), false; ; told = true {
		invited, err := w.discover(ctx, finished)
		lasting := errors.Is(err, errProtocol) || (!absent(err) && !w.admitted)
		if err == nil || lasting || finished != "" || ctx.Err() != nil {
			return invited, err
		}
		if w.Wait > 0 && time.Since(began) > w.Wait {
			return invited, fmt.Errorf("gave up after %v: %w", w.Wait, err)
		}
		if !told {
			w.log.infof("waiting: %v", err)
		}
		if !absent(err) && !errors.Is(err, errDenied) {
			w.log.refused(err)
		}
		pause(ctx, retryPause)
	}
}

func pause(ctx context.Context, duration time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(duration):
	}
}

// discover connects if it must, and returns a search's invitation or the first
// cause why there is none.
func (w *worker) discover(ctx context.Context, finished string) (invited invitation, err error) {
	if w.conn == nil || w.conn.IsClosed() {
		server := endpoint{urls: w.URL, access: w.Access, name: "sdstpar worker " + w.Name, log: w.log}
		if w.conn, err = server.connect(ctx); err != nil {
			return invited, err
		}
		w.log.reconnected()
	} else if w.conn.IsConnected() {
		w.conn.trouble.Store(nil)
	}
	invited, err = w.ask(ctx, finished)
	if trouble := w.conn.trouble.Load(); trouble != nil && errors.Is(err, errNoLeader) {
		return invited, trouble
	}
	w.admitted = true
	return invited, err
}

// ask asks all leaders, and picks the one that needs help most.
func (w *worker) ask(ctx context.Context, finished string) (best invitation, err error) {
	failure := errNoLeader
	if w.Search != "" {
		failure = fmt.Errorf("%w to the name %q", errNoLeader, w.Search)
	}
	inbox, err := w.conn.SubscribeSync(w.conn.NewInbox())
	if err != nil {
		return best, failure
	}
	defer func() { _ = inbox.Unsubscribe() }() // fails only once the connection is closed
	err = w.conn.PublishRequest(discoverSubject, inbox.Subject, encode(hello{protocol, w.Name}))
	// The first answer may be slow; the others then follow closely.
	for patience := 5 * retryPause; err == nil; patience = retryPause / 2 {
		var msg *nats.Msg
		listening, cancel := context.WithTimeout(ctx, patience)
		msg, err = inbox.NextMsgWithContext(listening)
		if cancel(); err != nil {
			break
		}
		switch offer, ok := decode[invitation](msg); {
		case !ok || (w.Search != "" && offer.Search != w.Search):
		case offer.Protocol != protocol:
			failure = fmt.Errorf("the leader speaks protocol %d and this worker %d: %w", offer.Protocol, protocol, errProtocol)
		case offer.ID != finished && offer.usable() && (best.ID == "" || offer.Threads < best.Threads):
			best = offer
		}
	}
	if best.ID == "" {
		return best, failure
	}
	return best, nil
}
