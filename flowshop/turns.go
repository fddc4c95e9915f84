package flowshop

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

const (
	// Threads are dealt out anew after a turn of 1/turnShare of the time so far,
	// within these limits: short enough for quick proofs, and long enough that
	// switching costs little.
	shortestTurn, longestTurn = 2 * time.Millisecond, time.Second
	turnShare                 = 12
)

// player is a method that can be paused, and so take turns with others.
type player struct {
	// play works until ctx is done. If it returns before that, it has finished.
	play func(ctx context.Context, threads int) error
	// weight is its claim on the threads, and serial says that it can use only one.
	weight float64
	serial bool

	// credit is the thread time, in seconds, that it has earned and not used.
	credit   float64
	finished bool

	threads int // 0 while it is paused
	stop    context.CancelFunc
	stopped chan error
}

func (p *player) wants() bool { return p.weight > 0 && !p.finished }

// table is players that share a run's threads by their weights.
type table struct {
	run     *search.Run
	threads int
	players []*player
	// reweigh, if set, may change the weights before each turn. In a deterministic
	// run, elapsed comes from the work done.
	reweigh func(elapsed time.Duration)
}

// play goes on until all players have finished, one fails or the run is over.
func (t *table) play() error {
	if t.reweigh == nil {
		t.reweigh = func(time.Duration) {}
	}
	if t.run.Deterministic() {
		return t.playInTurn()
	}
	return t.playSideBySide()
}

func turnAt(elapsed time.Duration) time.Duration {
	return min(max(elapsed/turnShare, shortestTurn), longestTurn)
}

// playInTurn gives all threads to one player at a time, for a measure of work.
func (t *table) playInTurn() error {
	for elapsed := time.Duration(0); t.run.Context().Err() == nil; {
		t.reweigh(elapsed)
		p := t.richest(func(*player) bool { return true })
		if p == nil {
			return nil
		}
		ctx, end := search.WithAllowance(t.run.Context(), turnAt(elapsed)*time.Duration(t.threads))
		err := p.play(ctx, t.threads)
		p.finished = ctx.Err() == nil
		spent := end()
		if err != nil {
			return err
		}
		t.earn(spent.Seconds())
		p.credit -= spent.Seconds()
		elapsed += spent / time.Duration(t.threads)
	}
	return nil
}

// playSideBySide deals the threads out by the clock. A player is paused only
// when its number of threads changes.
func (t *table) playSideBySide() (err error) {
	defer func() {
		for _, p := range t.players {
			err = errors.Join(err, p.pause())
		}
	}()
	ctx, began, wake := t.run.Context(), time.Now(), make(chan struct{}, 1)
	for ctx.Err() == nil {
		t.reweigh(time.Since(began))
		turn := turnAt(time.Since(began))
		dealt := t.deal(turn)
		for _, p := range t.players {
			if dealt[p] != p.threads || len(p.stopped) > 0 {
				if err := p.pause(); err != nil {
					return err
				}
			}
		}
		if len(dealt) == 0 {
			return nil
		}
		for p, threads := range dealt {
			if p.threads == 0 && !p.finished {
				p.resume(ctx, threads, wake)
			}
		}
		if slices.ContainsFunc(t.players, func(p *player) bool { return p.finished && dealt[p] > 0 }) {
			continue
		}
		select {
		case <-ctx.Done():
		case <-wake:
		case <-time.After(turn):
		}
	}
	return nil
}

// deal gives each thread to the player with the most credit.
func (t *table) deal(turn time.Duration) map[*player]int {
	t.earn(turn.Seconds() * float64(t.threads))
	dealt := map[*player]int{}
	for range t.threads {
		if p := t.richest(func(p *player) bool { return !p.serial || dealt[p] == 0 }); p != nil {
			dealt[p]++
			p.credit -= turn.Seconds()
		}
	}
	return dealt
}

// earn shares thread time among the players' credits. The limits keep one that
// could not use its share from hoarding it.
func (t *table) earn(seconds float64) {
	total := 0.0
	for _, p := range t.players {
		if p.wants() {
			total += p.weight
		}
	}
	limit := math.Max(seconds, longestTurn.Seconds())
	for _, p := range t.players {
		if p.wants() {
			p.credit = min(max(p.credit, -limit), limit) + seconds*p.weight/total
		}
	}
}

func (t *table) richest(eligible func(*player) bool) (richest *player) {
	for _, p := range t.players {
		if p.wants() && eligible(p) && (richest == nil || p.credit > richest.credit) {
			richest = p
		}
	}
	return richest
}

var errFinished = errors.New("finished")

func (p *player) resume(ctx context.Context, threads int, wake chan<- struct{}) {
	ctx, p.stop = context.WithCancel(ctx)
	p.threads, p.stopped = threads, make(chan error, 1)
	go func(stopped chan<- error) {
		err := search.Guard(func() error { return p.play(ctx, threads) })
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
	}(p.stopped)
}

func (p *player) pause() error {
	if p.threads == 0 {
		return nil
	}
	p.stop()
	p.threads = 0
	err := <-p.stopped
	if errors.Is(err, errFinished) {
		p.finished, err = true, nil
	}
	return err
}
