package sdstpar_test

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/promise"
)

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// libraries returns the packages that are meant for other programs.
func libraries(t *testing.T) []string {
	t.Helper()
	paths := list(t, "-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "./...")
	return slices.DeleteFunc(paths, func(path string) bool {
		return isInternal(path) || !strings.HasPrefix(path, module) || strings.HasPrefix(path, module+"bench")
	})
}

func TestPromisedGoAPI(t *testing.T) {
	paths, compiled := libraries(t), map[string]string{}
	for _, line := range list(t, append([]string{"-export", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...) {
		path, file, _ := strings.Cut(line, " ")
		compiled[path] = file
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	var lines []string
	for _, path := range paths {
		pkg, err := loader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		qualify := func(other *types.Package) string {
			if isInternal(other.Path()) {
				t.Errorf("the API of %s mentions %s, which its users cannot import", path, other.Path())
			}
			return strings.TrimPrefix(types.RelativeTo(pkg)(other), module)
		}
		for _, line := range promise.Go(pkg, qualify) {
			lines = append(lines, strings.TrimPrefix(path, module)+"."+line)
		}
	}
	promise.Check(t, "api/go.txt", lines)
}
