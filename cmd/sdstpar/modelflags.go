package main

import (
	"strings"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/flowshop/model"
)

func setModel(to *model.Kind) func(string) error {
	return setChoice(to, model.KindStrong, model.KindA, model.KindB)
}

// modelOptions are the flags that steer branch-and-cut on a shop.
func modelOptions(settings *flowshop.Settings) []option {
	return []option{
		{"model", "NAME", "", "The model for -method bc, which this implies: strong, the default, or the paper's A or B.", setModel(&settings.Model)},
		{"cuts", "LIST", "", "none, all that fit the model, or some of sec,comb,dk (strong, A), 3sec,4sec (B), ubmic (A, B) and " +
			strings.Join(engine.CutFamilies(), ",") + ". Default: the best measured; for A and B the paper's choice.", setList(&settings.Cuts)},
	}
}

// setList takes names parted by commas, in any case.
func setList(to *[]string) func(string) error {
	return func(value string) error {
		*to = strings.Split(strings.ToLower(value), ",")
		for k, name := range *to {
			(*to)[k] = strings.TrimSpace(name)
		}
		return nil
	}
}
