// Package sysmem tells how much memory the process may use, and does.
package sysmem

import (
	"os"
	"path"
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
	return min(limit, cgroupLimit(os.ReadFile))
}

// cgroupLimit returns the least limit on the process's control group and its
// ancestors, in either version of that Linux interface.
func cgroupLimit(read func(string) ([]byte, error)) int64 {
	limit := int64(1<<63 - 1)
	groups, _ := read("/proc/self/cgroup") // absent on other systems, which then have no limit
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) != 3 {
			continue
		}
		root, file := "/sys/fs/cgroup", "memory.max"
		if fields[1] == "memory" {
			root, file = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if fields[1] != "" {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			text, _ := read(path.Join(root, group, file))
			if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && bytes > 0 {
				limit = min(limit, bytes)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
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
