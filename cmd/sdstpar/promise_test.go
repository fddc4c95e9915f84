package main

import (
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/promise"
)

func TestPromisedCommandsAndFlags(t *testing.T) {
	var lines []string
	for _, cmd := range commands() {
		lines = append(lines, cmd.name)
		for _, o := range cmd.action.options() {
			line := cmd.name + " -" + o.name
			if o.argument != "" {
				line += " VALUE"
			}
			if o.initial != "" {
				line += ", by default " + o.initial
			}
			lines = append(lines, line)
		}
		if writer, ok := cmd.action.(interface{ extensions() []string }); ok {
			for _, extension := range writer.extensions() {
				lines = append(lines, cmd.name+" -o FILE"+extension)
			}
		}
	}
	promise.Check(t, "../../api/command.txt", lines)
}

func (a *solveAction) extensions() []string  { return slices.Collect(maps.Keys(a.outputs.formats)) }
func (a *mipAction) extensions() []string    { return slices.Collect(maps.Keys(a.outputs.formats)) }
func (r *rewriting[T]) extensions() []string { return slices.Collect(maps.Keys(r.outputs.formats)) }

func TestPromisedKeysOfAMIPResult(t *testing.T) {
	promise.Check(t, "../../api/mip-result.txt", promise.JSON("", reflect.TypeFor[mipJSON]()))
}
