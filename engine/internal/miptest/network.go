package miptest

import (
	"math"
	"math/rand/v2"

	"github.com/sdstpar/sdstpar/lpworker"
)

// Network returns a program of flows with fixed charges, on which flow covers and
// cliques abound. Flows may share a gate, be open while it is 0, and start from
// any lower bound. Conflicts are between either values of two gates.
func Network(seed uint64) *Program {
	const gates = 5
	b := builder{Program: &Program{ranges: map[int][2]float64{}}, Rand: rand.New(rand.NewPCG(seed, 2))}
	for gate := range gates {
		b.addInteger(false)
		b.Costs[gate] = b.between(-10, 40)
	}
	for range 4 + b.IntN(4) {
		b.addFlow(b.IntN(gates))
	}
	for range 1 + b.IntN(2) {
		b.addBalance()
	}
	for range b.IntN(7) {
		one, other := b.IntN(gates), b.IntN(gates)
		p, q := b.sign(), b.sign()
		if limit := max(0, p) + max(0, q) - 1; one != other && p*b.hint[one]+q*b.hint[other] <= limit {
			b.add(math.Inf(-1), limit, term(p, one), term(q, other))
		}
	}
	return b.Program
}

func (b *builder) sign() float64 { return 2*b.between(0, 1) - 1 }

func (b *builder) addFlow(gate int) {
	lower, capacity := b.between(0, 1)*b.between(-3, 3), b.between(4, 30)/2
	shut, slope := lower, capacity
	switch b.IntN(6) {
	case 0:
		shut, slope = lower+capacity, -capacity
	case 1:
		shut++ // it leaks
	}
	upper := []float64{math.Inf(1), lower + 9}[b.IntN(2)]
	flow := b.addColumn(lower, upper, min(shut+slope*b.hint[gate], lower+b.between(0, 6)), false)
	b.add(math.Inf(-1), shut, term(1, flow), term(-slope, gate))
}

func (b *builder) addBalance() {
	var terms []lpworker.Term
	activity := 0.0
	for column, integer := range b.Integer {
		if value := []float64{1, 1, -1, 2.5, -0.5, 0}[b.IntN(6)]; value != 0 && (!integer || b.IntN(5) == 0) {
			terms, activity = append(terms, term(value, column)), activity+value*b.hint[column]
		}
	}
	slack := []float64{0, 1.5, math.Inf(1)}
	b.add(activity-slack[b.IntN(3)], activity+slack[b.IntN(2)], terms...)
}
