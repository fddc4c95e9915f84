package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const vectorBytes, vectorShift, candidateBytes = 128, U8(7), 16

// vectorAt returns the vector whose 32-bit index is in memory.
func vectorAt(vectors, index Mem) Mem {
	offset := GP64()
	MOVL(index, offset.As32())
	SHLQ(vectorShift, offset)
	return vectors.Idx(offset, 1)
}

func (t target) weigh() {
	t.begin("weigh", "(out *float64, jobs *int32, count int, terms, weights *float64, rows int, prices, base *float64)")
	out, jobs, terms, prices, base := pointer("out"), pointer("jobs"), pointer("terms"), pointer("prices"), pointer("base")
	firstWeights, rows := load("weights"), load("rows")
	repeat("job", load("count"), func() {
		sums, price, weights := t.vectors(vectorBytes), vectorAt(prices, jobs), Mem{Base: copyOf(firstWeights)}
		for k, sum := range sums {
			VMOVUPD(t.part(price, k), sum)
			VADDPD(t.part(base, k), sum, sum)
		}
		repeat("term", copyOf(rows), func() {
			term := t.vector()
			VBROADCASTSD(terms, term)
			for k, sum := range sums {
				VFMADD231PD(t.part(weights, k), term, sum)
			}
			advance(terms, 8)
			advance(weights, vectorBytes)
		})
		for k, sum := range sums {
			VMOVUPD(sum, t.part(out, k))
		}
		advance(out, vectorBytes)
		advance(jobs, 4)
	})
	end()
}

// sift writes every candidate and then counts only those that it keeps, because
// a branch on that would be mispredicted all the time.
func (t target) sift() {
	t.begin("sift", "(candidates *int32, count int, vectors, other *float64, limit float64, least *float64) int")
	from, to, vectors, other := pointer("candidates"), pointer("candidates"), pointer("vectors"), pointer("other")
	limit, infinity, least := Load(Param("limit"), XMM()), t.vector(), t.vectors(vectorBytes)
	bits := GP64()
	MOVQ(U64(math.Float64bits(math.Inf(1))), bits)
	VMOVQ(bits, infinity.AsX())
	VBROADCASTSD(infinity.AsX(), infinity)
	for _, v := range least {
		VMOVAPD(infinity, v)
	}
	repeat("candidate", load("count"), func() {
		vector, values := vectorAt(vectors, from.Offset(4)), t.vectors(vectorBytes)
		for k, v := range values {
			VMOVUPD(t.part(vector, k), v)
		}
		bound := t.largestSum(values, other)
		head, keep, keepBits := GP64(), t.vector(), GP64()
		MOVQ(from, head)
		MOVQ(head, to)
		VMOVSD(bound, to.Offset(8))
		VCMPSD(lessOrEqual, limit, bound, keep.AsX())
		VMOVQ(keep.AsX(), keepBits)
		ANDQ(U8(candidateBytes), keepBits)
		ADDQ(keepBits, to.Base)
		VBROADCASTSD(keep.AsX(), keep)
		VANDNPD(infinity, keep, keep)
		for k, v := range values {
			VADDPD(keep, v, v)
			VMINPD(v, least[k], least[k])
		}
		advance(from, candidateBytes)
	})
	out := pointer("least")
	for k, v := range least {
		VMOVUPD(v, t.part(out, k))
	}
	SUBQ(load("candidates"), to.Base)
	SHRQ(U8(4), to.Base)
	Store(to.Base, ReturnIndex(0))
	end()
}

// largestSum returns the largest lane of values plus other.
func (t target) largestSum(values []VecVirtual, other Mem) Register {
	top, half := t.vector(), t.vector()
	VADDPD(other, values[0], top)
	for k := 1; k < len(values); k++ {
		VADDPD(t.part(other, k), values[k], half)
		VMAXPD(half, top, top)
	}
	if t == avx512 {
		VEXTRACTF64X4(U8(1), top, half.AsY())
		VMAXPD(half.AsY(), top.AsY(), top.AsY())
	}
	VEXTRACTF128(U8(1), top.AsY(), half.AsX())
	VMAXPD(half.AsX(), top.AsX(), top.AsX())
	VPERMILPD(U8(1), top.AsX(), half.AsX())
	VMAXPD(half.AsX(), top.AsX(), top.AsX())
	return top.AsX()
}
