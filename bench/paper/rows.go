package main

import (
	"fmt"

	"github.com/sdstpar/sdstpar/flowshop/model"
)

const branchAndBound, branchAndCut = "B&B", "B&C"

// row is one class of shops, solved in one way.
type row struct {
	jobs, machines int
	kind           model.Kind
	method         string
}

func (r row) String() string { return fmt.Sprintf("%dx%d/%s/%s", r.jobs, r.machines, r.kind, r.method) }

// figures are the paper's means over five shops. The gap is in percent.
type figures struct {
	nodes, cuts  int
	minutes, gap float64
}

// published has the paper's Tables 5 to 8.
var published = map[string]figures{
	"7x2/A/B&B": {22687, 0, 10.1, 0}, "7x2/A/B&C": {10091, 129, 6.7, 0},
	"7x4/A/B&B": {21523, 0, 14.1, 0}, "7x4/A/B&C": {9831, 129, 9.8, 0},
	"7x6/A/B&B": {21635, 0, 20.2, 0}, "7x6/A/B&C": {9864, 132, 14.1, 0},
	"7x2/B/B&B": {11457, 0, 2.9, 0}, "7x2/B/B&C": {7340, 72, 2.9, 0},
	"7x4/B/B&B": {8392, 0, 3.6, 0}, "7x4/B/B&C": {5261, 73, 3.4, 0},
	"7x6/B/B&B": {9137, 0, 7.0, 0}, "7x6/B/B&C": {5402, 74, 5.4, 0},
	"8x2/A/B&B": {50637, 0, 90, 50.3}, "8x2/A/B&C": {49090, 276, 90, 38.3},
	"8x4/A/B&B": {45329, 0, 90, 43.6}, "8x4/A/B&C": {39825, 289, 90, 37.5},
	"8x6/A/B&B": {42719, 0, 90, 39.6}, "8x6/A/B&C": {32486, 287, 90, 36.3},
	"8x2/B/B&B": {76096, 0, 61.4, 0}, "8x2/B/B&C": {45072, 114, 46.0, 0},
	"8x4/B/B&B": {68579, 0, 68.6, 0}, "8x4/B/B&C": {39149, 116, 55.3, 0},
	"8x6/B/B&B": {59154, 0, 73.3, 0}, "8x6/B/B&C": {34818, 116, 63.5, 0},
	"10x2/B/B&C": {26428, 241, 60, 34.8},
	"10x4/B/B&C": {20615, 242, 60, 30.5},
	"10x6/B/B&C": {16453, 241, 60, 26.7},
}

// rows lists the paper's rows, and the strong model's for each of its classes.
func rows() (all []row) {
	for _, jobs := range []int{7, 8, 10} {
		for _, machines := range []int{2, 4, 6} {
			for _, kind := range []model.Kind{model.KindA, model.KindB} {
				for _, method := range []string{branchAndBound, branchAndCut} {
					if r := (row{jobs, machines, kind, method}); published[r.String()] != (figures{}) {
						all = append(all, r)
					}
				}
			}
			all = append(all, row{jobs, machines, model.KindStrong, branchAndCut})
		}
	}
	return all
}
