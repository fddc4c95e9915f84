// Package shops names the instances of a run, and the sets of them.
package shops

import (
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"

	"github.com/sdstpar/sdstpar/instance"
)

// Classes are the prefixes of Ruiz's four classes of setups.
var Classes = []string{"SDST10", "SDST50", "SDST100", "SDST125"}

// sizes are those of Taillard's instances, ten to a size.
var sizes = []string{"20x5", "20x10", "20x20", "50x5", "50x10", "50x20", "100x5", "100x10", "100x20", "200x10", "200x20", "500x20"}

// peers runs from where every peer finds a proof to where few find a schedule.
var peers = []string{
	"paper_8x6_1", "paper_10x6_1", "SDST10_ta001", "SDST50_ta011", "SDST125_ta021",
	"SDST100_ta031", "SDST10_ta041", "SDST125_ta061", "SDST50_ta071",
}

var (
	publicName = regexp.MustCompile(`^(?:(SDST(?:10|50|100|125))_)?ta(\d{3})$`)
	paperName  = regexp.MustCompile(`^paper_(\d{1,4})x(\d{1,4})_(\d{1,9})$`)
)

// Ruiz returns the names of Ruiz's 480 instances, so that any prefix is a balanced
// sample: each 12 have every size, and each 48 every size in every class.
func Ruiz() []string {
	const stride = 5 // shares no factor with 12, and mixes small sizes with large
	var names []string
	for number := 1; number <= 10; number++ {
		for round := range Classes {
			for step := range sizes {
				class, size := Classes[(round+step)%len(Classes)], step*stride%len(sizes)
				names = append(names, fmt.Sprintf("%s_ta%03d", class, 10*size+number))
			}
		}
	}
	return names
}

// Class returns the class of one of Ruiz's instances, and "" for any other.
func Class(name string) string {
	if parts := publicName.FindStringSubmatch(name); parts != nil {
		return parts[1]
	}
	return ""
}

// Size returns the size of one of Ruiz's or Taillard's instances, such as "20x5",
// and "" for any other.
func Size(name string) string {
	if parts := publicName.FindStringSubmatch(name); parts != nil {
		if number := digits(parts[2]); number >= 1 && number <= 10*len(sizes) {
			return sizes[(number-1)/10]
		}
	}
	return ""
}

// IsFile reports whether a name is a file's path, not that of a generated shop.
func IsFile(name string) bool { return Size(name) == "" && !paperName.MatchString(name) }

// Select returns the instances that the words stand for, each once. A word is a
// set, a name, a file, or a pattern over Ruiz's names.
func Select(words []string) ([]string, error) {
	var names []string
	for _, word := range words {
		found := expand(word)
		if len(found) == 0 {
			return nil, fmt.Errorf("%q is no set (all, quick, peers), instance or file, and matches none of Ruiz's names", word)
		}
		for _, name := range found {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names, nil
}

func expand(word string) []string {
	switch word {
	case "all":
		return Ruiz()
	case "quick":
		return Ruiz()[:len(sizes)*len(Classes)]
	case "peers":
		return peers
	}
	if info, err := os.Stat(word); !IsFile(word) || (err == nil && !info.IsDir()) {
		return []string{word}
	}
	return slices.DeleteFunc(Ruiz(), func(name string) bool {
		matches, _ := path.Match(word, name) // a bad pattern matches nothing
		return !matches
	})
}

// Filter keeps the names of the given sizes and classes. An empty list admits all.
func Filter(names, ofSizes, ofClasses []string) ([]string, error) {
	for _, size := range ofSizes {
		if !slices.Contains(sizes, size) {
			return nil, fmt.Errorf("there is no size %q: the sizes are %v", size, sizes)
		}
	}
	for _, class := range ofClasses {
		if !slices.Contains(Classes, class) {
			return nil, fmt.Errorf("there is no class %q: the classes are %v", class, Classes)
		}
	}
	admits := func(list []string, item string) bool { return len(list) == 0 || slices.Contains(list, item) }
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !admits(ofSizes, Size(name)) || !admits(ofClasses, Class(name))
	}), nil
}

// Load generates or reads an instance. A file's times must be whole numbers.
func Load(name string) (*instance.Instance, error) {
	if parts := paperName.FindStringSubmatch(name); parts != nil {
		return instance.Generate(instance.PaperClass(digits(parts[1]), digits(parts[2]), uint64(digits(parts[3]))))
	}
	if !IsFile(name) {
		return instance.Benchmark(name)
	}
	in, err := instance.ReadFile(name)
	if err == nil && (in.Time(1) != 1 || in.Tolerance() > 0) {
		return nil, fmt.Errorf("%s has fractional times: a benchmark needs whole numbers", name)
	}
	return in, err
}

// digits reads what a pattern has already found to be a short number.
func digits(text string) int {
	number, _ := strconv.Atoi(text)
	return number
}
