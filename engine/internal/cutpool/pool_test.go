package cutpool

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/sdstpar/sdstpar/lpworker"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func row(lower, upper float64, values ...float64) *lpworker.Row {
	r := &lpworker.Row{Lower: lower, Upper: upper}
	for column, value := range values {
		r.Terms = append(r.Terms, lpworker.Term{Column: column, Value: value})
	}
	return r
}

func atMost(upper float64, values ...float64) *lpworker.Row {
	return row(math.Inf(-1), upper, values...)
}

func Example() {
	pool := New(Settings{})
	defer pool.Close()
	cut := lpworker.Row{Terms: []lpworker.Term{{Column: 0, Value: 1}, {Column: 1, Value: 1}}, Lower: math.Inf(-1), Upper: 1}
	fmt.Println(pool.Add(&cut) == Added, pool.Add(&cut) == Added)
	fmt.Println(len(pool.Violated([]float64{0.75, 0.75})))
	// Output:
	// true false
	// 1
}

func TestDuplicates(t *testing.T) {
	for _, noCache := range []bool{false, true} {
		pool := New(Settings{NoCache: noCache})
		duplicate := map[bool]Verdict{false: Cached, true: Duplicate}[noCache]
		for _, step := range []struct {
			name string
			cut  *lpworker.Row
			want Verdict
			size int
		}{
			{"first", atMost(4, 1, 2), Added, 1},
			{"multiple", atMost(12, 3, 6), duplicate, 1},
			{"negated", row(-4, math.Inf(1), -1, -2), duplicate, 1},
			{"looser", atMost(5, 1, 2), duplicate, 1},
			{"tighter", atMost(3, 1, 2), Added, 1},
			{"other side", row(1, math.Inf(1), 1, 2), Added, 2},
			{"range", row(1, 3, 1, 2), Added, 3},
			{"other terms", atMost(3, 2, 1), Added, 4},
		} {
			if got := pool.Add(step.cut); got != step.want || len(pool.Cuts()) != step.size {
				t.Errorf("no cache %v, %s: verdict %d with %d cuts, want %d with %d", noCache, step.name, got, len(pool.Cuts()), step.want, step.size)
			}
			pool.cache.Wait()
		}
		pool.Close()
	}
}

func TestSlackCutAgesOutAndComesBack(t *testing.T) {
	pool := New(Settings{})
	defer pool.Close()
	slack, tight := atMost(5, 1, 1), atMost(3, 1, 2)
	pool.Add(slack)
	pool.Add(tight)
	for range maxAge + 1 {
		pool.Violated([]float64{1, 1})
	}
	pool.cache.Wait()
	if cuts := pool.Cuts(); len(cuts) != 1 || cuts[0] != tight {
		t.Fatalf("the pool holds %v, want only the tight cut", cuts)
	}
	if verdict := pool.Add(slack); verdict != Added {
		t.Errorf("verdict %d on its return, want Added", verdict)
	}
}

func TestEachCutEntersOnceAndSizeIsLimited(t *testing.T) {
	for _, c := range []struct{ maxTerms, most int }{{0, 200}, {100, 50}} {
		pool := New(Settings{MaxTerms: c.maxTerms})
		var added atomic.Int64
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				for k := range 200 {
					if pool.Add(atMost(0, 1, float64(k+1))) == Added {
						added.Add(1)
					}
					pool.Violated([]float64{1, 1})
				}
			})
		}
		group.Wait()
		if size := len(pool.Cuts()); size > c.most || (c.maxTerms == 0 && added.Load() != 200) {
			t.Errorf("limit %d: %d cuts held and %d added", c.maxTerms, size, added.Load())
		}
		pool.Close()
	}
}
