package main

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/sdstpar/sdstpar/internal/sysmem"
)

const (
	// programBytes is the resident size of the program and of HiGHS, before any work.
	programBytes = 40 << 20
	// budgetShare leaves the garbage collector room to work in.
	budgetShare = 0.8
	memoryCheck = 250 * time.Millisecond
)

// limitMemory keeps the process under limit, 0 meaning half of what the machine
// allows, until ctx is done. It returns the part that the search may plan with.
func limitMemory(ctx context.Context, limit int64) (budget int64) {
	chosen := limit > 0
	if !chosen {
		limit = sysmem.Limit() / 2
	}
	if chosen || os.Getenv("GOMEMLIMIT") == "" {
		go steerCollector(ctx, limit)
	}
	return int64(budgetShare * float64(max(limit-programBytes, limit/4)))
}

// steerCollector gives Go's collector what is left of the limit beside the
// memory that it cannot see: HiGHS's, and the mapped tables.
func steerCollector(ctx context.Context, limit int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for foreign := int64(0); ; {
		debug.SetMemoryLimit(max(limit-foreign, limit/4, programBytes))
		select {
		case <-ctx.Done():
			return
		case <-time.After(memoryCheck):
		}
		metrics.Read(samples)
		foreign = max(0, sysmem.Resident()-int64(samples[0].Value.Uint64()-samples[1].Value.Uint64()))
	}
}
