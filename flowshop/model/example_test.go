package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
)

// A sequence becomes a point of model A, and that a point of model B.
func ExampleModel_Convert() {
	shop, err := instance.Generate(instance.PaperClass(3, 2, 1))
	if err != nil {
		log.Fatal(err)
	}
	var models []*model.Model
	for _, kind := range []model.Kind{model.KindA, model.KindB} {
		m, err := model.New(context.Background(), shop, kind, model.Options{})
		if err != nil {
			log.Fatal(err)
		}
		models = append(models, m)
	}
	a, b := models[0], models[1]
	x, err := a.Point([]int{2, 0, 1})
	if err == nil {
		x, err = b.Convert(a, x)
	}
	if err != nil {
		log.Fatal(err)
	}
	for index, column := range b.Problem.Columns[:3] {
		fmt.Println(column.Name, x[index])
	}
	// Output:
	// x_1_2 1
	// x_1_3 0
	// x_2_3 0
}
