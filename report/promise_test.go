package report

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/promise"
)

func TestPromisedKeysAndColumnsOfAResult(t *testing.T) {
	lines := promise.JSON("", reflect.TypeFor[document]())
	for place, column := range slices.Concat(scheduleColumns, summaryColumns, ruleColumns) {
		lines = append(lines, fmt.Sprintf("column %02d %s", place+1, column))
	}
	for status := search.Status(0); status.String() != "unknown"; status++ {
		lines = append(lines, "status "+status.String())
	}
	promise.Check(t, "../api/result.txt", lines)
}
