package instance

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Measure is one thing that a schedule can be judged by. Less is better.
type Measure int

// The measures.
const (
	// Makespan is the latest completion or cleaning.
	Makespan Measure = iota
	// Tardiness is the sum of weight × the time past the due date.
	Tardiness
	// TardyJobs is the sum of the weights of the jobs that are late.
	TardyJobs
	// MaxTardiness is the longest time past a due date, without weights.
	MaxTardiness
	// Completion is the sum of weight × completion.
	Completion
	// SetupTime is that of all setups and cleanings, on all machines.
	SetupTime
)

// Measures holds a number for each [Measure]. A schedule's are in ticks, in the
// units of [Rules.Weight], or in their product.
type Measures [SetupTime + 1]int64

var measureNames = [len(Measures{})]string{"makespan", "tardiness", "tardy-jobs", "max-tardiness", "completion", "setup"}

// String returns the measure's name in an objective, such as "tardy-jobs".
func (m Measure) String() string {
	if m < 0 || int(m) >= len(measureNames) {
		return "unknown"
	}
	return measureNames[m]
}

// MaxLevels is the most priorities that an objective may have.
const MaxLevels = 6

// Objective is what to minimise: a measure, a weighted sum such as
// "tardiness+2*setup", or priorities such as "tardiness,makespan", each of which
// only breaks the ties of those before it. The empty objective is the makespan.
type Objective string

// term is factor × 10^-decimals × a measure.
type term struct {
	measure  Measure
	factor   int64
	decimals int
}

var factorPattern = regexp.MustCompile(`^(\d{0,9})(?:\.(\d{1,6}))?$`)

// Validate reports an objective that is malformed, whatever the shop.
func (o Objective) Validate() error {
	_, _, err := o.parse()
	return err
}

// isMakespan reports whether the objective is the makespan and nothing else.
func (o Objective) isMakespan() bool {
	_, levels, _ := o.parse() // a malformed one has no levels
	return len(levels) == 1 && slices.Equal(levels[0], []term{{Makespan, 1, 0}})
}

// needsWeights reports whether a level counts the jobs by their weights.
func (o Objective) needsWeights() bool {
	_, levels, _ := o.parse()
	return slices.ContainsFunc(slices.Concat(levels...), func(t term) bool {
		return t.measure == Tardiness || t.measure == TardyJobs || t.measure == Completion
	})
}

// parse returns the text and the terms of each level.
func (o Objective) parse() (names []string, levels [][]term, err error) {
	text := strings.ToLower(strings.Join(strings.Fields(string(o)), ""))
	if text == "" {
		text = Makespan.String()
	}
	if names = strings.Split(text, ","); len(names) > MaxLevels {
		return nil, nil, fmt.Errorf("the objective has %d priorities: the limit is %d", len(names), MaxLevels)
	}
	levels = make([][]term, len(names))
	for k, name := range names {
		for word := range strings.SplitSeq(name, "+") {
			t, err := parseTerm(word)
			if err != nil {
				return nil, nil, fmt.Errorf("the objective %q: %w", o, err)
			}
			levels[k] = append(levels[k], t)
		}
	}
	return names, levels, nil
}

func parseTerm(word string) (term, error) {
	factor, name, weighted := strings.Cut(word, "*")
	if !weighted {
		factor, name = "1", word
	} else if slices.Contains(measureNames[:], factor) {
		factor, name = name, factor
	}
	measure := slices.Index(measureNames[:], name)
	if measure < 0 {
		return term{}, fmt.Errorf("%q is none of %s", name, strings.Join(measureNames[:], ", "))
	}
	digits := factorPattern.FindStringSubmatch(factor)
	if digits == nil || factor == "" {
		return term{}, fmt.Errorf("the factor %q must be a number from 0 to 999999999, with at most 6 decimals", factor)
	}
	fraction := strings.TrimRight(digits[2], "0")
	value, err := strconv.ParseInt("0"+digits[1]+fraction, 10, 64)
	return term{Measure(measure), value, len(fraction)}, err
}

// Level is one priority of an objective, in whole numbers for one shop.
type Level struct {
	// Name is its part of the objective, such as "tardiness+2*setup".
	Name string
	// Factors multiply a schedule's measures.
	Factors Measures
	// PerUnit is the value that makes one of the file's units. It is a whole number, but
	// no power of ten if the tick is a fraction such as 1/3.
	PerUnit float64
}

// Value returns the level's value for a schedule's measures.
func (l Level) Value(measures Measures) (value int64) {
	for m, factor := range l.Factors {
		value += factor * measures[m]
	}
	return value
}

// InFileUnits returns a value of the level in the file's own units.
func (l Level) InFileUnits(value int64) float64 { return float64(value) / max(1, l.PerUnit) }

// measureDecimals returns those of the unit in which the measure is counted.
func (in *Instance) measureDecimals(m Measure) int {
	switch m {
	case TardyJobs:
		return in.rules.WeightDecimals
	case Tardiness, Completion:
		return in.scale.decimals + in.rules.WeightDecimals
	}
	return in.scale.decimals
}

// Levels returns the objective's priorities for this shop. It refuses one that needs
// due dates if the shop has none, and one whose value could exceed [MaxHorizon].
func (in *Instance) Levels(objective Objective) ([]Level, error) {
	names, parsed, err := objective.parse()
	if err != nil {
		return nil, err
	}
	levels, ceilings := make([]Level, len(names)), in.ceilings()
	for k, terms := range parsed {
		level, unit, most := &levels[k], scale{}, new(big.Int)
		for _, t := range terms {
			unit.decimals = max(unit.decimals, t.decimals+in.measureDecimals(t.measure))
			if t.measure != TardyJobs {
				unit.parts = in.scale.parts
			}
		}
		level.Name, level.PerUnit = names[k], unit.perUnit()
		for _, t := range terms {
			if (t.measure == Tardiness || t.measure == TardyJobs || t.measure == MaxTardiness) && !anyDate(in.rules.Due) {
				return nil, fmt.Errorf("the objective %s needs due dates, and the shop has none", t.measure)
			}
			factor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(unit.decimals-t.decimals-in.measureDecimals(t.measure))), nil)
			if factor.Mul(factor, big.NewInt(t.factor)); t.measure == TardyJobs { // it alone is not in ticks
				factor.Mul(factor, big.NewInt(max(1, unit.parts)))
			}
			if most.Add(most, new(big.Int).Mul(factor, ceilings[t.measure])); most.Cmp(big.NewInt(MaxHorizon)) > 0 {
				return nil, fmt.Errorf("the objective %s could exceed %d of its smallest units, past which it is not exact: "+
					"use smaller weights or factors, or fewer decimals", level.Name, int64(MaxHorizon))
			}
			level.Factors[t.measure] += factor.Int64()
		}
	}
	return levels, nil
}

// ceilings returns, for each measure, a positive number that no sequence exceeds.
func (in *Instance) ceilings() (ceilings [len(Measures{})]*big.Int) {
	horizon := in.Horizon()
	for m := range ceilings {
		ceilings[m] = big.NewInt(1)
	}
	add := func(m Measure, a, b int64) {
		ceilings[m].Add(ceilings[m], new(big.Int).Mul(big.NewInt(a), big.NewInt(b)))
	}
	ceilings[Makespan].SetInt64(max(1, horizon))
	add(SetupTime, horizon, int64(in.machines))
	for job := range in.jobs {
		weight, late := valueAt(in.rules.Weight, job, 1), horizon-min(horizon, valueAt(in.rules.Due, job, NoDate))
		add(Completion, weight, horizon)
		add(Tardiness, weight, late)
		add(TardyJobs, weight, 1)
		ceilings[MaxTardiness].SetInt64(max(late, ceilings[MaxTardiness].Int64()))
	}
	return ceilings
}
