package main

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sdstpar/sdstpar/internal/highs"
)

func TestNoticesCoverWhatIsLinkedAndNoMore(t *testing.T) {
	text, err := notices(t.Context(), "linux/amd64")
	if err != nil {
		t.Fatal(err)
	}
	const mit = "\n\nPermission is hereby granted"
	for phrase, want := range map[string]bool{
		"==== Go go1": true, "==== github.com/ebitengine/purego v": true, "Apache License": true,
		"==== pgregory.net/rapid": false, "==== github.com/sdstpar": false,
		// Inside HiGHS:
		"Ontario Institute for Cancer Research" + mit: true, "Michael Feldmeier" + mit: true,
		"Orson Peters\n\nThis software is provided": true, "GNU LESSER GENERAL PUBLIC LICENSE": true,
	} {
		if got := strings.Contains(text, phrase); got != want {
			t.Errorf("the notices contain %q: %v, want %v", phrase, got, want)
		}
	}
}

func TestNoticesAreThoseOfTheHiGHSThatIsShipped(t *testing.T) {
	if highs.Release != examinedHiGHS {
		t.Errorf("read the source of HiGHS %s for the code of others, and bring highsParts up to date", highs.Release)
	}
}

func TestEveryLinkedPackageLiesWithinItsModule(t *testing.T) {
	packages, err := linkedPackages(t.Context(), "linux/amd64")
	if err != nil || len(packages) == 0 {
		t.Fatalf("got %d packages and %v", len(packages), err)
	}
	for _, p := range packages {
		if !strings.HasPrefix(p.Dir, p.Module.Dir) {
			t.Errorf("%s is outside %s", p.Dir, p.Module.Dir)
		}
	}
}

func TestAPackageNeedsALicenceWithinItsModule(t *testing.T) {
	root := t.TempDir()
	if err := os.CopyFS(root, fstest.MapFS{
		"LICENSE": {}, "bare/license.go": {}, "m/NOTICE": {}, "m/used/LICENSE.txt": {}, "m/unused/LICENSE": {},
	}); err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	if (linkedPackage{Dir: root + "/bare", Module: &module{Dir: root + "/bare"}}).addNotices(files) == nil {
		t.Error("a module without a licence was accepted")
	}
	err := linkedPackage{Dir: root + "/m/used", Module: &module{Path: "m", Version: "v1", Dir: root + "/m"}}.addNotices(files)
	if got, want := slices.Sorted(maps.Keys(files)), []string{"m v1: NOTICE", "m v1: used/LICENSE.txt"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}
