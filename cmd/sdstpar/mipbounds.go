package main

import (
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine"
)

// wholeTolerance is how far the engine lets a whole number miss a column's bound.
const wholeTolerance = 1e-6

// findEmptyBounds names the first column or row whose bounds allow no value, or
// returns "". In a program that calls the engine such bounds are a bug, but in a
// file they are an infeasible model.
func findEmptyBounds(problem *engine.Problem) string {
	isEmpty := func(lower, upper float64) bool { return lower > upper }
	describe := func(what, value string, lower, upper float64) string {
		return fmt.Sprintf("%s makes the model infeasible: no %s lies between its lower bound %s and its upper bound %s",
			what, value, exactText(lower), exactText(upper))
	}
	for _, column := range problem.Columns {
		switch {
		case isEmpty(column.Lower, column.Upper):
			return describe(fmt.Sprintf("column %.200q", column.Name), "value", column.Lower, column.Upper)
		case column.Integer && math.Ceil(column.Lower-wholeTolerance) > math.Floor(column.Upper+wholeTolerance):
			return describe(fmt.Sprintf("column %.200q", column.Name), "whole number", column.Lower, column.Upper)
		}
	}
	for index, row := range problem.Rows {
		switch {
		case !isEmpty(row.Lower, row.Upper):
		case row.Name == "":
			return describe(fmt.Sprintf("row number %d", index+1), "value", row.Lower, row.Upper)
		default:
			return describe(fmt.Sprintf("row %.200q", row.Name), "value", row.Lower, row.Upper)
		}
	}
	return ""
}
