//go:build !amd64 || purego

package kernel

// Without assembly Best returns Plain, so these are never reached.

func (Set) extend(*Step)                                                    { panic(unsupported) }
func (Set) probe(*Step, []Row, uint32, *Row) uint32                         { panic(unsupported) }
func (Set) merge([]Row, []uint32, []Row)                                    { panic(unsupported) }
func (Set) spread([]Row, *Arcs, uint32, uint32)                             { panic(unsupported) }
func (Set) weigh([]Vector, []int32, []float64, []Vector, []Vector, *Vector) { panic(unsupported) }
func (Set) sift([]Candidate, []Vector, *Vector, float64, *Vector) int       { panic(unsupported) }

const unsupported = "kernel: vector instructions are not built in"
