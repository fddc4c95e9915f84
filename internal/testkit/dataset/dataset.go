// Package dataset finds the public benchmark files, which are not part of the
// repository, for the tests and benchmarks that can use them.
package dataset

import (
	"os"
	"path/filepath"
	"testing"
)

// Variable names the environment variable that holds the data's folder.
const Variable = "SDSTPAR_DATA"

// Path returns the path of a file or folder below the data's folder, and skips
// the test if [Variable] is not set.
func Path(tb testing.TB, elements ...string) string {
	tb.Helper()
	root := os.Getenv(Variable)
	if root == "" {
		tb.Skipf("set %s to the folder of the public benchmark data", Variable)
	}
	return filepath.Join(append([]string{root}, elements...)...)
}
