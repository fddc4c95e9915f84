package instance

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// adopt makes an instance of a draft. The limits on size and times keep its
// horizon within [MaxHorizon] as long as a tick is the file's unit.
func (r Reader) adopt(shop *draft.Shop, options *draft.Options) (*Instance, error) {
	shop.Finish()
	in := &Instance{
		jobs: shop.Jobs, machines: shop.Machines, processing: shop.Processing, setups: shop.Setups,
		labels: labels{
			jobs: shop.JobNames, machines: shop.MachineNames, families: shop.Families,
			unit: cmp.Or(shop.Unit, options.Unit), layout: shop.Layout,
		},
	}
	if shop.HasAbsent {
		in.adoptAbsent()
	}
	if err := r.addRules(shop); err != nil {
		return nil, err
	}
	if err := in.adoptRules(shop.Rules, options); err != nil {
		return nil, err
	}
	if !shop.Fractional && decimalsOf(ruleTimes(shop.Rules)) == 0 {
		return in, nil
	}
	const workable = "so that the plan stays workable: times up, due dates and deadlines down, and breaks outwards"
	switch g := (given{unpack(in.processing), unpack(in.setups), shop.Rules}); {
	case in.countInTicks(g, in.Plain() && r.Objective.isMakespan()):
		options.Noticef("the shop was rounded to %d decimals, %s; the result holds for the rounded shop", in.scale.decimals, workable)
	case in.Tolerance() > 0:
		options.Noticef("times were rounded down to %d decimals for the search; the schedule has the true values, "+
			"and \"optimal\" holds to within %s", in.scale.decimals, appendTime(nil, in.Tolerance()))
	}
	return in, nil
}

func (in *Instance) adoptAbsent() {
	for at, t := range in.processing {
		if t == draft.Absent {
			in.Skip(at/in.machines, at%in.machines)
		}
	}
	for at, t := range in.setups {
		if pair := at / in.machines; t == draft.Absent {
			in.Forbid(pair/(in.jobs+1), pair%(in.jobs+1), at%in.machines)
		}
	}
}

// addRules puts the reader's rules over the file's.
func (r Reader) addRules(shop *draft.Shop) error {
	rules := &shop.Rules
	if r.Flow != "" {
		rules.Flow, rules.FlowLine = string(r.Flow), 0
	}
	if r.SetupNeedsJob {
		rules.SetupNeedsJob = slices.Repeat([]bool{true}, shop.Machines)
	}
	if !r.HardDueDates {
		return nil
	}
	if !slices.ContainsFunc(slices.Concat(rules.Due, rules.Deadline), func(date float64) bool { return date != draft.NoDate }) {
		return errors.New("-due-dates hard needs due dates, and the shop has none")
	}
	deadlines := make([]float64, shop.Jobs)
	for job := range deadlines {
		deadlines[job] = min(valueAt(rules.Due, job, draft.NoDate), valueAt(rules.Deadline, job, draft.NoDate))
	}
	rules.Deadline = deadlines
	return nil
}

// adoptRules sets the rules, for now in ticks of the file's unit.
func (in *Instance) adoptRules(file draft.Rules, options *draft.Options) error {
	rules := Rules{Frozen: file.Frozen, Flow: Flow(file.Flow), SetupNeedsJob: file.SetupNeedsJob}
	for _, pair := range file.Precedences {
		rules.Precedences = append(rules.Precedences, Precedence{pair[0], pair[1]})
	}
	if rules.WeightDecimals = decimalsOf(file.Weight); rules.WeightDecimals > MaxDecimals {
		rules.WeightDecimals = MaxDecimals
		options.Noticef("weights were rounded up to %d decimals", MaxDecimals)
	}
	rules.Weight = up.all(file.Weight, math.Pow10(rules.WeightDecimals))
	rules.setTimes(file, 1, up)
	if err := in.checkFrozen(rules.Frozen); err != nil {
		return &draft.Error{Line: file.FrozenLine, Cause: err}
	}
	if err := in.checkPrecedences(rules.Precedences); err != nil {
		return &draft.Error{Line: file.PrecedencesLine, Cause: err}
	}
	if err := in.SetRules(rules); err != nil {
		return &draft.Error{Line: file.FlowLine, Cause: err} // the parsers have checked all else
	}
	return nil
}
