package bench

import (
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/dataset"
)

// familyClass is that of plants: no setup within a product family, a long one between.
func familyClass(jobs, machines, families int, seed uint64) instance.Class {
	return instance.Class{
		Jobs: jobs, Machines: machines, Families: families, Seed: seed,
		Processing: instance.Range{Low: 1, High: 99}, Setup: instance.Range{Low: 30, High: 200},
	}
}

// defaultRun measures what a user gets on two threads without choosing a method.
func defaultRun(b *testing.B) {
	within := func(limit time.Duration) flowshop.Settings {
		return flowshop.Settings{Threads: 2, Seed: 1, Limits: search.Limits{Time: limit}}
	}
	for _, first := range []int{1, 31, 61} {
		for number := first; number < first+10; number++ {
			name := fmt.Sprintf("ta%03d", number)
			b.Run("taillard/"+name, func(b *testing.B) { solves(b, shop(b, name), within(10*time.Second)) })
		}
	}
	for seed := uint64(1); seed <= 5; seed++ {
		b.Run(fmt.Sprintf("families/seed=%d", seed), func(b *testing.B) {
			solves(b, generated(b, familyClass(100, 5, 10, seed)), within(10*time.Second))
		})
	}
	var small, quick []int
	for number := 1; number <= 120; number++ {
		if number <= 20 {
			small = append(small, number)
		} else if number%10 == 1 {
			quick = append(quick, number)
		}
	}
	b.Run("proofs", func(b *testing.B) { besidePublished(b, small, within(5*time.Minute)) })
	b.Run("quick", func(b *testing.B) { besidePublished(b, quick, within(10*time.Second)) })
}

// besidePublished solves those of Ruiz's instances in all four classes, and sets
// each result beside the best published makespan and bound.
func besidePublished(b *testing.B, numbers []int, settings flowshop.Settings) {
	published := readPublished(b)
	for _, class := range []int{10, 50, 100, 125} {
		for _, number := range numbers {
			name := fmt.Sprintf("SDST%d_ta%03d", class, number)
			b.Run(name, func(b *testing.B) {
				result, known := solves(b, shop(b, name), settings), published[name]
				if float64(result.Bound) > known.makespan {
					b.Fatalf("the bound %d exceeds the published makespan %v", result.Bound, known.makespan)
				}
				b.ReportMetric(100*(float64(result.Makespan)/known.makespan-1), "vs-best-known-%")
				b.ReportMetric(float64(result.Bound)-known.bound, "above-published-bound")
			})
		}
	}
}

type publishedValues struct{ makespan, bound float64 }

func readPublished(b *testing.B) map[string]publishedValues {
	file, err := os.Open(dataset.Path(b, "sdst", "best_known.csv"))
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		b.Fatal(err)
	}
	published := map[string]publishedValues{}
	for _, record := range records[1:] {
		makespan, err := strconv.ParseFloat(record[3], 64)
		if err != nil {
			b.Fatal(err)
		}
		bound, _ := strconv.ParseFloat(record[4], 64) // 0 where none was published
		published[record[0]] = publishedValues{makespan, bound}
	}
	return published
}
