package subset

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// allocateRows returns a table's memory and the function that frees it. It lies
// outside the heap, where the collector would leave as much again for garbage,
// and in huge pages if possible, since it is read at random.
func allocateRows(count int) (rows []kernel.Row, free func(), err error) {
	memory, err := unix.Mmap(-1, 0, count*rowBytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return nil, nil, err
	}
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // small pages are only slower
	return unsafe.Slice((*kernel.Row)(unsafe.Pointer(&memory[0])), count), func() { _ = unix.Munmap(memory) }, nil
}
