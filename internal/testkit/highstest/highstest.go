// Package highstest lets tests depend on HiGHS.
package highstest

import (
	"flag"
	"os"
	"testing"

	"go.uber.org/goleak"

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

// Main is the TestMain of a package whose examples need HiGHS. Examples cannot
// skip themselves, so without it they are left out. It also fails the package
// if a goroutine outlives the tests.
func Main(m *testing.M) {
	flag.Parse()
	if _, err := highs.Load(); err != nil && os.Getenv("CI") == "" {
		_ = flag.Set("test.skip", "^Example") // the testing package defines this flag
	}
	goleak.VerifyTestMain(m)
}
