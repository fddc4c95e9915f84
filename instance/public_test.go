package instance_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

func TestPublicSetsWithRulesAreRecognised(t *testing.T) {
	for pattern, want := range map[string]struct{ instance, layout, rule string }{
		"wtsds/*.instance":        {"", "cicirello", "60 jobs, 1 machine, setups by job, initial setups, due dates, weights"},
		"orlib_wt/*.txt":          {"125", "orlib-wt", "0 jobs, 1 machine, no setups between jobs, due dates, weights"},
		"vallada_tardiness/*.txt": {"", "vallada", "0 machines, no setups between jobs, due dates"},
		"tsptw/*/*":               {"", "tsptw", "deadlines"},
		"sop/*.sop":               {"", "sop", "precedences"},
		"formats/reldue/*":        {"", "ruiz", "50 jobs, 20 machines, no setups between jobs, due dates, weights"},
	} {
		paths := must(filepath.Glob(dataset.Path(t, filepath.FromSlash(pattern))))
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for i, path := range paths {
			if testing.Short() && i%20 != 0 {
				continue
			}
			in, notices, err := read(instance.Reader{Instance: want.instance}, string(must(os.ReadFile(path))))
			if err != nil || notices != "" || in.Layout() != want.layout || !strings.Contains(in.String(), want.rule) {
				t.Errorf("%s: %v, %v %s", path, in, err, notices)
			}
		}
	}
}
