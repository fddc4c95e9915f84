//go:build !amd64 || purego

package kernel

import "github.com/sdstpar/sdstpar/internal/simd"

// Without assembly Best returns Plain, so these are never reached.

func extend(simd.Set, *Step)                                                    { panic(unsupported) }
func probe(simd.Set, *Step, []Row, uint32, *Row) uint32                         { panic(unsupported) }
func merge([]Row, []uint32, []Row)                                              { panic(unsupported) }
func spread(simd.Set, []Row, *Arcs, uint32, uint32)                             { panic(unsupported) }
func weigh(simd.Set, []Vector, []int32, []float64, []Vector, []Vector, *Vector) { panic(unsupported) }
func sift(simd.Set, []Candidate, []Vector, *Vector, float64, *Vector) int       { panic(unsupported) }

const unsupported = "kernel: vector instructions are not built in"
