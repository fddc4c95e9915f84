package model

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// The ends of a sequence.
const front, back = 0, 1

// partial is a sequence that is fixed at both ends.
type partial struct {
	in     *instance.Instance
	jobs   [2][]int // from each end inwards
	placed []bool
	// times are each machine's completion of the front, and its tail of the back.
	times [2][]int64
	// idle is what the ends add to each load row.
	idle []int64
}

func newPartial(in *instance.Instance) *partial {
	m := in.Machines()
	return &partial{in: in, placed: make([]bool, in.Jobs()), times: [2][]int64{make([]int64, m), make([]int64, m)}, idle: make([]int64, m)}
}

// withMove returns a node's data with one more job placed. The data lists the
// moves in order, two bytes each.
func withMove(data []byte, end, job int) []byte {
	return binary.LittleEndian.AppendUint16(append(make([]byte, 0, len(data)+2), data...), uint16(job<<1|end))
}

var errBadMoves = errors.New("a node's data is not the ends of a sequence")

// load replays the moves of a node's data, which may come from a checkpoint or
// another process. Branching never places the last two jobs.
func (p *partial) load(data []byte) error {
	if len(data)%2 != 0 || len(data)/2 > max(0, len(p.placed)-2) {
		return errBadMoves
	}
	clear(p.placed)
	clear(p.idle)
	for end := range p.jobs {
		p.jobs[end] = p.jobs[end][:0]
		clear(p.times[end])
	}
	for move := range slices.Chunk(data, 2) {
		code := int(binary.LittleEndian.Uint16(move))
		end, job := code&1, code>>1
		if job >= len(p.placed) || p.placed[job] {
			return errBadMoves
		}
		p.place(end, job)
	}
	return nil
}

func (p *partial) place(end, job int) {
	p.step(end, job, p.times[end], p.idle)
	p.jobs[end], p.placed[job] = append(p.jobs[end], job), true
}

func (p *partial) left() int { return len(p.placed) - len(p.jobs[front]) - len(p.jobs[back]) }

// inner returns the innermost job at an end, or the dummy.
func (p *partial) inner(end int) int {
	if len(p.jobs[end]) == 0 {
		return p.in.Dummy()
	}
	return p.jobs[end][len(p.jobs[end])-1]
}

// arc returns the arc that placing the job at that end would use.
func (p *partial) arc(end, job int) (from, to int) {
	if end == front {
		return p.inner(front), job
	}
	return job, p.inner(back)
}

// step writes the end's times with the job placed there to times, and adds to
// idle how long each machine would wait for it. The outermost job adds nothing:
// the load rows' arcs from and to the dummy already hold its waiting.
func (p *partial) step(end, job int, times, idle []int64) {
	setups, processing := p.in.Setup(p.arc(end, job)), p.in.Processing(job)
	outermost := len(p.jobs[end]) == 0
	var arrival int64
	for k := range processing {
		machine := k
		if end == back {
			machine = len(processing) - 1 - k
		}
		ready := p.times[end][machine] + setups[machine]
		if arrival > ready && !outermost {
			idle[machine] += arrival - ready
		}
		arrival = max(arrival, ready) + processing[machine]
		times[machine] = arrival
	}
}

// around returns the whole sequence, with the given jobs between the ends.
func (p *partial) around(middle ...int) []int {
	sequence := slices.Concat(p.jobs[front], middle, p.jobs[back])
	slices.Reverse(sequence[len(sequence)-len(p.jobs[back]):])
	return sequence
}
