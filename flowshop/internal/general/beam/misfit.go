package beam

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
)

// bestShare is the share of a job's possible neighbours that it is judged by.
const bestShare = 0.1

// misfits returns, by job, the time that a machine loses before and after it among good
// neighbours. A beam that knew nothing of that would leave the awkward jobs to the end.
// A large shop's jobs meet only a sample of the others.
func misfits(l *lanes.Line) []float64 {
	const mostCells = 1 << 20
	n, m := len(l.Order.Jobs), l.Machines
	result, partners := make([]float64, n), min(n-1, mostCells/(n*(m+16)))
	if partners == 0 || (!l.Arcs && l.Flow == kernel.Buffered) {
		return result
	}
	row, losses, count := make([]int32, l.Row()), make([]int64, partners), min(partners, 2+int(bestShare*float64(partners)))
	lost := func(from, to int) (sum int64) {
		l.WriteRow(row, from, to)
		sum = 2 * int64(kernel.Float(row[l.Job+kernel.SetupSum]))
		// Without buffers, a job should take as long as the one before does on the next machine.
		ahead := l.RowAt(l.Order.Place[from])[kernel.Processing:]
		for i := 1; i < m && l.Flow != kernel.Buffered; i++ {
			gap := row[kernel.Processing+i-1] - ahead[i]
			sum += int64(max(gap, -gap))
		}
		return sum
	}
	for job := range n {
		for _, before := range [...]bool{true, false} {
			for k := range losses {
				if other := (job + 1 + k*(n-1)/partners) % n; before {
					losses[k] = lost(other, job)
				} else {
					losses[k] = lost(job, other)
				}
			}
			slices.Sort(losses)
			for _, loss := range losses[:count] {
				result[job] += float64(loss) / float64(2*m*count)
			}
		}
	}
	l.Work += int64(n * partners * (2*m + 100))
	return result
}
