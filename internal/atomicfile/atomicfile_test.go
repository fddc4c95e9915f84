package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan.csv")
	if err := errors.Join(Check(path), Write(path, writing("old", nil)), Check(path)); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("disk full")
	if err := Write(path, writing(strings.Repeat("new", 1<<16), failure)); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(folder)
	if string(content) != "old" || len(entries) != 1 {
		t.Errorf("%d bytes in the file, and %d files", len(content), len(entries))
	}
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "file"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink(path, link)); err != nil {
		t.Skip(err)
	}
	before, _ := os.Stat(path)
	if err := Write(link, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(path)
	if after, _ := os.Stat(path); string(content) != "new" || after.Mode() != before.Mode() {
		t.Errorf("content %q, mode %v", content, after.Mode())
	}
}

// link makes symbolic links in a folder, from pairs of a name and a target.
func link(t *testing.T, folder string, pairs ...string) {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if err := os.Symlink(filepath.FromSlash(pair[1]), filepath.Join(folder, pair[0])); err != nil {
			t.Skip(err) // Windows asks for a privilege
		}
	}
}

func TestWriteGoesThroughDanglingLinks(t *testing.T) {
	for name, c := range map[string]struct {
		links      []string
		path, want string
	}{
		"relative":                    {[]string{"a/link", "b/file"}, "a/link", "a/b/file"},
		"absolute":                    {[]string{"link", "ROOT/a/file"}, "link", "a/file"},
		"chain":                       {[]string{"link", "a/b/next", "a/b/next", "../last", "a/last", "file"}, "link", "a/file"},
		"up from a linked folder":     {[]string{"short", "a/b", "a/b/link", "../file"}, "short/link", "a/file"},
		"up through a linked folder":  {[]string{"short", "a/b", "link", "short/../file"}, "link", "a/file"},
		"no link but a linked folder": {[]string{"short", "a/b"}, "short/file", "a/b/file"},
	} {
		t.Run(name, func(t *testing.T) {
			if runtime.GOOS == "windows" && strings.HasPrefix(name, "up through") {
				t.Skip("Windows cleans a path before it follows links")
			}
			root := t.TempDir()
			t.Chdir(root)
			if err := os.MkdirAll("a/b", 0o700); err != nil {
				t.Fatal(err)
			}
			c.links[1] = strings.Replace(c.links[1], "ROOT", root, 1)
			link(t, root, c.links...)
			if err := Check(c.path); err != nil {
				t.Fatal(err)
			}
			if _, err := os.Stat(c.want); err == nil {
				t.Error("the check made the file")
			}
			for _, text := range []string{"first", "second"} {
				err := Write(c.path, writing(text, nil))
				if content, _ := os.ReadFile(c.want); err != nil || string(content) != text {
					t.Errorf("%s holds %q, with the error %v", c.want, content, err)
				}
			}
			if _, err := os.Readlink(c.links[0]); err != nil {
				t.Errorf("the link is gone: %v", err)
			}
		})
	}
}

func TestLinksThatLeadNowhereAreRefusedAndKept(t *testing.T) {
	folder := t.TempDir()
	link(t, folder, "self", "self", "ping", "pong", "pong", "ping", "astray", "missing/file", "slash", "missing/")
	for _, name := range []string{"self", "ping", "astray", "slash"} {
		path := filepath.Join(folder, name)
		_, fromTarget := Target(path)
		if Check(path) == nil || Write(path, writing("new", nil)) == nil || fromTarget == nil {
			t.Errorf("%s was not refused", name)
		}
		if _, err := os.Readlink(path); err != nil {
			t.Errorf("the link is gone: %v", err)
		}
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 5 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestRetryOutlastsAScannerButNothingElse(t *testing.T) {
	held, full := errors.New("held"), errors.New("full")
	for _, c := range []struct {
		heldFor     time.Duration
		then, want  error
		least, most time.Duration
	}{
		{0, nil, nil, 0, 0},
		{0, full, full, 0, 0},
		{time.Second, nil, nil, time.Second, time.Second + longestPause},
		{time.Second, full, full, time.Second, time.Second + longestPause},
		{time.Hour, nil, held, patience, patience + longestPause},
	} {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			err := retry(func(err error) bool { return errors.Is(err, held) }, func() error {
				if time.Since(began) < c.heldFor {
					return &os.LinkError{Err: held}
				}
				return c.then
			})
			if took := time.Since(began); !errors.Is(err, c.want) || took < c.least || took > c.most {
				t.Errorf("%+v: got %v after %v", c, err, took)
			}
		})
	}
}

func TestCheckRefuses(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing", "file")} {
		if err := Check(path); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: %v", path, err)
		}
	}
}
