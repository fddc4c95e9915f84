// Command paper repeats the experiment of Ríos-Mercado and Bard: branch-and-bound
// against branch-and-cut for models A and B, with the strong model beside them.
// It prints a Markdown table that has the paper's figures too.
//
//	go run ./bench/paper -time-limit 10s
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"time"
)

func main() {
	log.SetFlags(0)
	var e experiment
	flag.DurationVar(&e.limit, "time-limit", time.Minute, "the limit for each run; 0 for none")
	flag.IntVar(&e.seeds, "seeds", 5, "the number of shops in each class")
	flag.IntVar(&e.threads, "threads", 1, "the workers of each run")
	only := flag.String("only", "", "run the rows whose name, such as 8x6/A/B&C, matches this regular expression")
	flag.Parse()
	pattern, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	if flag.NArg() > 0 || e.seeds < 1 || e.threads < 1 || e.limit < 0 {
		flag.Usage()
		os.Exit(2)
	}
	fmt.Printf("Means over the seeds 1 to %d; threads: %d; limit for each run: %v.\n\n", e.seeds, e.threads, e.limit)
	if err := e.print(context.Background(), os.Stdout, pattern); err != nil {
		log.Fatal(err)
	}
}
