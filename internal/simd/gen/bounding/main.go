// Command bounding writes the assembly of flowshop/internal/makespan/exact/kernel.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// target is a set of instructions.
type target struct {
	name  string
	bytes int // of a vector register
}

var avx2, avx512 = target{"AVX2", 32}, target{"AVX512", 64}

func main() {
	ConstraintExpr("!purego")
	for _, t := range []target{avx2, avx512} {
		t.extend()
		t.probe()
		t.spread()
		t.weigh()
		t.sift()
	}
	avx2.merge()
	Generate()
}

func (t target) begin(name, signature string) {
	TEXT(name+t.name, NOSPLIT, "func"+signature)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

func (t target) vector() VecVirtual {
	if t == avx512 {
		return ZMM()
	}
	return YMM()
}

// vectors returns the registers that hold so many bytes.
func (t target) vectors(bytes int) []VecVirtual {
	registers := make([]VecVirtual, bytes/t.bytes)
	for k := range registers {
		registers[k] = t.vector()
	}
	return registers
}

// part returns the k-th vector of the memory at m.
func (t target) part(m Mem, k int) Mem { return m.Offset(k * t.bytes) }

func load(name string) Register { return Load(Param(name), GP64()) }

func pointer(name string) Mem { return Mem{Base: load(name)} }

func advance(m Mem, bytes int) { ADDQ(U32(bytes), m.Base) }

// repeat runs body as often as count, which is positive and is used up.
func repeat(label string, count Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

func copyOf(r Register) Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

// eachBit runs body with the index of each bit of a 32-bit set.
func eachBit(label string, set Register, body func(bit GPVirtual)) {
	left, bit, done := GP32(), GP64(), fmt.Sprint(label, "_done")
	MOVL(set, left)
	TESTL(left, left)
	JZ(LabelRef(done))
	Label(label)
	TZCNTL(left, bit.As32())
	body(bit)
	BLSRL(left, left)
	JNZ(LabelRef(label))
	Label(done)
}

// broadcast32 returns a vector with the same 32 bits in each lane.
func (t target) broadcast32(value Op) VecVirtual {
	r, x, v := GP32(), XMM(), t.vector()
	MOVL(value, r)
	VMOVD(r, x)
	VPBROADCASTD(x, v)
	return v
}
