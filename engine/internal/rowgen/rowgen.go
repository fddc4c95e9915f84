// Package rowgen is row generation by plug-ins. It calls separators and lazy
// constraints, checks the rows that they return, and counts each family's work.
package rowgen

import (
	"context"
	"fmt"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Cut is a checked row that a point violates.
type Cut struct {
	Row *lpworker.Row
	// Efficacy is the distance from the point to the row's hyperplane.
	Efficacy float64
	// Family is nil for a cut from the pool.
	Family *Stats
}

// NewCut returns the cut for a row that x violates.
func NewCut(row *lpworker.Row, x []float64, family *Stats) Cut {
	return Cut{row, cuts.Efficacy(row, x), family}
}

// Rows returns the rows of the cuts.
func Rows(found []Cut) []*lpworker.Row {
	rows := make([]*lpworker.Row, len(found))
	for k, c := range found {
		rows[k] = c.Row
	}
	return rows
}

// Plugin is a separator or a lazy constraint.
type Plugin struct {
	Name func() string
	Rows func(ctx context.Context, x []float64) ([]lpworker.Row, error)
}

// Source is a list of plug-ins of one kind.
type Source struct {
	// Kind names the plug-ins in errors.
	Kind     string
	Plugins  []Plugin
	Program  *program.Program
	Counters *Counters
}

// Violated calls each plug-in, and returns those of their rows that x violates.
func (s *Source) Violated(ctx context.Context, x []float64) (found []Cut, err error) {
	for _, plugin := range s.Plugins {
		stats, began := s.Counters.Of(plugin.Name()), time.Now()
		rows, err := plugin.Rows(ctx, x)
		if stats.Called(began); err == nil {
			found, err = s.appendViolated(found, rows, x, stats)
		}
		if err != nil {
			return nil, fmt.Errorf("%s %q: %w", s.Kind, plugin.Name(), err)
		}
	}
	return found, nil
}

func (s *Source) appendViolated(found []Cut, rows []lpworker.Row, x []float64, family *Stats) ([]Cut, error) {
	for index, given := range rows {
		row, err := s.Program.CleanRow(given)
		if debug := s.Program.Debug; err == nil && debug != nil && safe.Violates(&row, debug) {
			err = program.ErrLostDebug
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", program.Label("row", index, given.Name), err)
		}
		if safe.Violates(&row, x) {
			found = append(found, NewCut(&row, x, family))
		}
	}
	return found, nil
}
