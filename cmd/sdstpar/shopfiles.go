package main

import (
	"context"
	"io"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// shopFiles holds the flags of a command that reads a shop and writes files of a T.
type shopFiles[T any] struct {
	input   inputFlags
	outputs outputs[T]
}

// read reads the shop, once it is sure that the outputs can be written.
func (f *shopFiles[T]) read(ctx context.Context, c *console, path, checkpoint string) (*instance.Instance, error) {
	if err := f.outputs.check(path, checkpoint); err != nil {
		return nil, err
	}
	return f.input.read(ctx, c, path)
}

// rewriting is a command whose only result is those files.
type rewriting[T any] struct {
	shopFiles[T]
	quiet bool
}

// optionsWith returns the flags: -o for the given writers, the command's own, and the common ones.
func (r *rewriting[T]) optionsWith(help string, formats map[string]func(T, io.Writer) error, own ...option) []option {
	return slices.Concat([]option{r.outputs.option(help, formats)}, own, []option{quietOption(&r.quiet)}, r.input.options())
}

func (r *rewriting[T]) read(ctx context.Context, c *console, path string) (*instance.Instance, error) {
	if r.outputs.paths == nil {
		return nil, usagef("missing -o FILE")
	}
	c.quiet = r.quiet
	return r.shopFiles.read(ctx, c, path, "")
}
