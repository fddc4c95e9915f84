package portfolio_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/portfolio"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type method func(ctx context.Context, threads int) error

func (m method) Run(ctx context.Context, threads int) error { return m(ctx, threads) }

func waiting(ctx context.Context, _ int) error {
	<-ctx.Done()
	return nil
}

// tree has every optional interface.
type tree struct {
	method
	search.Method
	serial, closed bool
}

func (t *tree) Serial() bool { return t.serial }

func (t *tree) Close() { t.closed = true }

func newRun(t *testing.T, deterministic bool, limits search.Limits) *search.Run {
	t.Helper()
	run := search.NewRun(t.Context(), limits)
	t.Cleanup(run.Close)
	if deterministic {
		run.MakeDeterministic()
	}
	return run
}

func TestWorkFollowsTheWeights(t *testing.T) {
	const steps = 100_000
	run, weights := newRun(t, true, search.Limits{Nodes: steps}), []float64{0.7, 0.25, 0.05, 0}
	p, done := portfolio.New(run), make([]float64, len(weights))
	for k, weight := range weights {
		p.Add("", method(func(ctx context.Context, _ int) error {
			for ; ctx.Err() == nil; done[k]++ {
				run.Count(1)
				search.Spend(ctx, time.Millisecond)
			}
			return nil
		}), portfolio.Fixed(3*weight))
	}
	if err := p.Run(1); err != nil {
		t.Fatal(err)
	}
	for k, weight := range weights {
		if share := done[k] / steps; math.Abs(share-weight) > 0.02 || (weight == 0) != (share == 0) {
			t.Errorf("a weight of %v got %v of the work", weight, share)
		}
	}
}

func TestAFinishedMethodIsNotCalledAgain(t *testing.T) {
	for _, deterministic := range []bool{false, true} {
		p, calls := portfolio.New(newRun(t, deterministic, search.Limits{})), make([]int, 3)
		for k := range calls {
			p.Add("", method(func(ctx context.Context, _ int) error {
				if ctx.Err() == nil {
					calls[k]++
				}
				return nil
			}), portfolio.Fixed(1))
		}
		if err := p.Run(2); err != nil || calls[0] != 1 || calls[1] != 1 || calls[2] != 1 {
			t.Errorf("deterministic %v: calls %v, error %v", deterministic, calls, err)
		}
	}
}

func TestAFailureStopsTheOtherMethods(t *testing.T) {
	for _, failing := range []method{
		func(context.Context, int) error { return errors.New("ouch") },
		func(context.Context, int) error { panic("ouch") },
	} {
		p := portfolio.New(newRun(t, false, search.Limits{}))
		p.Add("", method(waiting), portfolio.Fixed(1))
		p.Add("", failing, portfolio.Fixed(1))
		if err := p.Run(2); err == nil || !strings.Contains(err.Error(), "ouch") {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestASerialMethodGetsOneThread(t *testing.T) {
	p, got := portfolio.New(newRun(t, false, search.Limits{})), 0
	p.Add("", &tree{serial: true, method: func(_ context.Context, threads int) error {
		got = threads
		return nil
	}}, portfolio.Fixed(1))
	if err := p.Run(8); err != nil || got != 1 {
		t.Errorf("%d threads, error %v", got, err)
	}
}

func TestOptionalInterfaces(t *testing.T) {
	finish := method(func(context.Context, int) error { return nil })
	light, heavy, serial := &tree{method: finish}, &tree{method: finish}, &tree{method: finish, serial: true}
	p := portfolio.New(newRun(t, true, search.Limits{}))
	p.Add("plain", finish, portfolio.Fixed(9))
	p.Add("light", light, portfolio.Fixed(1))
	p.Add("heavy", heavy, portfolio.Fixed(2))
	p.Add("serial", serial, portfolio.Fixed(3))
	if err := p.Run(1); err != nil {
		t.Fatal(err)
	}
	if trees := p.Trees(); len(trees) != 3 || trees["light"] != search.Method(light) || p.Leading() != "heavy" {
		t.Errorf("the trees are %v, and %q leads", trees, p.Leading())
	}
	if p.Close(); !light.closed || !heavy.closed || !serial.closed {
		t.Error("a method was not closed")
	}
}
