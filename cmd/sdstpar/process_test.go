//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/report"
)

// process is the real command, running.
type process struct {
	t     *testing.T
	cmd   *exec.Cmd
	out   bytes.Buffer
	ended chan struct{}

	mu  sync.Mutex
	log []byte
}

// solved is what the tests read of a JSON result.
type solved struct {
	Status     string
	Makespan   float64
	LowerBound float64 `json:"lower_bound"`
	Sequence   []int
	Nodes      int64
	Workers    []report.Worker
}

func launch(t *testing.T, args ...string) *process {
	t.Helper()
	p := &process{t: t, cmd: exec.CommandContext(t.Context(), "sdstpar", args...), ended: make(chan struct{})}
	p.cmd.Stdout, p.cmd.Stderr = &p.out, p
	if err := p.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.cmd.Wait() // the tests look at the exit status
		close(p.ended)
	}()
	t.Cleanup(func() { <-p.ended })
	return p
}

// generated returns the file of the shop that "sdstpar generate" prints with those flags.
func generated(t *testing.T, flags string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shop.txt")
	if err := os.WriteFile(path, launch(t, strings.Fields("generate "+flags)...).wait(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (p *process) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.log = append(p.log, text...)
	return len(text), nil
}

func (p *process) logged() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return string(p.log)
}

// until waits for a condition, during which the process must go on running.
func (p *process) until(what string, condition func() bool) {
	p.t.Helper()
	for deadline := time.After(2 * time.Minute); !condition(); {
		select {
		case <-p.ended:
			if condition() {
				return
			}
			p.t.Fatalf("%v ended before %s:\n%s", p.cmd.Args, what, p.logged())
		case <-deadline:
			p.t.Fatalf("%v never got to %s:\n%s", p.cmd.Args, what, p.logged())
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// await waits for the log to match, and returns the match.
func (p *process) await(pattern string) (match string) {
	p.t.Helper()
	expression := regexp.MustCompile(pattern)
	p.until(pattern, func() bool { match = expression.FindString(p.logged()); return match != "" })
	return match
}

func (p *process) signal(signal syscall.Signal) {
	p.t.Helper()
	if err := p.cmd.Process.Signal(signal); err != nil {
		p.t.Fatalf("%v: %v\n%s", p.cmd.Args, err, p.logged())
	}
	if signal == syscall.SIGKILL {
		<-p.ended
	}
}

// wait waits for the process to end well, and returns its output.
func (p *process) wait() []byte {
	p.t.Helper()
	if <-p.ended; !p.cmd.ProcessState.Success() {
		p.t.Fatalf("%v: %v\n%s", p.cmd.Args, p.cmd.ProcessState, p.logged())
	}
	return p.out.Bytes()
}

func (p *process) result() (result solved) {
	p.t.Helper()
	if err := json.Unmarshal(p.wait(), &result); err != nil {
		p.t.Fatal(err)
	}
	return result
}
