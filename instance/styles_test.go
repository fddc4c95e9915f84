package instance_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

// typist types a shop into tables, in a random mixture of people's habits.
type typist struct {
	*rand.Rand
	in                       *instance.Instance
	jobs, machines, families []string
}

func (ty typist) sometimes() bool { return ty.IntN(3) == 0 }

func (ty typist) oneOf(choices ...string) string { return choices[ty.IntN(len(choices))] }

func (ty typist) names(count int, patterns ...string) []string {
	pattern, names := ty.oneOf(patterns...), make([]string, count)
	for i := range names {
		if names[i] = fmt.Sprintf(pattern, i+1); strings.Contains(pattern, "%c") {
			names[i] = fmt.Sprintf(pattern, 'A'+i)
		}
	}
	return names
}

func (ty typist) processing() [][]string {
	rows := [][]string{slices.Concat([]string{ty.oneOf("", "Job", "Product")}, ty.machines)}
	for job, name := range ty.jobs {
		rows = append(rows, append([]string{name}, strings.Fields(strings.Trim(fmt.Sprint(ty.in.Processing(job)), "[]"))...))
	}
	addColumn := func(at int, heading string, cell func(job int) string) {
		rows[0] = slices.Insert(rows[0], at, heading)
		for job := range ty.jobs {
			rows[job+1] = slices.Insert(rows[job+1], at, cell(job))
		}
	}
	if ty.families != nil {
		addColumn([]int{1, len(rows[0])}[ty.IntN(2)], "Family", func(job int) string { return ty.families[ty.in.Family(job)[1]-'1'] })
	}
	if ty.sometimes() {
		addColumn(len(rows[0]), "Due date", func(job int) string { return fmt.Sprint(100 + job) })
	}
	if !ty.sometimes() {
		return rows
	}
	turned := make([][]string, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			turned[j] = append(turned[j], cell)
		}
	}
	turned[0][0] = ty.oneOf("", "Machine")
	return turned
}

func (ty typist) changeovers(machine int, corner string) [][]string {
	labels, member := ty.jobs, func(i int) int { return i }
	if ty.families != nil {
		labels, member = ty.families, func(i int) (job int) {
			for ty.in.Family(job) != fmt.Sprint("F", i+1) {
				job++
			}
			return job
		}
	}
	columns, diagonal := ty.Perm(len(labels)), ty.oneOf("0", "-", "")
	row := func(label string, cell func(to int) string) []string {
		cells := []string{label}
		for _, to := range columns {
			cells = append(cells, cell(to))
		}
		return cells
	}
	rows := [][]string{row(corner, func(to int) string { return labels[to] })}
	for _, from := range ty.Perm(len(labels)) {
		rows = append(rows, row(labels[from], func(to int) string {
			if to == from {
				return diagonal
			}
			return fmt.Sprint(ty.in.Setup(member(from), member(to))[machine])
		}))
	}
	if ty.families == nil {
		start := row("start", func(to int) string { return fmt.Sprint(ty.in.Setup(ty.in.Dummy(), to)[machine]) })
		rows = slices.Insert(rows, []int{1, len(rows)}[ty.IntN(2)], start)
	}
	return rows
}

func (ty typist) file() string {
	separator, gap, titled, corner := ty.oneOf(",", ";", "\t"), ty.oneOf("", "\n", "\n\n"), !ty.sometimes(), ty.oneOf("", "from/to")
	spell := func(title string, rows [][]string) string {
		text := title
		for _, row := range rows {
			text += strings.Join(row, separator) + "\n"
		}
		return text
	}
	tables := []string{spell(ty.oneOf("", "Processing times\n", "Week 12\n\n"), ty.processing())}
	for machine, name := range ty.machines {
		if titled {
			tables = append(tables, spell("Setups on "+name+"\n", ty.changeovers(machine, corner)))
		} else {
			tables = append(tables, spell("", ty.changeovers(machine, name)))
		}
	}
	if ty.sometimes() {
		slices.Reverse(tables)
	}
	return strings.Join(tables, gap)
}

// A file may be refused as ambiguous if jobs or machines go by bare numbers, but
// none may ever be read as another shop.
func TestNoMixtureOfHabitsIsMisread(t *testing.T) {
	failures, seeds := 0, uint64(1500)
	if testing.Short() {
		seeds /= 20
	}
	for seed := uint64(0); seed < seeds && failures < 8; seed++ {
		ty := typist{Rand: rand.New(rand.NewPCG(seed, 0))}
		class := instance.Class{Jobs: 2 + ty.IntN(4), Machines: 1 + ty.IntN(4), Seed: seed}
		class.Processing, class.Setup = instance.Range{Low: 1, High: 9}, instance.Range{Low: 1, High: 9}
		if ty.sometimes() {
			class.Families = 2 + ty.IntN(class.Jobs-1)
			ty.families = ty.names(class.Families, "F%d", "Colour %c")
		}
		ty.in = must(instance.Generate(class))
		ty.jobs, ty.machines = ty.names(class.Jobs, "J%d", "%c", "Lot %c", "%d", "470%d"), ty.names(class.Machines, "M%d", "Oven %d", "Line %c", "%d")
		file := ty.file()
		in, _, err := read(instance.Reader{}, file)
		numbered := ty.jobs[0][0] <= '9' || ty.machines[0] == "1"
		if (err != nil && !numbered) || (err == nil && numbers(in) != numbers(ty.in)) {
			failures++
			t.Errorf("seed %d: %v, %v\n%s", seed, in, err, file)
		}
	}
}
