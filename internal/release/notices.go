package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

const preface = `sdstpar's own licence is in LICENSE.

The HiGHS library beside it is under the MIT licence in LICENSE-HiGHS.txt. The
parts of it that have notices of their own come first below.

The program contains Go's runtime and library, and the Go modules that follow.
`

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)(-\w+)?(\.txt|\.md)?$`)

// linkedPackage is a package as "go list" describes it.
type linkedPackage struct {
	Dir    string
	Module *module
}

type module struct {
	Path, Version, Dir string
	Main               bool
}

// notices returns the licences and notices of all that the command links on a system.
func notices(ctx context.Context, system string) (string, error) {
	packages, err := linkedPackages(ctx, system)
	if err != nil {
		return "", err
	}
	files := map[string]string{}
	for _, p := range packages {
		if err := p.addNotices(files); err != nil {
			return "", err
		}
	}
	inHiGHS, err := highsNotices()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.WriteString(preface + inHiGHS)
	for _, title := range slices.Sorted(maps.Keys(files)) {
		content, err := os.ReadFile(files[title])
		if err != nil {
			return "", err
		}
		text.WriteString(section(title, content))
	}
	return text.String(), nil
}

func section(title string, content []byte) string {
	return fmt.Sprintf("\n\n==== %s ====\n\n%s\n", title, bytes.TrimRight(content, "\r\n"))
}

// linkedPackages lists what the command links, with Go's own library as one more module.
func linkedPackages(ctx context.Context, system string) ([]linkedPackage, error) {
	// A package's Root will not do: for those that Go vendors, it may lie in the module cache.
	root, err := exec.CommandContext(ctx, "go", "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("go env: %w", err)
	}
	library := &module{Path: "Go", Version: runtime.Version(), Dir: string(bytes.TrimSpace(root))}
	goos, goarch, _ := strings.Cut(system, "/")
	list := exec.CommandContext(ctx, "go", "list", "-deps", "-json=Dir,Module", command)
	list.Env, list.Stderr = append(os.Environ(), "GOOS="+goos, "GOARCH="+goarch, "CGO_ENABLED=0"), os.Stderr
	output, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	var packages []linkedPackage
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var p linkedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		if p.Module == nil {
			p.Module = library
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// addNotices adds, by their titles, the files that cover the package: those of
// each folder from its own up to its module's, since a part of a module may have
// come from elsewhere. It fails if there is none.
func (p linkedPackage) addNotices(files map[string]string) error {
	m := p.Module
	if m.Main {
		return nil
	}
	found := false
	for folder := p.Dir; len(folder) >= len(m.Dir); folder = filepath.Dir(folder) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if path := filepath.Join(folder, entry.Name()); !entry.IsDir() && noticeName.MatchString(entry.Name()) {
				files[fmt.Sprintf("%s %s: %s", m.Path, m.Version, filepath.ToSlash(path[len(m.Dir)+1:]))], found = path, true
			}
		}
	}
	if !found {
		return fmt.Errorf("%s has no licence file for %s", m.Path, p.Dir)
	}
	return nil
}
