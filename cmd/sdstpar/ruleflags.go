package main

import (
	"errors"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
)

// ruleOptions are the flags that give any shop an objective and rules.
func ruleOptions(reader *instance.Reader) []option {
	return []option{
		{"objective", "GOAL", "", "What to minimise: makespan (the default), tardiness, tardy-jobs, max-tardiness, completion or setup; " +
			"a sum such as tardiness+2*setup; or priorities such as tardiness,makespan.", setObjective(&reader.Objective)},
		{"flow", "NAME", "", "buffered: jobs may wait between machines. blocking: a job stays on its machine until the next takes it. " +
			"no-wait: a job never waits once it has started. Default: the file's, or else buffered.",
			setChoice(&reader.Flow, instance.Buffered, instance.Blocking, instance.NoWait)},
		{"setup-needs-job", "", "", "On every machine, a setup starts only once its job has arrived.", setSwitch(&reader.SetupNeedsJob)},
		{"due-dates", "soft|hard", "soft", "With hard, no job may finish after its due date.", func(value string) error {
			var kind string
			err := setChoice(&kind, "soft", "hard")(value)
			reader.HardDueDates = kind == "hard"
			return err
		}},
	}
}

func setObjective(to *instance.Objective) func(string) error {
	return func(text string) error {
		if strings.TrimSpace(text) == "" {
			return errors.New("it is empty")
		}
		*to = instance.Objective(text)
		return to.Validate()
	}
}
