//go:build !linux

package subset

import "github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"

// allocateRows returns a table's memory and the function that frees it.
func allocateRows(count int) (rows []kernel.Row, free func(), err error) {
	return make([]kernel.Row, count), func() {}, nil
}
