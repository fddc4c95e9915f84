package draft

import (
	"fmt"
	"math"
	"strconv"
)

// Absent stands for the time of a job that skips a machine, and for that of a
// forbidden changeover. [Pack] never returns it.
const Absent Time = math.MinInt64

// NoDate stands for a due date or a deadline that a job does not have.
const NoDate = math.MaxFloat64

// Rules are those of an instance, in the file's own units. Any slice may be nil.
type Rules struct {
	Release, Due, Deadline, Weight, Available []float64
	Final                                     [][]float64
	Breaks                                    [][][2]float64
	Precedences                               [][2]int
	Frozen                                    []int
	Flow                                      string
	SetupNeedsJob                             []bool
	// These say where the rules stand that only an instance can judge.
	PrecedencesLine, FrozenLine, FlowLine int
}

// Amount is a kind of number in [Rules].
type Amount struct {
	name  string
	least float64
	// Default stands for one that the file leaves out.
	Default float64
}

// The amounts. A date may have passed before the plan begins.
var (
	Duration = Amount{"time", 0, 0}
	Date     = Amount{"date", -MaxTime, NoDate}
	Weight   = Amount{"weight", 0, 1}
)

// Check refuses v, which the file spells as text, if it is out of range.
func (a Amount) Check(v float64, text string) error {
	switch {
	case v < 0 && a.least == 0:
		return fmt.Errorf("the %s %s is negative", a.name, Quote(text))
	case math.Abs(v) > MaxTime:
		return fmt.Errorf("the %s %s is too large: the limit is %d", a.name, Quote(text), MaxTime)
	}
	return nil
}

// Amount reads a number of the given kind.
func (n *Numbers) Amount(kind Amount, text string) (float64, error) {
	v, err := n.Value(text)
	if err != nil {
		return 0, err
	}
	return v, kind.Check(v, text)
}

// Job returns a job's name or number for a message.
func (s *Shop) Job(job int) string { return "job " + nameOrNumber(s.JobNames, job) }

// Machine returns a machine's name or number for a message.
func (s *Shop) Machine(machine int) string { return "machine " + nameOrNumber(s.MachineNames, machine) }

func nameOrNumber(names []string, index int) string {
	if names == nil {
		return strconv.Itoa(index + 1)
	}
	return Quote(names[index])
}
