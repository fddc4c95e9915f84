package main

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/report"
)

// A shop goes through its file, the search and the result, and comes out as enumeration has it.
func TestRandomRulesFromFileToResult(t *testing.T) {
	for seed := range uint64(60) {
		shop, objective := shoptest.WithRules(seed, 5)
		if shop.Horizon() > instance.MaxTime/2 { // its dates may be past what a file can hold
			continue
		}
		levels, err := shop.Levels(objective)
		var file, out bytes.Buffer
		if err != nil || shop.WriteJSON(&file) != nil {
			t.Fatal(seed, err)
		}
		var log strings.Builder
		c := &console{in: &file, out: &out, err: &log, began: time.Now()}
		status := run(c, []string{"-", "-json", "-threads", "1", "-objective", string(objective)})
		var result struct {
			Status string
			Value  float64
		}
		if err := json.Unmarshal(out.Bytes(), &result); status != 0 || err != nil {
			t.Fatalf("seed %d: exit status %d, %v\n%s", seed, status, err, &log)
		}
		_, fault := report.Check(shop, &out)
		if _, best := shoptest.Best(shop, levels); best == nil && result.Status != "infeasible" {
			t.Errorf("seed %d: %+v for an infeasible shop", seed, result)
		} else if best != nil && (fault != nil || result.Status != "optimal" || result.Value != levels[0].InFileUnits(best[0])) {
			t.Errorf("seed %d: %+v, want %v; %v", seed, result, best, fault)
		}
	}
}
