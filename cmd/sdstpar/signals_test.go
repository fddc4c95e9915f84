//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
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

func TestSignalEndsTheWaitForInput(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Skip(err)
	}
	var log bytes.Buffer
	cmd := exec.Command("sdstpar", pipe)
	cmd.Stdout, cmd.Stderr = io.Discard, &log
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	writer, err := os.OpenFile(pipe, os.O_WRONLY, 0) // returns once the command reads
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close() //nolint:errcheck // nothing is written
	_ = cmd.Process.Signal(os.Interrupt)
	_ = cmd.Wait()
	if got := cmd.ProcessState.ExitCode(); got != 130 || !strings.Contains(log.String(), "interrupted while reading") {
		t.Errorf("exit status %d, log %q", got, &log)
	}
}
