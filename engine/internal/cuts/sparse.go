package cuts

import "math"

// cancelled is the share of its parts below which a sum is rounding noise.
const cancelled = 1e-12

// sparse is a vector that is quick to add to, to list and to clear.
type sparse struct {
	values []float64
	// sizes holds the sum of the sizes of each value's parts.
	sizes   []float64
	support []int
}

func (s *sparse) resize(length int) {
	s.clear()
	if len(s.values) < length {
		s.values, s.sizes = make([]float64, length+length/8), make([]float64, length+length/8)
	}
}

func (s *sparse) clear() {
	for _, index := range s.support {
		s.values[index], s.sizes[index] = 0, 0
	}
	s.support = s.support[:0]
}

func (s *sparse) add(index int, value float64) {
	if value == 0 {
		return
	}
	if s.sizes[index] == 0 {
		s.support = append(s.support, index)
	}
	s.values[index] += value
	s.sizes[index] += math.Abs(value)
}

// noise reports whether a value is what rounding has left of parts that cancel.
func (s *sparse) noise(index int) bool { return math.Abs(s.values[index]) <= cancelled*s.sizes[index] }
