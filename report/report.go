// Package report shows a solved shop to people and to programs, and checks such
// a result later. All times are in the unit of the shop's file.
package report

import (
	"math"
	"strconv"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
)

// Report is a result together with its schedule, ready to be written.
type Report struct {
	// Title, if set, heads the chart and the page; usually the file's name.
	Title string
	// History, if set, gives the page its chart of makespan and bound over time.
	// Its values are in ticks, as [flowshop.Settings.OnProgress] hears them.
	History []search.Progress
	// Workers, if not nil, are the other processes of a shared search.
	Workers []Worker

	shop   *instance.Instance
	result flowshop.Result
	// timings has the operations job by job, or nil without a schedule.
	timings         []instance.Timing
	makespan, bound float64
	// fileOrder is the makespan of the jobs in the order of the file.
	fileOrder float64
}

// Worker is what another process did for a shared search.
type Worker struct {
	Name  string `json:"name"`
	Nodes int64  `json:"nodes"`
}

// New works out the result's schedule with the plain evaluator.
func New(shop *instance.Instance, result flowshop.Result) (*Report, error) {
	r := &Report{shop: shop, result: result, bound: shop.Time(result.Bound)}
	if result.Sequence == nil {
		return r, nil
	}
	var err error
	if r.timings, err = shop.Timetable(result.Sequence); err != nil {
		return nil, err
	}
	r.makespan = r.timings[len(r.timings)-1].End
	if shop.Tolerance() > 0 {
		r.bound = min(r.bound, r.makespan) // the true times add up with an error in the last bit
	}
	order := make([]int, shop.Jobs())
	for job := range order {
		order[job] = job
	}
	unsorted, err := shop.Timetable(order)
	if err != nil {
		return nil, err
	}
	r.fileOrder = unsorted[len(unsorted)-1].End
	return r, nil
}

func (r *Report) gap() float64 { return search.Gap(r.makespan, r.bound) }

// seconds is the time taken, to the millisecond.
func (r *Report) seconds() float64 { return float64(r.result.Elapsed/time.Millisecond) / 1000 }

// tidy rounds a sum or difference of times to the decimals that are exact.
func tidy(v float64) float64 {
	whole, fraction := math.Modf(v)
	if fraction == 0 {
		return v
	}
	perUnit := math.Pow10(instance.MaxDecimals)
	return (whole*perUnit + math.Round(fraction*perUnit)) / perUnit
}

// number spells v in the fewest digits that read back as v.
func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// percent spells a share so that only zero looks like zero.
func percent(share float64) string {
	if share > 0 && share < 0.00005 {
		return "under 0.01%"
	}
	return strconv.FormatFloat(100*share, 'f', 2, 64) + "%"
}
