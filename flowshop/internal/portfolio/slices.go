package portfolio

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

// A time slice is 1/sliceShare of the time so far, within these limits: short
// enough for quick proofs, and long enough that switching costs little.
const (
	shortestSlice, longestSlice = 2 * time.Millisecond, time.Second
	sliceShare                  = 12
)

func sliceAt(elapsed time.Duration) time.Duration {
	return min(max(elapsed/sliceShare, shortestSlice), longestSlice)
}

// runByWork gives all threads to one method at a time, for a measure of work.
func (p *Portfolio) runByWork(turn context.Context, threads int) error {
	for p.run.Context().Err() == nil && turn.Err() == nil {
		p.reweigh(p.elapsed)
		m := p.richest(func(*member) bool { return true })
		if m == nil {
			return nil
		}
		ctx, end := search.WithAllowance(p.run.Context(), sliceAt(p.elapsed)*time.Duration(threads))
		err := m.method.Run(ctx, threads)
		m.finished = ctx.Err() == nil
		spent := end()
		if err != nil {
			return err
		}
		p.earn(spent.Seconds())
		m.credit -= spent.Seconds()
		p.elapsed += spent / time.Duration(threads)
		if turn != p.run.Context() { // which the method has spent from
			search.Spend(turn, spent)
		}
	}
	return nil
}

// runByClock runs the methods side by side. One is paused only when its number of
// threads changes.
func (p *Portfolio) runByClock(turn context.Context, threads int) (err error) {
	ctx, began, wake := p.run.Context(), time.Now().Add(-p.elapsed), make(chan struct{}, 1)
	defer func() {
		for _, m := range p.members {
			err = errors.Join(err, m.pause())
		}
		p.elapsed = time.Since(began)
	}()
	for ctx.Err() == nil && turn.Err() == nil {
		p.reweigh(time.Since(began))
		slice := sliceAt(time.Since(began))
		dealt := p.deal(threads, slice)
		for _, m := range p.members {
			if dealt[m] != m.threads || len(m.stopped) > 0 {
				if err := m.pause(); err != nil {
					return err
				}
			}
		}
		if len(dealt) == 0 {
			return nil
		}
		for m, threads := range dealt {
			if m.threads == 0 && !m.finished {
				m.resume(ctx, threads, wake)
			}
		}
		if slices.ContainsFunc(p.members, func(m *member) bool { return m.finished && dealt[m] > 0 }) {
			continue
		}
		select {
		case <-ctx.Done():
		case <-turn.Done():
		case <-wake:
		case <-time.After(slice):
		}
	}
	return nil
}

func (p *Portfolio) reweigh(elapsed time.Duration) {
	for _, m := range p.members {
		m.weight.Store(m.weigh(elapsed))
	}
}

// deal gives each thread to the method with the most credit.
func (p *Portfolio) deal(threads int, slice time.Duration) map[*member]int {
	p.earn(slice.Seconds() * float64(threads))
	dealt := map[*member]int{}
	for range threads {
		if m := p.richest(func(m *member) bool { return dealt[m] == 0 || !m.serial() }); m != nil {
			dealt[m]++
			m.credit -= slice.Seconds()
		}
	}
	return dealt
}

// earn shares thread time among the methods' credits. The limits keep one that
// could not use its share from hoarding it.
func (p *Portfolio) earn(seconds float64) {
	total := 0.0
	for _, m := range p.members {
		if m.wants() {
			total += m.weight.Load()
		}
	}
	limit := max(seconds, longestSlice.Seconds())
	for _, m := range p.members {
		if m.wants() {
			m.credit = min(max(m.credit, -limit), limit) + seconds*m.weight.Load()/total
		}
	}
}

func (p *Portfolio) richest(eligible func(*member) bool) (richest *member) {
	for _, m := range p.members {
		if m.wants() && eligible(m) && (richest == nil || m.credit > richest.credit) {
			richest = m
		}
	}
	return richest
}

func (m *member) wants() bool { return m.weight.Load() > 0 && !m.finished }

var errFinished = errors.New("finished")

func (m *member) resume(ctx context.Context, threads int, wake chan<- struct{}) {
	ctx, m.stop = context.WithCancel(ctx)
	m.threads, m.stopped = threads, make(chan error, 1)
	go func(stopped chan<- error) {
		err := search.Guard(func() error { return m.method.Run(ctx, threads) })
		if err == nil && ctx.Err() == nil {
			err = errFinished
		}
		stopped <- err
		if err != nil {
			select {
			case wake <- struct{}{}:
			default:
			}
		}
	}(m.stopped)
}

func (m *member) pause() error {
	if m.threads == 0 {
		return nil
	}
	m.stop()
	m.threads = 0
	err := <-m.stopped
	if errors.Is(err, errFinished) {
		m.finished, err = true, nil
	}
	return err
}
