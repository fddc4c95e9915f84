// Package highstest lets tests depend on HiGHS.
package highstest

import (
	"os"
	"testing"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// Require returns the library. Without it the test is skipped, except in CI,
// where a skip would hide the loss.
func Require(tb testing.TB) *highs.Library {
	tb.Helper()
	library, err := highs.Load()
	if err != nil && os.Getenv("CI") != "" {
		tb.Fatal(err)
	} else if err != nil {
		tb.Skip(err)
	}
	return library
}
