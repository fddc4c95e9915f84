package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lanesBytes is the size of kernel.Lanes floats.
const lanesBytes = 16 * 4

// The places of the fields of a kernel.Terms.
const (
	zeroAt = lanesBytes * iota
	halfAt
	oneAt
	magnitudeAt
	perJobAt
	bufferAt
	innerAt
	outerAt = innerAt + 2*lanesBytes
)

// transpose moves four floats of eight states at a time.
func transpose() {
	TEXT("transposeAVX2", NOSPLIT, "func(cells, states *float32, width int)")
	Pragma("noescape")
	cells, states, left, stride := pointer("cells"), pointer("states"), pointer("width"), GP64()
	IMUL3Q(U32(4), left, stride)
	Label("columns")
	state := GP64()
	MOVQ(states, state)
	for half := range 2 {
		var v, t [4]reg.VecVirtual
		for k := range v {
			v[k], t[k] = YMM(), YMM()
			VMOVUPS(Mem{Base: state}, v[k].AsX())
			VINSERTF128(U8(1), Mem{Base: state, Index: stride, Scale: 4}, v[k], v[k])
			ADDQ(stride, state)
		}
		LEAQ(Mem{Base: state, Index: stride, Scale: 4}, state)
		for k := 0; k < 4; k += 2 {
			VUNPCKLPS(v[k+1], v[k], t[k])
			VUNPCKHPS(v[k+1], v[k], t[k+1])
		}
		for k := range 2 {
			VUNPCKLPD(t[k+2], t[k], v[2*k])
			VUNPCKHPD(t[k+2], t[k], v[2*k+1])
		}
		for k := range v {
			VMOVUPS(v[k], Mem{Base: cells, Disp: k*lanesBytes + 32*half})
		}
	}
	ADDQ(U8(16), states)
	ADDQ(U32(4*lanesBytes), cells)
	SUBQ(U8(4), left)
	JGT(LabelRef("columns"))
	VZEROUPPER()
	RET()
}

// weigher emits the kernel of Estimator.Weigh, whose plain twin explains it. Machines
// are counted in bytes of kernel.Lanes floats.
type weigher struct {
	isa
	terms, size reg.Register
}

func weigh(set isa) {
	TEXT("weigh"+set.name, NOSPLIT, "func(cells, terms, offsets, out *float32, machines, direction, first, step int)")
	Pragma("noescape")
	w := weigher{set, pointer("terms"), pointer("machines")}
	SHLQ(U8(6), w.size)
	w.soften()
	w.combine()
	w.share()
	VZEROUPPER()
	RET()
}

// row returns the start of a row of the cells.
func (w weigher) row(number int) reg.Register {
	row := GP64()
	IMUL3Q(U32(number), w.size, row)
	ADDQ(pointer("cells"), row)
	return row
}

// chains returns registers that together hold a float for each lane.
func (w weigher) chains() []reg.VecVirtual {
	chains := make([]reg.VecVirtual, lanesBytes/w.bytes)
	for k := range chains {
		chains[k] = w.zero()
	}
	return chains
}

// nevers returns chains that any time outweighs.
func (w weigher) nevers() []reg.VecVirtual {
	chains := w.chains()
	for _, chain := range chains {
		VMOVUPS(w.term(outerAt+2*lanesBytes), chain)
	}
	return chains
}

func (w weigher) term(offset int) Mem { return Mem{Base: w.terms, Disp: offset} }

func (w weigher) at(row, machine reg.Register, chain int) Mem {
	return Mem{Base: row, Index: machine, Scale: 1, Disp: chain * w.bytes}
}

// softMax replaces a by the soft maximum of a and b, and stores b's share in it.
func (w weigher) softMax(a reg.VecVirtual, b Op, softness int, share Mem) {
	sign, near, square := w.vector(), w.vector(), w.vector()
	VMOVUPS(b, square)
	VSUBPS(a, square, sign)
	VMAXPS(square, a, a)
	VANDPS(w.term(magnitudeAt), sign, square)
	VXORPS(square, sign, sign)
	VMOVUPS(w.term(oneAt), near)
	VFNMADD231PS(w.term(softness), square, near)
	VMAXPS(w.term(zeroAt), near, near)
	VMULPS(near, near, square)
	power := w.vector()
	VMULPS(w.term(softness+lanesBytes), square, power)
	VFMADD231PS(square, power, a)
	VFNMADD213PS(w.term(oneAt), square, near)
	VORPS(sign, near, near)
	VMOVUPS(w.term(halfAt), square)
	VFMADD213PS(square, square, near)
	VMOVUPS(near, share)
}

// soften walks both ends at once, since each step waits for the one before.
func (w weigher) soften() {
	load, up, down := w.row(2), GP64(), GP64()
	XORQ(up, up)
	LEAQ(Mem{Base: w.size, Disp: -lanesBytes}, down)
	type end struct {
		times, shares, softened, machine reg.Register
		chains                           []reg.VecVirtual
	}
	ends := []end{{w.row(0), w.row(3), w.row(5), up, w.nevers()}, {w.row(1), w.row(4), w.row(6), down, w.nevers()}}
	Label("soften")
	for _, e := range ends {
		for k, chain := range e.chains {
			w.softMax(chain, w.at(e.times, e.machine, k), innerAt, w.at(e.shares, e.machine, k))
			VMOVUPS(chain, w.at(e.softened, e.machine, k))
			passage, work := w.vector(), w.vector()
			VMOVUPS(w.term(bufferAt), passage)
			VMOVUPS(w.at(load, e.machine, k), work)
			VFMADD231PS(w.term(perJobAt), work, passage)
			VADDPS(passage, chain, chain)
		}
	}
	ADDQ(U8(lanesBytes), up)
	SUBQ(U8(lanesBytes), down)
	JGE(LabelRef("soften"))
}

// combine takes the soft maximum over the machines, and leaves their weights in
// row 6.
func (w weigher) combine() {
	load, front, back, offsets, machine := w.row(2), w.row(5), w.row(6), pointer("offsets"), GP64()
	XORQ(machine, machine)
	chains := w.nevers()
	Label("combine")
	for k, chain := range chains {
		estimate := w.vector()
		VBROADCASTSS(Mem{Base: offsets}, estimate)
		for _, row := range []reg.Register{load, front, back} {
			VADDPS(w.at(row, machine, k), estimate, estimate)
		}
		w.softMax(chain, estimate, outerAt, w.at(back, machine, k))
	}
	ADDQ(U8(4), offsets)
	ADDQ(U8(lanesBytes), machine)
	CMPQ(machine, w.size)
	JLT(LabelRef("combine"))
	w.output(chains, 0)

	for _, rest := range chains {
		VMOVUPS(w.term(oneAt), rest)
	}
	SUBQ(U8(lanesBytes), machine)
	Label("weights")
	for k, rest := range chains {
		weight := w.vector()
		VMULPS(w.at(back, machine, k), rest, weight)
		VSUBPS(weight, rest, rest)
		VMOVUPS(weight, w.at(back, machine, k))
	}
	SUBQ(U8(lanesBytes), machine)
	JGE(LabelRef("weights"))
}

func (w weigher) output(chains []reg.VecVirtual, row int) {
	out := pointer("out")
	for k, chain := range chains {
		VMOVUPS(chain, Mem{Base: out, Disp: row*lanesBytes + k*w.bytes})
	}
}

// share hands the machines' weights back to the growing end.
func (w weigher) share() {
	end, shares, weights, extras := w.row(0), w.row(3), w.row(5), w.row(6)
	side, machine, step := pointer("direction"), pointer("first"), pointer("step")
	IMULQ(w.size, side)
	ADDQ(side, end)
	ADDQ(side, shares)
	SHLQ(U8(6), machine)
	SHLQ(U8(6), step)
	rests, means := w.chains(), w.chains()
	Label("share")
	for k, rest := range rests {
		weight := w.vector()
		VADDPS(w.at(extras, machine, k), rest, rest)
		VMULPS(w.at(shares, machine, k), rest, weight)
		VSUBPS(weight, rest, rest)
		VMOVUPS(weight, w.at(weights, machine, k))
		VFMADD231PS(w.at(end, machine, k), weight, means[k])
		VSUBPS(w.at(extras, machine, k), weight, weight)
		VMOVUPS(weight, w.at(extras, machine, k))
	}
	ADDQ(step, machine)
	CMPQ(machine, w.size)
	JCS(LabelRef("share"))
	w.output(means, 1)
}
