//go:build !purego

package kernel

import "github.com/sdstpar/sdstpar/internal/simd"

func extend(set simd.Set, s *Step) {
	kernel := extendAVX2
	if set == simd.AVX512 {
		kernel = extendAVX512
	}
	kernel(&s.Times[0][s.Column], &s.Setups[0][0], &s.Work[0][0], &s.Weights[0], &s.Price[0][0], &s.Next[0][0], &s.Cost[0][0],
		len(s.Weights), s.Limit, &s.Within[0], len(s.Price))
}

func probe(set simd.Set, s *Step, table []Row, rest uint32, record *Row) uint32 {
	_ = &table[rest]
	if set == simd.AVX512 {
		return probeAVX512(&s.Times[0][s.Column], &s.Setups[0][0], &s.Work[0][0], &s.Weights[0], &s.Price[0][0], &s.Next[0][0], &s.Cost[0][0],
			len(s.Weights), s.Limit, &table[0][0], rest, &s.Sums[0], &record[0],
			&s.Machines.Loads[0][0], &s.Machines.Tails[0][0], &s.Need[0][0], len(s.Need), s.Cutoff)
	}
	return probeAVX2(&s.Times[0][s.Column], &s.Setups[0][0], &s.Work[0][0], &s.Weights[0], &s.Price[0][0], &s.Next[0][0], &s.Cost[0][0],
		len(s.Weights), s.Limit, &table[0][0], rest, &s.Sums[0], &record[0],
		&s.Machines.Loads[0][0], &s.Machines.Tails[0][0], &s.Need[0][0], len(s.Need), s.Cutoff)
}

// merge waits for memory, so wider vectors would not help.
func merge(table []Row, sets []uint32, records []Row) {
	mergeAVX2(&table[0][0], &sets[0], &records[:len(sets)][0][0], len(sets))
}

func spread(set simd.Set, table []Row, arcs *Arcs, first, end uint32) {
	if set == simd.AVX512 {
		spreadAVX512(&table[:end][0][0], &arcs.cost[0][0], &arcs.only[0][0], first, end)
	} else {
		spreadAVX2(&table[:end][0][0], &arcs.cost[0][0], &arcs.only[0][0], first, end)
	}
}

func weigh(set simd.Set, out []Vector, jobs []int32, terms []float64, weights, prices []Vector, base *Vector) {
	out, terms = out[:len(jobs)], terms[:len(jobs)*len(weights)]
	if set == simd.AVX512 {
		weighAVX512(&out[0][0], &jobs[0], len(jobs), &terms[0], &weights[0][0], len(weights), &prices[0][0], &base[0])
	} else {
		weighAVX2(&out[0][0], &jobs[0], len(jobs), &terms[0], &weights[0][0], len(weights), &prices[0][0], &base[0])
	}
}

func sift(set simd.Set, candidates []Candidate, vectors []Vector, other *Vector, limit float64, least *Vector) int {
	if set == simd.AVX512 {
		return siftAVX512(&candidates[0].Job, len(candidates), &vectors[0][0], &other[0], limit, &least[0])
	}
	return siftAVX2(&candidates[0].Job, len(candidates), &vectors[0][0], &other[0], limit, &least[0])
}
