package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// The look of the drawings.
const (
	fontFamily     = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Noto Sans', sans-serif"
	inkColour      = "#1d2733"
	faintColour    = "#5d6b7a"
	gridColour     = "#dfe4ea"
	setupColour    = "#4a5563"
	cleaningColour = "#0b7a75"
	blockedColour  = "#e07b00"
	stopColour     = "#d3d8de"
	pathColour     = "#d1242f"
	fontSize       = 12
	narrowLetter   = 0.58 * fontSize
	pixelsPerTick  = 90
)

// palette is light enough for dark labels, and differs in more than hue.
var palette = []string{"#8ec3ee", "#f6c177", "#9ad5a5", "#d5b3ee", "#f4e284", "#7fd3d0", "#f3adc3", "#c3cf7e", "#b4bdf5", "#dcbf9f"}

// drawing collects SVG, which is also valid inside HTML.
type drawing struct{ strings.Builder }

func (d *drawing) printf(format string, args ...any) {
	fmt.Fprintf(d, format, args...)
	d.WriteByte('\n')
}

// escaped returns the user's text as XML character data.
func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder cannot fail
	return out.String()
}

// textWidth estimates the pixels that text takes.
func textWidth(text string) float64 {
	pixels := 0.0
	for _, r := range text {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			pixels += fontSize
		} else {
			pixels += narrowLetter
		}
	}
	return pixels
}

// fitted returns as much of a name as fits, or "" if that is too little to tell
// it from others.
func fitted(name string, pixels float64) string {
	if textWidth(name) <= pixels {
		return name
	}
	const leastLetters = 4
	letters := []rune(name)
	for keep := min(len(letters), int(pixels/narrowLetter)); keep >= leastLetters; keep-- {
		if short := string(letters[:keep]) + "…"; textWidth(short) <= pixels {
			return short
		}
	}
	return ""
}

// ticks returns about count round numbers from low to high.
func ticks(low, high, count float64) []float64 {
	if high <= low {
		return []float64{low}
	}
	rough := (high - low) / count
	step := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough {
			step *= factor
			break
		}
	}
	var values []float64
	for i := math.Ceil(low / step); i*step <= high && len(values) <= int(count)+1; i++ {
		values = append(values, i*step)
	}
	return values
}

// tickLabel hides the error in the last bits of a multiple of 0.1.
func tickLabel(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 14, 64), 64)
	return number(rounded)
}

// WriteSVG draws the Gantt chart. It grows wider with the number of jobs, so
// that their labels stay readable, and a viewer shows details on hover.
func (r *Report) WriteSVG(w io.Writer) error {
	const margin, lineHeight, pixelsPerJob = 16, 18, 56
	g := r.newGantt(max(1000, float64(pixelsPerJob*(r.shop.Jobs()+r.shop.Machines()))))
	g.tooltips = true
	left := margin + g.namesWidth()
	total := left + g.width + 2*margin
	lines := r.factLines(total - 2*margin)
	top := 66 + lineHeight*len(lines)
	height := top + g.height() + margin
	var d drawing
	d.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%d" viewBox="0 0 %.0[1]f %[2]d" font-family="%s" font-size="%d" fill="%s">`,
		total, height, fontFamily, fontSize, inkColour)
	d.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`, escaped(r.heading()))
	d.printf(`<text x="%d" y="28" font-size="18" font-weight="600">%s</text>`, margin, escaped(r.heading()))
	for k, line := range lines {
		d.printf(`<text x="%d" y="%d" fill="%s">%s</text>`, margin, 48+k*lineHeight, faintColour, escaped(line))
	}
	x := float64(margin)
	for _, key := range g.legend() {
		if x+textWidth(key.Name) < total-2*margin {
			d.printf(`<rect x="%.0f" y="%d" width="16" height="%d" fill="%s"/><text x="%.0f" y="%d">%s</text>`,
				x, top-16-key.Height/2, key.Height, key.Colour, x+21, top-12, escaped(key.Name))
		}
		x += 40 + textWidth(key.Name)
	}
	d.printf(`<g transform="translate(%d %d)">%s</g>`, margin, top, g.names())
	d.printf(`<svg x="%.0f" y="%d" width="%.0f" height="%d" overflow="visible">%s</svg></svg>`, left, top, g.width, g.height(), g.plot())
	_, err := io.WriteString(w, d.String())
	return err
}

// factLines returns the facts and any broken rules, in lines of about that width.
func (r *Report) factLines(pixels float64) (lines []string) {
	for _, f := range r.facts() {
		text := f.Name + ": " + f.Value
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" · "+text) <= pixels {
			lines[last] += " · " + text
		} else {
			lines = append(lines, text)
		}
	}
	for _, rule := range r.someBroken() {
		lines = append(lines, "Broken: "+rule)
	}
	return lines
}

func (r *Report) heading() string {
	heading := "Schedule"
	if !r.scheduled() {
		heading = "No schedule"
	}
	if r.Title != "" {
		heading += " for " + r.Title
	}
	if r.evaluation.Violations != nil {
		heading += ": the nearest order, which breaks " + r.brokenCount()
	}
	return heading
}
