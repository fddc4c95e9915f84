package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

// Access is how a process proves itself to a NATS server, and how an embedded
// server guards itself. The zero value means no credentials and no TLS. A URL
// may carry a token, or a user and password, too. No error or log line shows any
// of these secrets.
type Access struct {
	// Token is sent to the server, or demanded by an embedded one.
	Token string
	// CredentialsFile is a NATS user's JWT and seed, for an existing server.
	CredentialsFile string
	// CertFile and KeyFile are this process's TLS certificate. With them, an
	// embedded server speaks only TLS.
	CertFile, KeyFile string
	// CAFile holds the authorities that may vouch for the other side. With it, an
	// embedded server demands a certificate from each worker.
	CAFile string
}

var (
	errHalfCertificate = errors.New("a TLS certificate needs both its file and its key")
	errMalformedURL    = errors.New("the server's URL is malformed: it should look like nats://HOST:PORT")
)

func (a Access) halfCertificate() bool { return (a.CertFile == "") != (a.KeyFile == "") }

// connect connects to the servers of a comma-separated list of URLs. The end of
// ctx stops the attempt, but not a connection that has been made.
func (a Access) connect(ctx context.Context, urls, name string) (*nats.Conn, error) {
	shown, err := withoutSecrets(urls)
	if err != nil {
		return nil, err
	}
	if a.halfCertificate() {
		return nil, errHalfCertificate
	}
	lifetime, abort := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, abort)()
	options := append(baseOptions(name, a.Token), nats.SetCustomDialer(dialer{lifetime}))
	if a.CredentialsFile != "" {
		options = append(options, nats.UserCredentials(a.CredentialsFile))
	}
	if a.CAFile != "" {
		options = append(options, nats.RootCAs(a.CAFile))
	}
	if a.CertFile != "" {
		options = append(options, nats.ClientCert(a.CertFile, a.KeyFile))
	}
	conn, err := nats.Connect(urls, options...)
	if err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w", shown, cmp.Or(ctx.Err(), err))
	}
	return conn, nil
}

// dialer closes its sockets when a context ends, since nats.Connect takes none.
type dialer struct{ lifetime context.Context }

func (d dialer) Dial(network, address string) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: nats.DefaultTimeout}).DialContext(d.lifetime, network, address)
	if err == nil {
		context.AfterFunc(d.lifetime, func() { _ = conn.Close() })
	}
	return conn, err
}

func baseOptions(name, token string) []nats.Option {
	return []nats.Option{
		nats.Name(name), nats.Token(token), nats.MaxReconnects(-1), nats.ReconnectWait(200 * time.Millisecond),
		// What is sent during an outage is stale by its end.
		nats.ReconnectBufSize(-1),
		// The library would print these. Leases make up for whatever is lost.
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}),
	}
}

// withoutSecrets returns a list of URLs fit to be shown. Its error does not
// quote the list either.
func withoutSecrets(urls string) (string, error) {
	var shown []string
	for text := range strings.SplitSeq(urls, ",") {
		if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
			if len(shown) > 0 && strings.Contains(text, "@") {
				return "", errMalformedURL // it may be the rest of a secret with a comma
			}
			text = "nats://" + text
		}
		// A secret with an unescaped / or # would be taken for the host.
		parsed, err := url.Parse(text)
		if err != nil || parsed.Hostname() == "" || strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@") {
			return "", errMalformedURL
		}
		shown = append(shown, parsed.Scheme+"://"+parsed.Host)
	}
	return strings.Join(shown, ","), nil
}
