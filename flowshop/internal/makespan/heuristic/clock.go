package heuristic

import "time"

// clock measures the time that the search has been given, without the pauses
// between calls. Only a caller's hint makes any decision depend on it.
type clock struct {
	spent, expected time.Duration
	began           time.Time
}

func (c *clock) expect(total time.Duration) { c.expected = c.spent + min(max(total, 0), 1<<62) }

func (c *clock) start() { c.began = time.Now() }

func (c *clock) stop() { c.spent += time.Since(c.began) }

// now returns the seconds given so far. The clock must be running.
func (c *clock) now() float64 { return (c.spent + time.Since(c.began)).Seconds() }

// left returns the seconds still expected; none if that is not positive.
func (c *clock) left() float64 { return c.expected.Seconds() - c.now() }
