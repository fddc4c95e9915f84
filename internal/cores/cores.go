// Package cores tells how many threads can work at once.
package cores

import "runtime"

// allowed is what the machine, the container and GOMAXPROCS allowed at the start.
var allowed = runtime.GOMAXPROCS(0)

// Count returns the number of cores to plan with.
func Count() int { return min(allowed, runtime.GOMAXPROCS(0)) }

// AddSpare lets Go's scheduler run one goroutine more than there are cores. It is
// for programs to call, not libraries. Without an idle slot, timers wait for a
// busy worker to be preempted, and the runtime takes each worker's slot away
// during every call into HiGHS, which costs up to a third of the throughput.
func AddSpare() { runtime.GOMAXPROCS(allowed + 1) }
