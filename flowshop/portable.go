package flowshop

import (
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// problemTag starts an encoded shop, and names the version of its encodings.
const problemTag = "flow shop 1"

var _ search.Portable = (*plainSolve)(nil)

// Join is the [search.Opener] with which a process helps with another's [Solve],
// as a worker of the cluster package.
func Join(run *search.Run, problem []byte) (search.Portable, func(), error) {
	r := wire.NewReader(problem)
	if string(r.Bytes()) != problemTag {
		return nil, nil, search.ErrOtherKind
	}
	kind, divisor := model.Kind(r.Bytes()), r.Int()
	jobs, machines := r.Index(instance.MaxJobs+1), r.Index(instance.MaxMachines+1)
	rest := r.Rest()
	if r.Failed() || divisor < 1 || len(rest) < jobs*jobs*machines {
		return nil, nil, wire.ErrMalformed
	}
	in, err := instance.New(jobs, machines)
	if err != nil {
		return nil, nil, err
	}
	r = wire.NewReader(rest)
	for row := range times.All(in) {
		for machine := range row {
			row[machine] = r.Int()
		}
	}
	if err := r.Close(); err != nil {
		return nil, nil, err
	}
	if err := in.Validate(); err != nil {
		return nil, nil, err
	}
	settings := Settings{Model: kind, Method: Auto}
	if err := settings.Validate(); err != nil {
		return nil, nil, err
	}
	s := newPlainSolve(run, in, divisor, false, settings)
	return s, s.methods.Close, nil
}

func (s *plainSolve) Problem() []byte {
	w := make(wire.Writer, 0, 2*times.Setups(s.in))
	w.Bytes([]byte(problemTag))
	w.Bytes([]byte(s.settings.kind()))
	w.Int(s.divisor)
	w.Count(s.in.Jobs())
	w.Count(s.in.Machines())
	for row := range times.All(s.in) {
		for _, t := range row {
			w.Int(t)
		}
	}
	return w
}

func (s *plainSolve) Solution() ([]byte, float64) {
	sequence, value := s.best.Best()
	if sequence == nil {
		return nil, value
	}
	var w wire.Writer
	w.Indices(sequence)
	return w, value
}

func (s *plainSolve) Adopt(solution []byte, source string) error {
	r := wire.NewReader(solution)
	sequence := r.Indices(s.in.Jobs())
	if err := r.Close(); err != nil {
		return fmt.Errorf("solution from %s: %w", source, err)
	}
	_, err := s.best.Offer(sequence, source)
	return err
}

func (s *plainSolve) Methods() map[string]search.Method { return s.methods.Trees() }

func (s *plainSolve) Leading() string { return s.methods.Leading() }

// storedDivisor counts the common divisor of a shop's times in the coarsest decimal
// tick that holds it. Due dates can make the shop's own tick finer, and must not make
// the checkpoint of its makespan that of another shop.
func storedDivisor(in *instance.Instance, divisor int64) int64 {
	perUnit := int64(math.Round(1 / in.Time(1)))
	for coarser := int64(1); coarser < perUnit && in.Tolerance() == 0; coarser *= 10 {
		if divisor*coarser%perUnit == 0 {
			return divisor * coarser / perUnit
		}
	}
	return divisor
}
