package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/instance/workbook"
)

// inputFlags are the flags of every command that reads a shop.
type inputFlags struct {
	reader instance.Reader
	// The notices, and the objective's levels, are those of the shop that was read.
	notices []string
	levels  []instance.Level
}

func (f *inputFlags) options() []option {
	formats := instance.Formats()
	return append(ruleOptions(&f.reader), []option{
		{"instance", "NAME", "", "Which one, by name or number, in a file that holds several.", setText(&f.reader.Instance)},
		{"format", "NAME", "", "The layout, for a file that is ambiguous: " + strings.Join(formats, ", ") + ".", setChoice(&f.reader.Format, formats...)},
		{"encoding", "NAME", "", "The code page of a file that is not Unicode, such as windows-1251 or gbk.", f.setEncoding},
		{"decimal", "point|comma", "", "The decimal mark, for a file in which 1,234 or 1.234 is ambiguous.", f.setDecimal},
		{"unit", "NAME", "", "The unit of the file's plain numbers, and of the result: " + strings.Join(instance.Units(), ", ") + ".",
			setChoice(&f.reader.Unit, instance.Units()...)},
		{"ignore", "NAME", "", "Leave out the column, row, table, sheet or JSON key of this name. May be repeated.", func(name string) error {
			f.reader.Ignore = append(f.reader.Ignore, name)
			return nil
		}},
		{"blanks-are-zero", "", "", "Take an empty cell, a dash, or a machine without changeovers as no time.", setSwitch(&f.reader.BlanksAreZero)},
	}...)
}

func (f *inputFlags) setEncoding(name string) (err error) {
	name = strings.ToLower(name)
	if alias, ok := map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874"}[name]; ok {
		name = alias
	}
	if f.reader.Encoding, err = htmlindex.Get(name); err != nil {
		return errors.New("want a name such as windows-1250, windows-1251, gbk, big5, shift_jis or euc-kr")
	}
	return nil
}

func (f *inputFlags) setDecimal(mark string) error {
	f.reader.Decimal = map[string]byte{"point": '.', ".": '.', "comma": ',', ",": ','}[strings.ToLower(mark)]
	if f.reader.Decimal == 0 {
		return errors.New("want point or comma")
	}
	return nil
}

// read reads the shop at path, and says what it found.
func (f *inputFlags) read(ctx context.Context, c *console, path string) (*instance.Instance, error) {
	name := sourceName(path)
	reader := f.reader
	reader.Workbook = workbook.Sheets
	reader.OnNotice = func(text string) {
		f.notices = append(f.notices, text)
		c.warnf("%s: %s", name, text)
	}
	shop, err := readFrom(ctx, c, path, func(source io.Reader) (*instance.Instance, error) { return reader.Read(source, name) })
	if err != nil {
		return nil, err
	}
	c.infof("Read %s (%s layout): %v", name, shop.Layout(), shop)
	if f.levels, err = shop.Levels(f.reader.Objective); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return shop, nil
}

func sourceName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// readFrom hands parse the file at path, or standard input for "-". A signal
// ends the wait.
func readFrom[T any](ctx context.Context, c *console, path string, parse func(io.Reader) (T, error)) (T, error) {
	return interruptible(ctx, "reading "+sourceName(path), func() (none T, _ error) {
		if path == "-" {
			return parse(c.in)
		}
		file, err := os.Open(path)
		if err != nil {
			return none, err
		}
		defer file.Close() //nolint:errcheck // it was only read
		return parse(file)
	})
}

// readResult is readFrom for a parser whose errors do not name the file.
func readResult[T any](ctx context.Context, c *console, path string, parse func(io.Reader) (T, error)) (T, error) {
	return readFrom(ctx, c, path, func(source io.Reader) (T, error) {
		value, err := parse(source)
		if err != nil {
			err = fmt.Errorf("%s: %w", sourceName(path), err)
		}
		return value, err
	})
}
