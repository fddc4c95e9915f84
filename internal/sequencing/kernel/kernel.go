// Package kernel holds the heuristics' inner loops in vector instructions.
package kernel

import "github.com/sdstpar/sdstpar/internal/simd"

//go:generate go run -C gen . -out ../kernel_amd64.s -stubs ../kernel_amd64.go -pkg kernel

// Set is a set of instructions. The processor must have the one that is used.
type Set int

// The sets, each of which implies those before it.
const (
	Plain Set = iota
	AVX2
	AVX512
)

// Best returns the widest set that the processor has.
func Best() Set {
	switch {
	case simd.AVX512():
		return AVX512
	case simd.AVX2():
		return AVX2
	}
	return Plain
}

// Direction says in which order a job passes the machines.
type Direction int

// A prefix grows Forward from the first machine, and a suffix Backward from the last.
const (
	Forward Direction = iota
	Backward
)

// Walk returns the first machine and the step to the next.
func (d Direction) Walk(machines int) (first, step int) {
	if d == Backward {
		return machines - 1, -1
	}
	return 0, 1
}
