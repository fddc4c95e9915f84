package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sdstpar/sdstpar/internal/highs"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"sdstpar": main})
}

// TestScripts runs the real program on each script in testdata. A script has the
// example shops in $SHOPS, the condition [highs], and the command "exits".
func TestScripts(t *testing.T) {
	shops, err := filepath.Abs("../../examples/shops")
	if err != nil {
		t.Fatal(err)
	}
	library, missing := highs.Load()
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHOPS", shops)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			if missing == nil {
				env.Setenv(highs.Variable, library.Path())
			}
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "highs" {
				return false, os.ErrInvalid
			}
			if os.Getenv("CI") != "" {
				return true, missing
			}
			return missing == nil, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits runs "exits STATUS COMMAND ARGUMENTS", and fails on any other status.
func exits(script *testscript.TestScript, _ bool, args []string) {
	if err := script.Exec(args[1], args[2:]...); err == nil || err.Error() != "exit status "+args[0] {
		script.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

func TestManualHasEveryCommandAndFlag(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	var manual bytes.Buffer
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		manual.Write(text)
	}
	for _, cmd := range commands()[1:] {
		if !strings.Contains(manual.String(), "sdstpar "+cmd.name) {
			t.Errorf("the docs lack the command %s", cmd.name)
		}
	}
	for _, cmd := range commands() {
		for _, o := range cmd.action.options() {
			if !strings.Contains(manual.String(), "`-"+o.name+" ") && !strings.Contains(manual.String(), "`-"+o.name+"`") {
				t.Errorf("the docs lack the flag -%s of %s", o.name, cmd.name)
			}
		}
	}
}
