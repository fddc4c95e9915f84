// Package simd says which vector instructions the kernels may use. There are
// none on architectures other than amd64, or with the build tag purego.
//
// GODEBUG=cpu.avx512f=off and GODEBUG=cpu.avx2=off turn them off at run time.
package simd

import "golang.org/x/sys/cpu"

// Set is a set of instructions. A kernel must not be given one above [Best].
type Set int

// The sets, each of which implies those before it.
const (
	Plain  Set = iota
	AVX2       // with FMA, BMI1, BMI2 and POPCNT
	AVX512     // F, BW, DQ and VL
)

// Best returns the widest set that may be used.
func Best() Set {
	x := &cpu.X86
	switch {
	case !assembly || !x.HasAVX2 || !x.HasFMA || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return Plain
	case !x.HasAVX512F || !x.HasAVX512BW || !x.HasAVX512DQ || !x.HasAVX512VL:
		return AVX2
	}
	return AVX512
}

// Name returns the widest instructions in use: "AVX-512", "AVX2" or "none".
func Name() string {
	return [...]string{Plain: "none", AVX2: "AVX2", AVX512: "AVX-512"}[Best()]
}
