package nodepool_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"pgregory.net/rapid"

	"github.com/sdstpar/sdstpar/nodepool"
)

type item = nodepool.Item[int]

func Example() {
	var pool nodepool.Pool[string]
	pool.Push(nodepool.Item[string]{Node: "root", Bound: 10})
	_, lease := pool.Take(context.Background())
	fmt.Println("in progress:", pool.Bound())
	lease.Release(nodepool.Item[string]{Node: "left", Bound: 14}, nodepool.Item[string]{Node: "right", Bound: 12})
	next, _ := pool.Take(context.Background())
	fmt.Println("next:", next.Node, pool.Bound())
	// Output:
	// in progress: 10
	// next: right 12
}

func TestAgainstSortedList(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var pool nodepool.Pool[int]
		var open []float64
		leases, held := []*nodepool.Lease[int]{}, []float64{}
		bound := func() float64 { return float64(rapid.IntRange(0, 9).Draw(t, "bound")) }
		child := func() item {
			open = append(open, bound())
			return item{Bound: open[len(open)-1], Bytes: 3}
		}
		t.Repeat(map[string]func(*rapid.T){
			"push": func(*rapid.T) { pool.Push(child()) },
			"take": func(t *rapid.T) {
				if len(open) == 0 {
					t.Skip()
				}
				slices.Sort(open)
				taken, lease := pool.Take(context.Background())
				if taken.Bound != open[0] {
					t.Fatalf("took %v, want %v", taken.Bound, open[0])
				}
				open, leases, held = open[1:], append(leases, lease), append(held, taken.Bound)
			},
			"finish": func(t *rapid.T) {
				if len(leases) == 0 {
					t.Skip()
				}
				k := rapid.IntRange(0, len(leases)-1).Draw(t, "lease")
				if rapid.Bool().Draw(t, "keep") {
					held[k] = bound()
					leases[k].Update([]item{{Bound: held[k]}}, []item{child()})
					return
				}
				leases[k].Release(child(), child())
				leases, held = slices.Delete(leases, k, k+1), slices.Delete(held, k, k+1)
			},
			"prune": func(*rapid.T) {
				cutoff := bound()
				pool.Prune(cutoff)
				open = slices.DeleteFunc(open, func(b float64) bool { return b >= cutoff })
			},
			"": func(t *rapid.T) {
				want := slices.Min(slices.Concat(open, held, []float64{math.Inf(1)}))
				if pool.Bound() != want || pool.Len() != len(open) || len(pool.Snapshot()) != len(open)+len(held) || pool.Bytes() != int64(3*len(open)) {
					t.Fatalf("bound %v, %d nodes, %d bytes; want %v and %d nodes", pool.Bound(), pool.Len(), pool.Bytes(), want, len(open))
				}
			},
		})
	})
}

func TestEveryNodeIsTakenOnce(t *testing.T) {
	const nodes = 5000
	var pool nodepool.Pool[int]
	var taken [nodes]atomic.Int32
	var group sync.WaitGroup
	pool.Push(item{})
	for range 16 {
		group.Go(func() {
			for node, lease := pool.Take(t.Context()); lease != nil; node, lease = pool.Take(t.Context()) {
				taken[node.Node].Add(1)
				var children []item
				for child := 2*node.Node + 1; child <= 2*node.Node+2 && child < nodes; child++ {
					children = append(children, item{Node: child, Bound: float64(child)})
				}
				lease.Release(children...)
			}
		})
	}
	group.Wait()
	for node := range taken {
		if count := taken[node].Load(); count != 1 {
			t.Fatalf("node %d was taken %d times", node, count)
		}
	}
}

func TestCancellationWakesWaitersAndKeepsTheBound(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var pool nodepool.Pool[int]
		pool.Push(item{Bound: 7})
		pool.Take(t.Context())
		ctx, cancel := context.WithCancel(t.Context())
		got := make(chan *nodepool.Lease[int])
		go func() {
			_, lease := pool.Take(ctx)
			got <- lease
		}()
		synctest.Wait()
		if !pool.Starved() {
			t.Error("a goroutine waits, but the pool is not starved")
		}
		cancel()
		if lease := <-got; lease != nil || pool.Bound() != 7 || pool.Starved() {
			t.Errorf("lease %v, bound %v, starved %v; want none, 7 and false", lease, pool.Bound(), pool.Starved())
		}
	})
}

// Each round is a race between a woken waiter and the next call, which nearly
// always comes first.
const raceRounds = 50

func TestPruningTheLastNodeWakesAllWaiters(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for range raceRounds {
			var pool nodepool.Pool[int]
			pool.Push(item{})
			_, lease := pool.Take(t.Context())
			var ended atomic.Int32
			for range 3 {
				go func() {
					if _, lease := pool.Take(t.Context()); lease != nil {
						lease.Release()
					}
					ended.Add(1)
				}()
			}
			synctest.Wait()
			lease.Release(item{Bound: 5})
			pool.Prune(5)
			if synctest.Wait(); ended.Load() != 3 {
				t.Fatalf("only %d of 3 waiters saw that the tree is exhausted", ended.Load())
			}
		}
	})
}

func TestTakeSomeLeavesANodeForEachWaiter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for range raceRounds {
			var pool nodepool.Pool[int]
			pool.Push(item{})
			_, lease := pool.TakeSome(1)
			go pool.Take(t.Context())
			synctest.Wait()
			lease.Release(item{}, item{})
			if items, _ := pool.TakeSome(2); len(items) != 1 {
				t.Fatalf("took %d of 2 nodes while another waited", len(items))
			}
			synctest.Wait()
		}
	})
}
