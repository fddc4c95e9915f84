package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	groupBytes  = 128
	groupShift  = U8(7)
	lessOrEqual = U8(2)
	stepParams  = "times, setups, work, weights, price, next, cost *float32, machines int, limit float32"
)

// step holds the pointers that move from group to group.
type step struct {
	target
	setups, work, next Mem
}

func (t target) newStep() step {
	return step{t, pointer("setups"), pointer("work"), pointer("next")}
}

// recur runs one group through the machines and returns its weighted sums. If
// there are ends, they receive the largest sum of a start and that machine's need.
func (s step) recur(ends []VecVirtual) []VecVirtual {
	var needs Mem
	if ends != nil {
		needs = pointer("need")
	}
	times, weights := pointer("times"), pointer("weights")
	done, sums := s.zeros(), s.zeros()
	repeat("machine", load("machines"), func() {
		free, weight := s.vector(), s.vector()
		VBROADCASTSS(times, free)
		for k := range sums {
			ready := s.vector()
			VADDPS(s.part(s.setups, k), free, ready)
			VMAXPS(ready, done[k], done[k])
		}
		if ends != nil {
			need := s.vector()
			VBROADCASTSS(needs, need)
			advance(needs, 4)
			for k := range ends {
				end := s.vector()
				VADDPS(need, done[k], end)
				VMAXPS(end, ends[k], ends[k])
			}
		}
		VBROADCASTSS(weights, weight)
		for k := range sums {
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
func (s step) charge(costs []VecVirtual, price, out Mem) Register {
	for k, cost := range costs {
		VADDPS(s.part(price, k), cost, cost)
		VMOVUPS(cost, s.part(out, k))
	}
	return s.atMost(costs, "limit")
}

// atMost returns a bit for each value that is at most the named parameter. It
// uses up the values.
func (t target) atMost(values []VecVirtual, name string) Register {
	limit, within := t.vector(), GP32()
	address, _ := Param(name).Resolve()
	VBROADCASTSS(address.Addr, limit)
	XORL(within, within)
	for k, value := range values {
		bits := GP32()
		if t == avx512 {
			mask := K()
			VCMPPS(lessOrEqual, limit, value, mask)
			KMOVW(mask, bits)
		} else {
			VCMPPS(lessOrEqual, limit, value, value)
			VMOVMSKPS(value, bits)
		}
		SHLL(U8(k*t.bytes/4), bits)
		ORL(bits, within)
	}
	return within
}

// need stores what each machine needs for the jobs of rest.
func (t target) need(rest Register) {
	loads, tails, out := pointer("loads"), pointer("tails"), pointer("need")
	infinity := t.broadcast32(U32(math.Float32bits(float32(math.Inf(1)))))
	repeat("chunk", load("chunks"), func() {
		sums, least := t.zeros(), t.vectors(groupBytes)
		for _, v := range least {
			VMOVAPS(infinity, v)
		}
		eachBit("unplaced", rest, func(job GPVirtual) {
			SHLQ(groupShift, job)
			for k := range sums {
				VADDPS(t.part(loads.Idx(job, 1), k), sums[k], sums[k])
				VMINPS(t.part(tails.Idx(job, 1), k), least[k], least[k])
			}
		})
		for k := range sums {
			VADDPS(least[k], sums[k], sums[k])
			VMOVUPS(sums[k], t.part(out, k))
		}
		advance(loads, 32*groupBytes)
		advance(tails, 32*groupBytes)
		advance(out, groupBytes)
	})
}

// zeros returns a group of zeros.
func (t target) zeros() []VecVirtual {
	group := t.vectors(groupBytes)
	for _, v := range group {
		VXORPS(v, v, v)
	}
	return group
}

func (t target) extend() {
	t.begin("extend", "("+stepParams+", within *uint32, groups int)")
	s, price, cost, within := t.newStep(), pointer("price"), pointer("cost"), pointer("within")
	repeat("group", load("groups"), func() {
		MOVL(s.charge(s.recur(nil), price, cost), within)
		advance(price, groupBytes)
		advance(cost, groupBytes)
		advance(within, 4)
	})
	end()
}

func (t target) probe() {
	t.begin("probe", "("+stepParams+", table *uint16, rest uint32, sums *float32, record *uint16,"+
		"loads, tails, need *float32, chunks int, cutoff float32) uint32")
	rest := Load(Param("rest"), GP32())
	t.need(rest)
	s, ends := t.newStep(), t.zeros()
	sums, costs, table := s.recur(ends), t.vectors(groupBytes), pointer("table")
	live := t.atMost(ends, "cutoff")
	ANDL(rest, live)
	row, out := rowOf(table, rest), pointer("sums")
	for k, cost := range costs {
		VMOVUPS(sums[k], t.part(out, k))
		VPMOVZXWD(row.Offset(k*t.bytes/2), cost)
		VCVTDQ2PS(cost, cost)
		VADDPS(sums[k], cost, cost)
	}
	within := s.charge(costs, pointer("price"), pointer("cost"))
	ANDL(live, within)
	Store(within, ReturnIndex(0))

	Comment("The children will need their rows.")
	eachBit("child", within, func(job GPVirtual) {
		smaller := GP32()
		MOVL(rest, smaller)
		BTRL(job.As32(), smaller)
		PREFETCHT0(rowOf(table, smaller))
	})
	XORL(within, live)
	t.record(sums, live, pointer("record"))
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
