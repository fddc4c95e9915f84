// Package mipfile reads and writes mixed-integer programs as MPS and LP files.
//
// The readers take linear models with continuous and integer columns. They
// refuse whatever else a file may hold, such as quadratic terms, special ordered
// sets, indicators and semi-continuous columns, rather than solve another model.
package mipfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
)

// ParseError says where and why a file is not a model that can be read.
type ParseError struct {
	File string
	// Line counts from 1; it is 0 for a fault of the file as a whole.
	Line  int
	Cause error
}

// Error returns "file:line: cause".
func (e *ParseError) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Cause)
}

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Cause }

// ReadFile reads the file at path; see [Read].
func ReadFile(path string) (*engine.Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	problem, err := Read(file, path)
	return problem, errors.Join(err, file.Close())
}

// Read reads a model in free or fixed MPS or in CPLEX's LP format, gzipped or
// not. The name appears in errors, which are of type [*ParseError]. Its extension
// picks the format; without ".mps" or ".lp", the first word of the text does.
//
// Where MPS readers differ, this one goes with most: an integer column without
// any bound is binary, a negative upper bound on a column without a lower one
// leaves it unbounded below, a right side on the objective is its offset
// negated, and further N rows are dropped. A file whose first comments name its
// writer is read as that program means it. A [Reader] tells of such decisions.
func Read(r io.Reader, name string) (*engine.Problem, error) { return Reader{}.Read(r, name) }

// Reader reads models, and tells of what its user should check.
type Reader struct {
	// OnNotice, if set, is told where a file can be read in two ways and which
	// was taken, as "line 3: ...". It is called only for a file that is accepted,
	// and once for all places of a kind.
	OnNotice func(text string)
}

// Read reads a model as the function [Read] does.
func (r Reader) Read(source io.Reader, name string) (*engine.Problem, error) {
	text, err := readText(source)
	if err != nil {
		return nil, &ParseError{File: name, Cause: err}
	}
	parse := parseMPS
	if isLPText(name, text) {
		parse = parseLP
	}
	model, failure := parse(text)
	if failure == nil && len(model.problem.Columns) == 0 {
		failure = &ParseError{Cause: errors.New("the model has no columns")}
	}
	if failure != nil {
		failure.File = name
		return nil, failure
	}
	if r.OnNotice != nil {
		for _, text := range model.notices.texts() {
			r.OnNotice(text)
		}
	}
	return model.problem, nil
}

// parsed is what a parser makes of a file.
type parsed struct {
	problem *engine.Problem
	notices notices
}

func isLPText(name, text string) bool {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) {
	case ".lp":
		return true
	case ".mps":
		return false
	}
	for word := range strings.FieldsSeq(text) {
		part := lpKeywords[strings.ToLower(word)]
		return word[0] == '\\' || strings.HasPrefix(word, "/*") || part == lpMinimize || part == lpMaximize
	}
	return false
}

func errUnsupported(what string) error { return fmt.Errorf("%s are not supported", what) }
