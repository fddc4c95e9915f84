package known

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// Reference is the best published makespan and bound of an instance.
type Reference struct{ Makespan, Bound int64 }

// Published holds the references by instance.
type Published map[string]Reference

var publishedColumns = []string{"instance", "jobs", "machines", "best_known", "best_published_lower_bound"}

// ReadPublished reads sdst/best_known.csv in the folder of the public data. If the
// folder is "", nothing is published.
func ReadPublished(folder string) (Published, error) {
	published := Published{}
	if folder == "" {
		return published, nil
	}
	path := filepath.Join(folder, "sdst", "best_known.csv")
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) == 0 || !slices.Equal(rows[0], publishedColumns) {
		return nil, fmt.Errorf("%s:1: the columns must be %v", path, publishedColumns)
	}
	for at, row := range rows[1:] {
		values, err := integers(row[3:])
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, at+2, err)
		}
		reference := Reference{values[0], values[1]}
		if reference.Bound > reference.Makespan {
			return nil, fmt.Errorf("%s:%d: the bound %d exceeds the makespan %d", path, at+2, reference.Bound, reference.Makespan)
		}
		if _, listed := published[row[0]]; listed {
			return nil, fmt.Errorf("%s:%d: %s is listed twice", path, at+2, row[0])
		}
		published[row[0]] = reference
	}
	return published, nil
}

func integers(words []string) ([]int64, error) {
	values := make([]int64, len(words))
	for i, word := range words {
		var err error
		if values[i], err = strconv.ParseInt(word, 10, 64); err != nil {
			return nil, fmt.Errorf("%q is no whole number", word)
		}
	}
	return values, nil
}
