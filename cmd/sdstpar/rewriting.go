package main

import (
	"context"

	"github.com/sdstpar/sdstpar/instance"
)

// rewriting holds the flags of a command that reads a shop and writes it as a T.
type rewriting[T any] struct {
	input   inputFlags
	outputs outputs[T]
	quiet   bool
}

// read reads the shop, once it is sure that there are files to write it to.
func (r *rewriting[T]) read(ctx context.Context, c *console, path string) (*instance.Instance, error) {
	if r.outputs.paths == nil {
		return nil, usagef("missing -o FILE")
	}
	c.quiet = r.quiet
	if err := r.outputs.check(path); err != nil {
		return nil, err
	}
	return r.input.read(ctx, c, path)
}
