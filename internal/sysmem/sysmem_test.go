package sysmem

import (
	"math"
	"runtime"
	"testing"
	"testing/fstest"
)

func TestCgroupLimit(t *testing.T) {
	const none, usual = math.MaxInt64, "sys/fs/cgroup/"
	version1 := func(root, point, controllers string) string {
		return "36 32 0:33 " + root + " " + point + " rw,relatime shared:9 - cgroup cgroup rw," + controllers + "\n"
	}
	version2 := func(root, point string) string { return "42 32 0:39 " + root + " " + point + " rw - cgroup2 none rw\n" }
	for name, c := range map[string]struct {
		groups, mounts string
		files          map[string]string
		want           int64
	}{
		"another system": {"", "", nil, none},
		"unlimited":      {"0::/\n", "", map[string]string{usual + "memory.max": "max\n", usual + "memory.high": "max\n"}, none},
		"ancestor":       {"0::/a/b\n", "", map[string]string{usual + "a/b/memory.max": "900\n", usual + "a/memory.max": "500\n"}, 500},
		"high":           {"0::/a\n", "", map[string]string{usual + "a/memory.max": "900\n", usual + "a/memory.high": "600\n"}, 600},
		"ancestor's high": {"0::/a/b:c\n", version2("/", "/sys/fs/cgroup"),
			map[string]string{usual + "a/b:c/memory.max": "900\n", usual + "a/memory.high": "400\n"}, 400},
		"version 1": {"5:cpu:/x\n4:memory:/y\n", "",
			map[string]string{usual + "memory/memory.limit_in_bytes": "700\n", usual + "memory/x/memory.limit_in_bytes": "1\n"}, 700},
		"co-mounted": {"4:cpu,memory,pids:/y\n", version1("/", "/cg/io", "blkio") + version1("/", "/cg/all", "cpu,memory,pids"),
			map[string]string{"cg/all/y/memory.limit_in_bytes": "300\n", "cg/io/y/memory.limit_in_bytes": "1\n"}, 300},
		"hybrid": {"1:cpu:/\n0::/a\n", version2("/", "/sys/fs/cgroup/unified"), map[string]string{usual + "unified/a/memory.max": "200\n"}, 200},
		"a container's part of the host's hierarchy": {"4:memory:/box/7/job\n", version1("/box/7", "/sys/fs/cgroup/memory", "memory"),
			map[string]string{usual + "memory/job/memory.limit_in_bytes": "250\n", usual + "memory/memory.limit_in_bytes": "800\n"}, 250},
		"hidden ancestor": {"4:memory:/box/7\n", version1("/box/7", "/m", "memory"), map[string]string{
			"m/memory.limit_in_bytes": "9223372036854771712\n", "m/memory.stat": "rss 4\nhierarchical_memory_limit 350\nhierarchical_memsw_limit 9\n",
		}, 350},
		"another group's mount": {"0::/box/77\n", version2("/box/7", "/other") + version2("/", "/all"),
			map[string]string{"other/memory.max": "1\n", "all/box/77/memory.max": "450\n"}, 450},
		"outside the namespace": {"0::/../b\n", version2("/", "/inner") + version2("/..", "/outer"),
			map[string]string{"inner/memory.max": "1\n", "inner/b/memory.max": "2\n", "outer/b/memory.max": "550\n"}, 550},
		"escaped names": {"0::/a b/c\n", "torn line\n" + version2(`/a\040b`, `/my\040groups`), map[string]string{"my groups/c/memory.max": "650\n"}, 650},
	} {
		system := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups)}, "proc/self/mountinfo": {Data: []byte(c.mounts)}}
		for path, text := range c.files {
			system[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(system); got != c.want {
			t.Errorf("%s: limit %d, want %d", name, got, c.want)
		}
	}
}

func TestThisProcessFitsItsLimit(t *testing.T) {
	if used := Resident(); used > Limit() || (runtime.GOOS == "linux" && used < 1<<18) {
		t.Errorf("%d bytes are resident, with a limit of %d", used, Limit())
	}
}
