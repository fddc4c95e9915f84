// Package public has the public sets for other objectives and rules than the plain
// makespan: their shops, their reference values, and the checks of a result.
package public

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/instance"
)

// Set is a public set, with the objective that its values are for.
type Set struct {
	Name      string
	Objective instance.Objective
	// Limit is the usual time for each shop.
	Limit time.Duration
	flow  instance.Flow
	// references is the table of values, below the data's folder. The files lie beside
	// it and end in suffix, unless the shops are generated.
	references, suffix string
	generated          bool
	// bundled says that the shop wt40_007 is the seventh in the file wt40.
	bundled bool
	// jobs, unless it is 0, keeps only the shops of that size.
	jobs int
	// loose counts the first shops, whose due dates are so loose that a distance in per
	// cent says little.
	loose int
}

const usual = 10 * time.Second

// Sets lists them all.
var Sets = []Set{
	{Name: "wtsds", Objective: "tardiness", Limit: usual, references: "wtsds/reference.csv", suffix: ".instance", loose: 40},
	{Name: "orlib_wt", Objective: "tardiness", Limit: time.Second, references: "orlib_wt/reference.csv", suffix: ".txt", bundled: true},
	{Name: "completion", Objective: "completion", Limit: usual, references: "taillard/flowtime.csv", generated: true},
	{Name: "vallada", Objective: "tardiness", Limit: usual, references: "vallada_tardiness/reference.csv", suffix: ".txt", jobs: 50},
	{Name: "blocking", Objective: "makespan", Limit: usual, references: "taillard/blocking.csv", generated: true, flow: instance.Blocking},
	{Name: "no-wait", Objective: "makespan", Limit: usual, references: "taillard/nowait.csv", generated: true, flow: instance.NoWait},
	{Name: "tsptw", Objective: "makespan", Limit: usual, references: "tsptw/reference.csv"},
	{Name: "sop", Objective: "setup", Limit: usual, references: "sop/reference.csv", suffix: ".sop"},
}

// Find returns the set of that name.
func Find(name string) (Set, error) {
	var names []string
	for _, set := range Sets {
		if names = append(names, set.Name); set.Name == name {
			return set, nil
		}
	}
	return Set{}, fmt.Errorf("%q is none of the public sets: %s", name, strings.Join(names, ", "))
}

// Shop is a member of a set.
type Shop struct {
	// Name starts with the set's, as in "sop/ESC07".
	Name string
	// Reference is the best published value, and Proven says that its source calls it optimal.
	Reference float64
	Proven    bool
	// Tuning marks every fifth shop from the first on. Only those may guide the tuning.
	Tuning bool

	set Set
	own string
	// rounding is how far the reference may lie from the true value.
	rounding float64
	loose    bool
	folder   string
}

// Shops reads the set's table in the data's folder.
func (s Set) Shops(data string) ([]Shop, error) {
	path := filepath.Join(data, filepath.FromSlash(s.references))
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	heading := []string{"instance", "objective", "value", "proven"}
	if len(rows) == 0 || !slices.Equal(rows[0][:min(len(rows[0]), len(heading))], heading) {
		return nil, fmt.Errorf("%s: line 1: the columns must start with %s", path, strings.Join(heading, ","))
	}
	var shops []Shop
	for k, row := range rows[1:] {
		shop := Shop{
			Name: s.Name + "/" + row[0], Proven: row[3] == "yes", Tuning: len(shops)%5 == 0,
			set: s, own: row[0], loose: k < s.loose, folder: filepath.Dir(path),
		}
		if shop.Reference, err = strconv.ParseFloat(row[2], 64); err != nil {
			return nil, fmt.Errorf("%s: line %d: the value %q is no number", path, k+2, row[2])
		}
		if _, decimals, ok := strings.Cut(row[2], "."); ok {
			shop.rounding = 0.5001 / math.Pow10(len(decimals))
		}
		if s.jobs != 0 {
			if in, err := shop.Load(); err != nil {
				return nil, err
			} else if in.Jobs() != s.jobs {
				continue
			}
		}
		shops = append(shops, shop)
	}
	return shops, nil
}

// File returns the shop's file, or "" if it is generated, and the flags with which
// sdstpar reads it.
func (s Shop) File() (path string, flags []string) {
	path, number := s.source()
	if number != "" {
		flags = append(flags, "-instance", number)
	}
	if s.set.flow != "" {
		flags = append(flags, "-flow", string(s.set.flow))
	}
	return path, flags
}

func (s Shop) source() (path, number string) {
	name := s.own
	if s.set.generated {
		return "", ""
	}
	if s.set.bundled {
		name, number, _ = strings.Cut(name, "_")
	}
	return filepath.Join(s.folder, filepath.FromSlash(name)+s.set.suffix), strings.TrimLeft(number, "0")
}

// Load returns the shop under the set's rules.
func (s Shop) Load() (*instance.Instance, error) {
	if path, number := s.source(); path != "" {
		return instance.Reader{Instance: number, Flow: s.set.flow, Objective: s.set.Objective}.ReadFile(path)
	}
	in, err := instance.Benchmark(s.own)
	if err != nil {
		return nil, err
	}
	return in, in.SetRules(instance.Rules{Flow: cmp.Or(s.set.flow, instance.Buffered)})
}
