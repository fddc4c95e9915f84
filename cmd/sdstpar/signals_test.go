//go:build unix

package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/report"
)

func TestSignalGivesTheBestResultSoFar(t *testing.T) {
	shop, err := instance.Benchmark("SDST125_ta051")
	if err != nil {
		t.Fatal(err)
	}
	for signal, want := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 143} {
		var in, out bytes.Buffer
		if err := shop.WriteText(&in); err != nil {
			t.Fatal(err)
		}
		cmd := exec.Command("sdstpar", "-json", "-threads", "1", "-method", "heuristic", "-")
		cmd.Stdin, cmd.Stdout = &in, &out
		log, err := cmd.StderrPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start the command", err)
		}
		for lines := bufio.NewScanner(log); lines.Scan(); {
			if strings.HasPrefix(lines.Text(), "*") {
				_ = cmd.Process.Signal(signal) // repeated, as by a supervisor; the status tells
			}
		}
		_ = cmd.Wait()
		if got := cmd.ProcessState.ExitCode(); got != want || !strings.Contains(out.String(), `"status":"interrupted"`) {
			t.Errorf("%v: exit status %d, output %.100s", signal, got, &out)
		}
		if _, err := report.Check(shop, &out); err != nil {
			t.Error(err)
		}
	}
}

func TestSignalUnderRules(t *testing.T) {
	path := generated(t, "SDST125_ta051 -due -weights 1-10")
	p := launch(t, path, "-flow", "blocking", "-objective", "completion,tardiness", "-threads", "1")
	p.await(`(?m)^\*`)
	p.signal(syscall.SIGINT)
	if <-p.ended; p.cmd.ProcessState.ExitCode() != 130 || !strings.Contains(p.out.String(), "interrupted (the best order") {
		t.Errorf("%v:\n%s", p.cmd.ProcessState, &p.out)
	}
	shop, err := instance.Reader{Flow: instance.Blocking}.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if values, err := report.Verify(shop, "", &p.out); len(values) != 3 {
		t.Error(values, err)
	}
}

// interruptAtPipe runs the command with a named pipe as its last argument, and
// interrupts it once it has opened the pipe, whose other end does nothing.
func interruptAtPipe(t *testing.T, otherEnd int, want string, args ...string) {
	pipe := filepath.Join(t.TempDir(), "pipe.mps")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Skip(err)
	}
	p := launch(t, append(args, pipe)...)
	file, err := os.OpenFile(pipe, otherEnd, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // no data passes
	p.signal(syscall.SIGINT)
	p.await(want)
	if <-p.ended; p.cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("%v:\n%s", p.cmd.ProcessState, p.logged())
	}
}

func TestSignalEndsTheWaitForInput(t *testing.T) {
	interruptAtPipe(t, os.O_WRONLY, "interrupted while reading")
}

// The model is more than a pipe holds, so only the signal can end the writing.
func TestSignalEndsAnExport(t *testing.T) {
	interruptAtPipe(t, os.O_RDONLY, "interrupted while writing", "export", generated(t, "-jobs 40 -machines 5"), "-o")
}
