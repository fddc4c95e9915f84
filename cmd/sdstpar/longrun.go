package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/cluster"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/report"
)

// tokenVariable holds a NATS token, which a flag would show to all who list processes.
const tokenVariable = "SDSTPAR_TOKEN"

// longRunFlags make a search repeatable, resumable or shared.
type longRunFlags struct {
	deterministic bool
	checkpoint    search.Checkpoint
	sharing       cluster.LeaderSettings
	access        accessFlags

	leader *cluster.Leader
}

func (f *longRunFlags) options() []option {
	return slices.Concat([]option{
		{"deterministic", "", "", "The same input, flags and threads give the same result, unless the clock stops the run.", setSwitch(&f.deterministic)},
		{"checkpoint", "FILE", "", "Save the search here, regularly and at any stop. If FILE exists, go on from it.", setText(&f.checkpoint.Path)},
		{"checkpoint-every", "T", "", "The time between saves. Default: a minute.", setInterval(&f.checkpoint.Every)},
		{"listen", "ADDR", "", "Share the search with remote workers through an embedded NATS server, such as :4222. " +
			"Without a token or client certificates it serves loopback only.", setText(&f.sharing.Listen)},
		{"nats", "URL", "", "Share the search with remote workers through an existing NATS server.", setText(&f.sharing.URL)},
		{"search", "NAME", "", "Name the shared search, for workers that want this one.", setText(&f.sharing.Search)},
		{"lease", "T", "", "How long a worker may be silent before its subtrees are taken back. Default: 5s.", setInterval(&f.sharing.Lease)},
	}, f.access.options())
}

func (f *longRunFlags) shared() bool { return f.sharing.Listen != "" || f.sharing.URL != "" }

// validate reports flags that do not go together.
func (f *longRunFlags) validate() error {
	switch {
	case f.sharing.Listen != "" && f.sharing.URL != "":
		return usagef("give only one of -listen and -nats")
	case f.shared() && f.deterministic:
		return usagef("a shared search cannot be -deterministic")
	case f.checkpoint.Path == "-":
		return usagef("-checkpoint needs a file, not standard input or output")
	case f.checkpoint.Every > 0 && f.checkpoint.Path == "":
		return usagef("-checkpoint-every needs -checkpoint")
	case !f.shared() && (f.sharing.Search != "" || f.sharing.Lease > 0 || f.access != accessFlags{}):
		return usagef("the flags of a shared search need -listen or -nats")
	}
	return nil
}

// start returns the checkpoint and the sharer for a solve's settings. It must be
// followed by finish.
func (f *longRunFlags) start(ctx context.Context, c *console) (_ search.Checkpoint, _ search.Sharer, err error) {
	f.checkpoint.OnFailure = func(err error) { c.warnf("%v", err) }
	f.checkpoint.OnResume = func(p search.Progress) { c.infof("Going on from %s, after %d nodes", f.checkpoint.Path, p.Nodes) }
	if !f.shared() {
		return f.checkpoint, nil, nil
	}
	f.sharing.Log = func(text string) { c.infof("%s", text) }
	f.sharing.Warn = func(text string) { c.warnf("%s", text) }
	if f.sharing.Access, err = f.access.read(); err != nil {
		return f.checkpoint, nil, err
	}
	if f.leader, err = cluster.NewLeader(ctx, f.sharing); err != nil {
		return f.checkpoint, nil, err
	}
	c.infof("Workers can join with: sdstpar worker %s", f.leader.URL())
	return f.checkpoint, f.leader, nil
}

// finish tells the remote workers that the search is over, and returns what they
// did; nil if the search was not shared.
func (f *longRunFlags) finish(c *console) []report.Worker {
	if f.leader == nil {
		return nil
	}
	f.leader.Close()
	workers := []report.Worker{}
	for _, stats := range f.leader.Workers() {
		c.infof("worker %q did %d nodes", stats.Name, stats.Nodes)
		workers = append(workers, report.Worker(stats))
	}
	return workers
}

// accessFlags are the credentials of a leader or a worker.
type accessFlags struct {
	cluster.Access
	tokenFile string
}

func (f *accessFlags) options() []option {
	return []option{
		{"token-file", "FILE", "", "A NATS token to send or, with -listen, to demand. Default: the variable " + tokenVariable + ".", setText(&f.tokenFile)},
		{"creds", "FILE", "", "A NATS credentials file, for an existing server.", setText(&f.CredentialsFile)},
		{"tls-cert", "FILE", "", "This process's TLS certificate. With -listen, the server then speaks only TLS.", setText(&f.CertFile)},
		{"tls-key", "FILE", "", "That certificate's key.", setText(&f.KeyFile)},
		{"tls-ca", "FILE", "", "The authorities that may vouch for the other side. With -listen, workers then need certificates.", setText(&f.CAFile)},
	}
}

func (f *accessFlags) read() (cluster.Access, error) {
	access := f.Access
	if f.tokenFile != "" {
		text, err := os.ReadFile(f.tokenFile)
		if err != nil {
			return access, err
		}
		if access.Token = strings.TrimSpace(string(text)); access.Token == "" {
			return access, fmt.Errorf("%s holds no token", f.tokenFile)
		}
	}
	access.Token = cmp.Or(access.Token, os.Getenv(tokenVariable))
	return access, nil
}
