// Package sysmem tells how much memory the process may use, and does.
package sysmem

import (
	"os"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// assumed stands in where the system does not tell its size.
const assumed = 4 << 30

// Limit returns the machine's memory or the container's limit, whichever is less.
func Limit() int64 {
	limit := int64(memory.TotalMemory())
	if limit <= 0 {
		limit = assumed
	}
	return min(limit, cgroupLimit(os.DirFS("/")))
}

// Resident returns the process's resident memory, or 0 where the system does
// not tell it as Linux does.
func Resident() int64 {
	text, _ := os.ReadFile("/proc/self/statm")
	fields := strings.Fields(string(text))
	if len(fields) < 2 {
		return 0
	}
	pages, _ := strconv.ParseInt(fields[1], 10, 64)
	return pages * int64(os.Getpagesize())
}
