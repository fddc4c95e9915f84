package kernel

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// Tile is the number of candidates that [Estimator.Score] takes at once.
const Tile = 32

// TileSize returns the length of a tile of candidates: a row of biases, then
// for each machine in the direction's order a row of setups and one of
// processing times.
func TileSize(machines int) int { return Tile * (1 + 2*machines) }

// Score gives each candidate of a tile its bias plus its first-order effect on
// the estimate of a state that was weighed. It returns a bit for each score up
// to limit.
func (s *Estimator) Score(lane int, tile []float32, limit float32, scores *[Tile]float32) uint32 {
	m := s.machines
	_ = tile[TileSize(m)-1]
	first, step := s.direction.Walk(m)
	end, weights, extras := s.row(int(s.direction)), s.row(weightRow), s.row(extraRow)
	switch s.set {
	case simd.AVX512:
		return scoreAVX512(&tile[0], &end[first][lane], &weights[first][lane], &extras[first][lane], m, step*Lanes, limit, scores)
	case simd.AVX2:
		return scoreAVX2(&tile[0], &end[first][lane], &weights[first][lane], &extras[first][lane], m, step*Lanes, limit, scores)
	}
	var arrivals [Tile]float32
	copy(scores[:], tile)
	for i, rows := first, tile[Tile:]; i >= 0 && i < m; i, rows = i+step, rows[2*Tile:] {
		row, free, weight, extra := (*[2 * Tile]float32)(rows), end[i][lane], weights[i][lane], extras[i][lane]
		for k := range Tile {
			start := later(arrivals[k], free+row[k])
			scores[k] += weight*start + extra*row[Tile+k]
			arrivals[k] = start + row[Tile+k]
		}
	}
	var passed uint32
	for k, score := range scores {
		if score <= limit {
			passed |= 1 << k
		}
	}
	return passed
}

// later is max for times that are not negative, without its care for NaN.
func later(a, b float32) float32 {
	return math.Float32frombits(max(math.Float32bits(a), math.Float32bits(b)))
}

// Advance places a job with the given setups and processing times at the
// state's end d.
func Advance(s simd.Set, state []float32, setups, times []int64, d Direction) {
	m := len(times)
	end, load, setups := state[int(d)*m:][:m], state[2*m:][:m], setups[:m]
	first, step := d.Walk(m)
	if s != simd.Plain {
		advanceAVX2(&end[0], &load[0], &setups[0], &times[0], m, first, step)
		return
	}
	var arrival float32
	for i := first; i >= 0 && i < m; i += step {
		arrival = later(arrival, end[i]+float32(setups[i])) + float32(times[i])
		end[i] = arrival
		load[i] -= float32(times[i])
	}
}
