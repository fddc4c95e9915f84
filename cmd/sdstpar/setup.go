package main

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/internal/highs"
)

type setupAction struct{}

func (setupAction) options() []option { return nil }

func (setupAction) run(ctx context.Context, c *console, operands []string) error {
	wheel := ""
	if len(operands) > 0 {
		wheel = operands[0]
	}
	path, err := highs.Install(ctx, wheel)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.out, "HiGHS is installed at %s\n", path)
	return err
}
