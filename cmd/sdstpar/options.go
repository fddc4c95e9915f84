package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// option is one flag. The same row drives parsing, defaults and help.
type option struct {
	name string
	// argument names the value in the help; it is empty for a switch.
	argument string
	// initial, if not empty, is the default, and goes through set like any value.
	initial string
	help    string
	set     func(value string) error
}

// parse sets the command's options and returns its operands, which may stand
// anywhere among them.
func (cmd command) parse(args []string) ([]string, error) {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for _, o := range cmd.action.options() {
		if o.argument == "" {
			flags.BoolFunc(o.name, o.help, o.set)
		} else {
			flags.Func(o.name, o.help, o.set)
		}
		if o.initial != "" {
			if err := o.set(o.initial); err != nil {
				return nil, fmt.Errorf("the default of -%s: %w", o.name, err)
			}
		}
	}
	var operands, literal []string
	if at := slices.Index(args, "--"); at >= 0 {
		args, literal = args[:at], args[at+1:]
	}
	for len(args) > 0 {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, usageError{err}
		}
		if args = flags.Args(); len(args) > 0 {
			operands, args = append(operands, args[0]), args[1:]
		}
	}
	switch operands = append(operands, literal...); {
	case len(operands) < cmd.least:
		return nil, usagef("missing %s", strings.Fields(cmd.operands)[len(operands)])
	case len(operands) > cmd.most:
		return nil, usagef("too many arguments: %s", strings.Join(operands, " "))
	}
	return operands, nil
}

func setText(to *string) func(string) error {
	return func(value string) error {
		if value == "" {
			return errors.New("it is empty")
		}
		*to = value
		return nil
	}
}

func setSwitch(to *bool) func(string) error {
	return func(value string) (err error) {
		if *to, err = strconv.ParseBool(value); err != nil {
			return errors.New("want true or false")
		}
		return nil
	}
}

func setChoice[T ~string](to *T, choices ...T) func(string) error {
	return func(value string) error {
		names := make([]string, len(choices))
		for i, choice := range choices {
			if names[i] = string(choice); strings.EqualFold(names[i], value) {
				*to = choice
				return nil
			}
		}
		return fmt.Errorf("want one of %s", strings.Join(names, ", "))
	}
}

func setInt[T int | int64](to *T, low, high T) func(string) error {
	return func(value string) error {
		number, err := strconv.ParseInt(value, 10, 64)
		switch {
		case err == nil && number >= int64(low) && number <= int64(high):
			*to = T(number)
			return nil
		case int64(high) == math.MaxInt64:
			return fmt.Errorf("want a whole number, %d or more", low)
		}
		return fmt.Errorf("want a whole number from %d to %d", low, high)
	}
}

func setSeed(to *uint64) func(string) error {
	return func(value string) (err error) {
		if *to, err = strconv.ParseUint(value, 10, 64); err != nil {
			return errors.New("want a whole number, 0 or more")
		}
		return nil
	}
}

// setDuration takes seconds, or a time with units such as 1h30m.
func setDuration(to *time.Duration) func(string) error {
	return func(value string) error {
		duration, err := time.ParseDuration(value)
		if seconds, notNumber := strconv.ParseFloat(value, 64); notNumber == nil && seconds >= 0 {
			const century = 100 * 365 * 24 * 3600
			duration, err = time.Duration(math.Ceil(min(seconds, century)*1e9)), nil
		}
		if err != nil || duration < 0 {
			return errors.New("want seconds such as 90 or 0.5, or a time such as 10m or 2h")
		}
		*to = duration
		return nil
	}
}

// setInterval takes a duration above 0, which the library would take for its default.
func setInterval(to *time.Duration) func(string) error {
	return func(value string) error {
		if err := setDuration(to)(value); err != nil || *to > 0 {
			return err
		}
		return errors.New("want a time above 0")
	}
}

// setShare takes a fraction or a percentage.
func setShare(to *float64) func(string) error {
	return func(value string) error {
		digits, isPercent := strings.CutSuffix(value, "%")
		share, err := strconv.ParseFloat(digits, 64)
		if isPercent {
			share /= 100
		}
		if err != nil || !(share >= 0 && share <= 1) {
			return errors.New("want a fraction such as 0.01, or a percentage such as 1%")
		}
		*to = share
		return nil
	}
}

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?$`)

// setSize takes bytes, in powers of 1024.
func setSize(to *int64) func(string) error {
	return func(value string) error {
		var bytes float64
		if parts := sizePattern.FindStringSubmatch(strings.ToUpper(value)); parts != nil {
			bytes, _ = strconv.ParseFloat(parts[1], 64) // the pattern admits numbers only
			bytes = math.Ldexp(bytes, 10*strings.Index(" KMGT", parts[2]))
		}
		if bytes < 1<<20 || bytes > 1<<60 {
			return errors.New("want a size of at least 1M, such as 512M or 8G")
		}
		*to = int64(bytes)
		return nil
	}
}
