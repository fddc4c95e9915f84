package cluster

import (
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"os"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

// transcript collects what leaders and workers say.
type transcript struct {
	mu   sync.Mutex
	text string
}

func (s *transcript) add(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.text += text + "\n"
}

func (s *transcript) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text
}

func (s *transcript) await(t *testing.T, phrase string) {
	t.Helper()
	for began := time.Now(); !strings.Contains(s.String(), phrase); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > 40*time.Second {
			t.Fatalf("nobody said %q, but:\n%s", phrase, s)
		}
	}
}

// proxy passes connections on to a server, or hangs up if it has none.
type proxy struct {
	listener net.Listener
	// frozen counts the calls of freeze.
	frozen atomic.Int32
}

func newProxy(t *testing.T, target string) *proxy {
	p := &proxy{listener: must(net.Listen("tcp", "127.0.0.1:0"))}
	t.Cleanup(func() { _ = p.listener.Close() })
	go func() {
		for client, err := p.listener.Accept(); err == nil; client, err = p.listener.Accept() {
			if target == "" {
				_ = client.Close()
			} else if upstream, err := net.Dial("tcp", target); err == nil {
				go p.pass(client, upstream, p.frozen.Load())
				go p.pass(upstream, client, p.frozen.Load())
			}
		}
	}()
	return p
}

func (p *proxy) url() string { return "nats://" + p.listener.Addr().String() }

// freeze silences the present connections without closing them, as a dead machine does.
func (p *proxy) freeze() { p.frozen.Add(1) }

func (p *proxy) pass(to, from net.Conn, frozen int32) {
	defer func() { _ = to.Close() }()
	buffer := make([]byte, 1<<15)
	for n, err := from.Read(buffer); err == nil; n, err = from.Read(buffer) {
		if p.frozen.Load() == frozen {
			_, _ = to.Write(buffer[:n])
		}
	}
}

// interrupt has a worker prove a maze for a leader, and calls disturb while it is at it.
func interrupt(t *testing.T, url string, disturb func(leader *Leader, fromLeader, fromWorker *transcript)) {
	t.Helper()
	var fromLeader, fromWorker transcript
	busy, calm, done := make(chan struct{}), make(chan struct{}), make(chan struct{})
	leader := newLeader(t, LeaderSettings{URL: url, Warn: fromLeader.add})
	var nodes atomic.Int32
	startWorker(t, WorkerSettings{URL: url, Warn: fromWorker.add}, mazetest.Open(func() error {
		if node := nodes.Add(1); node == 20 {
			close(busy)
		} else if node > 20 {
			<-calm
		}
		return nil
	}))
	go func() { lead(t, leader, mazetest.Maze{Seed: 5, Depth: 8}); close(done) }()
	defer func() { close(calm); <-done }()
	<-busy
	disturb(leader, &fromLeader, &fromWorker)
}

// guardedServer has one user, and can be reloaded with another password or other permissions.
type guardedServer struct {
	*server.Server
	t            *testing.T
	file, folder string
}

func newGuardedServer(t *testing.T, permissions string) guardedServer {
	g := guardedServer{t: t, file: writeFile(t, nil), folder: t.TempDir()}
	g.write("hush", permissions)
	options := must(server.ProcessConfigFile(g.file))
	options.NoSigs, options.NoLog = true, true
	g.Server = startTestServer(t, options)
	return g
}

func (g guardedServer) url() string { return strings.Replace(g.ClientURL(), "://", "://me:hush@", 1) }

func (g guardedServer) write(password, permissions string) {
	text := fmt.Sprintf("listen: \"127.0.0.1:-1\"\njetstream: {store_dir: %q}\nauthorization: {users: [{user: me, password: %q\n%s\n}]}\n", g.folder, password, permissions)
	if err := os.WriteFile(g.file, []byte(text), 0o600); err != nil {
		g.t.Fatal(err)
	}
}

func (g guardedServer) reload(password, permissions string) {
	g.write(password, permissions)
	if err := g.Reload(); err != nil {
		g.t.Fatal(err)
	}
}

func documentedPermissions(t *testing.T) string {
	block := regexp.MustCompile(`(?ms)^permissions: \{.*?^\}`).Find(must(os.ReadFile("../docs/long-runs.md")))
	if block == nil {
		t.Fatal("the manual lists no permissions")
	}
	return string(block)
}

func TestDocumentedPermissionsAreEnough(t *testing.T) {
	t.Parallel()
	url := newGuardedServer(t, documentedPermissions(t)).url()
	var warnings transcript
	leader := newLeader(t, LeaderSettings{URL: url, Warn: warnings.add})
	outlastHungWorker(t, leader, WorkerSettings{URL: url, Warn: warnings.add})
	if strings.Contains(warnings.String(), errDenied.Error()) {
		t.Error(&warnings)
	}
}

func TestEachDocumentedSubjectIsNamedWhenItIsDenied(t *testing.T) {
	t.Parallel()
	permissions := documentedPermissions(t)
	for _, at := range regexp.MustCompile(`"[^"]+"`).FindAllStringIndex(permissions, -1) {
		want := "Publish to "
		if at[0] > strings.Index(permissions, "subscribe") {
			want = "Subscription to "
		}
		want += strings.TrimSuffix(permissions[at[0]:at[1]], `>"`)
		t.Run(want, func(t *testing.T) {
			url := newGuardedServer(t, permissions[:at[0]]+`"other"`+permissions[at[1]:]).url()
			var said transcript
			leader, err := NewLeader(t.Context(), LeaderSettings{URL: url, Warn: said.add})
			if err != nil {
				if !strings.Contains(err.Error(), want) {
					t.Errorf("the leader failed with %v", err)
				}
				return
			}
			defer share(t, leader, mazetest.Maze{Depth: 12})()
			startWorker(t, WorkerSettings{URL: url, Warn: said.add}, mazetest.Open(slowly))
			said.await(t, want)
		})
	}
}

func TestNewWorkerFailsAtADeniedSubject(t *testing.T) {
	t.Parallel()
	url := newGuardedServer(t, `permissions: {publish: ["other"]}`).url()
	_, err := Work(t.Context(), WorkerSettings{URL: url, Wait: 20 * time.Second}, mazetest.Open(nil))
	if err == nil || !strings.Contains(err.Error(), `"`+discoverSubject+`"`) {
		t.Errorf("got %v", err)
	}
}

func TestSearchOutlastsRefusedCredentials(t *testing.T) {
	t.Parallel()
	g := newGuardedServer(t, "")
	interrupt(t, g.url(), func(leader *Leader, fromLeader, fromWorker *transcript) {
		conn := leader.conn
		g.reload("another", "")
		fromLeader.await(t, "refused the credentials in the URL")
		fromWorker.await(t, "refused the credentials in the URL")
		// Left to itself, the library gives up at the second refusal.
		for conn.Stats().Reconnects < 3 && !conn.IsClosed() {
			time.Sleep(5 * time.Millisecond)
		}
		g.reload("hush", "")
		fromLeader.await(t, "connected to the server again")
		if said := fromLeader.String(); conn.IsClosed() || strings.Count(said, "refused") != 1 || strings.Contains(said, "hush") {
			t.Errorf("closed: %v; the leader said:\n%s", conn.IsClosed(), said)
		}
	})
}

func TestSearchOutlastsWithdrawnPermissions(t *testing.T) {
	t.Parallel()
	g := newGuardedServer(t, documentedPermissions(t))
	interrupt(t, g.url(), func(_ *Leader, fromLeader, fromWorker *transcript) {
		g.reload("hush", `permissions: {subscribe: ["other"]}`)
		fromLeader.await(t, "Subscription to")
		fromWorker.await(t, "Subscription to")
		g.reload("hush", documentedPermissions(t))
	})
}

func TestSearchOutlastsAnErrorThatClosesTheConnection(t *testing.T) {
	t.Parallel()
	interrupt(t, runServer(t, server.Options{}).ClientURL(), func(leader *Leader, fromLeader, _ *transcript) {
		_, _ = leader.conn.Subscribe(strings.Repeat("x", 2*server.MAX_CONTROL_LINE_SIZE), func(*nats.Msg) {})
		fromLeader.await(t, "connected to the server again")
	})
}

func TestSilentServerIsGivenUp(t *testing.T) {
	t.Parallel()
	p := newProxy(t, runServer(t, server.Options{}).Addr().String())
	interrupt(t, p.url(), func(_ *Leader, fromLeader, _ *transcript) {
		p.freeze()
		fromLeader.await(t, "stale connection")
	})
}

func TestWorkerWaitsWhenTheServerHangsUp(t *testing.T) {
	t.Parallel()
	_, err := Work(t.Context(), WorkerSettings{URL: newProxy(t, "").url(), Wait: 3 * retryPause}, mazetest.Open(nil))
	if err == nil || !strings.HasPrefix(err.Error(), "gave up after") {
		t.Errorf("got %v", err)
	}
	for err, want := range map[error]bool{
		fmt.Errorf("%w: %w", nats.ErrTLS, io.EOF):                 true,
		&net.OpError{Op: "read", Err: syscall.ECONNRESET}:         true,
		&net.OpError{Op: "write", Err: syscall.EPIPE}:             true,
		&net.OpError{Op: "dial", Err: syscall.EHOSTUNREACH}:       true,
		&net.OpError{Op: "remote error", Err: tls.AlertError(42)}: false,
		nats.ErrAuthorization:                                     false,
	} {
		if absent(err) != want {
			t.Errorf("%v is waited for: %v", err, !want)
		}
	}
}

func TestWorkerWaitsForAFullServer(t *testing.T) {
	t.Parallel()
	url := runServer(t, server.Options{MaxConn: 1}).ClientURL()
	defer must(nats.Connect(url)).Close()
	if _, err := Work(t.Context(), WorkerSettings{URL: url, Wait: time.Millisecond}, mazetest.Open(nil)); err == nil || !strings.HasPrefix(err.Error(), "gave up after") {
		t.Errorf("got %v", err)
	}
}

func TestWorkerThatGivesUpNamesTheRefusal(t *testing.T) {
	t.Parallel()
	g := newGuardedServer(t, "")
	var said transcript
	ended := make(chan error)
	go func() {
		_, err := Work(t.Context(), WorkerSettings{URL: g.url(), Wait: 2 * time.Second, Log: said.add}, mazetest.Open(nil))
		ended <- err
	}()
	said.await(t, "waiting")
	g.reload("another", "")
	if err := <-ended; !unauthorised(err) || !strings.HasPrefix(err.Error(), "gave up after") {
		t.Errorf("got %v", err)
	}
}

func TestServerWithoutJetStreamIsNamed(t *testing.T) {
	t.Parallel()
	url := startTestServer(t, &server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, NoLog: true}).ClientURL()
	if _, err := NewLeader(t.Context(), LeaderSettings{URL: url}); err == nil || !strings.Contains(err.Error(), "needs JetStream") {
		t.Errorf("got %v", err)
	}
}
