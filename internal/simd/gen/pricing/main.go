// Command pricing writes the assembly of flowshop/internal/general/kernel, whose plain
// twins say what each function does.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The sizes of a cell: one for all lanes, or one for each.
const scalar, vector = 4, 32

// The cells of a state, a row's two parts and the rates, as in the package kernel.
const (
	cost, worst, free                          = 0, 1, 3
	release, due, deadline, weight, processing = 0, 1, 2, 3, 4
	setupSum, forbidden, setups                = 0, 1, 2

	tardinessRate, completionRate, tardyRate, overdueRate, setupRate, forbiddenRate, worstRate = 0, 1, 2, 3, 4, 5, 6
)

// cells is an array of cells of one size.
type cells struct {
	base reg.Register
	size int
}

func param(name string) reg.Register { return Load(Param(name), GP64()) }

func (c cells) at(cell int) Mem { return Mem{Base: c.base, Disp: cell * c.size} }

// of returns a cell of a machine, whose register counts in scalar cells' bytes.
func (c cells) of(cell int, machine reg.Register) Mem {
	return c.at(cell).Idx(machine, uint8(c.size/scalar))
}

func (c cells) load(from Mem) reg.VecVirtual {
	v := YMM()
	if c.size == scalar {
		VPBROADCASTD(from, v)
	} else {
		VMOVDQU(from, v)
	}
	return v
}

func (c cells) get(cell int) reg.VecVirtual { return c.load(c.at(cell)) }

// op returns the result of an instruction in a new register.
func op(instruction func(...Op), operands ...Op) reg.VecVirtual {
	v := YMM()
	instruction(append(operands, v)...)
	return v
}

func float(v reg.VecVirtual) reg.VecVirtual { return op(VCVTDQ2PS, v) }

func zero() reg.VecVirtual {
	v := YMM()
	VPXOR(v, v, v)
	return v
}

// machineBytes loads the number of machines as the bytes of so many scalar cells.
func machineBytes() reg.Register {
	bytes := param("machines")
	SHLQ(U8(2), bytes)
	return bytes
}

func eachMachine(label string, end reg.Register, body func(machine reg.Register)) {
	machine := GP64()
	XORQ(machine, machine)
	Label(label)
	body(machine)
	ADDQ(U8(scalar), machine)
	CMPQ(machine, end)
	JNE(LabelRef(label))
}

func begin(name, signature string) {
	TEXT(name+"AVX2", NOSPLIT, signature)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

func main() {
	ConstraintExpr("amd64,!purego")
	for _, f := range []flow{buffered, blocking, noWait} {
		appendJobs("appendRows", f, scalar)
		appendJobs("appendTile", f, vector)
		children(f)
	}
	gather()
	project()
	Generate()
}
