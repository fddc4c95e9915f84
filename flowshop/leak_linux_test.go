package flowshop_test

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// usage returns the process's threads and resident kilobytes, HiGHS's included.
func usage(t *testing.T) (threads, kilobytes int) {
	t.Helper()
	debug.FreeOSMemory()
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(status)) {
		_, _ = fmt.Sscanf(line, "Threads: %d", &threads) // other lines do not match
		_, _ = fmt.Sscanf(line, "VmRSS: %d", &kilobytes)
	}
	if threads == 0 || kilobytes == 0 {
		t.Fatalf("no figures in %s", status)
	}
	return threads, kilobytes
}

// Goroutines are counted by TestMain.
func TestAThousandSolvesLeakNothing(t *testing.T) {
	highstest.Require(t)
	if testing.Short() {
		t.Skip("a thousand solves")
	}
	solveMany := func(count int) (threads, kilobytes int) {
		for k := range count {
			method := provingMethods[k%len(provingMethods)]
			solveChecked(t.Context(), t, shoptest.Random(uint64(k%9), 5, 3), flowshop.Settings{Method: method, Threads: 3, NoHeuristics: true})
		}
		return usage(t)
	}
	threadsBefore, before := solveMany(200)
	// One unclosed LP for each solve would be over 50 MB.
	if threads, after := solveMany(1000); threads > threadsBefore+8 || after > before+20_000 {
		t.Errorf("threads went from %d to %d, and memory from %d kB to %d kB", threadsBefore, threads, before, after)
	}
}
