package solver

import (
	"context"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// Build builds sdstpar from the project at root into a folder, and returns its path.
func Build(ctx context.Context, root, folder string) (string, error) {
	binary := filepath.Join(folder, "sdstpar.exe")
	build := exec.CommandContext(ctx, "go", "build", "-buildvcs=auto", "-o", binary, "./cmd/sdstpar")
	build.Dir = root
	if _, err := output(build); err != nil {
		return "", fmt.Errorf("building sdstpar: %w", err)
	}
	return binary, nil
}

// Sdstpar returns our solver, which gets the flags besides those of a task.
func Sdstpar(ctx context.Context, binary string, flags []string) (Solver, error) {
	for _, flag := range flags {
		name, _, _ := strings.Cut(strings.TrimLeft(flag, "-"), "=")
		if slices.Contains([]string{"time-limit", "threads", "seed"}, name) {
			return Solver{}, fmt.Errorf("give %s to the runner, so that it is the same for every solver", flag)
		}
	}
	version, err := describe(ctx, binary)
	if err != nil {
		return Solver{}, fmt.Errorf("%s: %w", binary, err)
	}
	return Solver{record.Solver{Name: record.Ours, Version: version}, func(_ context.Context, task Task) ([]string, error) {
		var objective []string
		if task.Objective != "" {
			objective = []string{"-objective", task.Objective}
		}
		return slices.Concat([]string{
			binary, "-json", "-quiet", "-time-limit", task.Limit.String(),
			"-threads", strconv.Itoa(task.Threads), "-seed", strconv.Itoa(task.Seed),
		}, task.Reading, objective, flags, []string{task.File}), nil
	}}, nil
}

// describe returns what "sdstpar version" says, without paths, then the commit, and
// a checksum that tells apart two builds of uncommitted work.
func describe(ctx context.Context, binary string) (string, error) {
	text, err := output(exec.CommandContext(ctx, binary, "version"))
	if err != nil {
		return "", err
	}
	var parts []string
	for line := range strings.Lines(string(text)) {
		if line, _, _ = strings.Cut(strings.TrimSpace(line), " at "); !strings.Contains(line, string(filepath.Separator)) || parts == nil {
			parts = append(parts, line)
		}
	}
	if binary, err = exec.LookPath(binary); err != nil {
		return "", err
	}
	sum, err := checksum(binary)
	return strings.Join(append(parts, commit(binary), sum), "; "), err
}

// checksum spells the start of the SHA-256 of the files' contents.
func checksum(paths ...string) (string, error) {
	hash := sha256.New()
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		hash.Write(content)
	}
	return fmt.Sprintf("SHA-256 %x", hash.Sum(nil)[:6]), nil
}

func commit(binary string) string {
	revision, changes := "unknown", ""
	if info, err := buildinfo.ReadFile(binary); err == nil {
		for _, setting := range info.Settings {
			switch {
			case setting.Key == "vcs.revision":
				revision = setting.Value
			case setting.Key == "vcs.modified" && setting.Value == "true":
				changes = " with changes"
			}
		}
	}
	return fmt.Sprintf("commit %.12s%s", revision, changes)
}
