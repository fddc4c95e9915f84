package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gather transposes four cells of eight rows at a time, which is several times as fast
// as the instruction of that name.
func gather() {
	begin("gather", "func(tile *[8]int32, table *int32, rows *[8]int32, cells int)")
	tile, table, list, left := param("tile"), param("table"), param("rows"), param("cells")
	var rows [8]reg.GPVirtual
	for lane := range rows {
		rows[lane] = GP64()
		MOVLQSX(Mem{Base: list, Disp: lane * scalar}, rows[lane])
	}
	Label("cells")
	var pairs [4]reg.VecVirtual
	for lane := range pairs {
		pairs[lane] = YMM()
		VMOVDQU(Mem{Base: table, Index: rows[lane], Scale: scalar}, pairs[lane].AsX())
		VINSERTI128(U8(1), Mem{Base: table, Index: rows[lane+4], Scale: scalar}, pairs[lane], pairs[lane])
	}
	for half, unpack := range []func(...Op){VPUNPCKLDQ, VPUNPCKHDQ} {
		low, high := op(unpack, pairs[1], pairs[0]), op(unpack, pairs[3], pairs[2])
		VMOVDQU(op(VPUNPCKLQDQ, high, low), Mem{Base: tile, Disp: 2 * half * vector})
		VMOVDQU(op(VPUNPCKHQDQ, high, low), Mem{Base: tile, Disp: (2*half + 1) * vector})
	}
	ADDQ(U8(4*scalar), table)
	ADDQ(U32(4*vector), tile)
	SUBQ(U8(4), left)
	JGT(LabelRef("cells"))
	end()
}

func project() {
	begin("project", "func(state *[8]int32, old, tails *int32, slopes *float32, machines int, out *[8]float32)")
	state, old, tails := cells{param("state"), vector}, cells{param("old"), scalar}, cells{param("tails"), scalar}
	slopes, out := cells{param("slopes"), scalar}, cells{param("out"), vector}
	sum, span := state.get(cost), zero()
	eachMachine("machine", machineBytes(), func(machine reg.Register) {
		time := state.load(state.of(free, machine))
		delay := float(op(VPSUBD, old.load(old.of(free, machine)), time))
		VADDPS(op(VMULPS, slopes.load(slopes.of(0, machine)), delay), sum, sum)
		VPMAXSD(op(VPADDD, tails.load(tails.of(0, machine)), time), span, span)
	})
	VMOVDQU(sum, out.at(0))
	VMOVDQU(span, out.at(1))
	end()
}
