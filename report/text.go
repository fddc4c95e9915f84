package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// WriteText writes status, value, bound, gap and sequence, one to a line. Without a
// schedule it writes the nearest order instead, and the rules that this breaks.
func (r *Report) WriteText(w io.Writer) error {
	facts := append(r.facts(), r.closingFacts()...)
	if r.scheduled() {
		facts = append(facts, fact{Name: "Sequence", Value: r.sequenceLine()})
	}
	var text strings.Builder
	for _, f := range facts {
		fmt.Fprintf(&text, "%-13s%s", f.Name+":", f.Value)
		if f.Remark != "" {
			fmt.Fprintf(&text, " (%s)", f.Remark)
		}
		text.WriteByte('\n')
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (r *Report) sequenceLine() string {
	names, separator := make([]string, len(r.sequence)), " "
	for place, job := range r.sequence {
		names[place] = listed(r.shop.JobName(job))
		if strings.Contains(names[place], " ") {
			separator = ", "
		}
	}
	return strings.Join(names, separator)
}

// listed quotes a name that would break a list, or steer a terminal.
func listed(name string) string {
	if strings.Contains(name, ",") || strings.HasPrefix(name, `"`) || strings.TrimSpace(name) != name || strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}
