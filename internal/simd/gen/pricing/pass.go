package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type flow string

const buffered, blocking, noWait flow = "Buffered", "Blocking", "NoWait"

// pass takes a job in each lane through the machines.
type pass struct {
	flow                   flow
	state, job, arc, rates cells
	machines               reg.Register
	// leave is given the time at which a machine is free again, in that cell of the machine's.
	leave func(cell int, machine reg.Register, time reg.VecVirtual)
}

func newPass(f flow, stateSize, rowSize int) pass {
	return pass{
		flow: f, state: cells{param("state"), stateSize}, job: cells{param("job"), rowSize}, arc: cells{param("arc"), rowSize},
		rates: cells{param("rates"), scalar}, machines: machineBytes(),
	}
}

// run returns the jobs' cost and tardiness.
func (p pass) run() (sum, tardiness reg.VecVirtual) {
	now := p.job.get(release)
	eachMachine("machine", p.machines, func(machine reg.Register) {
		VPMAXSD(op(VPADDD, p.state.load(p.state.of(free, machine)), p.arc.load(p.arc.of(setups, machine))), now, now)
		if p.flow == blocking {
			p.leave(free-1, machine, now)
		}
		VPADDD(p.job.load(p.job.of(processing, machine)), now, now)
		if p.flow == buffered {
			p.leave(free, machine, now)
		}
	})
	switch p.flow {
	case blocking:
		p.leave(free-1, p.machines, now)
	case noWait:
		machine, time := GP64(), YMM()
		VMOVDQA(now, time)
		MOVQ(p.machines, machine)
		Label("back")
		p.leave(free-1, machine, time)
		VPSUBD(p.job.load(p.job.of(processing-1, machine)), time, time)
		SUBQ(U8(scalar), machine)
		JNZ(LabelRef("back"))
	}
	none := zero()
	past := func(date int) reg.VecVirtual { return op(VPMAXSD, none, op(VPSUBD, p.job.get(date), now)) }
	add := func(amount reg.VecVirtual, rate int) { VADDPS(op(VMULPS, p.rates.get(rate), amount), sum, sum) }
	tardiness, sum = past(due), YMM()
	VPCMPGTD(none, tardiness, sum)
	VPAND(p.rates.get(tardyRate), sum, sum)
	add(float(tardiness), tardinessRate)
	add(float(now), completionRate)
	VMULPS(p.job.get(weight), sum, sum)
	add(float(past(deadline)), overdueRate)
	add(p.arc.get(setupSum), setupRate)
	add(p.arc.get(forbidden), forbiddenRate)
	return sum, tardiness
}

func appendJobs(name string, f flow, size int) {
	begin(name+string(f), "func(state *[8]int32, job, arc *int32, rates *float32, machines, stride, first, end int, spans *[8]int32)")
	p, stride, place, last := newPass(f, vector, size), param("stride"), param("first"), param("end")
	spans, active, small := cells{param("spans"), vector}, YMM(), XMM()
	p.leave = func(cell int, machine reg.Register, time reg.VecVirtual) {
		kept := p.state.load(p.state.of(cell, machine))
		VPBLENDVB(active, time, kept, kept)
		VMOVDQU(kept, p.state.of(cell, machine))
	}
	Label("job")
	VMOVQ(place, small)
	places, early := op(VPBROADCASTD, small), spans.get(0)
	VPCMPGTD(places, early, early)
	VPCMPGTD(places, spans.get(1), active)
	VPANDN(active, early, active)
	sum, tardiness := p.run()
	VPAND(active, sum, sum)
	VPAND(active, tardiness, tardiness)
	VMOVDQU(op(VADDPS, p.state.at(cost), sum), p.state.at(cost))
	VMOVDQU(op(VPMAXSD, p.state.at(worst), tardiness), p.state.at(worst))
	ADDQ(stride, p.job.base)
	ADDQ(stride, p.arc.base)
	INCQ(place)
	CMPQ(place, last)
	JLT(LabelRef("job"))
	end()
}

func children(f flow) {
	begin("children"+string(f), "func(state, job, arc *int32, rates *float32, machines, stride, tiles int, "+
		"weights *float32, biases, guides *[8]float32, open, passed *uint8, limit float32)")
	p, tiles, mask := newPass(f, scalar, vector), param("tiles"), GP32()
	weights, biases, guides, open, passed := cells{param("weights"), scalar}, param("biases"), param("guides"), param("open"), param("passed")
	stride, guide, limit := NewParamAddr("stride", 40), YMM(), op(VBROADCASTSS, Load(Param("limit"), XMM()))
	p.leave = func(cell int, machine reg.Register, time reg.VecVirtual) {
		VADDPS(op(VMULPS, weights.load(weights.of(cell, machine)), float(time)), guide, guide)
	}
	Label("tile")
	MOVBLZX(Mem{Base: open}, mask)
	TESTL(mask, mask)
	JZ(LabelRef("next"))
	VMOVUPS(Mem{Base: biases}, guide)
	sum, tardiness := p.run()
	VADDPS(op(VMULPS, p.rates.get(worstRate), float(op(VPMAXSD, p.state.get(worst), tardiness))), sum, sum)
	VADDPS(sum, guide, guide)
	VMOVUPS(guide, Mem{Base: guides})
	const less = 1
	VMOVMSKPS(op(VCMPPS, U8(less), limit, guide), mask)
	ANDB(Mem{Base: open}, mask.As8())
	Label("next")
	MOVB(mask.As8(), Mem{Base: passed})
	ADDQ(stride, p.job.base)
	ADDQ(stride, p.arc.base)
	ADDQ(U8(vector), biases)
	ADDQ(U8(vector), guides)
	INCQ(open)
	INCQ(passed)
	DECQ(tiles)
	JNZ(LabelRef("tile"))
	end()
}
