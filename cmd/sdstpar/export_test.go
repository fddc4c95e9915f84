//go:build unix

package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/instance"
)

// The model is more than a pipe holds, so only the signal can end the writing.
func TestSignalEndsAnExport(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "model.mps")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Skip(err)
	}
	var in, log bytes.Buffer
	shop, err := instance.Generate(instance.PaperClass(40, 5, 1))
	if err != nil || shop.WriteText(&in) != nil {
		t.Fatal("cannot make a shop", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sdstpar", "export", "-", "-o", pipe)
	cmd.Stdin, cmd.Stderr = &in, &log
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	reader, err := os.Open(pipe) // returns once the command writes
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close() //nolint:errcheck // nothing is read
	_ = cmd.Process.Signal(os.Interrupt)
	_ = cmd.Wait()
	if got := cmd.ProcessState.ExitCode(); got != 130 || !strings.Contains(log.String(), "interrupted while writing") {
		t.Errorf("exit status %d, log %q", got, &log)
	}
}
