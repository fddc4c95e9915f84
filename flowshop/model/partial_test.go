package model

import (
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// FuzzNodeData holds the ends that it accepts to be those of some sequence.
func FuzzNodeData(f *testing.F) {
	first := withMove(nil, front, 3)
	for _, data := range [][]byte{
		nil, withMove(first, back, 0), withMove(first, back, 3), withMove(first, front, 5), append(first, 1),
		withMove(withMove(withMove(first, back, 0), back, 1), back, 2),
	} {
		f.Add(data)
	}
	in := shoptest.Random(0, 5, 3)
	f.Fuzz(func(t *testing.T, data []byte) {
		p := newPartial(in)
		if p.load(data) != nil {
			return
		}
		middle := slices.DeleteFunc([]int{0, 1, 2, 3, 4}, func(job int) bool { return p.placed[job] })
		if _, err := in.Makespan(p.around(middle...)); err != nil || len(middle) < 2 {
			t.Errorf("the ends %v leave %v: %v", p.jobs, middle, err)
		}
	})
}
