package instance

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"golang.org/x/text/encoding"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// MaxTime is the longest single time of a file or a [Class], in its own unit.
const MaxTime = draft.MaxTime

// Reader reads shops in any known layout, which it recognises by content. Its
// fields settle what a file may leave open; messages call them by the command's
// flags, such as -format for Format. The zero value is ready for use.
type Reader struct {
	// Format is one of [Formats], or "" to detect it.
	Format string
	// Instance chooses, by name or by number from 1, in a file that holds several.
	Instance string
	// Encoding is that of text without a byte-order mark; nil detects it.
	Encoding encoding.Encoding
	// Decimal is '.' or ',', the decimal mark in a number such as 1,234; 0
	// leaves it to the file's other numbers.
	Decimal byte
	// Unit is one of [Units]: that of the file's plain numbers, and of the result.
	// If it is "", the file's headings and durations decide.
	Unit string
	// Ignore names columns, rows, tables, sheets and JSON keys to leave out.
	Ignore []string
	// BlanksAreZero takes an empty cell, a dash, or a machine without a table of
	// changeovers as no time, and not as a fault.
	BlanksAreZero bool
	// Flow, unless it is "", replaces the file's.
	Flow Flow
	// SetupNeedsJob sets [Rules.SetupNeedsJob] for all machines.
	SetupNeedsJob bool
	// HardDueDates makes each due date a deadline too.
	HardDueDates bool
	// Objective is what the shop will be solved for. It matters only if times must
	// be rounded: see [Instance.RoundedFor].
	Objective Objective
	// Workbook reads xlsx files, which are refused without it. Set it to Sheets
	// of the package workbook.
	Workbook func(data []byte) ([]Sheet, error)
	// OnNotice, if set, hears of data that was ignored, rounded or assumed.
	OnNotice func(text string)
}

// Sheet is the text of one sheet's cells, row by row from A1.
type Sheet struct {
	Name string
	Rows [][]string
}

// ParseError is a fault in a file.
type ParseError struct {
	File string
	// Line counts from 1. It is 0 if the fault is the whole file's, or if Cause
	// names a workbook's cell.
	Line  int
	Cause error
}

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Cause }

// Error returns the file, the line and the cause.
func (e *ParseError) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s: line %d: %v", e.File, e.Line, e.Cause)
}

// ReadFile reads a shop with the zero [Reader].
func ReadFile(path string) (*Instance, error) { return Reader{}.ReadFile(path) }

// Read reads a shop with the zero [Reader].
func Read(r io.Reader) (*Instance, error) { return Reader{}.Read(r, "input") }

// ReadFile reads the shop in a file.
func (r Reader) ReadFile(path string) (*Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	return r.Read(file, path)
}

// Read reads a shop, which is then valid. A fault in the data comes back as a
// [*ParseError] that calls the source by the given name.
func (r Reader) Read(source io.Reader, name string) (*Instance, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	options := &draft.Options{
		Format: r.Format, Instance: r.Instance, Decimal: r.Decimal, Unit: r.Unit, Ignore: r.Ignore,
		BlanksAreZero: r.BlanksAreZero, CheckSize: checkSize, OnNotice: r.OnNotice,
		HardDueDates: r.HardDueDates, NeedsWeights: r.Objective.needsWeights(),
	}
	shop, err := r.parse(source, options)
	if err == nil && options.Instance != "" && options.Instance != "1" {
		err = fmt.Errorf("there is no instance %s: the file holds just one", draft.Quote(options.Instance))
	}
	var in *Instance
	if err == nil {
		in, err = r.adopt(shop, options)
	}
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, err
	}
	if err != nil {
		fault := &ParseError{File: name, Cause: err}
		if located, ok := errors.AsType[*draft.Error](err); ok {
			fault.Line = located.Line
		}
		return nil, fault
	}
	return in, nil
}

func (r Reader) check() error {
	switch {
	case r.Format != "" && !slices.Contains(Formats(), r.Format):
		return fmt.Errorf("the format %q is none of %v", r.Format, Formats())
	case r.Unit != "" && !slices.Contains(Units(), r.Unit):
		return fmt.Errorf("the unit %q is none of %v", r.Unit, Units())
	case r.Decimal != 0 && r.Decimal != '.' && r.Decimal != ',':
		return fmt.Errorf("the decimal mark %q is neither point nor comma", r.Decimal)
	}
	return cmp.Or(r.Flow.check(), r.Objective.Validate())
}
