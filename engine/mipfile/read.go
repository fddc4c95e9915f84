// Package mipfile reads and writes mixed-integer programs as MPS and LP files.
//
// The readers take linear models with continuous and integer columns. They
// refuse whatever else a file may hold, such as quadratic terms, special ordered
// sets, indicators and semi-continuous columns, rather than solve another model.
package mipfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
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
// negated, and further N rows are dropped.
func Read(r io.Reader, name string) (*engine.Problem, error) {
	text, err := readText(r)
	if err != nil {
		return nil, &ParseError{File: name, Cause: err}
	}
	parse := parseMPS
	if isLPText(name, text) {
		parse = parseLP
	}
	problem, line, err := parse(text)
	if err == nil && len(problem.Columns) == 0 {
		line, err = 0, errors.New("the model has no columns")
	}
	if err != nil {
		return nil, &ParseError{File: name, Line: line, Cause: err}
	}
	return problem, nil
}

func readText(r io.Reader) (string, error) {
	data, err := io.ReadAll(r)
	if err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		if r, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = io.ReadAll(r)
		}
		if err != nil {
			return "", fmt.Errorf("damaged gzip data: %w", err)
		}
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	if err == nil && strings.TrimSpace(text) == "" {
		err = errors.New("the file is empty")
	}
	return text, err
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
		return word[0] == '\\' || part == lpMinimize || part == lpMaximize
	}
	return false
}

// hugeValue is the size from which a number stands for infinity.
const hugeValue = 1e20

// parseLimit reads a bound or a right side, which may be infinite.
func parseLimit(word string) (float64, error) {
	value, err := strconv.ParseFloat(word, 64)
	if errors.Is(err, strconv.ErrSyntax) { // Fortran's exponent
		value, err = strconv.ParseFloat(strings.Replace(strings.ToLower(word), "d", "e", 1), 64)
	}
	if errors.Is(err, strconv.ErrSyntax) || math.IsNaN(value) || strings.ContainsAny(word, "xX_") {
		return 0, fmt.Errorf("%.40q is not a number", word)
	}
	if math.Abs(value) >= hugeValue {
		value = math.Copysign(math.Inf(1), value)
	}
	return value, nil
}

func parseCoefficient(word string) (float64, error) {
	value, err := parseLimit(word)
	if math.IsInf(value, 0) {
		return 0, fmt.Errorf("the coefficient %.40s is too large", word)
	}
	return value, err
}

func errUnsupported(what string) error { return fmt.Errorf("%s are not supported", what) }
