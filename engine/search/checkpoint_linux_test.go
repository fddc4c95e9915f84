package search_test

import (
	"bytes"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
)

// A limit on the size of files stands in for the full disk.
func TestFullDiskWarnsAndKeepsTheLastGoodFile(t *testing.T) {
	folder := t.TempDir()
	checkpoint := search.Checkpoint{Path: filepath.Join(folder, "checkpoint")}
	if err := attend(start(t, savedMaze, search.Limits{Nodes: 20}, search.TreeSettings{}), checkpoint, 1); err != nil {
		t.Fatal(err)
	}
	good := read(t, checkpoint.Path)

	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 50, Max: limit.Max}); err != nil {
		t.Fatal(err)
	}
	var warning error
	checkpoint.OnFailure = func(err error) { warning = err }
	s := start(t, savedMaze, search.Limits{}, search.TreeSettings{})
	failure := attend(s, checkpoint, 1)
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}

	wantOptimum(t, s, failure)
	if entries, _ := os.ReadDir(folder); warning == nil || len(entries) != 1 || !bytes.Equal(read(t, checkpoint.Path), good) {
		t.Errorf("warning %v, files %v; want a warning and only the old file", warning, entries)
	}
}
