// Package report shows a solved shop to people and to programs, and checks such
// a result later. All times are in the unit of the shop's file.
package report

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
)

// Report is a result together with its schedule, ready to be written.
type Report struct {
	// Title, if set, heads the chart and the page; usually the file's name.
	Title string
	// Objective, if set, is the result's objective as the user spelled it, for the JSON.
	Objective instance.Objective
	// Notices say what was assumed or ignored in reading the shop.
	Notices []string
	// History, if set, gives the page its chart of value and bound over time. Its
	// numbers are as [flowshop.Settings.OnProgress] hears them.
	History []search.Progress
	// Workers, if not nil, are the other processes of a shared search.
	Workers []Worker

	result flowshop.Result
	// plan is that of the result's sequence, or else of the nearest order.
	plan
	fileOrder plan
	levels    []level
	// bound is that on the makespan.
	bound float64
	plain bool
}

// Worker is what another process did for a shared search.
type Worker struct {
	Name  string `json:"name"`
	Nodes int64  `json:"nodes"`
}

// New works out the result's schedule with the plain evaluator. A result without
// levels is taken to be one for the makespan.
func New(shop *instance.Instance, result flowshop.Result) (r *Report, err error) {
	r = &Report{result: result}
	for _, l := range result.Levels {
		r.levels = append(r.levels, level{l.Level, l.InFileUnits(l.Bound)})
	}
	shop = shop.RoundedFor(instance.Objective(r.objective()))
	r.shop, r.bound, r.plain = shop, shop.Time(result.Bound), shop.Plain()
	if r.scheduled() {
		err = r.schedule()
	} else if result.Nearest != nil {
		r.plan, err = newPlan(shop, result.Nearest)
	}
	if err != nil {
		return nil, err
	}
	if r.levels == nil || r.onlyMakespan() {
		makespan := instance.Level{Name: instance.Makespan.String(), Factors: instance.Measures{instance.Makespan: 1}, PerUnit: ticksPerUnit(shop)}
		r.levels = []level{{makespan, r.bound}}
	}
	return r, nil
}

// schedule works out the result's sequence, and the order of the file beside it.
func (r *Report) schedule() (err error) {
	if r.plan, err = newPlan(r.shop, r.result.Sequence); err != nil {
		return err
	}
	if broken := r.broken(); broken != nil {
		return errors.New("the result's sequence breaks a rule: " + broken[0])
	}
	for _, l := range r.result.Levels {
		if l.Level.Value(r.evaluation.Measures) != l.Value {
			return errors.New("the result is not one of this shop: its sequence has another value of " + l.Name)
		}
	}
	if r.shop.Tolerance() > 0 {
		r.bound = min(r.bound, r.makespan) // the true times add up with an error in the last bit
	}
	order := make([]int, r.shop.Jobs())
	for job := range order {
		order[job] = job
	}
	r.fileOrder, err = newPlan(r.shop, order)
	return err
}

// scheduled reports whether the result has an order that keeps the rules.
func (r *Report) scheduled() bool { return r.result.Sequence != nil }

func (r *Report) gap() float64 { return search.Gap(r.value(r.levels[0].Level), r.levels[0].bound) }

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

func withUnit(v float64, unit string) string { return strings.TrimSpace(number(v) + " " + unit) }

// percent spells a share so that only zero looks like zero.
func percent(share float64) string {
	if share > 0 && share < 0.00005 {
		return "under 0.01%"
	}
	return strconv.FormatFloat(100*share, 'f', 2, 64) + "%"
}
