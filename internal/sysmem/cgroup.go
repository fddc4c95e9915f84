package sysmem

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// mount is where a part of a hierarchy of control groups, from root down, is seen.
type mount struct{ root, point string }

// cgroupLimit returns the least limit on the process's control group and its
// ancestors, in either version of that Linux interface. Other systems lack the
// files, and so have no limit.
func cgroupLimit(system fs.FS) int64 {
	read := func(elements ...string) string {
		text, _ := fs.ReadFile(system, strings.TrimPrefix(path.Join(elements...), "/"))
		return string(text)
	}
	limit := int64(math.MaxInt64)
	lower := func(text string) {
		if bytes, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil && bytes > 0 {
			limit = min(limit, bytes)
		}
	}
	mountinfo := read("/proc/self/mountinfo")
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		// A line is ID:CONTROLLERS:GROUP, without controllers in version 2.
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(fields) != 3 || (fields[1] != "" && !listsMemory(fields[1])) {
			continue
		}
		// Above memory.high a process is not killed, but slowed to a crawl.
		unified, files := fields[1] == "", []string{"memory.max", "memory.high"}
		if !unified {
			files = []string{"memory.limit_in_bytes"}
		}
		for _, m := range mounts(mountinfo, unified) {
			for _, folder := range m.folders(fields[2]) {
				for _, file := range files {
					lower(read(folder, file))
				}
				// Only version 1 tells of the ancestors that a container cannot see.
				if _, rest, ok := strings.Cut(read(folder, "memory.stat"), "hierarchical_memory_limit "); ok {
					value, _, _ := strings.Cut(rest, "\n")
					lower(value)
				}
			}
		}
	}
	return limit
}

func listsMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// mounts returns the mounts of the hierarchy with the memory controller, or
// failing that the usual place.
func mounts(mountinfo string, unified bool) (found []mount) {
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	for line := range strings.Lines(mountinfo) {
		// A line is ID PARENT DEVICE ROOT POINT OPTIONS... - TYPE SOURCE OPTIONS.
		before, after, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " - ")
		place, kind := strings.Split(before, " "), strings.Split(after, " ")
		if len(place) < 5 || len(kind) < 3 {
			continue
		}
		if (unified && kind[0] == "cgroup2") || (!unified && kind[0] == "cgroup" && listsMemory(kind[2])) {
			found = append(found, mount{unescape(place[3]), unescape(place[4])})
		}
	}
	switch {
	case found != nil:
		return found
	case unified:
		return []mount{{"/", "/sys/fs/cgroup"}}
	}
	return []mount{{"/", "/sys/fs/cgroup/memory"}}
}

// folders returns those of a group and of its ancestors that the mount shows. In
// a namespace, a group or a root outside it begins with "/..".
func (m mount) folders(group string) (folders []string) {
	below, ok := strings.CutPrefix(group+"/", strings.TrimSuffix(m.root, "/")+"/")
	if !ok || slices.Contains(strings.Split(below, "/"), "..") {
		return nil
	}
	for group = path.Clean("/" + below); group != "/"; group = path.Dir(group) {
		folders = append(folders, path.Join(m.point, group))
	}
	return append(folders, m.point)
}
