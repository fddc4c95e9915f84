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

// check finds out, before any work is done, whether the files can be written
// without harm to the input or to the checkpoint, if there is one.
func (o *outputs[T]) check(input, checkpoint string) error {
	if k := slices.IndexFunc(o.paths, func(path string) bool { return checkpoint != "" && samePlace(path, checkpoint) }); k >= 0 {
		return usagef("-o %s would overwrite the checkpoint", o.paths[k])
	}
	for _, path := range o.paths {
		if sameFile(path, input) {
			return fmt.Errorf("cannot write %s: it is the input", path)
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, _ := os.Stat(a) // SameFile is false for a missing file
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}

// samePlace is sameFile for files that may not exist yet.
func samePlace(a, b string) bool {
	// A link may lead to where the other file is about to be.
	if target, err := atomicfile.Target(a); err == nil {
		a = target
	}
	if target, err := atomicfile.Target(b); err == nil {
		b = target
	}
	return sameFile(a, b) || (filepath.Base(a) == filepath.Base(b) && sameFile(filepath.Dir(a), filepath.Dir(b)))
}

// write tries every file, whichever fail.
func (o *outputs[T]) write(value T) error {
	var failures []error
	for _, path := range o.paths {
		failures = append(failures, atomicfile.Write(path, func(w io.Writer) error { return o.formats[extension(path)](value, w) }))
	}
	return errors.Join(failures...)
}
