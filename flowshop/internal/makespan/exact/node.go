package exact

import "github.com/sdstpar/sdstpar/instance"

// side is an end of the sequence. The back is the mirror image of the front:
// its time runs from the makespan backwards, and it meets the last machine first.
type side uint8

const (
	front side = iota
	back
)

var sides = [2]side{front, back}

func (s side) other() side { return 1 - s }

// arc returns the arc that is used when job is placed after inner at this end.
func (s side) arc(inner, job int) (from, to int) {
	if s == back {
		return job, inner
	}
	return inner, job
}

// machine returns the k-th machine that this end meets.
func (s side) machine(k, machines int) int {
	if s == back {
		return machines - 1 - k
	}
	return k
}

// place sets next to the end's time on each machine once job follows inner,
// given the times before. The two may be the same slice.
func (s side) place(in *instance.Instance, inner, job int, times, next []int64) {
	setups, work := in.Setup(s.arc(inner, job)), in.Processing(job)
	var done int64
	for k := range work {
		machine := s.machine(k, len(work))
		done = max(done, times[machine]+setups[machine]) + work[machine]
		next[machine] = done
	}
}

// node stands for the schedules that begin and end in a given way. It says
// nothing of any bound, so that it means the same to every worker.
type node struct {
	// Ends holds the jobs at each side, from the outside in.
	Ends [2][]int16
	// Next, if not nil, lists the only jobs that may come next at Side.
	Next []int16
	Side side
}

func (n node) placed() int { return len(n.Ends[front]) + len(n.Ends[back]) }

func (n node) bytes() int { return 128 + 2*(n.placed()+len(n.Next)) }
