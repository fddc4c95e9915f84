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

// forbid fails if the packages' field of "go list" has a path with a banned prefix.
func forbid(t *testing.T, field string, rules map[string][]string) {
	t.Helper()
	for packages, banned := range rules {
		for _, path := range list(t, append([]string{"-f", `{{join .` + field + ` "\n"}}`}, strings.Fields(packages)...)...) {
			for _, prefix := range banned {
				if strings.HasPrefix(path, prefix) {
					t.Errorf("%s depends on %s", packages, path)
				}
			}
		}
	}
}

func TestImportsGoOneWay(t *testing.T) {
	shop := []string{module + "flowshop", module + "instance", module + "report"}
	const nats, workbooks, lp = "github.com/nats-io", "github.com/xuri", module + "internal/highs"
	forbid(t, "Deps", map[string][]string{
		"./nodepool":                           {module},
		"./engine/... ./lpworker ./separators": append(shop, nats, workbooks),
		"./lpworker":                           {module + "engine", module + "nodepool"},
		"./engine/search ./cluster":            append(shop, workbooks, lp),
		"./instance":                           {module + "flowshop", module + "engine", nats, workbooks},
		"./flowshop/...":                       {module + "report", nats, workbooks},
		"./report":                             {nats},
		"./cmd/sdstpar":                        {module + "bench", module + "internal/testkit"},
	})
}

func TestEmbeddersUseOnlyTheEnginesPublicAPI(t *testing.T) {
	forbid(t, "Imports", map[string][]string{
		"./examples/... ./separators": {module + "internal", module + "engine/internal"},
		"./flowshop/model":            {module + "internal/highs", module + "engine/internal", module + "lpworker"},
	})
}
