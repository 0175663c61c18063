package workflow

import (
	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
)

// ineffective warns of the fields that the rest of a valid spec gives no effect.
func (m *Model) ineffective() fault.List {
	spec, at, method := &m.object.Spec, fault.Place{Path: "spec"}, m.settings.Method
	warnings := resource.IneffectiveSettings(m.settings, resource.Engines{
		Simulation: method == v1alpha1.MethodAuto || method == v1alpha1.MethodSimulation, MarkovChain: method != v1alpha1.MethodSimulation,
	}, m.Control(), m.limits)
	copies, inherited := 0, false
	for i := range m.plain.Steps {
		step, own := &m.plain.Steps[i], spec.Steps[i].Variability != nil
		copies, inherited = copies+step.Copies, inherited || !own && step.Seconds() > 0
		if own && step.Seconds() == 0 {
			warnings.Addf(step.At.Field("variability"), "the variability has no effect, since step %q takes no time; give it demands or a delay", step.Name)
		}
	}
	const overridden = "this has no effect, since each step that takes time has a variability of its own"
	if !inherited && spec.StepLengths != "" {
		warnings.Addf(at.Field("stepLengths"), overridden)
	}
	if !inherited && spec.Variability != nil {
		warnings.Addf(at.Field("variability"), overridden)
	}
	if m.plain.MaxConcurrent >= copies {
		warnings.Addf(at.Field("maxConcurrent"), "maxConcurrent has no effect, since the steps have only %d copies in all, and rounds never overlap", copies)
	}
	return warnings
}
