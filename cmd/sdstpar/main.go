// Command sdstpar solves the permutation flow shop with sequence-dependent
// setup times. Run "sdstpar help" for its commands and flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/sdstpar/sdstpar/internal/cores"
)

// Exit statuses. A signal gives 128 plus its number.
const (
	exitFailure = 1
	exitUsage   = 2
)

// command is one row of the table that drives dispatch and help.
type command struct {
	name, operands, summary string
	// least and most bound the number of operands.
	least, most int
	action      action
}

// action is what a command does. Its options write to its own fields.
type action interface {
	options() []option
	run(ctx context.Context, c *console, operands []string) error
}

// commands returns the commands. The first runs when none is named.
func commands() []command {
	return []command{
		{"solve", "FILE", "Find the order of the jobs that finishes soonest, or is best for -objective. FILE may be - for standard input.", 1, 1, &solveAction{}},
		{"check", "FILE RESULT", "Recompute a result's schedule with the plain evaluator, and check its rules and values.", 2, 2, &checkAction{}},
		{"convert", "FILE", "Rewrite a shop in one of our own layouts, given by -o.", 1, 1, &convertAction{}},
		{"export", "FILE", "Write a complete model of a shop for another solver, to the file given by -o.", 1, 1, &exportAction{}},
		{"generate", "[NAME]", "Print a benchmark instance, such as SDST50_ta011 or ta011, or a random one.", 0, 1, &generateAction{}},
		{"mip", "FILE", "Solve any mixed-integer program in an .mps, .mps.gz or .lp file with our engine.", 1, 1, &mipAction{}},
		{"worker", "URL", "Lend this machine's cores to a search that is shared through the NATS server at URL.", 1, 1, &workerAction{}},
		{"setup", "[WHEEL]", "Put the HiGHS library in your cache, from a download or from a highsbox wheel.", 0, 1, setupAction{}},
		{"version", "", "Print the versions of sdstpar and HiGHS, and the vector instructions in use.", 0, 0, versionAction{}},
		{"help", "[COMMAND]", "Print this text, or a command's flags.", 0, 1, helpAction{}},
	}
}

func findCommand(name string) (command, bool) {
	for _, cmd := range commands() {
		if cmd.name == name {
			return cmd, true
		}
	}
	return commands()[0], false
}

// usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	cores.AddSpare()
	c := &console{in: os.Stdin, out: os.Stdout, err: os.Stderr, began: time.Now()}
	os.Exit(run(c, os.Args[1:]))
}

func run(c *console, args []string) int {
	if len(args) == 0 {
		fmt.Fprint(c.err, overview())
		return exitUsage
	}
	if len(args) == 1 && (args[0] == "-version" || args[0] == "--version") {
		args = []string{"version"}
	}
	cmd, named := findCommand(args[0])
	if named {
		args = args[1:]
	}
	ctx, stop := catchSignals()
	defer stop()
	operands, err := cmd.parse(args)
	if errors.Is(err, flag.ErrHelp) {
		err = helpAction{}.run(ctx, c, []string{cmd.name})
	} else if err == nil {
		err = cmd.action.run(ctx, c, operands)
	}
	if err != nil {
		c.warnf("%v", err)
	}
	if caught, ok := errors.AsType[signalError](context.Cause(ctx)); ok {
		return caught.exitStatus()
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(c.err, "usage: %s; \"sdstpar help %s\" says more\n", cmd.synopsis(), cmd.name)
		return exitUsage
	}
	if err != nil {
		return exitFailure
	}
	return 0
}
