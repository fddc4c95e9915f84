package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/presolve"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

// safeReductions returns what presolve may do beside such plug-ins. A brancher
// may tighten any row; it, lazy rows and a checker may each rule out the very
// solution that a dual reduction keeps.
func safeReductions(plugins Plugins) presolve.Settings {
	return presolve.Settings{
		KeepRows: plugins.Brancher != nil,
		Dual:     plugins.Brancher == nil && plugins.Checker == nil && len(plugins.Lazy) == 0,
	}
}

// presolve replaces the program's rows and bounds with tighter ones. The debug
// solution, if there is one, must stay.
func (g *program) presolve(ctx context.Context, plugins Plugins, debug []float64) error {
	settings := safeReductions(plugins)
	g.reductions = new(settings)
	settings.Dual = settings.Dual && debug == nil
	result := presolve.Run(ctx, g.Model, g.integer, settings)
	g.Model, g.origins, g.presolved = result.Model, result.Origins, true
	g.infeasible = g.infeasible || result.Infeasible
	if debug != nil && (g.infeasible || slices.ContainsFunc(g.Rows, func(row Row) bool { return safe.Violates(&row, debug) })) {
		return fmt.Errorf("presolve: %w", errLostDebug)
	}
	return nil
}

// suits refuses plug-ins of other kinds than those that presolve allowed for.
func (g *program) suits(plugins Plugins) error {
	if g.reductions != nil && *g.reductions != safeReductions(plugins) {
		return errors.New("NewPlugins must return the same kinds of plug-in each time")
	}
	return nil
}

// rowOf returns the place of one of the problem's rows, unless presolve dropped it.
func (g *program) rowOf(original int) (row int, kept bool) {
	if len(g.Rows) == len(g.problem.Rows) {
		return original, true
	}
	return slices.BinarySearch(g.origins, original)
}
