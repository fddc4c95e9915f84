// Run measures sdstpar and its peers on sets of instances, checks every result, and
// keeps the tables of docs/benchmarks.md. Start it anywhere in the project:
//
//	go run ./bench/run solve -record quick.jsonl quick
//	go run ./bench/run summary quick.jsonl
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

const usage = `usage: go run ./bench/run COMMAND

  solve -record FILE [flags] SET...   solve, check and record; the same command resumes
  public -record FILE [flags] PUBLIC  the same for a public set with other objectives or rules
  summary RECORD                      print a record's tables
  compare BEFORE AFTER                print how sdstpar changed between two records
  plot RECORD SVG                     draw a record beside the published values
  merge RECORD...                     take better sequences and bounds into bench/results/best.txt
  compact RECORD OUT                  copy a record without its sequences
  docs                                rewrite the figures of docs/benchmarks.md from bench/results
  install [PYTHON]                    install the peers in the user's cache

A SET is all, quick, peers, a name (SDST50_ta011, ta001, paper_10x6_1), a pattern over
Ruiz's names ('*_ta0?2') or a file. PUBLIC is wtsds, orlib_wt, completion, vallada,
blocking, no-wait, tsptw or sop. For the flags: go run ./bench/run solve -h, or public -h`

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(ctx context.Context, words []string, out, log io.Writer) error {
	if len(words) == 0 {
		return errors.New(usage)
	}
	p, err := openProject(out, log)
	if err != nil {
		return err
	}
	switch command, operands, count := words[0], words[1:], len(words)-1; {
	case command == "solve":
		return p.solve(ctx, operands)
	case command == "public":
		return p.solvePublic(ctx, operands)
	case command == "summary" && count == 1:
		return p.summarise(operands[0])
	case command == "compare" && count == 2:
		return p.compare(operands[0], operands[1])
	case command == "plot" && count == 2:
		return p.plot(operands[0], operands[1])
	case command == "docs" && count == 0:
		return p.writeDocs()
	case command == "merge" && count >= 1:
		return p.merge(operands)
	case command == "compact" && count == 2:
		return p.compact(operands[0], operands[1])
	case command == "install" && count <= 1:
		return p.install(ctx, append(operands, "python3")[0])
	}
	return errors.New(usage)
}
