package formula

import (
	"iter"
	"slices"
	"strings"
)

// used yields the rows and columns of g, but for those that are known to be blank.
func (g *grid) used() iter.Seq2[int, int] {
	return func(yield func(row, column int) bool) {
		for row := 0; row < g.usedRows && g.usedColumns > 0; row++ {
			for column := range g.usedColumns {
				if !yield(row, column) {
					return
				}
			}
		}
	}
}

// equalKinds declines a truth value beside a number: some programs count it as one.
func equalKinds(a, b Value) bool {
	if min(a.Kind, b.Kind) == Number && max(a.Kind, b.Kind) == Truth {
		panic(doubtful("truth values among numbers"))
	}
	return a.Kind == b.Kind
}

// appendNumber passes over a range's text and blanks.
func appendNumber(numbers []float64, cell Value) []float64 {
	if equalKinds(cell.sound(), Value{Kind: Number}) {
		return append(numbers, cell.Number)
	}
	return numbers
}

func summary(of func([]float64) float64) function {
	return function{1, many, func(c call) Value {
		var numbers []float64
		for i := range c.arguments {
			switch v := c.get(i); v.Kind {
			case table:
				for row, column := range v.grid.used() {
					numbers = appendNumber(numbers, v.grid.at(row, column))
				}
			case Text, Blank:
				panic(doubtful("text among numbers"))
			default:
				numbers = append(numbers, v.number())
			}
			if len(numbers) > 1<<22 {
				panic(unknown("it sums up too many cells"))
			}
		}
		return number(of(numbers))
	}}
}

func sum(numbers []float64) (total float64) {
	for _, x := range numbers {
		total = add(total, x)
	}
	return total
}

func product(numbers []float64) float64 {
	total := 1.0
	for _, x := range numbers {
		total *= x
	}
	return total
}

func average(numbers []float64) float64 { return divide(sum(numbers), float64(len(numbers))) }

func median(numbers []float64) float64 {
	if len(numbers) == 0 {
		panic(errorValue("#NUM!"))
	}
	slices.Sort(numbers)
	return (numbers[(len(numbers)-1)/2] + numbers[len(numbers)/2]) / 2
}

// ranked gives the k-th smallest or largest number of a range.
func ranked(largest bool) function {
	return function{2, 2, func(c call) Value {
		var numbers []float64
		g, k := c.get(0).cells(), c.number(1)
		for row, column := range g.used() {
			numbers = appendNumber(numbers, g.at(row, column))
		}
		if k < 1 || k > float64(len(numbers)) || k != float64(int(k)) {
			panic(doubtful("this rank"))
		}
		if slices.Sort(numbers); largest {
			slices.Reverse(numbers)
		}
		return number(numbers[int(k)-1])
	}}
}

func orZero(of func([]float64) float64) func([]float64) float64 {
	return func(numbers []float64) float64 {
		if len(numbers) == 0 {
			return 0
		}
		return of(numbers)
	}
}

func counting(counts func(Value) bool) function {
	return function{1, many, func(c call) Value {
		count := 0.0
		for i := range c.arguments {
			v := attempt(func() Value { return c.get(i) })
			if v.Kind != table {
				panic(unknown("sdstpar counts only the cells of ranges"))
			}
			for row, column := range v.grid.used() {
				if cell := v.grid.at(row, column); counts(cell) {
					count++
				} else {
					equalKinds(cell, Value{Kind: Number})
				}
			}
		}
		return number(count)
	}}
}

func (g *grid) mustMatch(other *grid) {
	if g.rows != other.rows || g.columns != other.columns {
		panic(doubtful("ranges of different sizes"))
	}
}

func sumProduct(c call) Value {
	grids := make([]*grid, len(c.arguments))
	var all grid
	for i := range grids {
		grids[i] = c.get(i).cells()
		grids[i].mustMatch(grids[0])
		all.usedRows, all.usedColumns = max(all.usedRows, grids[i].usedRows), max(all.usedColumns, grids[i].usedColumns)
	}
	total := 0.0
	var factors []float64
	for row, column := range all.used() {
		factors = factors[:0]
		for _, g := range grids {
			factors = appendNumber(factors, g.at(row, column))
		}
		if len(factors) == len(grids) {
			total = add(total, product(factors))
		}
	}
	return number(total)
}

// condition is a range, with the test that its cells must pass.
type condition struct {
	*grid
	operator string
	wanted   Value
}

// conditions reads the pairs of a range and a criterion, such as ">5", between two arguments.
func (c call) conditions(from, to int) (all []condition) {
	if (to-from)%2 != 0 {
		panic(unknown("a range lacks its criterion"))
	}
	for i := from; i < to; i += 2 {
		next := condition{c.get(i).cells(), "=", c.get(i + 1).sound()}
		if next.wanted.Kind == Text {
			p := parser{rest: next.wanted.Text}
			if operator := p.take(operators[0]...); operator != "" {
				next.operator, next.wanted.Text = operator, p.rest
			}
			if plainNumber.MatchString(next.wanted.Text) {
				next.wanted = number(next.wanted.number())
			}
		}
		if w := next.wanted; w.Kind != Number && (!isPlainText(w.Text) || (next.operator != "=" && next.operator != "<>")) {
			panic(doubtful("this criterion"))
		}
		all = append(all, next)
		next.mustMatch(all[0].grid)
	}
	return all
}

// isPlainText reports whether s is no pattern, and starts as no number, error value or common date does.
func isPlainText(s string) bool {
	return s != "" && !strings.ContainsAny(s, "*?~") && !strings.ContainsAny(s[:1], "0123456789+-.,($# ") &&
		!strings.EqualFold(s, "true") && !strings.EqualFold(s, "false")
}

func allHold(conditions []condition, row, column int) bool {
	for _, c := range conditions {
		cell := c.at(row, column)
		if cell.Kind == Error || (cell.Kind == Text && c.wanted.Kind == Number && mayBeValue(cell.Text) && !isPlainText(cell.Text)) {
			panic(doubtful("errors, and numbers stored as text, under a criterion"))
		}
		holds := c.operator == "<>"
		if equalKinds(cell, c.wanted) {
			holds = operate(c.operator, cell, c.wanted).isTrue()
		}
		if !holds {
			return false
		}
	}
	return true
}

func selected(values *grid, conditions []condition) (numbers []float64) {
	values.mustMatch(conditions[0].grid)
	for row, column := range values.used() {
		if allHold(conditions, row, column) {
			numbers = appendNumber(numbers, values.at(row, column))
		}
	}
	return numbers
}

func summaryIf(of func([]float64) float64) function {
	return function{2, 3, func(c call) Value {
		conditions := c.conditions(0, 2)
		values := conditions[0].grid
		if c.has(2) {
			values = c.get(2).cells()
		}
		return number(of(selected(values, conditions)))
	}}
}

func summaryIfs(of func([]float64) float64) function {
	return function{3, many, func(c call) Value {
		return number(of(selected(c.get(0).cells(), c.conditions(1, len(c.arguments)))))
	}}
}

func countIfs(c call) Value {
	conditions := c.conditions(0, len(c.arguments))
	all := grid{usedRows: conditions[0].rows, usedColumns: conditions[0].columns}
	if at := slices.IndexFunc(conditions, func(c condition) bool { return c.operator != "<>" }); at >= 0 {
		all = *conditions[at].grid // its blanks do not count
	}
	count := 0.0
	for row, column := range all.used() {
		if allHold(conditions, row, column) {
			count++
		}
	}
	return number(count)
}
