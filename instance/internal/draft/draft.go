// Package draft holds what all parsers share: the shop as a file gives it, the
// user's options, numbers and errors.
package draft

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Options are the user's answers to what a file may leave open, and the
// parsers' way back to the user.
type Options struct {
	Format, Instance, Unit string
	Decimal                byte
	Ignore                 []string
	BlanksAreZero          bool
	// HardDueDates and NeedsWeights say that the solve depends on such columns.
	HardDueDates, NeedsWeights bool
	CheckSize                  func(jobs, machines int) error
	OnNotice                   func(text string)
}

// Noticef tells the user something that does not stop the reading.
func (o *Options) Noticef(format string, args ...any) {
	if o.OnNotice != nil {
		o.OnNotice(fmt.Sprintf(format, args...))
	}
}

// Ignores reports whether the user asked to ignore what has this name.
func (o *Options) Ignores(name string) bool {
	return slices.ContainsFunc(o.Ignore, func(ignored string) bool { return Fold(ignored) == Fold(name) })
}

// Shop is a shop as read. Its slices hold [Time] values. Once finished, they are
// laid out as those of an instance, which takes them over.
type Shop struct {
	Jobs, Machines     int
	Processing, Setups []int64
	// Fractional is set if any time may be other than a whole number.
	Fractional                       bool
	JobNames, MachineNames, Families []string
	Layout, Unit                     string
	// HasAbsent is set if any time may be [Absent].
	HasAbsent bool
	Rules     Rules

	// byMachine marks the jobs after which the setups are not yet in place.
	byMachine []bool
}

// NewShop returns a shop without room for setups, so that a parser can first
// see whether the file holds what its header promises.
func NewShop(jobs, machines int) *Shop {
	return &Shop{Jobs: jobs, Machines: machines, Processing: make([]int64, (jobs+1)*machines)}
}

// MakeSetups makes room for the setups, once.
func (s *Shop) MakeSetups() {
	if s.Setups == nil {
		s.Setups = make([]int64, (s.Jobs+1)*(s.Jobs+1)*s.Machines)
	}
}

// SetProcessing sets one processing time.
func (s *Shop) SetProcessing(job, machine int, t Time) {
	s.Processing[job*s.Machines+machine] = t
}

// SetSetups sets a machine's setups after job from, which is s.Jobs for the
// initial setups. The job's setup to itself is left out.
//
// Files go machine by machine, and writing so into place would miss the cache on
// every number. So the row is kept in one piece until [Shop.Finish].
func (s *Shop) SetSetups(machine, from int, row []Time) {
	s.MakeSetups()
	if s.byMachine == nil {
		s.byMachine = make([]bool, s.Jobs+1)
	}
	s.byMachine[from] = true
	kept := s.after(from)[machine*(s.Jobs+1):]
	copy(kept, row)
	kept[from] = 0
}

// after returns all setups after one job.
func (s *Shop) after(from int) []Time {
	size := (s.Jobs + 1) * s.Machines
	return s.Setups[from*size:][:size]
}

// Finish puts the setups in their places, once all are set.
func (s *Shop) Finish() {
	s.MakeSetups()
	var kept []Time
	for from, byMachine := range s.byMachine {
		if !byMachine {
			continue
		}
		setups := s.after(from)
		kept = append(kept[:0], setups...)
		for machine := range s.Machines {
			for to, t := range kept[machine*(s.Jobs+1):][:s.Jobs+1] {
				setups[to*s.Machines+machine] = t
			}
		}
	}
	s.byMachine = nil
}

// Error is a fault in a file.
type Error struct {
	// Line counts from 1, and is 0 if the fault has no line.
	Line  int
	Cause error
}

func (e *Error) Error() string { return e.Cause.Error() }
func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns an [Error].
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Cause: fmt.Errorf(format, args...)}
}

// Quote returns the user's text fit for a message: quoted, and cut if long.
func Quote(text string) string {
	const longest = 40
	if utf8.RuneCountInString(text) > longest {
		return fmt.Sprintf("%.*q...", longest, text)
	}
	return fmt.Sprintf("%q", text)
}

// List joins names for a message, leaving out those past the first limit.
func List(names []string, limit int) string {
	if len(names) > limit {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:limit], ", "), len(names)-limit)
	}
	return strings.Join(names, ", ")
}
