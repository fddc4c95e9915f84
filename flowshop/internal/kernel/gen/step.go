package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	groupBytes  = 128
	lessOrEqual = U8(2)
	stepParams  = "times, setups, work, weights, price, next, cost *float32, machines int, limit float32"
)

// step holds the pointers that move from group to group.
type step struct {
	target
	setups, work, next, price, cost Mem
}

func (t target) newStep() step {
	return step{t, pointer("setups"), pointer("work"), pointer("next"), pointer("price"), pointer("cost")}
}

// recur runs one group through the machines and returns its weighted sums.
func (s step) recur() []VecVirtual {
	times, weights := pointer("times"), pointer("weights")
	done, sums := s.vectors(groupBytes), s.vectors(groupBytes)
	for k := range sums {
		VXORPS(done[k], done[k], done[k])
		VXORPS(sums[k], sums[k], sums[k])
	}
	repeat("machine", load("machines"), func() {
		free, weight := s.vector(), s.vector()
		VBROADCASTSS(times, free)
		VBROADCASTSS(weights, weight)
		for k := range sums {
			ready := s.vector()
			VADDPS(s.part(s.setups, k), free, ready)
			VMAXPS(ready, done[k], done[k])
			VADDPS(s.part(s.work, k), done[k], done[k])
			VMOVUPS(done[k], s.part(s.next, k))
			VFMADD231PS(weight, done[k], sums[k])
		}
		for _, m := range []Mem{times, s.setups, s.work, s.next} {
			advance(m, groupBytes)
		}
		advance(weights, 4)
	})
	return sums
}

// charge adds the prices, stores the costs and returns those within the limit.
func (s step) charge(costs []VecVirtual) Register {
	limit, within := s.vector(), GP32()
	address, _ := Param("limit").Resolve()
	VBROADCASTSS(address.Addr, limit)
	XORL(within, within)
	for k, cost := range costs {
		VADDPS(s.part(s.price, k), cost, cost)
		VMOVUPS(cost, s.part(s.cost, k))
		bits := GP32()
		if s.target == avx512 {
			mask := K()
			VCMPPS(lessOrEqual, limit, cost, mask)
			KMOVW(mask, bits)
		} else {
			VCMPPS(lessOrEqual, limit, cost, cost)
			VMOVMSKPS(cost, bits)
		}
		SHLL(U8(k*s.bytes/4), bits)
		ORL(bits, within)
	}
	return within
}

func (t target) extend() {
	t.begin("extend", "("+stepParams+", within *uint32, groups int)")
	s, within := t.newStep(), pointer("within")
	repeat("group", load("groups"), func() {
		MOVL(s.charge(s.recur()), within)
		advance(s.price, groupBytes)
		advance(s.cost, groupBytes)
		advance(within, 4)
	})
	end()
}

func (t target) probe() {
	t.begin("probe", "("+stepParams+", table *uint16, rest uint32, sums *float32, record *uint16) uint32")
	s, table, rest := t.newStep(), pointer("table"), Load(Param("rest"), GP32())
	sums, costs := s.recur(), t.vectors(groupBytes)
	row, out := rowOf(table, rest), pointer("sums")
	for k, cost := range costs {
		VMOVUPS(sums[k], t.part(out, k))
		VPMOVZXWD(row.Offset(k*t.bytes/2), cost)
		VCVTDQ2PS(cost, cost)
		VADDPS(sums[k], cost, cost)
	}
	within := s.charge(costs)
	ANDL(rest, within)
	Store(within, ReturnIndex(0))

	Comment("The children will need their rows.")
	eachBit("child", within, func(job GPVirtual) {
		smaller := GP32()
		MOVL(rest, smaller)
		BTRL(job.As32(), smaller)
		PREFETCHT0(rowOf(table, smaller))
	})
	XORL(within, rest)
	t.record(sums, rest, pointer("record"))
	end()
}

// record stores the chosen sums in 16 bits, and all ones for the others.
func (t target) record(sums []VecVirtual, chosen Register, record Mem) {
	never := t.broadcast32(U32(math.Float32bits(math.MaxUint16)))
	for k, sum := range sums {
		VMINPS(never, sum, sum)
		if t == avx512 {
			mask := K()
			KMOVW(chosen, mask)
			VBLENDMPS(sum, never, mask, sum)
		} else {
			shifts, signs := YMM(), t.broadcast32(chosen)
			lanes := GP64()
			MOVQ(U64(0x18191a1b1c1d1e1f), lanes)
			VMOVQ(lanes, shifts.AsX())
			VPMOVZXBD(shifts.AsX(), shifts)
			VPSLLVD(shifts, signs, signs)
			VBLENDVPS(signs, sum, never, sum)
		}
		SHRL(U8(t.bytes/4), chosen)
		VCVTTPS2DQ(sum, sum)
		if t == avx512 {
			VPMOVDW(sum, record.Offset(32*k))
		} else if k%2 == 1 {
			VPACKUSDW(sum, sums[k-1], sum)
			VPERMQ(U8(0b11011000), sum, sum)
			VMOVDQU(sum, record.Offset(32*(k/2)))
		}
	}
}
