package model

// Settings with no effect in a task's phases, activities and flow.

import "lqn.dev/operator/solver/fault"

// requested marks the entries that are workloads, or to which some call or forward is ever made.
func (v *validator) requested() map[string]bool {
	reached := make(map[string]bool, len(v.nodes))
	for i := range v.nodes {
		n := &v.nodes[i]
		reached[n.entry.Name] = reached[n.entry.Name] || n.isWorkload()
	}
	for i := range v.model.Tasks {
		v.model.Tasks[i].eachRequest(func(c Call) { reached[c.To] = reached[c.To] || c.Mean > 0 })
	}
	return reached
}

func (v *validator) ineffectiveInWork() (warnings fault.List) {
	reached := v.requested()
	for i := range v.model.Tasks {
		t := &v.model.Tasks[i]
		varies := false
		t.eachWork(func(a *Activity) {
			a.ineffective(&warnings, t)
			for _, c := range a.Calls {
				// A zero alone gets no warning, since it is how a model leaves a call for a sweep to set.
				if !reached[c.To] && inYAML(c.At) {
					warnings.Addf(c.At.Field("mean"), "the call to %q has no effect, since its mean is 0, and nothing else calls that entry", c.To)
				}
			}
			varies = varies || a.DemandSeconds > 0 && (t.Slices != Pareto || a.CV2 > 0)
		})
		for e := range t.Entries {
			for _, f := range t.Entries[e].Forwards {
				if !reached[f.To] && inYAML(f.At) {
					warnings.Addf(f.At.Field("probability"), "the forward to %q has no effect, since its probability is 0, and nothing else calls that entry", f.To)
				}
			}
		}
		if t.Slices != ByVariability && !varies {
			warnings.Addf(t.At.Field("demandDistribution"), "the demand distribution of task %q has no effect, since it has no demand that varies; "+
				"think times and delays are always exponential", t.Name)
		}
		for p := range t.Precedences {
			t.Precedences[p].ineffective(&warnings)
		}
	}
	return warnings
}

func (a *Activity) ineffective(warnings *fault.List, t *Task) {
	switch {
	case a.CV2 == 1:
	case a.DemandSeconds == 0 && a.DelaySeconds > 0:
		warnings.Addf(a.At.Field("variability"), "the variability has no effect on a delay, which is always exponential; it shapes a demand, "+
			"so write the time as a demand, on a task that never waits for a core (cores: Unlimited, or no cores)")
	case !inYAML(a.At):
	case a.DemandSeconds == 0:
		warnings.Addf(a.At.Field("variability"), "the variability has no effect, since it shapes only a demand and there is none here; "+
			"arrivals, think times and called entries do not take it")
	case t.Slices == Uniform:
		warnings.Addf(a.At.Field("variability"), "the variability has no effect, since task %q has a Uniform demandDistribution", t.Name)
	}
}

func (p *Precedence) ineffective(warnings *fault.List) {
	if !inYAML(p.At) {
		return
	}
	if p.Quorum > 0 && p.Quorum == len(p.From) {
		warnings.Addf(p.At.Field("quorum"), "the quorum has no effect, since it is all %d activities; a smaller one goes on without the slowest", p.Quorum)
	}
	for i, b := range p.To {
		switch {
		case b.Weight != 0:
		case p.Split == SplitLoop:
			warnings.Addf(p.At.Field("repeat").Item(i).Field("mean"), "activity %q has no effect, since it is repeated 0 times", b.Activity)
		default:
			warnings.Addf(p.At.Field("choose").Item(i).Field("probability"), "activity %q has no effect, since its probability is 0", b.Activity)
		}
	}
}
