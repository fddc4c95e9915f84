package solver

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// peer is a script NAME_shop.py, and the file that sdstpar writes for it.
type peer struct{ name, subcommand, file string }

var peers = []peer{
	{"highs", "export", "model.mps"},
	{"scip", "export", "model.mps"},
	{"cpsat", "convert", "shop.json"},
	{"pyjobshop", "convert", "shop.json"},
}

// PeerNames returns the names that [Peer] knows.
func PeerNames() (names []string) {
	for _, p := range peers {
		names = append(names, p.name)
	}
	return names
}

// environment returns the folder of the peers' virtual environment, and its Python.
func environment() (folder, python string, err error) {
	cache, err := os.UserCacheDir()
	folder = filepath.Join(cache, "sdstpar", "peers")
	if runtime.GOOS == "windows" {
		return folder, filepath.Join(folder, "Scripts", "python.exe"), err
	}
	return folder, filepath.Join(folder, "bin", "python"), err
}

// InstallPeers has python make a virtual environment in the user's cache, with the
// requirements that lie beside the scripts. It returns the environment's Python.
func InstallPeers(ctx context.Context, python, scripts string, log io.Writer) (string, error) {
	folder, own, err := environment()
	if err != nil {
		return "", err
	}
	for _, words := range [][]string{
		{python, "-m", "venv", folder},
		{own, "-m", "pip", "install", "--quiet", "--requirement", filepath.Join(scripts, "requirements.txt")},
	} {
		process := exec.CommandContext(ctx, words[0], words[1:]...)
		process.Stdout, process.Stderr = log, log
		if err := process.Run(); err != nil {
			return "", fmt.Errorf("%s: %w", process, err)
		}
	}
	return own, nil
}

// Peer returns an installed peer. The sdstpar binary writes its input, off the clock.
func Peer(ctx context.Context, name, scripts, binary string) (Solver, error) {
	at := slices.Index(PeerNames(), name)
	if at < 0 {
		return Solver{}, fmt.Errorf("there is no solver %q: there are %s and the peers %v", name, record.Ours, PeerNames())
	}
	_, python, err := environment()
	if err != nil {
		return Solver{}, err
	}
	script := filepath.Join(scripts, name+"_shop.py")
	version, err := output(exec.CommandContext(ctx, python, "-B", script, "version"))
	if err != nil {
		return Solver{}, fmt.Errorf("%s does not start, and \"go run ./bench/run install\" installs it: %w", name, err)
	}
	models, err := filepath.Glob(filepath.Join(scripts, "*.py"))
	if err != nil {
		return Solver{}, err
	}
	sum, err := checksum(models...)
	if err != nil {
		return Solver{}, err
	}
	return Solver{record.Solver{Name: name, Version: strings.TrimSpace(string(version)) + "; scripts' " + sum}, func(ctx context.Context, task Task) ([]string, error) {
		input := filepath.Join(task.Scratch, peers[at].file)
		if task.Objective != "" && name != "pyjobshop" {
			return nil, fmt.Errorf("%s has a model of the plain makespan only: of the peers, pyjobshop runs the public sets", name)
		}
		writing := slices.Concat([]string{peers[at].subcommand}, task.Reading, []string{task.File, "-o", input})
		if _, err := output(exec.CommandContext(ctx, binary, writing...)); err != nil {
			return nil, fmt.Errorf("writing the input of %s: %w", name, err)
		}
		limits := []string{input, fmt.Sprint(task.Limit.Seconds()), strconv.Itoa(task.Threads), strconv.Itoa(task.Seed)}
		if task.Objective != "" {
			return slices.Concat([]string{python, "-B", filepath.Join(scripts, "pyjobshop_rules.py")}, limits, []string{task.Objective}), nil
		}
		return append([]string{python, "-B", script}, limits...), nil
	}}, nil
}
