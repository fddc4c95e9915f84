package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/atomic"
)

// A server that leaves maxPingsOut pings unanswered is given up for the next.
// The library's defaults would take up to six minutes to notice a dead machine.
const (
	pingInterval = time.Second
	maxPingsOut  = 4
)

// reconnectPause is the time between tries to get a lost server back.
const reconnectPause = 200 * time.Millisecond

// endpoint is all that a process needs to connect to its server.
type endpoint struct {
	// urls is a comma-separated list. It is not used if there is an embedded server.
	urls     string
	embedded nats.InProcessConnProvider
	access   Access
	name     string
	log      *logger
}

// connection is a NATS connection that reconnects for ever, and says what goes
// wrong. It still closes at an error that the library does not know and at a
// denied subscription, and its owner then connects anew.
type connection struct {
	*nats.Conn
	// trouble is the latest reason why messages do not get through.
	trouble atomic.Error
}

// connect makes a connection. The end of ctx stops the attempt, but not a
// connection that has been made.
func (e endpoint) connect(ctx context.Context) (*connection, error) {
	shown, err := "the embedded server", e.access.validate()
	if err == nil && e.embedded == nil {
		shown, err = withoutSecrets(e.urls)
	}
	if err != nil {
		return nil, err
	}
	conn, err := e.try(ctx, e.urls)
	// Of several servers the library reports the last, so one that is down would
	// hide another's refusal.
	if absent(err) && strings.Contains(e.urls, ",") {
		for url := range strings.SplitSeq(e.urls, ",") {
			if probe, refusal := e.try(ctx, url); refusal == nil {
				probe.Close()
			} else if !absent(refusal) {
				err = refusal
				break
			}
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w", shown, cmp.Or(ctx.Err(), e.access.explain(e.urls, err)))
	}
	return conn, nil
}

func (e endpoint) try(ctx context.Context, urls string) (_ *connection, err error) {
	if ctx.Err() != nil { // abort would come too late to stop the dialling
		return nil, ctx.Err()
	}
	attempt, abort := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, abort)()
	c, d := &connection{}, &dialer{attempt: attempt}
	defer d.over.Store(true)
	c.Conn, err = nats.Connect(urls, slices.Concat(e.access.clientOptions(), e.handlers(c), []nats.Option{
		nats.Name(e.name), nats.SetCustomDialer(d), nats.InProcessServer(e.embedded),
		// A server that restarts or reloads may refuse good credentials for a while.
		nats.MaxReconnects(-1), nats.ReconnectWait(reconnectPause), nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(pingInterval), nats.MaxPingsOutstanding(maxPingsOut),
		// A write that blocks holds up the pings too.
		nats.FlusherTimeout((maxPingsOut + 1) * pingInterval), nats.ReconnectOnFlusherError(),
		// What is sent during an outage is stale by its end.
		nats.ReconnectBufSize(-1),
		nats.NoCallbacksAfterClientClose(),
	})...)
	if err != nil {
		return nil, err
	}
	return c, nil
}

// deniedSubject matches a server's complaint up to the subject's first word, or
// two for JetStream. The rest differs from message to message.
var deniedSubject = regexp.MustCompile(`Violation for (\w+)[^"]*"(\$JS\.)?[^."]*`)

func (e endpoint) handlers(c *connection) []nats.Option {
	return []nats.Option{
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				c.trouble.Store(fmt.Errorf("%w: %w", errDisconnected, err))
				e.log.warnf("disconnected", "%v; trying again", c.trouble.Load())
			}
		}),
		nats.ReconnectErrHandler(func(_ *nats.Conn, err error) {
			if !absent(err) {
				c.trouble.Store(e.access.explain(e.urls, err))
				e.log.refused(c.trouble.Load())
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) {
			c.trouble.Store(nil)
			e.log.reconnected()
		}),
		nats.ClosedHandler(func(conn *nats.Conn) {
			e.log.warnf("closed", "the server ended the connection (%v); trying again", conn.LastError())
		}),
		// Leases make up for the other errors that arrive here, such as dropped messages.
		nats.ErrorHandler(func(conn *nats.Conn, _ *nats.Subscription, err error) {
			exhausted := errors.Is(err, nats.ErrMaxSubscriptionsExceeded)
			if !exhausted && !errors.Is(err, nats.ErrPermissionViolation) {
				return
			}
			kind := deniedSubject.FindString(err.Error())
			c.trouble.Store(fmt.Errorf("%w: %s", errDenied, strings.TrimPrefix(err.Error(), nats.ErrPermissionViolation.Error()+": ")))
			e.log.warnf("denied "+kind, "%v", c.trouble.Load())
			// The server has dropped the subscription, and the library would not renew it.
			if exhausted || strings.Contains(kind, "Subscription") {
				conn.Close()
			}
		}),
	}
}

var (
	errDisconnected = errors.New("the connection to the server is lost")
	errDenied       = errors.New("the server denies what the search needs")
)

// absent tells a server or leader that is not there, as when its machine is down
// or a proxy hangs up for it, from one that refuses this process.
func absent(err error) bool {
	if err == nil {
		return false
	}
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		// The other operations are TLS alerts.
		return slices.Contains([]string{"dial", "read", "write"}, failure.Op)
	}
	is := func(target error) bool { return errors.Is(err, target) }
	// The library has no values for what a busy server says while it is connected to.
	says := func(text string) bool { return strings.Contains(strings.ToLower(err.Error()), text) }
	return slices.ContainsFunc([]error{errNoLeader, errDisconnected, nats.ErrNoServers, io.EOF, io.ErrUnexpectedEOF}, is) ||
		slices.ContainsFunc([]string{"connections exceeded", "connection throttling", "authentication timeout"}, says)
}

// dialer closes the sockets of an attempt to connect when a context ends, since
// nats.Connect takes none.
type dialer struct {
	attempt context.Context
	over    atomic.Bool
}

func (d *dialer) Dial(network, address string) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: nats.DefaultTimeout}).DialContext(d.attempt, network, address)
	if err == nil && !d.over.Load() {
		context.AfterFunc(d.attempt, func() { _ = conn.Close() })
	}
	return conn, err
}
