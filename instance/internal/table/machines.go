package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// assignMachines gives each machine the table that names it, or else the one
// that names none.
func (p *parser) assignMachines(matrices []*matrix, jobs *jobTable) error {
	names := jobs.machineNames()
	owner := make([]*matrix, len(names))
	var general *matrix
	for _, m := range matrices {
		if m.machines = machinesNamed(m.captions(), names); m.machines == nil && general != nil {
			return m.errorf(0, 0, "neither these changeovers nor those at %s name their machine in the title, corner or sheet; "+
				"the machines are %s, and -ignore %s leaves a table out", general.place(), draft.List(names, 12), draft.Quote(m.name()))
		} else if m.machines == nil {
			general = m
		}
		var served []string
		for _, machine := range m.machines {
			if owner[machine] != nil {
				return m.errorf(0, 0, "the changeovers of %s are also at %s", draft.Quote(names[machine]), owner[machine].place())
			}
			owner[machine], served = m, append(served, names[machine])
		}
		if len(served) > 1 {
			p.options.Noticef("by their title, the changeovers at %s were used for %s", m.place(), draft.List(served, 12))
		}
	}
	return p.assignRest(matrices, general, owner, names)
}

// assignRest gives general, which may be nil, to the machines without an owner.
func (p *parser) assignRest(matrices []*matrix, general *matrix, owner []*matrix, names []string) error {
	var rest []string
	for machine, m := range owner {
		if m == nil {
			if rest = append(rest, names[machine]); general != nil {
				general.machines = append(general.machines, machine)
			}
		}
	}
	switch {
	case general == nil && rest != nil && matrices != nil && !p.options.BlanksAreZero:
		return matrices[0].errorf(0, 0, "some machines have changeovers, but there is no table for %s; "+
			`if there are none to make, give -blanks-are-zero; a table for all has "all machines" or no name in its title`, draft.List(rest, 12))
	case general != nil && rest == nil:
		return general.errorf(0, 0, "these changeovers name no machine, and each has its own; -ignore %s leaves them out", draft.Quote(general.name()))
	case general != nil && len(matrices) > 1:
		p.options.Noticef("the changeovers at %s name no machine, and were used for %s", general.place(), draft.List(rest, 12))
	}
	return nil
}

// machinesNamed returns the machines that the nearest caption with any names.
func machinesNamed(captions, names []string) []int {
	exact, _ := newIndex(names)
	for _, caption := range captions {
		_, afterColon, _ := strings.Cut(caption, ": ")
		for _, whole := range []string{afterColon, caption} {
			if number := exact.find(whole); number != 0 {
				return []int{number - 1}
			}
		}
		if before, after, ok := cutException(draft.Words(caption)); ok && mentioned(before, names) == nil {
			if excepted := mentioned(after, names); excepted != nil {
				return allBut(excepted, len(names))
			}
		}
		if saysAll.MatchString(draft.Words(caption)) {
			return nil
		}
		if caption, _ = cutUnit(caption); defaultName.MatchString(draft.Words(caption)) {
			continue
		}
		if machines := mentioned(draft.Words(caption), names); machines != nil {
			return machines
		}
	}
	return nil
}

var (
	saysAll       = regexp.MustCompile(`\b(?:all|every|each|alle) (?:machine|stage|station|maschine)`)
	saysExcept    = regexp.MustCompile(`\b(?:except|excluding|excl|other than|but|not|without|au(?:ß|ss)er|ohne|sauf)\b`)
	defaultName   = regexp.MustCompile(`^(?:sheet|table|tabelle|feuil|feuille|hoja|лист|week) \d+$`)
	machineNumber = regexp.MustCompile(`\b(?:m|machine|maschine|stage|station) ?(\d+)\b`)
)

func cutException(words string) (before, after string, found bool) {
	at := saysExcept.FindStringIndex(words)
	if at == nil {
		return words, "", false
	}
	return words[:at[0]], strings.TrimSpace(words[at[1]:]), true
}

func allBut(excepted []int, count int) []int {
	machines := []int{}
	for machine := range count {
		if !slices.Contains(excepted, machine) {
			machines = append(machines, machine)
		}
	}
	return machines
}

// mentioned looks for the longest names first, so that "Oven 2" is not also "Oven".
// A name that is a number or one letter counts only at the end, as in "Setups 2".
func mentioned(words string, names []string) []int {
	spell := func(words string) string { return " " + machineNumber.ReplaceAllString(words, "m $1") + " " }
	text, order, phrases := spell(words), make([]int, len(names)), make([]string, len(names))
	for machine, name := range names {
		order[machine], phrases[machine] = machine, spell(draft.Words(name))
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(phrases[b]) - len(phrases[a]) })
	var machines []int
	for _, machine := range order {
		phrase := phrases[machine]
		switch name := strings.TrimSpace(phrase); {
		case name == "":
			continue
		case len(name) == 1 || isTime(name):
			if !strings.Contains(text, " m"+phrase) && !strings.HasSuffix(text, phrase) {
				continue
			}
		case name[0] >= 0xe3: // Chinese and Japanese have no spaces between words
			phrase = name
		}
		if strings.Contains(text, phrase) {
			machines, text = append(machines, machine), strings.ReplaceAll(text, phrase, " | ")
		}
	}
	slices.Sort(machines)
	return machines
}
