package main

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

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
	values, err := readResult(ctx, c, result, func(source io.Reader) ([]report.Value, error) {
		return report.Verify(shop, a.input.reader.Objective, source)
	})
	if err != nil {
		return err
	}
	var words []string
	for _, v := range values {
		words = append(words, v.Name+" "+strconv.FormatFloat(v.Value, 'f', -1, 64))
	}
	_, err = fmt.Fprintf(c.out, "The schedule is valid: %s\n", strings.Join(words, ", "))
	return err
}
