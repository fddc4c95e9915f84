package nodepool

import "slices"

// heap is a binary min-heap. container/heap would box every item that passes
// through it, under the pool's lock.
type heap[N any] []Item[N]

func (h heap[N]) less(a, b int) bool {
	if h[a].Bound != h[b].Bound {
		return h[a].Bound < h[b].Bound
	}
	return h[a].Estimate < h[b].Estimate
}

func (h *heap[N]) push(item Item[N]) {
	*h = append(*h, item)
	items := *h
	for at := len(items) - 1; at > 0; {
		parent := (at - 1) / 2
		if !items.less(at, parent) {
			break
		}
		items[at], items[parent] = items[parent], items[at]
		at = parent
	}
}

func (h *heap[N]) pop() Item[N] {
	items, last := *h, len(*h)-1
	top := items[0]
	items[0], items[last] = items[last], Item[N]{}
	*h = items[:last]
	h.sink(0)
	return top
}

func (h heap[N]) sink(at int) {
	for {
		child := 2*at + 1
		if child+1 < len(h) && h.less(child+1, child) {
			child++
		}
		if child >= len(h) || !h.less(child, at) {
			return
		}
		h[at], h[child] = h[child], h[at]
		at = child
	}
}

func (h *heap[N]) keep(wanted func(Item[N]) bool) {
	*h = slices.DeleteFunc(*h, func(item Item[N]) bool { return !wanted(item) })
	for at := len(*h)/2 - 1; at >= 0; at-- {
		h.sink(at)
	}
}
