package report

// usage is how a machine spends the makespan.
type usage struct {
	Machine           string
	Work, Setup, Idle float64
	// Share is the part of the makespan that is work.
	Share float64
}

func (r *Report) usages() []usage {
	if r.timings == nil {
		return nil
	}
	usages := make([]usage, r.shop.Machines())
	for _, t := range r.timings {
		usages[t.Machine].Work += t.Processing
		usages[t.Machine].Setup += t.Setup
	}
	for machine, u := range usages {
		usages[machine] = usage{r.shop.MachineName(machine), tidy(u.Work), tidy(u.Setup), max(0, tidy(r.makespan-u.Work-u.Setup)), 0}
		if r.makespan > 0 {
			usages[machine].Share = u.Work / r.makespan
		}
	}
	return usages
}

// visit is a job's way through the shop.
type visit struct {
	Position          int
	Job, Family       string
	Start, End, Setup float64
}

func (r *Report) visits() []visit {
	visits, machines := make([]visit, len(r.result.Sequence)), r.shop.Machines()
	for place, job := range r.result.Sequence {
		timings := r.timings[place*machines:][:machines]
		setup := 0.0
		for _, t := range timings {
			setup += t.Setup
		}
		visits[place] = visit{place + 1, r.shop.JobName(job), r.shop.Family(job), tidy(timings[0].Start), tidy(timings[machines-1].End), tidy(setup)}
	}
	return visits
}

// criticalPart is how much of an operation lies on the critical path.
type criticalPart int

const (
	offPath criticalPart = iota
	workOnPath
	setupAndWorkOnPath
)

// criticalPath traces, back from the last operation, a chain of work and setups
// without a pause. Its length is the makespan.
func (r *Report) criticalPath() []criticalPart {
	parts := make([]criticalPart, len(r.timings))
	for at := len(r.timings) - 1; at >= 0; {
		if t := r.timings[at]; t.Machine > 0 && r.timings[at-1].End == t.Start {
			parts[at] = workOnPath
			at--
		} else {
			parts[at] = setupAndWorkOnPath
			at -= r.shop.Machines()
		}
	}
	return parts
}
