package instance

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// labels are what people call the parts of a shop. Any of them may be missing.
type labels struct {
	jobs, machines, families []string
	unit, layout             string
}

// JobName returns the job's name, by default its number counted from 1.
func (in *Instance) JobName(job int) string { return nameOrNumber(in.labels.jobs, job) }

// MachineName returns the machine's name, by default its number counted from 1.
func (in *Instance) MachineName(machine int) string { return nameOrNumber(in.labels.machines, machine) }

func nameOrNumber(names []string, index int) string {
	if names == nil {
		return strconv.Itoa(index + 1)
	}
	return names[index]
}

// Family returns the name of the job's product family, or "" if it has none.
func (in *Instance) Family(job int) string {
	if in.labels.families == nil {
		return ""
	}
	return in.labels.families[job]
}

// Unit returns the unit of the file's times, such as "minutes", or "" if the
// file does not say.
func (in *Instance) Unit() string { return in.labels.unit }

// Layout returns the name of the layout that the shop was read from, or "".
func (in *Instance) Layout() string { return in.labels.layout }

// String describes the shop in a line: its size, its kind of setups and its rules.
func (in *Instance) String() string {
	parts := []string{plural(in.jobs, "job"), plural(in.machines, "machine")}
	if in.labels.machines != nil {
		parts[1] += " (" + draft.List(in.labels.machines, 12) + ")"
	}
	setups := "setups by job"
	if in.hasSetups() && in.byFamily() {
		setups = "setups by family"
	}
	switch {
	case !in.hasSetups():
		setups = "no setups between jobs"
	case in.machines > 1 && in.sameOnAllMachines():
		setups += ", the same on all machines"
	case in.machines > 1:
		setups += " for each machine"
	}
	parts = append(parts, setups)
	if in.hasInitial() {
		parts = append(parts, "initial setups")
	}
	parts = append(parts, in.ruleNames()...)
	if in.labels.unit != "" {
		parts = append(parts, "times in "+in.labels.unit)
	}
	return strings.Join(parts, ", ")
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// anySetup reports whether any setup after the jobs from low up to high is not zero.
func (in *Instance) anySetup(low, high int) bool {
	row := (in.jobs + 1) * in.machines
	if in.scale.setups != nil {
		return slices.ContainsFunc(in.scale.setups[low*row:high*row], func(t float64) bool { return t != 0 })
	}
	return slices.ContainsFunc(in.setups[low*row:high*row], func(t int64) bool { return t != 0 })
}

// anyForbidden reports whether any changeover after those jobs is ruled out.
func (in *Instance) anyForbidden(low, high int) bool {
	row := (in.jobs + 1) * in.machines
	return in.forbidden != nil && slices.Contains(in.forbidden[low*row:high*row], true)
}

func (in *Instance) hasSetups() bool  { return in.anySetup(0, in.jobs) }
func (in *Instance) hasInitial() bool { return in.anySetup(in.jobs, in.jobs+1) }

func (in *Instance) sameOnAllMachines() bool {
	for from := range in.jobs + 1 {
		for to := range in.jobs {
			for machine := 1; machine < in.machines; machine++ {
				if in.setupTime(from, to, machine) != in.setupTime(from, to, 0) {
					return false
				}
			}
		}
	}
	return true
}

// familyPair returns two jobs whose setup stands for that of the families of
// from and to. They differ unless a family of one job follows itself.
type familyPair func(from, to int) (int, int)

func (in *Instance) familyPairs() familyPair {
	members := map[string][]int{}
	for job := range in.jobs {
		members[in.Family(job)] = append(members[in.Family(job)], job)
	}
	first, last := make([]int, in.jobs+1), make([]int, in.jobs)
	for job := range in.jobs {
		family := members[in.Family(job)]
		first[job], last[job] = family[0], family[len(family)-1]
	}
	first[in.jobs] = in.jobs
	return func(from, to int) (int, int) { return first[from], last[to] }
}

// byFamily reports whether the jobs' families alone decide their setups.
func (in *Instance) byFamily() bool {
	if in.labels.families == nil || slices.Contains(in.labels.families, "") {
		return false
	}
	pair := in.familyPairs()
	for from := range in.jobs + 1 {
		for to := range in.jobs {
			a, b := pair(from, to)
			for machine := range in.machines {
				if from != to && in.setupTime(from, to, machine) != in.setupTime(a, b, machine) {
					return false
				}
			}
		}
	}
	return true
}
