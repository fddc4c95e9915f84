//go:build !amd64 || purego

package kernel

// Without assembly, simd.Best is simd.Plain, and nothing calls these.
var (
	scan16AVX2, scan32AVX2, scan16AVX512, scan32AVX512 scanKernel

	scoreAVX2, scoreAVX512 func(tile, end, weights, extras *float32, machines, step int, limit float32, scores *[Tile]float32) uint32
	weighAVX2, weighAVX512 func(cells, terms, offsets, out *float32, machines, direction, first, step int)

	transposeAVX2 func(cells, states *float32, width int)
	advanceAVX2   func(end, load *float32, setups, times *int64, machines, first, step int)
)
