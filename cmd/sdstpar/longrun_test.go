//go:build unix

package main

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// proof is a search of a second or more, with the optimum that one process finds.
type proof struct {
	args    []string
	optimum float64
}

func (p proof) launch(t *testing.T, more ...string) *process {
	t.Helper()
	return launch(t, slices.Concat(p.args, more)...)
}

func (p proof) wantOptimum(run *process) solved {
	run.t.Helper()
	result := run.result()
	if result.Status != "optimal" || result.Makespan != p.optimum || result.LowerBound != p.optimum {
		run.t.Fatalf("got %+v, want the optimum %v\n%s", result, p.optimum, run.logged())
	}
	return result
}

// findProof adds machines to a shop until its proof outlasts the events of a test,
// however fast the computer and the solver are. The heuristics are off, so that a
// lost subtree can lose the optimum.
func findProof(t *testing.T, method string, jobs, machines int) proof {
	t.Helper()
	const longEnough = 900 * time.Millisecond
	for ; ; machines += 2 {
		shop := generated(t, fmt.Sprintf("-jobs %d -machines %d", jobs, machines))
		p := proof{args: []string{shop, "-json", "-time-limit", "0", "-threads", "1", "-heuristics", "off", "-method", method}}
		alone := p.launch(t)
		p.optimum = alone.result().Makespan
		took := alone.cmd.ProcessState.UserTime() + alone.cmd.ProcessState.SystemTime()
		if t.Logf("%s proves %d x %d in %v", method, jobs, machines, took); took >= longEnough {
			return p
		}
	}
}

func TestLongRuns(t *testing.T) {
	highstest.Require(t)
	if testing.Short() {
		t.Skip("proofs in several processes")
	}
	for method, size := range map[string]struct{ jobs, machines int }{"bc": {13, 6}, "exact": {20, 13}} {
		p := findProof(t, method, size.jobs, size.machines)
		t.Run(method+"/killed again and again", p.survivesKills)
		t.Run(method+"/workers killed and paused", p.survivesItsWorkers)
		t.Run(method+"/server and leader restarted", p.survivesRestarts)
	}
}

// awaitSaves waits until the checkpoint has been replaced that often.
func (p *process) awaitSaves(path string, saves int) {
	p.t.Helper()
	var last time.Time
	p.until("a save", func() bool {
		if info, err := os.Stat(path); err == nil && !info.ModTime().Equal(last) {
			last, saves = info.ModTime(), saves-1
		}
		return saves <= 0
	})
}

func (p proof) survivesKills(t *testing.T) {
	path := filepath.Join(t.TempDir(), "checkpoint")
	// On a busy computer the first runs may be killed before their first node.
	progress, logged := regexp.MustCompile(`Going on from .*, after [1-9]`), ""
	for kill := 0; kill < 3 || !progress.MatchString(logged); kill++ {
		run := p.launch(t, "-checkpoint", path, "-checkpoint-every", "20ms", "-threads", strconv.Itoa(3-kill%3))
		run.awaitSaves(path, 3+kill)
		run.signal(syscall.SIGKILL)
		logged = run.logged()
	}
	p.wantOptimum(p.launch(t, "-checkpoint", path, "-threads", "2"))
}

// join starts a worker, and gives it time to take a task.
func join(t *testing.T, leader *process, url, name string) *process {
	t.Helper()
	worker := launch(t, "worker", url, "-threads", "1", "-name", name)
	leader.await(`"` + name + `" joined`)
	time.Sleep(50 * time.Millisecond)
	return worker
}

func (p proof) survivesItsWorkers(t *testing.T) {
	leader := p.launch(t, "-listen", "127.0.0.1:0", "-lease", "300ms")
	url := leader.await(`nats://\S+`)
	join(t, leader, url, "killed").signal(syscall.SIGKILL)
	paused := join(t, leader, url, "paused")
	paused.signal(syscall.SIGSTOP)
	leader.await(`"paused" has gone silent`)
	paused.signal(syscall.SIGCONT)
	leader.await(`(?s)"paused" has gone silent.*"paused" joined`)
	if result := p.wantOptimum(leader); len(result.Workers) != 2 || result.Workers[1].Name != "paused" {
		t.Errorf("the workers are %+v", result.Workers)
	}
}

func startServer(t *testing.T, port int) *server.Server {
	t.Helper()
	s, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: port, JetStream: true, StoreDir: t.TempDir(), NoSigs: true, NoLog: true})
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(s.Shutdown)
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server did not start")
	}
	return s
}

func (p proof) survivesRestarts(t *testing.T) {
	first, path := startServer(t, server.RANDOM_PORT), filepath.Join(t.TempDir(), "checkpoint")
	url, port := first.ClientURL(), first.Addr().(*net.TCPAddr).Port
	flags := []string{"-nats", url, "-lease", "300ms", "-checkpoint", path, "-checkpoint-every", "20ms"}
	leader := p.launch(t, flags...)
	worker := join(t, leader, url, "loyal")
	leader.awaitSaves(path, 3)
	leader.signal(syscall.SIGKILL)
	worker.await("the leader has gone silent")

	leader = p.launch(t, flags...)
	leader.await(`"loyal" joined`)
	time.Sleep(50 * time.Millisecond)
	first.Shutdown()
	first.WaitForShutdown()
	startServer(t, port)
	p.wantOptimum(leader)
}

// No shop here is proven within its nodes, so each has work to lend throughout.
func TestWorkersNodesCount(t *testing.T) {
	highstest.Require(t)
	if testing.Short() {
		t.Skip("searches in several processes")
	}
	for name, c := range map[string]struct{ shop, flags string }{
		"bc":                       {"-jobs 16 -machines 10", "-method bc -node-limit 2000"},
		"prefix and suffix bounds": {"-jobs 40 -machines 15", "-method exact -node-limit 8000000"},
	} {
		leader := launch(t, append(strings.Fields(c.flags+" -json -time-limit 0 -threads 1 -listen 127.0.0.1:0"), generated(t, c.shop))...)
		worker := join(t, leader, leader.await(`nats://\S+`), "helping")
		result := leader.result()
		if worker.wait(); len(result.Workers) != 1 || result.Workers[0].Nodes < result.Nodes/20 {
			t.Errorf("%s: of %d nodes, the workers did %+v\n%s", name, result.Nodes, result.Workers, leader.logged())
		}
		t.Logf("%s: %d nodes, %+v, %v", name, result.Nodes, result.Workers, leader.cmd.ProcessState.UserTime())
	}
}
