package search

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/internal/atomicfile"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// snapshotShare is the part of the memory budget that is set aside for the
// copies that writing a checkpoint takes.
const snapshotShare = 4

// Checkpoint says where and how often a solve is saved. The zero value saves nothing.
type Checkpoint struct {
	// Path is the file. If it exists, the solve goes on from it.
	Path string
	// Every is the time between saves; 0 means a minute. There is also one at the
	// start and at any stop.
	Every time.Duration
	// OnResume, if set, hears of the state that the file held.
	OnResume func(Progress)
	// OnFailure, if set, hears of each save that failed, on a goroutine of its
	// own. The solve goes on, and the last good file stays.
	OnFailure func(error)
}

// checkpointer saves one solve.
type checkpointer struct {
	Checkpoint
	run     *Run
	solve   Portable
	problem [sha256.Size]byte
	// carried are the file's trees, for methods that have none of their own in this run.
	carried map[string]savedMethod
}

// Attend restores a solve from its checkpoint, calls work, and meanwhile saves
// the solve and, if sharer is not nil, shares it. A file that is damaged or
// belongs to another problem is an error, and is left as it is.
func (r *Run) Attend(solve Portable, checkpoint Checkpoint, sharer Sharer, work func() error) error {
	if sharer != nil && r.deterministic {
		return errors.New("a shared search cannot be deterministic")
	}
	var services []func(context.Context) error
	if checkpoint.Path != "" {
		k := &checkpointer{Checkpoint: checkpoint, run: r, solve: solve, problem: sha256.Sum256(solve.Problem())}
		r.budget.Charge(r.budget.Limit() / snapshotShare)
		defer r.budget.Release(r.budget.Limit() / snapshotShare)
		if err := k.resume(); err != nil {
			return fmt.Errorf("checkpoint %s: %w", checkpoint.Path, err)
		}
		defer k.saveOrWarn()
		services = append(services, k.saveRegularly)
	}
	if sharer != nil {
		services = append(services, func(ctx context.Context) error { return sharer.Share(ctx, r, solve) })
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(r.ctx))
	defer cancel()
	ended := make(chan error, 1)
	go func() {
		err := Parallel(ctx, len(services), func(ctx context.Context, k int) error { return services[k](ctx) })
		if err != nil {
			r.cancel(err)
		}
		ended <- err
	}()
	err := Guard(work)
	cancel()
	return errors.Join(err, <-ended)
}

func (k *checkpointer) resume() error {
	data, err := os.ReadFile(k.Path)
	if errors.Is(err, fs.ErrNotExist) {
		// A path that can never be written should not wait for the first interval.
		if err := k.save(); errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
			return err
		} else if err != nil {
			k.warn(err)
		}
		return nil
	} else if err != nil {
		return err
	}
	saved, err := parseCheckpoint(data)
	if err != nil {
		return err
	}
	if saved.problem != k.problem {
		return errors.New("it belongs to another instance or model")
	}
	if saved.solution != nil {
		if err := k.solve.Adopt(saved.solution, "checkpoint"); err != nil {
			return err
		}
	}
	if !wire.Covers(k.run.Value(), saved.value) {
		return errors.New("its solution does not pass the check")
	}
	k.carried = saved.methods
	// The order is fixed, since the methods compete for memory.
	methods := k.solve.Methods()
	for _, name := range slices.Sorted(maps.Keys(methods)) {
		if part, ok := saved.methods[name]; ok {
			if err := methods[name].Restore(part.setup, part.tree); err != nil {
				return err
			}
			delete(k.carried, name)
		}
	}
	k.run.resumeCount(saved.nodes)
	k.run.Prove(saved.bound)
	if k.OnResume != nil {
		k.OnResume(k.run.Progress())
	}
	return nil
}

func (k *checkpointer) saveRegularly(ctx context.Context) error {
	every := k.Every
	if every <= 0 {
		every = time.Minute
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(every):
			k.saveOrWarn()
		}
	}
}

func (k *checkpointer) saveOrWarn() {
	if err := k.save(); err != nil {
		k.warn(err)
	}
}

func (k *checkpointer) warn(err error) {
	if k.OnFailure != nil {
		k.OnFailure(fmt.Errorf("checkpoint %s was not saved: %w", k.Path, err))
	}
}

// capture returns a method's tree with the setup that belongs to it, if it has a
// tree. It starts over if the method turns to another meanwhile.
func capture(method Method) (savedMethod, bool) {
	for frontier := method.Frontier(); frontier != nil; {
		part := savedMethod{tree: frontier.Snapshot(), setup: method.Setup()}
		after := method.Frontier()
		if after == frontier {
			return part, true
		}
		frontier = after
	}
	return savedMethod{}, false
}

// save reads the solution last: the trees and the bound rest on solutions that
// were known before, and it is at least as good as those.
func (k *checkpointer) save() error {
	saved := savedSolve{problem: k.problem, methods: map[string]savedMethod{}}
	maps.Copy(saved.methods, k.carried)
	for name, method := range k.solve.Methods() {
		if part, ok := capture(method); ok {
			saved.methods[name] = part
		}
	}
	// Progress caps the bound at the value, which would hide a contradiction.
	saved.bound = k.run.bound.Load()
	progress := k.run.Progress()
	saved.nodes = progress.Nodes
	saved.solution, saved.value = k.solve.Solution()
	if !wire.Covers(saved.value, progress.Value) {
		return errors.New("the run's best solution is not this solve's")
	}
	return atomicfile.Write(k.Path, saved.write)
}
