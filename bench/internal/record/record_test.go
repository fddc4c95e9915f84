package record

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const stored = "testdata/version1.jsonl"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func written(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.jsonl")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestVersion1(t *testing.T) {
	r := must(Read(stored))
	result, _ := r.Find("paper_5x3_1", "highs")
	if r.Settings.Threads != 2 || len(r.Results) != 2 || !result.Proven() || result.Bound != 560 || len(result.Sequence) != 5 {
		t.Errorf("%+v", r)
	}
}

func TestResumesAfterATornLine(t *testing.T) {
	whole, text := must(Read(stored)), string(must(os.ReadFile(stored)))
	for length := strings.Index(text, "\n") + 1; length <= len(text); length++ {
		if length%40 != 0 && text[length-1] != '\n' && text[length] != '\n' {
			continue
		}
		path := written(t, text[:length])
		journal := must(Open(path, whole.Settings))
		if want := strings.Count(text[:length], "\n") - 1; len(journal.Results) != want {
			t.Fatalf("cut at %d: %d results, want %d", length, len(journal.Results), want)
		}
		for _, result := range whole.Results[len(journal.Results):] {
			if err := journal.Add(result); err != nil {
				t.Fatal(err)
			}
		}
		if err := journal.Close(); err != nil || !reflect.DeepEqual(must(Read(path)), whole) {
			t.Errorf("cut at %d: %v, and the record is %s", length, err, must(os.ReadFile(path)))
		}
	}
}

func TestRefusesOtherSettings(t *testing.T) {
	path := written(t, string(must(os.ReadFile(stored))))
	for field, change := range map[string]func(*Settings){
		"time_limit": func(s *Settings) { s.TimeLimit++ },
		"threads":    func(s *Settings) { s.Threads++ },
		"seed":       func(s *Settings) { s.Seed++ },
		"flags":      func(s *Settings) { s.Flags = []string{"-gap=1%"} },
		"processor":  func(s *Settings) { s.Processor = "another" },
		"solvers":    func(s *Settings) { s.Solvers[0].Version = "newer" },
	} {
		settings := must(Read(stored)).Settings
		change(&settings)
		if _, err := Open(path, settings); err == nil || !strings.Contains(err.Error(), field+" was") {
			t.Errorf("%s: %v", field, err)
		}
	}
}

func TestLeavesADamagedFileAlone(t *testing.T) {
	lines := strings.SplitAfter(string(must(os.ReadFile(stored))), "\n")
	for text, want := range map[string]string{
		"someone's notes": ":1: this is no record",
		strings.Replace(lines[0], `"version":1`, `"version":2`, 1): ":1: this is no record",
		lines[0] + lines[1][:30] + "\n" + lines[2]:                 ":2: ",
		lines[0] + "{}\n":              ":2: a result needs",
		lines[0] + lines[1] + lines[1]: ":3: a second result",
	} {
		path := written(t, text)
		_, err := Open(path, must(Read(stored)).Settings)
		if err == nil || !strings.Contains(err.Error(), want) || string(must(os.ReadFile(path))) != text {
			t.Errorf("%q: %v, want %q and no change", text, err, want)
		}
	}
}
