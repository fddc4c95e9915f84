package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
)

type generateAction struct {
	class instance.Class
	dates instance.Dates
}

func (a *generateAction) options() []option {
	defaults := defaultClass()
	spell := func(r instance.Range) string { return fmt.Sprintf("%d-%d", r.Low, r.High) }
	return []option{
		{"jobs", "N", "", "The number of jobs of a random instance.", setInt(&a.class.Jobs, 1, instance.MaxJobs)},
		{"machines", "M", "", "Its number of machines.", setInt(&a.class.Machines, 1, instance.MaxMachines)},
		{"p", "LOW-HIGH", spell(defaults.Processing), "The range of the processing times.", setRange(&a.class.Processing)},
		{"s", "LOW-HIGH", spell(defaults.Setup), "The range of the setups, initial ones included.", setRange(&a.class.Setup)},
		{"families", "F", "", "Deal the jobs into F product families: -s is then the setup between families, " +
			"and there is none within one or at the start.", setInt(&a.class.Families, 0, instance.MaxJobs)},
		{"due", "", "", "Add due dates, from one to four times a job's work after its release.", setSwitch(&a.dates.Due)},
		{"weights", "LOW-HIGH", "", "Add weights from this range, such as 1-10.", a.setWeights},
		{"release", "LOW-HIGH", "", "Add release dates from this range.", setRange(&a.dates.Release)},
		{"seed", "N", fmt.Sprint(defaults.Seed), "Picks the random instance, and any dates and weights.", setSeed(&a.class.Seed)},
	}
}

func defaultClass() instance.Class { return instance.PaperClass(0, 0, 1) }

func setRange(to *instance.Range) func(string) error {
	return func(value string) error {
		first, last, ok := strings.Cut(value, "-")
		if !ok {
			last = first
		}
		low, lowErr := strconv.ParseInt(first, 10, 64)
		high, highErr := strconv.ParseInt(last, 10, 64)
		if lowErr != nil || highErr != nil {
			return errors.New("want a range of whole numbers, such as 1-99")
		}
		*to = instance.Range{Low: low, High: high}
		return nil
	}
}

func (a *generateAction) setWeights(value string) error {
	if err := setRange(&a.dates.Weight)(value); err != nil || a.dates.Weight != (instance.Range{}) {
		return err
	}
	return errors.New("want a range that reaches above 0") // the library would draw no weights
}

func (a *generateAction) run(ctx context.Context, c *console, operands []string) error {
	_, err := interruptible(ctx, "generating", func() (*instance.Instance, error) {
		shop, err := a.generate(operands)
		if dates := a.dates; err == nil {
			dates.Seed = a.class.Seed
			err = shop.DrawDates(dates)
		}
		if err != nil {
			return nil, usageError{err}
		}
		return shop, shop.WriteText(c.out)
	})
	return err
}

func (a *generateAction) generate(operands []string) (*instance.Instance, error) {
	fixed := defaultClass()
	if a.dates != (instance.Dates{}) {
		fixed.Seed = a.class.Seed
	}
	switch named := len(operands) > 0; {
	case named && a.class != fixed:
		return nil, errors.New("a benchmark instance is fixed by its name, and takes only -due, -weights and -release, with their -seed")
	case named:
		return instance.Benchmark(operands[0])
	case a.class.Jobs == 0 || a.class.Machines == 0:
		return nil, errors.New("give a benchmark's name, or both -jobs and -machines")
	}
	return instance.Generate(a.class)
}
