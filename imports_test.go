package sdstpar_test

import (
	"io/fs"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/sdstpar/sdstpar/"

// list returns the lines of "go list" that are not empty.
func list(t *testing.T, arguments ...string) []string {
	t.Helper()
	touchSources(t)
	output, err := exec.CommandContext(t.Context(), "go", append([]string{"list"}, arguments...)...).Output()
	if err != nil || len(output) == 0 {
		t.Fatalf("go list %v: %v", arguments, err)
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' || r == '\r' })
}

// touchSources opens the module's folders. The test cache cannot see what a child
// process reads, and would else keep a result after the sources have changed.
func touchSources(t *testing.T) {
	t.Helper()
	err := filepath.WalkDir(".", func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The linter checks the direction of our own imports. This checks what a program
// that imports a package must link, however indirectly.
func TestHeavyLibrariesAreLinkedOnlyWhereNeeded(t *testing.T) {
	const nats, workbooks, lp = "github.com/nats-io", "github.com/xuri", module + "internal/highs"
	for packages, banned := range map[string][]string{
		"./engine/... ./lpworker ./separators ./instance ./flowshop/...": {nats, workbooks},
		"./engine/search ./cluster":                                      {workbooks, lp},
		"./report":                                                       {nats},
		"./cmd/sdstpar":                                                  {module + "bench", module + "internal/testkit"},
	} {
		for _, path := range list(t, append([]string{"-f", `{{join .Deps "\n"}}`}, strings.Fields(packages)...)...) {
			for _, prefix := range banned {
				if strings.HasPrefix(path, prefix) {
					t.Errorf("%s depends on %s", packages, path)
				}
			}
		}
	}
}
