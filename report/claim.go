package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sdstpar/sdstpar/instance"
)

// maxResultSize is several times the size of the largest shop's result.
const maxResultSize = 256 << 20

// ReadSequence reads an order of all the shop's jobs: from a result as this
// package writes it, or from a list of job names or of numbers counted from 1.
// A result without a schedule gives the order that came nearest.
func ReadSequence(shop *instance.Instance, source io.Reader) ([]int, error) {
	c, err := readClaim(shop, source)
	return c.sequence, err
}

// claim is what a result says. All but the sequence may be missing.
type claim struct {
	sequence []int
	// nearest says that the sequence is admitted to break rules.
	nearest         bool
	objective       instance.Objective
	flow            instance.Flow
	makespan, bound *float64
	optimal         bool
	// first is the value and bound of the first level, which levels may repeat.
	first     levelRecord
	levels    []levelRecord
	measures  map[string]float64
	jobs      []jobRecord
	cleanings []cleaning
	schedule  []operation
	// rounded says that numbers have six decimals at most.
	rounded bool
	// slack is how far times that were rounded for display may be off.
	slack float64
}

func readClaim(shop *instance.Instance, source io.Reader) (claim, error) {
	data, err := io.ReadAll(io.LimitReader(source, maxResultSize+1))
	if err != nil {
		return claim{}, err
	}
	if len(data) > maxResultSize {
		return claim{}, errors.New("the file is too large for a result")
	}
	c, err := parseClaim(shop, data)
	if err == nil {
		err = checkPermutation(shop, c.sequence)
	}
	if err != nil {
		return claim{}, err
	}
	return c, nil
}

var (
	sequenceLine  = regexp.MustCompile(`(?m)^(Sequence|Nearest): *(.*)`)
	objectiveLine = regexp.MustCompile(`(?m)^Objective: *(\S*)`)
	statusLine    = regexp.MustCompile(`^Status: .*\n[A-Z]`)
	optimalLine   = regexp.MustCompile(`(?m)^Status: *optimal`)
	jsonObject    = regexp.MustCompile(`^\s*\{\s*["}]`)
)

var errNoSequence = errors.New("the result has no sequence")

func parseClaim(shop *instance.Instance, data []byte) (claim, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return workbookClaim(shop, data)
	}
	data, _, err := transform.Bytes(textunicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return claim{}, err
	}
	if jsonObject.Match(data) {
		return jsonClaim(data)
	}
	if bytes.HasPrefix(data, []byte(scheduleColumns[0])) && bytes.Contains(data, []byte("setup_start")) {
		return csvClaim(shop, data)
	}
	if line := sequenceLine.FindSubmatch(data); line != nil {
		c, err := textClaim(shop, data, string(line[2]))
		c.nearest = string(line[1]) == "Nearest"
		return c, err
	}
	sequence, err := parseList(shop, string(data))
	if err != nil && statusLine.Match(data) {
		err = errNoSequence
	}
	return claim{sequence: sequence}, err
}

func textClaim(shop *instance.Instance, data []byte, list string) (c claim, err error) {
	var faults []error
	stated := func(name string) *float64 {
		v, err := statedNumber(data, name)
		faults = append(faults, err)
		return v
	}
	c.makespan, c.bound = stated("Makespan"), stated("Lower bound")
	if line := objectiveLine.FindSubmatch(data); line != nil {
		c.objective = instance.Objective(line[1])
		for k := range min(instance.MaxLevels, 1+bytes.Count(line[1], []byte(","))) {
			c.levels = append(c.levels, levelRecord{Value: stated(numbered("Value", k)), Bound: stated(numbered("Bound", k))})
		}
	} else if c.bound != nil {
		c.objective = instance.Objective(instance.Makespan.String())
	}
	if err := cmp.Or(faults...); err != nil {
		return claim{}, err
	}
	c.optimal, c.rounded = optimalLine.Match(data), true
	// In our own spelling a list has one reading, whatever the names are.
	if c.sequence, err = parseNames(shop, list, listed); err != nil || checkPermutation(shop, c.sequence) != nil {
		c.sequence, err = parseList(shop, list)
	}
	return c, err
}

// statedNumber returns nil if the text has no line of that name.
func statedNumber(data []byte, name string) (*float64, error) {
	stated := regexp.MustCompile(`(?m)^` + name + `: *(\S*)`).FindSubmatch(data)
	if stated == nil {
		return nil, nil
	}
	v, err := strconv.ParseFloat(string(stated[1]), 64)
	if err != nil || math.IsNaN(v) {
		return nil, fmt.Errorf("the %s %.40q is not a number", strings.ToLower(name), stated[1])
	}
	return &v, nil
}

func jsonClaim(data []byte) (claim, error) {
	var d document
	if err := json.Unmarshal(data, &d); err != nil {
		return claim{}, fmt.Errorf("this is not a valid result: %w", err)
	}
	if d.Version > jsonVersion {
		return claim{}, fmt.Errorf("the result has version %d; this program reads up to version %d", d.Version, jsonVersion)
	}
	if d.Sequence == nil && d.Nearest != nil {
		return claim{sequence: shifted(d.Nearest.Sequence, -1), nearest: true}, nil
	}
	if d.Sequence == nil {
		return claim{}, errNoSequence
	}
	c := claim{
		sequence: shifted(d.Sequence, -1), objective: instance.Objective(d.Objective), flow: d.Flow,
		makespan: d.Makespan, optimal: d.Status == "optimal", first: levelRecord{Value: d.Value, Bound: d.Bound},
		levels: d.Levels, measures: d.Measures, jobs: d.Jobs, cleanings: d.Cleanings, schedule: d.Schedule,
	}
	if d.Status != "" && bytes.Contains(data, []byte(`"lower_bound"`)) {
		c.bound = &d.LowerBound
	}
	return c, nil
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;[]", r) }

// parseList reads names if it can, and numbers otherwise, but never a mixture:
// jobs may be named by numbers other than their own.
func parseList(shop *instance.Instance, text string) ([]int, error) {
	sequence, err := parseNames(shop, text, strings.ToLower, strconv.Quote, csvQuoted, func(name string) string { return name })
	if err == nil {
		return sequence, nil
	}
	var numbers []int
	for word := range strings.FieldsFuncSeq(text, isSeparator) {
		job, notNumber := strconv.Atoi(word)
		if notNumber != nil {
			return nil, err
		}
		numbers = append(numbers, job-1)
	}
	return numbers, nil
}

// parseNames takes the longest name that fits at each place, so that names may
// hold the characters that part them. Of two spellings that clash, the later wins.
func parseNames(shop *instance.Instance, text string, spellings ...func(string) string) ([]int, error) {
	jobs, longest := map[string]int{}, 0
	for _, spell := range spellings {
		for job := range shop.Jobs() {
			name := spell(shop.JobName(job))
			jobs[name], longest = job, max(longest, len(name))
		}
	}
	var sequence []int
	for text != "" && len(sequence) <= shop.Jobs() {
		job, length := longestName(jobs, text, longest)
		first, size := utf8.DecodeRuneInString(text)
		switch {
		case length > 0:
			sequence, text = append(sequence, job), text[length:]
		case isSeparator(first):
			text = text[size:]
		default:
			word := text[:strings.IndexFunc(text+" ", isSeparator)]
			return nil, fmt.Errorf("there is no job %.40q", word)
		}
	}
	return sequence, nil
}

func csvQuoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func longestName(jobs map[string]int, text string, longest int) (job, length int) {
	for length = min(longest, len(text)); length > 0; length-- {
		if next, _ := utf8.DecodeRuneInString(text[length:]); length < len(text) && !isSeparator(next) {
			continue
		}
		for _, name := range []string{text[:length], strings.ToLower(text[:length])} {
			if job, ok := jobs[name]; ok {
				return job, length
			}
		}
	}
	return 0, 0
}

// checkPermutation calls the jobs by name, which the evaluator does not.
func checkPermutation(shop *instance.Instance, sequence []int) error {
	seen := make([]bool, shop.Jobs())
	for _, job := range sequence {
		if job < 0 || job >= shop.Jobs() {
			return fmt.Errorf("there is no job %d: the jobs are 1 to %d", job+1, shop.Jobs())
		}
		if seen[job] {
			return fmt.Errorf("job %s is repeated", listed(shop.JobName(job)))
		}
		seen[job] = true
	}
	for job, present := range seen {
		if !present {
			return fmt.Errorf("job %s is missing", listed(shop.JobName(job)))
		}
	}
	return nil
}
