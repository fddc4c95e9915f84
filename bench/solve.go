package bench

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/cores"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// wholeSolves measures the time to a proof, and the speed and the gap of solves
// that their limit stops. One thread is the baseline for more.
func wholeSolves(b *testing.B) {
	const proof, short = time.Minute, 4 * time.Second
	for _, c := range []struct {
		method  flowshop.Method
		limit   time.Duration
		shops   []string
		threads []int
	}{
		{flowshop.Auto, proof, []string{"ta061", "SDST10_ta001", "SDST50_ta011", "SDST125_ta023"}, []int{2}},
		{flowshop.Auto, short, []string{"SDST10_ta031", "SDST50_ta051", "SDST100_ta081", "SDST125_ta111"}, []int{2}},
		{flowshop.Exact, proof, []string{"SDST125_ta012"}, []int{1, 2}},
		{flowshop.Exact, short, []string{"SDST50_ta021"}, []int{1, 2}},
		{flowshop.BranchAndCut, proof, []string{"SDST10_ta001"}, []int{1, 2}},
		{flowshop.BranchAndCut, short, []string{"SDST50_ta011"}, []int{1, 2, 16}},
	} {
		for _, name := range c.shops {
			for _, threads := range c.threads {
				b.Run(fmt.Sprintf("method=%s/shop=%s/limit=%gs/threads=%d", c.method, name, c.limit.Seconds(), threads), func(b *testing.B) {
					if c.method == flowshop.BranchAndCut {
						highstest.Require(b)
					}
					solves(b, shop(b, name), within(c.limit, c.method, threads))
				})
			}
		}
	}
}

// within returns the settings of a solve with a time limit.
func within(limit time.Duration, method flowshop.Method, threads int) flowshop.Settings {
	return flowshop.Settings{Method: method, Threads: threads, Seed: 1, Limits: search.Limits{Time: limit}}
}

// solves times whole solves, and reports their speed and the last one's gap.
func solves(b *testing.B, in *instance.Instance, settings flowshop.Settings) {
	solvesWith(b, in, func() (flowshop.Settings, func()) { return settings, func() {} })
}

// solvesWith is solves for settings that are made, and cleaned up, each time.
func solvesWith(b *testing.B, in *instance.Instance, prepare func() (flowshop.Settings, func())) {
	// As in the command. The testing package wants its own value back.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	cores.AddSpare()
	var nodes int64
	var result flowshop.Result
	for b.Loop() {
		settings, cleanUp := prepare()
		var err error
		result, err = flowshop.Solve(b.Context(), in, settings)
		if cleanUp(); err != nil {
			b.Fatal(err)
		}
		nodes += result.Nodes
	}
	b.ReportMetric(float64(nodes)/b.Elapsed().Seconds(), "nodes/s")
	b.ReportMetric(100*search.Gap(float64(result.Makespan), float64(result.Bound)), "gap-%")
}
