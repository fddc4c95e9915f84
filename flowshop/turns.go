package flowshop

import (
	"context"
	"errors"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

const (
	// Threads are dealt out anew after a turn of turnShare of the time so far,
	// within these limits: short enough for quick proofs, and long enough that
	// switching costs little.
	shortestTurn, longestTurn = 2 * time.Millisecond, time.Second
	turnShare                 = 8
)

// player is a method that can be paused, and so take turns with others.
type player struct {
	// play works until ctx is done. If it returns before that, it has finished.
	play func(ctx context.Context, threads int) error
	// claim returns the player's weight now, and the most threads that it can use.
	claim func() (weight float64, threads int)

	// credit is the thread time that its weight has earned and it has not used.
	credit   float64
	threads  int
	stop     context.CancelFunc
	stopped  chan error
	finished bool
}

// takeTurns shares the threads among the players by their weights, until all
// have finished, one fails or ctx is done. A player is paused only when its
// number of threads changes.
func takeTurns(ctx context.Context, threads int, players ...*player) (err error) {
	defer func() {
		for _, p := range players {
			err = errors.Join(err, p.pause())
		}
	}()
	began, wake := time.Now(), make(chan struct{}, 1)
	for ctx.Err() == nil {
		turn := min(max(time.Since(began)/turnShare, shortestTurn), longestTurn)
		dealt := deal(players, threads, turn)
		for k, p := range players {
			if dealt[k] != p.threads || len(p.stopped) > 0 {
				if err := p.pause(); err != nil {
					return err
				}
			}
		}
		playing := false
		for k, p := range players {
			if p.threads == 0 && dealt[k] > 0 && !p.finished {
				p.resume(ctx, dealt[k], wake)
			}
			playing = playing || dealt[k] > 0
		}
		if !playing {
			return nil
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
func deal(players []*player, threads int, turn time.Duration) []int {
	weights, limits, dealt := make([]float64, len(players)), make([]int, len(players)), make([]int, len(players))
	total := 0.0
	for k, p := range players {
		if !p.finished {
			weights[k], limits[k] = p.claim()
			total += weights[k]
		}
	}
	round := turn.Seconds() * float64(threads)
	for k, p := range players {
		if weights[k] > 0 {
			// The limits keep a player that could not use its share from hoarding it.
			p.credit = min(max(p.credit, -round), round) + round*weights[k]/total
		}
	}
	for range threads {
		richest := -1
		for k, p := range players {
			if weights[k] > 0 && dealt[k] < limits[k] && (richest < 0 || p.credit > players[richest].credit) {
				richest = k
			}
		}
		if richest >= 0 {
			dealt[richest]++
			players[richest].credit -= turn.Seconds()
		}
	}
	return dealt
}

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

var errFinished = errors.New("finished")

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
