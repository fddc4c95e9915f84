package relax

import (
	"math"
	"slices"
)

// cut is a set of jobs, which every tour must enter, and its multiplier.
type cut struct {
	inside []bool
	price  float64
}

// CutMultipliers are the multipliers of subtour cuts, as they fall on the arcs. Every
// tour enters each cut's set, so a bound may add the multiplier once and take
// it off each arc into the set. A nil *CutMultipliers has no cuts.
type CutMultipliers struct {
	group  []int // jobs that no cut tells apart are of one group
	groups int
	onArc  []float64 // [from group][to group]
	sum    float64
	cuts   int
}

func newCutMultipliers(cuts []cut) *CutMultipliers {
	if len(cuts) == 0 {
		return nil
	}
	t := &CutMultipliers{group: make([]int, len(cuts[0].inside)), cuts: len(cuts)}
	var firsts []int
	for job := range t.group {
		t.group[job] = slices.IndexFunc(firsts, func(first int) bool {
			return !slices.ContainsFunc(cuts, func(c cut) bool { return c.inside[job] != c.inside[first] })
		})
		if t.group[job] < 0 {
			t.group[job], firsts = len(firsts), append(firsts, job)
		}
	}
	t.groups, t.onArc = len(firsts), make([]float64, len(firsts)*len(firsts))
	for _, c := range cuts {
		t.sum += c.price
		for to, head := range firsts {
			if !c.inside[head] {
				continue
			}
			for from, tail := range firsts {
				if !c.inside[tail] {
					t.onArc[from*t.groups+to] += c.price
				}
			}
		}
	}
	return t
}

// On returns the sum of the multipliers of the sets that an arc enters.
func (t *CutMultipliers) On(from, to int) float64 {
	if t == nil {
		return 0
	}
	return t.onArc[t.group[from]*t.groups+t.group[to]]
}

// total returns the sum of the multipliers and their number.
func (t *CutMultipliers) total() (sum float64, terms int) {
	if t == nil {
		return 0, 0
	}
	return t.sum, t.cuts
}

// entries counts the arcs of an assignment that enter the cut's set.
func (c cut) entries(successors []int) int {
	count := 0
	for from, to := range successors {
		if c.inside[to] && !c.inside[from] {
			count++
		}
	}
	return count
}

// ascend returns cuts that d lacks, with a first guess at their prices. It
// starts from the assignment's cycles, prices each set at the least reduced cost
// of entering it, and merges sets whose cheapest ways in form a cycle, as in
// Edmonds's method for arborescences. Cuts worth less than least are left out.
// Only arcs among the first nodes count.
func ascend(d *Duals, costs []float64, nodes int, least float64) []cut {
	owner, sets := cycles(d.Successors)
	entering := make([][]float64, sets) // [to][from]
	for to := range entering {
		entering[to] = slices.Repeat([]float64{math.Inf(1)}, sets)
	}
	jobs := owner[:nodes]
	for from, a := range jobs {
		for to, b := range jobs {
			if reduced := costs[from*len(owner)+to] - d.In[to] - d.Out[from]; a != b && reduced < entering[b][a] {
				entering[b][a] = reduced
			}
		}
	}
	var cuts []cut
	for path := []int{0}; sets > 1; {
		set := path[len(path)-1]
		price := slices.Min(entering[set])
		source := slices.Index(entering[set], price)
		for from := range entering[set] {
			entering[set][from] -= price
		}
		if price > least {
			c := cut{inside: make([]bool, len(owner)), price: price}
			for job := range jobs {
				c.inside[job] = owner[job] == set
			}
			cuts = append(cuts, c)
		}
		at := slices.Index(path, source)
		if at < 0 {
			path = append(path, source)
			continue
		}
		for _, merged := range path[at+1:] {
			merge(entering, owner, source, merged)
			sets--
		}
		path = path[:at+1]
	}
	return cuts
}

// cycles numbers the cycles of an assignment, and returns each job's.
func cycles(successors []int) (owner []int, count int) {
	owner = slices.Repeat([]int{-1}, len(successors))
	for start := range owner {
		if owner[start] >= 0 {
			continue
		}
		for job := start; owner[job] < 0; job = successors[job] {
			owner[job] = count
		}
		count++
	}
	return owner, count
}

func merge(entering [][]float64, owner []int, kept, gone int) {
	for other := range entering {
		entering[kept][other] = min(entering[kept][other], entering[gone][other])
	}
	for _, row := range entering {
		row[kept], row[gone] = min(row[kept], row[gone]), math.Inf(1)
	}
	entering[kept][kept] = math.Inf(1)
	for job := range owner {
		if owner[job] == gone {
			owner[job] = kept
		}
	}
}
