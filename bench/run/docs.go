package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/summary"
	"github.com/sdstpar/sdstpar/internal/atomicfile"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// The page, its plot, and the folder of the records that they show.
const (
	pageFile      = "docs/benchmarks.md"
	plotFile      = "docs/benchmarks.svg"
	resultsFolder = "bench/results/"
)

// writeDocs rewrites the figures of the page from the project's records.
func (p *project) writeDocs() error {
	files, err := p.docs()
	if err != nil {
		return err
	}
	for name, text := range files {
		err = errors.Join(err, atomicfile.Write(p.path(name), func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}))
	}
	return err
}

// docs returns the page and the plot as they should be, by file name. Each record
// NAME.jsonl fills the page from <!-- NAME --> to <!-- end -->.
func (p *project) docs() (map[string]string, error) {
	if len(p.known.Published) == 0 {
		return nil, fmt.Errorf("the page compares with published values: set %s", dataset.Variable)
	}
	text, err := os.ReadFile(p.path(pageFile))
	if err != nil {
		return nil, err
	}
	files, blocks := map[string]string{}, map[string]string{}
	for _, name := range []string{"ruiz", "proofs", "peers"} {
		records, err := p.checked(p.path(resultsFolder + name + ".jsonl"))
		if errors.Is(err, fs.ErrNotExist) {
			fmt.Fprintf(p.log, "There is no %s%s.jsonl, so its figures stay as they are.\n", resultsFolder, name)
			continue
		} else if err != nil {
			return nil, err
		}
		blocks[name] = p.summaryOf(records[0])
		if name == "ruiz" {
			var svg strings.Builder
			if err := summary.Plot(&svg, records[0], p.known.Published); err != nil {
				return nil, err
			}
			files[plotFile] = svg.String()
			blocks["totals"] = summary.Totals(records[0].Of(record.Ours), p.known.Table, p.known.Published)
		}
	}
	files[pageFile], err = fill(string(text), blocks)
	return files, err
}

func fill(page string, blocks map[string]string) (string, error) {
	for name, block := range blocks {
		opening, closing := "<!-- "+name+" -->\n", "<!-- end -->"
		before, rest, _ := strings.Cut(page, opening)
		_, after, found := strings.Cut(rest, closing)
		if !found {
			return "", fmt.Errorf("%s has no %q with %q after it", pageFile, opening, closing)
		}
		page = before + opening + "\n" + block + "\n" + closing + after
	}
	return page, nil
}
