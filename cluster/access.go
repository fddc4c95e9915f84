package cluster

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
	"unicode/utf8"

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

var errMalformedURL = errors.New("the server's URL is malformed: it should look like nats://HOST:PORT, " +
	"and a token or password in it needs %-escapes for characters such as / # ? % and the comma")

// validate refuses what a server would refuse under another name.
func (a Access) validate() error {
	switch {
	case (a.CertFile == "") != (a.KeyFile == ""):
		return errors.New("a TLS certificate needs both its file and its key")
	case !utf8.ValidString(a.Token):
		return errors.New("the token is not UTF-8 text")
	}
	return nil
}

func (a Access) clientOptions() []nats.Option {
	options := []nats.Option{nats.Token(a.Token)}
	if a.CredentialsFile != "" {
		options = append(options, nats.UserCredentials(a.CredentialsFile))
	}
	if a.CAFile != "" {
		options = append(options, nats.RootCAs(a.CAFile))
	}
	if a.CertFile != "" {
		options = append(options, nats.ClientCert(a.CertFile, a.KeyFile))
	}
	return options
}

// unauthorised reports whether a server turned the credentials down.
func unauthorised(err error) bool {
	return errors.Is(err, nats.ErrAuthorization) || errors.Is(err, nats.ErrAuthExpired) ||
		errors.Is(err, nats.ErrAuthRevoked) || errors.Is(err, nats.ErrAccountAuthExpired)
}

// explain adds to a server's refusal what it was shown, since it does not say.
func (a Access) explain(urls string, err error) error {
	if strings.Contains(strings.ToLower(err.Error()), "control line exceeded") {
		return fmt.Errorf("the token or credentials are longer than the server's max_control_line allows (%w)", err)
	} else if !unauthorised(err) {
		return err
	}
	reason := "wants credentials, and none were given"
	switch inURL := strings.Contains(urls, "@"); {
	case a.CredentialsFile != "":
		reason = "refused the credentials file " + a.CredentialsFile
	case inURL && a.Token != "":
		reason = "refused the credentials in the URL, which take the place of the token"
	case inURL:
		reason = "refused the credentials in the URL"
	case a.Token != "":
		reason = "refused the token"
	}
	return fmt.Errorf("the server %s (%w)", reason, err)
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
