package rowgen

import "time"

// Stats counts the work of one family. Its fields are those of the engine's CutStats.
type Stats struct {
	Family                          string
	Calls, Cuts, Duplicates, Cached int64
	Time                            time.Duration
}

// Called counts a call that began at that time and has just ended.
func (s *Stats) Called(began time.Time) { s.Calls, s.Time = s.Calls+1, s.Time+time.Since(began) }

// Counters holds the statistics of each family, in the order of first use.
type Counters []*Stats

// Of returns a family's statistics.
func (c *Counters) Of(family string) *Stats {
	for _, stats := range *c {
		if stats.Family == family {
			return stats
		}
	}
	*c = append(*c, &Stats{Family: family})
	return (*c)[len(*c)-1]
}

// Merge adds another worker's statistics.
func (c *Counters) Merge(other Counters) {
	for _, part := range other {
		total := c.Of(part.Family)
		total.Calls += part.Calls
		total.Cuts += part.Cuts
		total.Duplicates += part.Duplicates
		total.Cached += part.Cached
		total.Time += part.Time
	}
}
