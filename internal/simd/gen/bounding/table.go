package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const rowBytes, rowShift = 64, U8(6)

// rowOf returns the row of a set, which is 32 bits in a register or in memory.
func rowOf(table Mem, set Op) Mem {
	offset := GP64()
	MOVL(set, offset.As32())
	SHLQ(rowShift, offset)
	ADDQ(table.Base, offset)
	return Mem{Base: offset}
}

func (t target) merge() {
	t.begin("merge", "(table *uint16, sets *uint32, records *uint16, count int)")
	table, sets, records := pointer("table"), pointer("sets"), pointer("records")
	repeat("record", load("count"), func() {
		row := rowOf(table, sets)
		for k, v := range t.vectors(rowBytes) {
			VMOVUPS(t.part(records, k), v)
			VPMINUW(t.part(row, k), v, v)
			VMOVUPS(v, t.part(row, k))
		}
		advance(sets, 4)
		advance(records, rowBytes)
	})
	end()
}

func (t target) spread() {
	t.begin("spread", "(table, cost, only *uint16, first, end uint32)")
	table, cost, only := pointer("table"), pointer("cost"), pointer("only")
	set, last := Load(Param("first"), GP32()), Load(Param("end"), GP32())
	never := t.broadcast32(U32(0xffffffff))
	outside, inside, others := t.vectors(rowBytes), t.vectors(rowBytes), t.vectors(rowBytes)
	Label("set")
	for k := range outside {
		VMOVAPS(never, outside[k])
		VMOVAPS(never, inside[k])
		VMOVAPS(never, others[k])
	}
	eachBit("member", set, func(job GPVirtual) {
		smaller, value := GP32(), t.vector()
		MOVL(set, smaller)
		BTRL(job.As32(), smaller)
		VPBROADCASTW(rowOf(table, smaller).Idx(job, 2), value)
		SHLQ(rowShift, job)
		for k := range outside {
			sum, mask := t.vector(), t.vector()
			VPADDUSW(t.part(cost.Idx(job, 1), k), value, sum)
			VPMINUW(sum, outside[k], outside[k])
			VMOVUPS(t.part(only.Idx(job, 1), k), mask)
			VANDPS(mask, others[k], others[k])
			VORPS(value, mask, mask)
			VANDPS(mask, inside[k], inside[k])
		}
	})
	row := rowOf(table, set)
	for k := range outside {
		VXORPS(never, others[k], others[k])
		VORPS(others[k], outside[k], outside[k])
		VANDPS(inside[k], outside[k], outside[k])
		VPMINUW(t.part(row, k), outside[k], outside[k])
		VMOVUPS(outside[k], t.part(row, k))
	}
	INCL(set)
	CMPL(set, last)
	JB(LabelRef("set"))
	end()
}
