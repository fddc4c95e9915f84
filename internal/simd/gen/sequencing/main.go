// Command sequencing writes the assembly of flowshop/internal/makespan/kernel.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// isa is a set of vector instructions.
type isa struct {
	name  string
	bytes int // in a vector
}

var avx2, avx512 = isa{"AVX2", 32}, isa{"AVX512", 64}

func (s isa) vector() reg.VecVirtual {
	if s == avx512 {
		return ZMM()
	}
	return YMM()
}

func (s isa) zero() reg.VecVirtual {
	v := s.vector()
	VXORPS(v, v, v)
	return v
}

func pointer(name string) reg.Register { return Load(Param(name), GP64()) }

func main() {
	ConstraintExpr("amd64,!purego")
	for _, set := range []isa{avx2, avx512} {
		scan(narrow(set))
		scan(wide(set))
		weigh(set)
		score(set)
	}
	transpose()
	advance()
	Generate()
}
