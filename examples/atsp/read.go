package main

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
)

var dimension = regexp.MustCompile(`DIMENSION\s*:\s*(\d{1,5})\b`)

// read reads the distances, by origin and destination, of a TSPLIB file.
func read(path string) ([][]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	header, body, _ := strings.Cut(string(text), "EDGE_WEIGHT_SECTION")
	size := dimension.FindStringSubmatch(header)
	if size == nil || !strings.Contains(header, "FULL_MATRIX") {
		return nil, fmt.Errorf("%s: not a TSPLIB file with a DIMENSION and a FULL_MATRIX", path)
	}
	n, _ := strconv.Atoi(size[1]) // the pattern admits numbers only
	body, _, _ = strings.Cut(body, "EOF")
	words := strings.Fields(body)
	if n < 2 || len(words) != n*n {
		return nil, fmt.Errorf("%s: %d distances for %d cities", path, len(words), n)
	}
	distance := make([][]float64, n)
	for k, word := range words {
		value, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("%s: the distance %q from city %d is no whole number", path, word, k/n+1)
		}
		distance[k/n] = append(distance[k/n], float64(value))
	}
	return distance, nil
}
