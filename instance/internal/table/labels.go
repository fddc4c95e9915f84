package table

import (
	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// labelSet holds labels as [draft.Fold] gives them.
type labelSet map[string]bool

func newLabelSet(labels []string) labelSet {
	set := labelSet{}
	for _, label := range labels {
		if label != "" {
			set[draft.Fold(label)] = true
		}
	}
	return set
}

func (s labelSet) shared(other labelSet) int {
	count := 0
	for label := range s {
		if other[label] {
			count++
		}
	}
	return count
}

// likeness is 1 for equal sets and 0 for disjoint ones.
func (s labelSet) likeness(other labelSet) float64 {
	shared := s.shared(other)
	return float64(shared) / float64(max(1, len(s)+len(other)-shared))
}

// index finds labels as typed, or else but for case and spacing.
type index struct{ exact, folded map[string]int }

// newIndex numbers the labels from 1. It also returns the number of the first
// that is repeated, or 0.
func newIndex(labels []string) (index, int) {
	x, repeated := index{map[string]int{}, map[string]int{}}, 0
	for i, label := range labels {
		if label == "" {
			continue
		}
		if x.exact[label] != 0 && repeated == 0 {
			repeated = i + 1
		}
		x.exact[label] = i + 1
		folded := draft.Fold(label)
		if _, taken := x.folded[folded]; taken {
			x.folded[folded] = 0 // it could be either
		} else {
			x.folded[folded] = i + 1
		}
	}
	return x, repeated
}

// find returns the label's number, or 0.
func (x index) find(label string) int {
	if number := x.exact[label]; number != 0 {
		return number
	}
	return x.folded[draft.Fold(label)]
}
