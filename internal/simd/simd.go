// Package simd says which vector instructions the kernels may use. There are
// none on architectures other than amd64, or with the build tag purego.
//
// GODEBUG=cpu.avx512f=off and GODEBUG=cpu.avx2=off turn them off at run time.
package simd

import "golang.org/x/sys/cpu"

// AVX2 reports whether kernels may use AVX2, with FMA, BMI1, BMI2 and POPCNT.
func AVX2() bool {
	x := &cpu.X86
	return assembly && x.HasAVX2 && x.HasFMA && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT
}

// AVX512 reports whether kernels may use AVX-512 F, BW, DQ and VL. It implies
// [AVX2].
func AVX512() bool {
	x := &cpu.X86
	return AVX2() && x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL
}

// Name returns the widest instructions in use: "AVX-512", "AVX2" or "none".
func Name() string {
	switch {
	case AVX512():
		return "AVX-512"
	case AVX2():
		return "AVX2"
	}
	return "none"
}
