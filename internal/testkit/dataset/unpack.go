package dataset

import (
	"encoding/base64"
	"os"
	"path/filepath"
	"testing"
)

// Unpack decodes a binary file that is kept as base 64 text, and returns the path
// of a temporary copy.
func Unpack(tb testing.TB, path string) string {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	data, err := base64.StdEncoding.DecodeString(string(text))
	if err != nil {
		tb.Fatal(err)
	}
	unpacked := filepath.Join(tb.TempDir(), "unpacked")
	if err := os.WriteFile(unpacked, data, 0o600); err != nil {
		tb.Fatal(err)
	}
	return unpacked
}
