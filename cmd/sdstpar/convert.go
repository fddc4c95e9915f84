package main

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/instance/workbook"
)

type convertAction struct{ rewriting[*instance.Instance] }

func (a *convertAction) options() []option {
	return a.optionsWith("Write the shop", map[string]func(*instance.Instance, io.Writer) error{
		".txt":  (*instance.Instance).WriteText,
		".json": (*instance.Instance).WriteJSON,
		".csv":  (*instance.Instance).WriteCSV,
		".xlsx": func(shop *instance.Instance, w io.Writer) error { return workbook.Write(w, shop) },
	})
}

func (a *convertAction) run(ctx context.Context, c *console, operands []string) error {
	shop, err := a.read(ctx, c, operands[0])
	if err != nil {
		return err
	}
	if err := a.outputs.write(shop); err != nil {
		return err
	}
	for _, path := range a.outputs.paths {
		if lost := losses(shop, path); lost != nil {
			c.warnf("%s cannot hold %s; a .json file can", path, strings.Join(lost, ", "))
		}
	}
	return nil
}

// losses lists what the file at path lacks of the shop.
func losses(shop *instance.Instance, path string) []string {
	if extension(path) == ".json" {
		return nil
	}
	want, bare := labelsOf(shop), bareLabels(shop)
	got := bare
	if extension(path) != ".txt" && want != bare {
		// A table cannot hold a name that has a meaning in it, such as "Total".
		written, err := instance.Reader{Workbook: workbook.Sheets}.ReadFile(path)
		if err != nil {
			return []string{"these names (" + err.Error() + ")"}
		}
		got = labelsOf(written)
	}
	var lost []string
	for i, what := range []string{"the jobs' names", "the machines' names", "the families", "the unit"} {
		if got[i] != want[i] {
			lost = append(lost, what)
		}
	}
	return lost
}

// labels are a shop's job names, machine names, families and unit, each joined.
type labels [4]string

func joined(count int, name func(int) string) string {
	var all strings.Builder
	for i := range count {
		all.WriteString(name(i) + "\x00")
	}
	return all.String()
}

func labelsOf(shop *instance.Instance) labels {
	return labels{joined(shop.Jobs(), shop.JobName), joined(shop.Machines(), shop.MachineName), joined(shop.Jobs(), shop.Family), shop.Unit()}
}

// bareLabels returns the labels of a shop of this size that has no names.
func bareLabels(shop *instance.Instance) labels {
	number := func(i int) string { return strconv.Itoa(i + 1) }
	return labels{joined(shop.Jobs(), number), joined(shop.Machines(), number), strings.Repeat("\x00", shop.Jobs()), ""}
}
