//go:build !amd64 || purego

package kernel

// Without assembly, simd.Best is simd.Plain, and nothing calls these.
var (
	appendRowsBufferedAVX2, appendRowsBlockingAVX2, appendRowsNoWaitAVX2 appendKernel
	appendTileBufferedAVX2, appendTileBlockingAVX2, appendTileNoWaitAVX2 appendKernel
	childrenBufferedAVX2, childrenBlockingAVX2, childrenNoWaitAVX2       childKernel

	gatherAVX2  func(tile *Vector, table *int32, rows *Vector, cells int)
	projectAVX2 func(state *Vector, old, tails *int32, slopes *float32, machines int, out *[8]float32)
)
