package dataset

import (
	"encoding/csv"
	"os"
	"strconv"
	"strings"
	"testing"
)

// Optimum is an instance's name, without an extension, and its optimal value.
type Optimum struct {
	Name  string
	Value float64
}

// Optima returns the first and last columns of a folder's optima.csv.
func Optima(tb testing.TB, folder string) []Optimum {
	tb.Helper()
	text, err := os.ReadFile(Path(tb, folder, "optima.csv"))
	if err != nil {
		tb.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(records) < 2 {
		tb.Fatalf("%s/optima.csv: %d records, %v", folder, len(records), err)
	}
	var optima []Optimum
	for _, record := range records[1:] {
		value, err := strconv.ParseFloat(record[len(record)-1], 64)
		if err != nil {
			tb.Fatal(err)
		}
		optima = append(optima, Optimum{record[0], value})
	}
	return optima
}
