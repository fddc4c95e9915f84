package nodepool

import "math"

// stack holds items last in, first out, and knows their least bound.
type stack[N any] struct {
	items []Item[N]
	least []float64 // of the items up to each
}

func (s *stack[N]) bound() float64 {
	if len(s.least) == 0 {
		return math.Inf(1)
	}
	return s.least[len(s.least)-1]
}

func (s *stack[N]) push(item Item[N]) {
	s.items, s.least = append(s.items, item), append(s.least, min(item.Bound, s.bound()))
}

func (s *stack[N]) pop() Item[N] {
	last := len(s.items) - 1
	item := s.items[last]
	s.items[last] = Item[N]{}
	s.items, s.least = s.items[:last], s.least[:last]
	return item
}

func (s *stack[N]) keep(wanted func(Item[N]) bool) {
	items := s.items
	*s = stack[N]{}
	for _, item := range items {
		if wanted(item) {
			s.push(item)
		}
	}
}
