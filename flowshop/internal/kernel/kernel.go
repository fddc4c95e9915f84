// Package kernel holds the inner loops of the exact search, in AVX-512, AVX2
// and plain Go.
package kernel

import "github.com/sdstpar/sdstpar/internal/simd"

//go:generate go run -C gen . -out ../kernel_amd64.s -stubs ../kernel_amd64.go -pkg kernel

// Set is a choice of instructions. Its methods are the kernels.
type Set int

// The sets of instructions.
const (
	Plain Set = iota
	AVX2
	AVX512
)

// Best returns the widest set that may be used.
func Best() Set {
	switch {
	case simd.AVX512():
		return AVX512
	case simd.AVX2():
		return AVX2
	}
	return Plain
}
