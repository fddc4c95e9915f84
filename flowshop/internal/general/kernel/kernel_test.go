package kernel

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// exercise runs every kernel on random data, and returns all that they gave.
func exercise(set simd.Set, seed uint64) (results []any) {
	const places, tiles = 2 * Lanes, 2
	random := rand.New(rand.NewPCG(seed, 0))
	s, most := NewShape(set, 1+random.IntN(13), Flow(seed%3)), []int32{2, 100, 1 << 22}[random.IntN(3)]
	times := func(count int) []int32 {
		cells := make([]int32, count)
		for k := range cells {
			cells[k] = random.Int32N(most)
		}
		return cells
	}
	x := random.Float32
	rates, rows, states := &Rates{x(), x(), x(), x(), x(), x(), x(), x()}, times(places*s.Row()), times(places*s.State)
	for place := range places {
		row := rows[place*s.Row():]
		row[Due], row[Deadline], states[place*s.State+Cost] = 9*row[Due], 9*row[Deadline], Cell(x())
		row[Weight], row[s.Job+SetupSum], row[s.Job+Forbidden] = Cell(x()), Cell(x()), Cell(x())
	}
	gather := func(tile []Vector, table []int32) {
		var starts Vector
		for lane := range starts {
			starts[lane] = int32(random.IntN(places) * len(tile))
		}
		s.Gather(tile, table, &starts)
	}
	bundle, brood, tile := NewBundle(s, rates), NewBrood(s, rates, tiles), make([]Vector, tiles*s.Row())
	gather(bundle.Tile, states)
	gather(tile[:s.Row()], rows)
	gather(tile[s.Row():], rows)
	for lane := range Lanes {
		bundle.Spans.From[lane], bundle.Spans.To[lane] = random.Int32N(2)*random.Int32N(places), random.Int32N(places)
		brood.Biases[0][lane], brood.Biases[1][lane] = x(), x()
	}
	bundle.AppendTile(tile)
	bundle.AppendRows(rows, random.IntN(4), places-random.IntN(4))
	for i := range s.Machines {
		brood.Weights[Free+i] = x()
	}
	var projection Projection
	s.Project(bundle.Tile, states, times(s.Machines), brood.Weights[Free:], &projection)
	open := []uint8{uint8(random.IntN(2) * random.IntN(256)), uint8(random.IntN(256))}
	brood.Rank(states, tile, open, x()*float32(most)*float32(s.Machines*s.Machines))
	for k := range tiles * Lanes {
		if open[k/Lanes]>>(k%Lanes)&1 == 1 {
			results = append(results, brood.Guides[k/Lanes][k%Lanes])
		}
	}
	return append(results, tile, slices.Delete(bundle.Tile, Free-1, Free), projection, brood.Passed)
}

func TestVectorsAgreeWithTheirPlainTwins(t *testing.T) {
	if simd.Best() == simd.Plain {
		t.Skip("no vector instructions")
	}
	for seed := range uint64(1000) {
		if got, want := exercise(simd.AVX2, seed), exercise(simd.Plain, seed); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}
