package cluster

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/nats-io/nats-server/v2/server"
	"go.uber.org/atomic"
)

// embedded is a NATS server inside the leader's process.
type embedded struct {
	server *server.Server
	// folder is one that JetStream insists on. The queue itself is in memory.
	folder string
	url    string
	log    fatalLog
}

// listenAddress splits HOST:PORT, :PORT or PORT. Without credentials the host
// must be loopback, and defaults to it.
func listenAddress(address string, guarded bool) (host string, port int, err error) {
	host, portText, err := net.SplitHostPort(address)
	if err != nil {
		host, portText = "", address
	}
	if port, err = strconv.Atoi(portText); err != nil || port < 0 || port > 65535 || strings.Contains(host, "@") {
		return "", 0, errors.New("the address to listen on should look like HOST:PORT or :PORT")
	}
	switch {
	case host == "localhost" || (host == "" && !guarded):
		host = "127.0.0.1"
	case host == "":
		host = "0.0.0.0"
	case !guarded && !net.ParseIP(host).IsLoopback():
		return "", 0, fmt.Errorf("without a token or client certificates the server listens on loopback only, not on %s", host)
	}
	return host, port, nil
}

// bcryptHash matches the tokens that a server takes for a hash of the real one.
var bcryptHash = regexp.MustCompile(`^\$2[abxy]\$\d{2}\$`)

func (a Access) serverOptions(address string) (*server.Options, error) {
	if err := a.validate(); err != nil {
		return nil, err
	}
	switch {
	case a.CredentialsFile != "":
		return nil, errors.New("a credentials file needs an existing server; guard the embedded one with a token")
	case bcryptHash.MatchString(a.Token):
		return nil, errors.New("the token looks like a bcrypt hash; the embedded server needs the token itself")
	case a.CAFile != "" && a.CertFile == "":
		return nil, errors.New("to check the workers' certificates, the embedded server needs one of its own")
	}
	host, port, err := listenAddress(address, a.Token != "" || a.CAFile != "")
	if err != nil {
		return nil, err
	}
	if port == 0 {
		port = server.RANDOM_PORT
	}
	options := &server.Options{Host: host, Port: port, Authorization: a.Token, JetStream: true, NoSigs: true, NoLog: true}
	options.MaxControlLine = int32(server.MAX_CONTROL_LINE_SIZE + len(encode(a.Token))) // the token is a part of one
	if a.CertFile != "" {
		options.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{
			CertFile: a.CertFile, KeyFile: a.KeyFile, CaFile: a.CAFile, Verify: a.CAFile != "",
		})
		options.TLS, options.TLSVerify = true, a.CAFile != ""
	}
	return options, err
}

func startServer(address string, access Access) (_ *embedded, err error) {
	options, err := access.serverOptions(address)
	if err != nil {
		return nil, err
	}
	e := &embedded{}
	if e.folder, err = os.MkdirTemp("", "sdstpar-nats"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			e.stop()
		}
	}()
	options.StoreDir = e.folder
	if e.server, err = server.NewServer(options); err != nil {
		return nil, err
	}
	e.server.SetLogger(&e.log, false, false)
	e.server.Start()
	if err := e.log.failure.Load(); err != nil || !e.server.ReadyForConnections(startupWait) {
		return nil, errors.Join(fmt.Errorf("cannot listen on %s", address), err)
	}
	e.url = reachable(e.server.ClientURL())
	return e, nil
}

// reachable puts this machine's name in a URL whose host stands for all its
// addresses, since that means nothing on another.
func reachable(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || !net.ParseIP(parsed.Hostname()).IsUnspecified() {
		return address
	}
	if name, err := os.Hostname(); err == nil {
		parsed.Host = net.JoinHostPort(name, parsed.Port())
	}
	return parsed.String()
}

func (e *embedded) stop() {
	if e.server != nil {
		e.server.Shutdown()
		e.server.WaitForShutdown()
	}
	_ = os.RemoveAll(e.folder) // it holds nothing of value
}

// fatalLog keeps why the server could not start, and drops all else that it says.
type fatalLog struct{ failure atomic.Error }

func (l *fatalLog) Fatalf(format string, values ...any) {
	l.failure.Store(fmt.Errorf(format, values...))
}

func (*fatalLog) Noticef(string, ...any) {}
func (*fatalLog) Warnf(string, ...any)   {}
func (*fatalLog) Errorf(string, ...any)  {}
func (*fatalLog) Debugf(string, ...any)  {}
func (*fatalLog) Tracef(string, ...any)  {}
