package main

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/sdstpar/sdstpar/report"
)

type checkAction struct {
	input inputFlags
	quiet bool
}

func (a *checkAction) options() []option { return append(a.input.options(), quietOption(&a.quiet)) }

func (a *checkAction) run(ctx context.Context, c *console, operands []string) error {
	path, result := operands[0], operands[1]
	if path == "-" && result == "-" {
		return usagef("only one of FILE and RESULT can be standard input")
	}
	c.quiet = a.quiet
	shop, err := a.input.read(ctx, c, path)
	if err != nil {
		return err
	}
	makespan, err := readResult(ctx, c, result, func(source io.Reader) (float64, error) { return report.Check(shop, source) })
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.out, "The schedule is valid: makespan %s\n", strconv.FormatFloat(makespan, 'f', -1, 64))
	return err
}
