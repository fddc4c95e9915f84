package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/sdstpar/sdstpar/internal/highs"
	"github.com/sdstpar/sdstpar/internal/simd"
)

type versionAction struct{}

func (versionAction) options() []option { return nil }

func (versionAction) run(_ context.Context, c *console, _ []string) error {
	var solver string
	if library, err := highs.Load(); err != nil {
		solver = err.Error()
	} else {
		solver = fmt.Sprintf("HiGHS %s at %s", library.Version(), library.Path())
	}
	_, err := fmt.Fprintf(c.out, "sdstpar %s (%s, %s/%s)\n%s\nVector instructions: %s\n",
		version(), runtime.Version(), runtime.GOOS, runtime.GOARCH, solver, simd.Name())
	return err
}

// releaseVersion is set by the linker in a release.
var releaseVersion string

// version returns the release's version, or else what the Go tool stamped from
// the repository's tag or commit.
func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
