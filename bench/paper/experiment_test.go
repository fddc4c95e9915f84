package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func TestEveryPublishedRowIsRun(t *testing.T) {
	const classes = 9
	if got := len(rows()); got != len(published)+classes {
		t.Errorf("%d rows, want the %d published ones and %d of the strong model", got, len(published), classes)
	}
}

func TestTable(t *testing.T) {
	highstest.Require(t)
	var table strings.Builder
	if err := (experiment{seeds: 1, threads: 1}).print(t.Context(), &table, regexp.MustCompile(`^7x2/(B/B&B|strong)`)); err != nil {
		t.Fatal(err)
	}
	want := `\n\| 7 × 2 \| B \| B&B \| 1/1 \| \d{3,} \| 0 \| [\d.]+ \| 0.0 \| 11457 \| 0 \| 2.9 \| 0.0 \|` +
		`\n\| 7 × 2 \| strong \| B&C \| 1/1 \| \d+ \| \d+ \| [\d.]+ \| 0.0 \| \| \| \| \|\n$`
	if !regexp.MustCompile(want).MatchString(table.String()) {
		t.Errorf("got\n%s", &table)
	}
}
