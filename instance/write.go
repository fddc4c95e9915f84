package instance

import (
	"bufio"
	"io"
	"strconv"
)

// WriteText writes the shop in Ruiz's layout, with a section INITIAL if it has
// initial setups, and without the section SSD if it has no setups at all. The
// layout has no place for names, families or the unit.
func (in *Instance) WriteText(w io.Writer) error {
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
	return out.Flush()
}

// appendTime spells a time in the fewest digits that read back as the same.
func appendTime(text []byte, v float64) []byte {
	if whole := int64(v); float64(whole) == v {
		return strconv.AppendInt(text, whole, 10)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}
