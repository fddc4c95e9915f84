package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tileBytes is the size of one row of a tile of kernel.Tile candidates.
const tileBytes = 32 * 4

func floatAt(base, index reg.Register) Mem { return Mem{Base: base, Index: index, Scale: 4} }

func score(set isa) {
	TEXT("score"+set.name, NOSPLIT,
		"func(tile, end, weights, extras *float32, machines, step int, limit float32, scores *[32]float32) uint32")
	Pragma("noescape")
	tile, left, step, machine := pointer("tile"), pointer("machines"), pointer("step"), GP64()
	end, weights, extras := pointer("end"), pointer("weights"), pointer("extras")
	XORQ(machine, machine)
	var sums, chains []reg.VecVirtual
	for at := 0; at < tileBytes; at += set.bytes {
		sum := set.vector()
		VMOVUPS(Mem{Base: tile, Disp: at}, sum)
		sums, chains = append(sums, sum), append(chains, set.zero())
	}
	Label("machine")
	free, weight, extra, t := set.vector(), set.vector(), set.vector(), set.vector()
	VBROADCASTSS(floatAt(end, machine), free)
	VBROADCASTSS(floatAt(weights, machine), weight)
	VBROADCASTSS(floatAt(extras, machine), extra)
	for k, chain := range chains {
		setup, time, sum := Mem{Base: tile, Disp: tileBytes + k*set.bytes}, set.vector(), set.vector()
		VADDPS(setup, free, t)
		VMAXPS(t, chain, chain)
		VMOVUPS(setup.Offset(tileBytes), time)
		VMULPS(time, extra, sum)
		VFMADD231PS(chain, weight, sum)
		VADDPS(time, chain, chain)
		VADDPS(sum, sums[k], sums[k])
	}
	ADDQ(U32(2*tileBytes), tile)
	ADDQ(step, machine)
	DECQ(left)
	JNZ(LabelRef("machine"))

	limit, scores, mask, part := set.vector(), pointer("scores"), GP32(), GP32()
	VBROADCASTSS(NewParamAddr("limit", 48), limit)
	XORL(mask, mask)
	const lessOrEqual = 2
	for k, sum := range sums {
		VMOVUPS(sum, Mem{Base: scores, Disp: k * set.bytes})
		if set == avx512 {
			passed := K()
			VCMPPS(U8(lessOrEqual), limit, sum, passed)
			KMOVW(passed, part)
		} else {
			VCMPPS(U8(lessOrEqual), limit, sum, sum)
			VMOVMSKPS(sum, part)
		}
		SHLL(U8(k*set.bytes/4), part)
		ORL(part, mask)
	}
	Store(mask, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

func advance() {
	TEXT("advanceAVX2", NOSPLIT, "func(end, load *float32, setups, times *int64, machines, first, step int)")
	Pragma("noescape")
	end, load, setups, times := pointer("end"), pointer("load"), pointer("setups"), pointer("times")
	left, machine, step := pointer("machines"), pointer("first"), pointer("step")
	zero, chain, t, time := XMM(), XMM(), XMM(), XMM()
	VXORPS(zero, zero, zero)
	VXORPS(chain, chain, chain)
	Label("machine")
	VCVTSI2SSQ(Mem{Base: setups, Index: machine, Scale: 8}, zero, t)
	VCVTSI2SSQ(Mem{Base: times, Index: machine, Scale: 8}, zero, time)
	VADDSS(floatAt(end, machine), t, t)
	VMAXSS(t, chain, chain)
	VADDSS(time, chain, chain)
	VMOVSS(chain, floatAt(end, machine))
	VMOVSS(floatAt(load, machine), t)
	VSUBSS(time, t, t)
	VMOVSS(t, floatAt(load, machine))
	ADDQ(step, machine)
	DECQ(left)
	JNZ(LabelRef("machine"))
	RET()
}
