package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
)

// maxMIPResultSize returns more bytes than any result of the problem needs,
// however it is indented and escaped.
func maxMIPResultSize(problem *engine.Problem) int64 {
	size := int64(16 << 20)
	for _, column := range problem.Columns {
		size += int64(100 + len(`\u0000`)*len(column.Name))
	}
	return size
}

// readMIPSolution reads the solution of a JSON result. Columns that it leaves
// out are zero.
func readMIPSolution(problem *engine.Problem, source io.Reader) ([]float64, error) {
	var in struct {
		Version  int                 `json:"version"`
		Solution map[string]*float64 `json:"solution"`
	}
	limited := &io.LimitedReader{R: source, N: maxMIPResultSize(problem)}
	decoder := json.NewDecoder(limited)
	switch err := decoder.Decode(&in); {
	case err != nil && limited.N == 0:
		return nil, fmt.Errorf("the file is too large for a result of this model: the limit is %d MB", maxMIPResultSize(problem)>>20)
	case err != nil:
		return nil, fmt.Errorf("not a JSON result: %w", err)
	case decoder.More():
		return nil, errors.New("text follows the result")
	case in.Version > mipResultVersion:
		return nil, fmt.Errorf("the result has version %d, and this program reads up to %d", in.Version, mipResultVersion)
	case in.Solution == nil:
		return nil, errors.New("the result has no solution")
	}
	x := make([]float64, len(problem.Columns))
	for index, column := range problem.Columns {
		name := resultName(column.Name)
		value, given := in.Solution[name]
		if !given {
			continue
		}
		if value == nil {
			return nil, fmt.Errorf("the value of column %.40q is null", name)
		}
		x[index] = *value
		delete(in.Solution, name)
	}
	if len(in.Solution) > 0 {
		return nil, fmt.Errorf("the model has no column %.200q", slices.Min(slices.Collect(maps.Keys(in.Solution))))
	}
	return x, nil
}
