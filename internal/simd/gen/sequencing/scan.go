package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a cell of package kernel.
const (
	cellBytes                     = 16
	setupAt, bypassAt, processing = 0, 4, 8
)

// lanes holds the instructions for unsigned lanes of one size.
type lanes struct {
	isa
	bits                        int
	add, max, min, equal, merge func(...Op)
	spread                      func(...Op)
}

func narrow(set isa) lanes {
	return lanes{set, 16, VPADDUSW, VPMAXUW, VPMINUW, VPCMPEQW, VPBLENDMW, VPBROADCASTW}
}

func wide(set isa) lanes {
	return lanes{set, 32, VPADDD, VPMAXUD, VPMINUD, VPCMPEQD, VPBLENDMD, VPBROADCASTD}
}

// same returns a mask of the lanes in which a and b are equal.
func (l lanes) same(a, b Op) Op {
	var mask Op = YMM()
	if l.isa == avx512 {
		mask = K()
	}
	l.equal(a, b, mask)
	return mask
}

// replace sets the masked lanes of dst to those of src.
func (l lanes) replace(src, mask, dst Op) {
	if l.isa == avx512 {
		l.merge(src, dst, mask, dst)
	} else {
		VPBLENDVB(mask, src, dst, dst)
	}
}

// field returns a field of a cell in every lane. Cells hold narrow times twice,
// because a 32-bit broadcast is a plain load.
func (l lanes) field(cell Mem, offset int) reg.VecVirtual {
	v := l.vector()
	VPBROADCASTD(cell.Offset(offset), v)
	return v
}

// scanner emits one scan kernel. Machines are counted in bytes of cells.
type scanner struct {
	lanes
	order, cells, table, heads, tails reg.Register
	jobs, cellRow, vectorRow          reg.Register
	ids                               reg.VecVirtual
}

func scan(l lanes) {
	TEXT(fmt.Sprintf("scan%d%s", l.bits, l.name), NOSPLIT,
		"func(order *uint32, cells *uint32, table, heads, tails, out *byte, jobs, machines int)")
	Pragma("noescape")
	s := scanner{
		lanes: l, order: pointer("order"), cells: pointer("cells"), table: pointer("table"),
		tails: pointer("tails"), jobs: pointer("jobs"), cellRow: pointer("machines"),
		vectorRow: GP64(), ids: l.vector(),
	}
	IMUL3Q(U32(l.bytes), s.cellRow, s.vectorRow)
	SHLQ(U8(4), s.cellRow)
	VMOVUPS(Mem{Base: s.table}, s.ids)
	ADDQ(U32(l.bytes), s.table)
	s.backward()
	s.heads = pointer("heads")
	s.forward()
	VZEROUPPER()
	RET()
}

func (s scanner) vectorAt(row, machine reg.Register) Mem {
	return Mem{Base: row, Index: machine, Scale: uint8(s.bytes / cellBytes)}
}

func cellAt(row, machine reg.Register) Mem { return Mem{Base: row, Index: machine, Scale: 1} }

// eachMachine emits a loop from the first machine to the last.
func (s scanner) eachMachine(label string, body func(machine reg.Register)) {
	machine := GP64()
	XORQ(machine, machine)
	Label(label)
	body(machine)
	ADDQ(U8(cellBytes), machine)
	CMPQ(machine, s.cellRow)
	JLT(LabelRef(label))
}

// job returns the cells of the job at a place of the order, and its lane's mask.
func (s scanner) job(place Mem) (cells reg.Register, mask Op) {
	row, id := GP64(), s.vector()
	MOVL(place, row.As32())
	IMULQ(s.cellRow, row)
	ADDQ(s.cells, row)
	s.spread(place, id)
	return row, s.same(id, s.ids)
}

// fill sets a row of vectors to a field of the cells that follow the dummy's.
func (s scanner) fill(label string, row reg.Register, offset int) {
	ends := GP64()
	LEAQ(Mem{Base: s.jobs, Disp: 1}, ends)
	IMULQ(s.cellRow, ends)
	ADDQ(s.cells, ends)
	s.eachMachine(label, func(machine reg.Register) {
		VMOVUPS(s.field(cellAt(ends, machine), offset), s.vectorAt(row, machine))
	})
}

// step emits one cell of the recurrence: chain runs along the machines, and old
// is the neighbouring job's time. The lane that lacks the neighbour takes the
// bypass, and the lane that lacks this job keeps old.
func (s scanner) step(chain, old reg.VecVirtual, arc, neighbour, job Mem, lacksNeighbour, lacksJob Op, dst Mem) {
	t := s.field(arc, setupAt)
	s.replace(s.field(neighbour, bypassAt), lacksNeighbour, t)
	s.add(old, t, t)
	s.max(t, chain, chain)
	s.add(s.field(job, processing), chain, chain)
	if s.isa == avx512 {
		s.merge(old, chain, lacksJob, t)
	} else {
		VPBLENDVB(lacksJob, old, chain, t)
	}
	VMOVUPS(t, dst)
}

// backward stores the tails of every place, and leaves s.tails at the first.
func (s scanner) backward() {
	place, later := GP64(), GP64()
	MOVQ(s.jobs, place)
	IMULQ(s.vectorRow, place)
	ADDQ(place, s.tails)
	s.fill("lastTail", s.tails, bypassAt)
	MOVQ(s.jobs, place)
	Label("backward")
	MOVQ(s.tails, later)
	SUBQ(s.vectorRow, s.tails)
	at := Mem{Base: s.order, Index: place, Scale: 4}
	job, lacksJob := s.job(at)
	next, lacksNext := s.job(at.Offset(4))
	chain, old, machine := s.zero(), s.vector(), GP64()
	LEAQ(Mem{Base: s.cellRow, Disp: -cellBytes}, machine)
	Label("tail")
	VMOVUPS(s.vectorAt(later, machine), old)
	arc := cellAt(next, machine)
	s.step(chain, old, arc, arc, cellAt(job, machine), lacksNext, lacksJob, s.vectorAt(s.tails, machine))
	SUBQ(U8(cellBytes), machine)
	JGE(LabelRef("tail"))
	DECQ(place)
	JNZ(LabelRef("backward"))
}

// tableRow returns row 2*job+offset of the table.
func (s scanner) tableRow(place Mem, offset int) reg.Register {
	row := GP64()
	MOVL(place, row.As32())
	LEAQ(Mem{Base: row, Index: row, Scale: 1, Disp: offset}, row)
	IMULQ(s.vectorRow, row)
	ADDQ(s.table, row)
	return row
}

// forward moves the heads through the order and prices each position on the way.
func (s scanner) forward() {
	s.fill("firstHead", s.heads, setupAt)
	worst, best, bestGap, position, one := s.vector(), s.vector(), s.zero(), s.zero(), s.vector()
	if s.isa == avx512 {
		VPTERNLOGD(U8(0xff), position, position, worst)
	} else {
		VPCMPEQD(position, position, worst)
	}
	VMOVUPS(worst, best)
	if s.bits == 16 {
		VPABSW(worst, one)
	} else {
		VPABSD(worst, one)
	}
	Label("forward")
	at := Mem{Base: s.order}
	before, lacksBefore := s.job(at)
	after, lacksAfter := s.job(at.Offset(4))
	into, outOf := s.tableRow(at, 1), s.tableRow(at.Offset(4), 2)
	chain, moved, value := s.zero(), s.zero(), s.zero()
	s.eachMachine("head", func(machine reg.Register) {
		old, t := s.vector(), s.vector()
		VMOVUPS(s.vectorAt(s.heads, machine), old)
		s.add(s.vectorAt(into, machine), old, t)
		s.max(t, moved, moved)
		s.add(s.vectorAt(s.table, machine), moved, moved)
		s.add(s.vectorAt(outOf, machine), moved, t)
		s.add(s.vectorAt(s.tails, machine), t, t)
		s.max(t, value, value)
		arc := cellAt(after, machine)
		s.step(chain, old, arc, cellAt(before, machine), arc, lacksBefore, lacksAfter, s.vectorAt(s.heads, machine))
	})
	Comment("A job's own two gaps are no move.")
	s.replace(worst, lacksBefore, value)
	s.replace(worst, lacksAfter, value)
	s.min(value, best, best)
	s.replace(position, s.same(value, best), bestGap)
	s.add(one, position, position)
	ADDQ(U8(4), s.order)
	ADDQ(s.vectorRow, s.tails)
	DECQ(s.jobs)
	JGE(LabelRef("forward"))
	out := Mem{Base: pointer("out")}
	VMOVUPS(best, out)
	VMOVUPS(bestGap, out.Offset(s.bytes))
}
