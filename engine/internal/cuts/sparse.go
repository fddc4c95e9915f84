package cuts

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// noiseErrors is how many times its possible error a value must be to matter.
const noiseErrors = 1000

// sparse is a vector of sums that is quick to add to, to list and to clear.
type sparse struct {
	values  []safe.Sum
	listed  []bool
	support []int
}

func (s *sparse) resize(length int) {
	s.clear()
	if len(s.values) < length {
		s.values, s.listed = make([]safe.Sum, length+length/8), make([]bool, length+length/8)
	}
}

func (s *sparse) clear() {
	for _, index := range s.support {
		s.values[index], s.listed[index] = safe.Sum{}, false
	}
	s.support = s.support[:0]
}

func (s *sparse) at(index int) *safe.Sum {
	if !s.listed[index] {
		s.support, s.listed[index] = append(s.support, index), true
	}
	return &s.values[index]
}

// add adds a × b to a value.
func (s *sparse) add(index int, a, b float64) {
	if a != 0 && b != 0 {
		value := s.at(index)
		*value = value.Plus(a, b)
	}
}

// addTerms adds factor × the terms.
func (s *sparse) addTerms(factor float64, terms []lpworker.Term) {
	whole := factor == math.Trunc(factor)
	for _, term := range terms {
		if value := s.at(term.Column); whole {
			*value = value.Plus(factor, term.Value)
		} else {
			*value = value.PlusInexact(factor, term.Value)
		}
	}
}

// addSum adds a × b to a value.
func (s *sparse) addSum(index int, a safe.Sum, b float64) {
	value := s.at(index)
	*value = value.PlusSum(a, b)
}

// noise reports whether a value is what rounding has left of parts that cancel.
func (s *sparse) noise(index int) bool {
	return math.Abs(s.values[index].Value) <= noiseErrors*s.values[index].Err
}
