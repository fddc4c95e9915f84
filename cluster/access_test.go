package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func writeFile(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestListenAddress(t *testing.T) {
	for _, c := range []struct {
		address string
		guarded bool
		want    string // empty for a refusal
	}{
		{":4222", false, "127.0.0.1"}, {"4222", false, "127.0.0.1"}, {"localhost:4222", false, "127.0.0.1"}, {"[::1]:4222", false, "::1"},
		{"0.0.0.0:4222", false, ""}, {"[::]:4222", false, ""}, {"some-host:4222", false, ""},
		{":4222", true, "0.0.0.0"}, {"some-host:4222", true, "some-host"}, {"localhost", true, ""}, {":70000", true, ""},
		{"token@some-host:4222", true, ""},
	} {
		if host, port, err := listenAddress(c.address, c.guarded); host != c.want || (err == nil) != (port == 4222) {
			t.Errorf("%+v: got %q, %d, %v", c, host, port, err)
		}
	}
}

func TestShownURLMeansSomethingElsewhere(t *testing.T) {
	name := must(os.Hostname())
	for address, want := range map[string]string{
		"nats://0.0.0.0:1": "nats://" + name + ":1", "tls://[::]:1": "tls://" + name + ":1", "nats://127.0.0.1:1": "nats://127.0.0.1:1", "nats://a:1": "nats://a:1",
	} {
		if got := reachable(address); got != want {
			t.Errorf("%s is shown as %s, want %s", address, got, want)
		}
	}
}

func TestSecretsAreNeverShown(t *testing.T) {
	for _, url := range []string{
		"nats://hush@a:1", "hush@a:1", "tls://me:hush@a:1, nats://hush@b", "nats://hush%zz@a", "nats://hush/x@a:1", "nats://me:hush@", "nats://hush,x@a:1",
	} {
		if shown, err := withoutSecrets(url); strings.Contains(shown, "hush") || (err != nil && strings.Contains(err.Error(), "hush")) {
			t.Errorf("%s is shown as %q, %v", url, shown, err)
		}
	}
}

// wantGuarded checks that some workers are refused at once, and that a worker
// with the right access finishes the search.
func wantGuarded(t *testing.T, leader *Leader, right Access, refused ...WorkerSettings) {
	t.Helper()
	for _, settings := range refused {
		if settings.URL == "" {
			settings.URL = leader.URL()
		}
		if _, err := Work(t.Context(), settings, mazetest.Open(nil)); err == nil || strings.Contains(err.Error(), "hush") {
			t.Errorf("%+v got %v", settings, err)
		}
	}
	startWorker(t, WorkerSettings{URL: leader.URL(), Access: right}, mazetest.Open(nil))
	lead(t, leader, mazetest.Maze{Depth: 5})
}

func TestToken(t *testing.T) {
	t.Parallel()
	right := Access{Token: "hush right"}
	leader := newLeader(t, LeaderSettings{Listen: "127.0.0.1:0", Access: right})
	inURL := strings.Replace(leader.URL(), "://", "://hush@", 1)
	wantGuarded(t, leader, right, WorkerSettings{}, WorkerSettings{Access: Access{Token: "hush"}}, WorkerSettings{URL: inURL})
}

func TestRefusalNamesTheCredentials(t *testing.T) {
	t.Parallel()
	url := runServer(t, server.Options{Authorization: "right"}).ClientURL()
	inURL, down := strings.Replace(url, "://", "://hush@", 1), newProxy(t, "").url()
	for _, c := range []struct{ urls, token, want string }{
		{url, "", "none were given"},
		{url, "hush", "refused the token"},
		{inURL, "", "refused the credentials in the URL"},
		{inURL, "right", "take the place of the token"},
		// The library tries a list in random order.
		{url + strings.Repeat(","+down, 3), "hush", "refused the token"},
		{url, "hush\xff", "not UTF-8"},
	} {
		for range 4 {
			_, fromWorker := Work(t.Context(), WorkerSettings{URL: c.urls, Access: Access{Token: c.token}, Wait: time.Nanosecond}, mazetest.Open(nil))
			_, fromLeader := NewLeader(t.Context(), LeaderSettings{URL: c.urls, Access: Access{Token: c.token}})
			for _, err := range []error{fromWorker, fromLeader} {
				if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "hush") {
					t.Errorf("%+v gave %v", c, err)
				}
			}
		}
	}
}

func TestEmbeddedServerTakesAnyTokenOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	for token, want := range map[string]string{"$2a$11$hush": "bcrypt hash", "hush\xff": "not UTF-8"} {
		if _, err := NewLeader(t.Context(), LeaderSettings{Listen: "127.0.0.1:0", Access: Access{Token: token}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", token, err, want)
		}
	}
	long := Access{Token: strings.Repeat("<hush>", 1000)}
	wantGuarded(t, newLeader(t, LeaderSettings{Listen: "127.0.0.1:0", Access: long}), long, WorkerSettings{})
}

func selfSigned(t *testing.T) Access {
	t.Helper()
	key := ed25519.NewKeyFromSeed([]byte(rand.Text() + "padded"))
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageDigitalSignature,
	}
	certificate := must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	file := writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}))
	keyFile := writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(key))}))
	return Access{CertFile: file, KeyFile: keyFile, CAFile: file}
}

func TestMutualTLS(t *testing.T) {
	t.Parallel()
	right, other := selfSigned(t), selfSigned(t)
	leader := newLeader(t, LeaderSettings{Listen: "127.0.0.1:0", Access: right})
	wantGuarded(t, leader, right, WorkerSettings{}, WorkerSettings{Access: other}, WorkerSettings{Access: Access{CAFile: right.CAFile}})
}

func TestCredentialsFile(t *testing.T) {
	t.Parallel()
	operator, resolver := must(nkeys.CreateOperator()), &server.MemAccResolver{}
	newAccount := func(memory int64) nkeys.KeyPair {
		account := must(nkeys.CreateAccount())
		claims := jwt.NewAccountClaims(must(account.PublicKey()))
		claims.Limits.MemoryStorage = memory
		if err := resolver.Store(claims.Subject, must(claims.Encode(operator))); err != nil {
			t.Fatal(err)
		}
		return account
	}
	system, account, user := newAccount(0), newAccount(-1), must(nkeys.CreateUser())
	url := runServer(t, server.Options{
		TrustedKeys: []string{must(operator.PublicKey())}, AccountResolver: resolver, SystemAccount: must(system.PublicKey()),
	}).ClientURL()
	token := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account))
	right := Access{CredentialsFile: writeFile(t, must(jwt.FormatUserConfig(token, must(user.Seed()))))}
	wantGuarded(t, newLeader(t, LeaderSettings{URL: url, Access: right}), right, WorkerSettings{})
}

func TestBusyPortIsReported(t *testing.T) {
	t.Parallel()
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { _ = listener.Close() }()
	if _, err := NewLeader(t.Context(), LeaderSettings{Listen: listener.Addr().String()}); err == nil || !strings.Contains(err.Error(), "cannot listen") {
		t.Errorf("got %v", err)
	}
}
