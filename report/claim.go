package report

import (
	"bytes"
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
func ReadSequence(shop *instance.Instance, source io.Reader) ([]int, error) {
	c, err := readClaim(shop, source)
	return c.sequence, err
}

// claim is what a result says. All but the sequence may be missing.
type claim struct {
	sequence        []int
	makespan, bound *float64
	optimal         bool
	schedule        []operation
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
	sequenceLine = regexp.MustCompile(`(?m)^Sequence: *(.*)`)
	makespanLine = regexp.MustCompile(`(?m)^Makespan: *(\S*)`)
	boundLine    = regexp.MustCompile(`(?m)^Lower bound: *(\S*)`)
	optimalLine  = regexp.MustCompile(`(?m)^Status: *optimal`)
	jsonObject   = regexp.MustCompile(`^\s*\{\s*["}]`)
)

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
		return textClaim(shop, data, string(line[1]))
	}
	sequence, err := parseList(shop, string(data))
	return claim{sequence: sequence}, err
}

func textClaim(shop *instance.Instance, data []byte, list string) (c claim, err error) {
	if c.makespan, err = statedTime(data, makespanLine, "makespan"); err != nil {
		return claim{}, err
	}
	if c.bound, err = statedTime(data, boundLine, "lower bound"); err != nil {
		return claim{}, err
	}
	c.optimal, c.slack = c.bound != nil && optimalLine.Match(data), min(shop.Tolerance(), 1e-6)
	// In our own spelling a list has one reading, whatever the names are.
	if c.sequence, err = parseNames(shop, list, listed); err != nil || checkPermutation(shop, c.sequence) != nil {
		c.sequence, err = parseList(shop, list)
	}
	return c, err
}

// statedTime returns nil if the text has no such line.
func statedTime(data []byte, line *regexp.Regexp, name string) (*float64, error) {
	stated := line.FindSubmatch(data)
	if stated == nil {
		return nil, nil
	}
	v, err := strconv.ParseFloat(string(stated[1]), 64)
	if err != nil || math.IsNaN(v) {
		return nil, fmt.Errorf("the %s %.40q is not a number", name, stated[1])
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
	if d.Sequence == nil {
		return claim{}, errors.New("the result has no sequence")
	}
	c := claim{makespan: d.Makespan, schedule: d.Schedule}
	if d.Status != "" && bytes.Contains(data, []byte(`"lower_bound"`)) {
		c.bound, c.optimal = &d.LowerBound, d.Status == "optimal"
	}
	for _, job := range d.Sequence {
		c.sequence = append(c.sequence, job-1)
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
