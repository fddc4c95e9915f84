// Package kernel holds the inner loops of the exact search, in AVX-512, AVX2
// and plain Go.
package kernel

//go:generate go run -C ../../../../../internal/simd/gen ./bounding -out ../../../flowshop/internal/makespan/exact/kernel/kernel_amd64.s -stubs ../../../flowshop/internal/makespan/exact/kernel/kernel_amd64.go -pkg kernel
