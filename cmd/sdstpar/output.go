package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/internal/atomicfile"
)

// outputs are the files named by -o, which hold a T in the format that their
// extension picks.
type outputs[T any] struct {
	formats map[string]func(T, io.Writer) error
	paths   []string
}

// option returns the flag -o for the given writers, keyed by extension.
func (o *outputs[T]) option(help string, formats map[string]func(T, io.Writer) error) option {
	o.formats = formats
	extensions := strings.Join(slices.Sorted(maps.Keys(formats)), ", ")
	return option{"o", "FILE", "", help + ", by extension: " + extensions + ". May be repeated.", func(path string) error {
		if formats[extension(path)] == nil {
			return fmt.Errorf("the name must end in one of %s", extensions)
		}
		o.paths = append(o.paths, path)
		return nil
	}}
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// check finds out, before any work is done, whether the files can be written.
func (o *outputs[T]) check(input string) error {
	source, _ := os.Stat(input) // reading reports a missing input
	for _, path := range o.paths {
		if target, err := os.Stat(path); err == nil && os.SameFile(source, target) {
			return fmt.Errorf("cannot write %s: it is the input", path)
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

// spare refuses to write to the checkpoint, which may not exist yet.
func (o *outputs[T]) spare(checkpoint string) error {
	for _, path := range o.paths {
		if checkpoint != "" && samePlace(path, checkpoint) {
			return usagef("-o %s would overwrite the checkpoint", path)
		}
	}
	return nil
}

func samePlace(a, b string) bool {
	same := func(a, b string) bool {
		first, _ := os.Stat(a) // SameFile is false for a missing file
		second, _ := os.Stat(b)
		return os.SameFile(first, second)
	}
	// A link may lead to where the other file is about to be.
	if target, err := atomicfile.Target(a); err == nil {
		a = target
	}
	if target, err := atomicfile.Target(b); err == nil {
		b = target
	}
	return same(a, b) || (filepath.Base(a) == filepath.Base(b) && same(filepath.Dir(a), filepath.Dir(b)))
}

// write tries every file, whichever fail.
func (o *outputs[T]) write(value T) error {
	var failures []error
	for _, path := range o.paths {
		failures = append(failures, atomicfile.Write(path, func(w io.Writer) error { return o.formats[extension(path)](value, w) }))
	}
	return errors.Join(failures...)
}
