package public

import (
	"fmt"
	"strconv"

	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// Headings are those of [Tally.Cells].
var Headings = []string{"shops", "no schedule", "reached", "beaten", "proven", "mean, %", "worst, %", "total, %", "seconds"}

// Tally adds up one solver's results against the references.
type Tally struct {
	shops, unsolved, reached, beaten, proven int
	// measured counts the distances in per cent, which add up to above.
	measured           int
	above, worst       float64
	values, references float64
	seconds            float64
}

// Add counts a result that has passed [Shop.Check].
func (t *Tally) Add(shop Shop, result record.Result) {
	t.shops, t.seconds = t.shops+1, t.seconds+result.Seconds
	if result.Value == nil {
		t.unsolved++
		return
	}
	value := *result.Value
	if value < shop.Reference-shop.rounding {
		t.beaten++
	} else if value <= shop.Reference+shop.rounding {
		value = shop.Reference
	}
	if value <= shop.Reference {
		t.reached++
	}
	if result.Status == record.Optimal {
		t.proven++
	}
	t.values, t.references = t.values+value, t.references+shop.Reference
	if shop.Reference > 0 && !shop.loose {
		above := 100 * (value - shop.Reference) / shop.Reference
		if t.measured == 0 || above > t.worst {
			t.worst = above
		}
		t.measured, t.above = t.measured+1, t.above+above
	}
}

// Cells returns the tally as a row of a table, or nil if it is empty.
func (t *Tally) Cells() (cells []string) {
	if t.shops == 0 {
		return nil
	}
	for _, count := range []int{t.shops, t.unsolved, t.reached, t.beaten, t.proven} {
		cells = append(cells, strconv.Itoa(count))
	}
	mean, worst, total := "-", "-", "-"
	if t.measured > 0 {
		mean, worst = fmt.Sprintf("%+.3f", t.above/float64(t.measured)), fmt.Sprintf("%+.3f", t.worst)
	}
	if t.references > 0 {
		total = fmt.Sprintf("%+.3f", 100*(t.values-t.references)/t.references)
	}
	return append(cells, mean, worst, total, fmt.Sprintf("%.2f", t.seconds/float64(t.shops)))
}
