// Package kernel holds the inner loops of the exact search, in AVX-512, AVX2
// and plain Go.
package kernel

//go:generate go run -C ../../simd/gen ./bounding -out ../../bounding/kernel/kernel_amd64.s -stubs ../../bounding/kernel/kernel_amd64.go -pkg kernel
