package instance

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// WriteText writes the shop in Ruiz's layout, with a section INITIAL if it has
// initial setups, and without the section SSD if it has no setups at all. Release
// dates, due dates and weights go in a section Reldue; a shop with any other rule is
// refused. The layout has no place for names, families or the unit.
func (in *Instance) WriteText(w io.Writer) error {
	rules := in.fileRules()
	if err := in.checkColumns("Ruiz's layout"); err != nil {
		return err
	} else if slices.Contains(rules.Due, -1) {
		return errors.New("in Ruiz's layout a due date of -1 means none; a .json file can hold it")
	}
	out := bufio.NewWriterSize(w, 1<<16)
	line := func(text string) { _, _ = out.WriteString(text + "\n") } // Flush reports the first error
	row := func(length int, value func(int) float64) {
		text := out.AvailableBuffer()
		for i := range length {
			v := value(i)
			if text = append(text, ' '); v < 10 {
				text = append(text, ' ')
			}
			text = appendTime(text, v)
		}
		_, _ = out.Write(append(text, '\n'))
	}
	line(strconv.Itoa(in.jobs) + " " + strconv.Itoa(in.machines))
	for job := range in.jobs {
		row(2*in.machines, func(i int) float64 {
			if i%2 == 0 {
				return float64(i / 2)
			}
			return in.processingTime(job, i/2)
		})
	}
	if in.hasSetups() || in.hasInitial() {
		line("SSD")
		for machine := range in.machines {
			line("M" + strconv.Itoa(machine))
			for from := range in.jobs {
				row(in.jobs, func(to int) float64 { return in.setupTime(from, to, machine) })
			}
		}
	}
	if in.hasInitial() {
		line("INITIAL")
		for machine := range in.machines {
			row(in.jobs, func(to int) float64 { return in.setupTime(in.Dummy(), to, machine) })
		}
	}
	if in.ruleNames() != nil {
		line("Reldue")
		for job := range in.jobs {
			columns := [...]float64{valueAt(rules.Release, job, -1), valueAt(rules.Due, job, -1), -1, valueAt(rules.Weight, job, 1)}
			if columns[1] == draft.NoDate {
				columns[1] = -1
			}
			row(len(columns), func(i int) float64 { return columns[i] })
		}
	}
	return out.Flush()
}

// appendTime spells a time in the fewest digits that read back as the same.
func appendTime(text []byte, v float64) []byte {
	if whole := int64(v); float64(whole) == v {
		return strconv.AppendInt(text, whole, 10)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}
