package csvtext_test

import (
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/internal/csvtext"
)

// FuzzGuard holds that no guarded text starts a formula, and that nothing is lost.
func FuzzGuard(f *testing.F) {
	for _, text := range []string{"", "a", "=1+1", "'", "'a", "'=1", "''", "''=1", "-2", "\t@x"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		guarded := csvtext.Guard(text)
		if strings.IndexAny(guarded, "=+-@\t\r") == 0 || csvtext.Unguard(guarded) != text {
			t.Fatalf("%q is guarded as %q, which reads back as %q", text, guarded, csvtext.Unguard(guarded))
		}
	})
}
