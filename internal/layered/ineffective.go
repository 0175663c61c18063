package layered

// Warnings about fields that the plain model does not keep, or that are often taken for something else.

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// quotaPeriodSeconds is the period over which Kubernetes enforces a CPU limit, by default.
const quotaPeriodSeconds = 0.1

func (m *Model) ineffectiveSettings() fault.List {
	method := m.settings.Method
	return resource.IneffectiveSettings(m.settings, resource.Engines{
		Simulation: method == v1alpha1.MethodAuto || method == v1alpha1.MethodSimulation, MarkovChain: method == v1alpha1.MethodExact,
	}, m.Control(), m.limits)
}

func (b *builder) warnOfFullQuorum(declared *v1alpha1.Entry, at fault.Place) {
	calls := 0.0
	for _, call := range declared.ParallelCalls {
		calls += max(resource.Or(call.Mean, 1), 0)
	}
	if declared.Quorum > 0 && float64(declared.Quorum) == calls {
		b.warnings.Addf(at.Field("quorum"), "the quorum has no effect, since it is all %d parallelCalls; a smaller one replies without the slowest", declared.Quorum)
	}
}

// warnOfCaps finds where a cap is furthest from the CPU limit that it may stand for: below
// one core it slows even a lone request, which a limit lets run at full speed if it fits the quota.
func (b *builder) warnOfCaps(network *model.Model) {
	members := map[[2]string][]*model.Task{}
	for i := range network.Tasks {
		if t := &network.Tasks[i]; t.Group != "" {
			members[[2]string{t.Processor, t.Group}] = append(members[[2]string{t.Processor, t.Group}], t)
		}
	}
	for _, p := range network.Processors {
		for _, g := range p.Groups {
			cores := g.Share * float64(p.Cores)
			if !g.Cap || cores <= 0 || cores >= 1 {
				continue
			}
			fits := func(a model.Activity) bool {
				return a.DemandSeconds > 0 && a.DemandSeconds/p.Speed <= cores*quotaPeriodSeconds
			}
			if slices.ContainsFunc(members[[2]string{p.Name, g.Name}], func(t *model.Task) bool { return hasWork(t, fits) }) {
				b.warnings.Addf(g.At.Field("cap"), "the cap holds group %q to %s of a core at every instant, so even a lone request is slowed; "+
					"a Kubernetes CPU limit differs, and runs it at full speed until %s is used in a period of %s",
					g.Name, units.Number(cores), units.Seconds(cores*quotaPeriodSeconds), units.Seconds(quotaPeriodSeconds))
			}
		}
	}
}

// hasWork reports whether one of a task's phases or activities is as wanted.
func hasWork(task *model.Task, wanted func(model.Activity) bool) bool {
	return slices.ContainsFunc(task.Activities, wanted) ||
		slices.ContainsFunc(task.Entries, func(e model.Entry) bool { return slices.ContainsFunc(e.Phases, wanted) })
}
