package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/separators"
)

// Kind names a model.
type Kind string

// The models.
const (
	// KindStrong has arc variables, load rows and subtour cuts. It has no start
	// times and no big M: idle time enters by branching on the next job at either
	// end of the sequence.
	KindStrong Kind = "strong"
	// KindA is model A of Ríos-Mercado and Bard: start times, and a binary for
	// each job that may directly follow another.
	KindA Kind = "A"
	// KindB is their model B: start times, and a binary for the order of each
	// pair of jobs.
	KindB Kind = "B"
)

// families lists, for each model, its own families of cuts and its default ones.
var families = map[Kind]struct{ own, preferred []string }{
	KindStrong: {[]string{"sec", "comb", "dk"}, []string{"sec"}},
	KindA:      {[]string{"sec", "comb", "dk", "ubmic"}, []string{"sec", "ubmic"}},
	KindB:      {[]string{"3sec", "4sec", "ubmic"}, []string{"3sec", "ubmic"}},
}

// Cuts returns the families of cuts that a list selects for the model. The list
// is "none" or empty, "all", or names of the model's own families and of
// [engine.CutFamilies]. Nil selects the default: the paper's choice for A and B,
// and what measured best for the strong model.
func (k Kind) Cuts(names []string) ([]string, error) {
	known, ok := families[k]
	if !ok {
		return nil, fmt.Errorf("unknown model %q: want %s, %s or %s", k, KindStrong, KindA, KindB)
	}
	fitting := slices.Concat(known.own, engine.CutFamilies())
	switch {
	case names == nil:
		return slices.Clone(known.preferred), nil
	case slices.Equal(names, []string{"none"}):
		return []string{}, nil
	case slices.Equal(names, []string{"all"}):
		return fitting, nil
	}
	for _, name := range names {
		if name == "none" || name == "all" {
			return nil, fmt.Errorf("%q must stand alone in a list of cuts", name)
		}
		if !slices.Contains(fitting, name) {
			return nil, fmt.Errorf("model %s has no cuts %q: want none, all, or some of %s", k, name, strings.Join(fitting, ","))
		}
	}
	return slices.DeleteFunc(fitting, func(name string) bool { return !slices.Contains(names, name) }), nil
}

// engineSettings returns the settings that give a model the general cuts among
// those named, and leave its rows as they stand.
func engineSettings(cuts []string) engine.Settings {
	general := slices.DeleteFunc(slices.Clone(engine.CutFamilies()), func(name string) bool { return !slices.Contains(cuts, name) })
	return engine.Settings{NoPresolve: true, Cuts: general}
}

// chosen returns those of the separators that are named.
func chosen(cuts []string, all ...engine.Separator) []engine.Separator {
	return slices.DeleteFunc(all, func(s engine.Separator) bool { return !slices.Contains(cuts, s.Name()) })
}

// tourPlugins returns the named families, and the subtour rows that a tour needs
// whatever the names.
func tourPlugins(tour separators.Tour, cuts []string) engine.Plugins {
	subtours := separators.NewSubtours(tour)
	return engine.Plugins{
		Lazy:       []engine.LazyConstraint{subtours},
		Separators: chosen(cuts, subtours, separators.NewCombs(tour), separators.NewLiftedCycles(tour)),
	}
}
