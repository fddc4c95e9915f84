package instance

import (
	"fmt"
	"regexp"
	"strconv"
)

// taillardSets has the sizes and time seeds of the instances of Taillard (1993),
// "Benchmarks for basic scheduling problems", EJOR 64(2), ten to a size.
var taillardSets = [...]struct {
	jobs, machines int
	seeds          [10]int64
}{
	{20, 5, [10]int64{873654221, 379008056, 1866992158, 216771124, 495070989, 402959317, 1369363414, 2021925980, 573109518, 88325120}},
	{20, 10, [10]int64{587595453, 1401007982, 873136276, 268827376, 1634173168, 691823909, 73807235, 1273398721, 2065119309, 1672900551}},
	{20, 20, [10]int64{479340445, 268827376, 1958948863, 918272953, 555010963, 2010851491, 1519833303, 1748670931, 1923497586, 1829909967}},
	{50, 5, [10]int64{1328042058, 200382020, 496319842, 1203030903, 1730708564, 450926852, 1303135678, 1273398721, 587288402, 248421594}},
	{50, 10, [10]int64{1958948863, 575633267, 655816003, 1977864101, 93805469, 1803345551, 49612559, 1899802599, 2013025619, 578962478}},
	{50, 20, [10]int64{1539989115, 691823909, 655816003, 1315102446, 1949668355, 1923497586, 1805594913, 1861070898, 715643788, 464843328}},
	{100, 5, [10]int64{896678084, 1179439976, 1122278347, 416756875, 267829958, 1835213917, 1328833962, 1418570761, 161033112, 304212574}},
	{100, 10, [10]int64{1539989115, 655816003, 960914243, 1915696806, 2013025619, 1168140026, 1923497586, 167698528, 1528387973, 993794175}},
	{100, 20, [10]int64{450926852, 1462772409, 1021685265, 83696007, 508154254, 1861070898, 26482542, 444956424, 2115448041, 118254244}},
	{200, 10, [10]int64{471503978, 1215892992, 135346136, 1602504050, 160037322, 551454346, 519485142, 383947510, 1968171878, 540872513}},
	{200, 20, [10]int64{2013025619, 475051709, 914834335, 810642687, 1019331795, 2056065863, 1342855162, 1325809384, 1988803007, 765656702}},
	{500, 20, [10]int64{1368624604, 450181436, 1927888393, 1759567256, 606425239, 19268348, 1298201670, 2041736264, 379756761, 28837162}},
}

var benchmarkName = regexp.MustCompile(`(?i)^(?:SDST(10|50|100|125)_)?ta(\d{1,3})(?:\.txt)?$`)

// Benchmark returns a public instance by name: "ta001" to "ta120" of Taillard
// (1993), without setups, or those with a prefix SDST10_, SDST50_, SDST100_ or
// SDST125_, which have the setups of Ruiz, Maroto and Alcaraz (2005).
func Benchmark(name string) (*Instance, error) {
	parts, number := benchmarkName.FindStringSubmatch(name), 0
	if parts != nil {
		number, _ = strconv.Atoi(parts[2]) // the pattern admits digits only
	}
	if number < 1 || number > 10*len(taillardSets) {
		return nil, fmt.Errorf("there is no benchmark instance %q: the names are ta001 to ta120, "+
			"alone or after SDST10_, SDST50_, SDST100_ or SDST125_", name)
	}
	set := taillardSets[(number-1)/10]
	in, err := New(set.jobs, set.machines)
	if err != nil {
		return nil, err
	}
	seed := lehmer(set.seeds[(number-1)%10])
	random := seed
	for machine := range in.machines {
		for job := range in.jobs {
			in.Processing(job)[machine] = random.upTo(99)
		}
	}
	if class, err := strconv.ParseInt(parts[1], 10, 64); err == nil {
		in.drawRuizSetups(seed, class-1)
	}
	return in, nil
}

// drawRuizSetups starts from the seed of the processing times once more, as the
// published files do.
func (in *Instance) drawRuizSetups(random lehmer, longest int64) {
	for machine := range in.machines {
		for from := range in.jobs {
			for to := range in.jobs {
				if to != from {
					in.Setup(from, to)[machine] = random.upTo(longest)
				}
			}
		}
	}
}

// lehmer is the state of Taillard's random number generator.
type lehmer int64

// upTo draws a number from 1 to top.
func (l *lehmer) upTo(top int64) int64 {
	const multiplier, modulus = 16807, 1<<31 - 1
	*l = *l * multiplier % modulus
	return 1 + int64(*l)*top/modulus
}
