// Package kernel holds the heuristics' inner loops in vector instructions.
package kernel

//go:generate go run -C ../../../../internal/simd/gen ./sequencing -out ../../../flowshop/internal/makespan/kernel/kernel_amd64.s -stubs ../../../flowshop/internal/makespan/kernel/kernel_amd64.go -pkg kernel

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
