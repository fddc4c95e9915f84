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

// Source calls plug-ins, and returns those of their rows that x violates.
type Source func(ctx context.Context, x []float64) ([]Cut, error)

// NewSource returns the source that calls one method of each plug-in. The kind
// names the plug-ins in errors.
func NewSource[P interface{ Name() string }](p *program.Program, counters *Counters, kind string, plugins []P,
	method func(P, context.Context, []float64) ([]lpworker.Row, error)) Source {
	return func(ctx context.Context, x []float64) (found []Cut, err error) {
		for _, plugin := range plugins {
			stats, began := counters.Of(plugin.Name()), time.Now()
			rows, err := method(plugin, ctx, x)
			if stats.Called(began); err == nil {
				found, err = appendViolated(p, found, rows, x, stats)
			}
			if err != nil {
				return nil, fmt.Errorf("%s %q: %w", kind, plugin.Name(), err)
			}
		}
		return found, nil
	}
}

func appendViolated(p *program.Program, found []Cut, rows []lpworker.Row, x []float64, family *Stats) ([]Cut, error) {
	for index, given := range rows {
		row, err := p.CleanRow(given)
		if err == nil && p.Debug != nil && safe.Violates(&row, p.Debug) {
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
