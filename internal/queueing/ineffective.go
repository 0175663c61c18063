package queueing

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/flat"
)

// ineffective warns of the fields with no effect that the plain model does not keep. The model must be valid.
func (m *Model) ineffective() fault.List {
	method, free := m.settings.Method, m.algorithm == ""
	// For limits and locks, Analytic may choose a simulation.
	waits := len(m.network.Limits) > 0 || slices.ContainsFunc(m.network.Classes, func(c flat.Class) bool { return c.MaxConcurrent > 0 || len(c.Locks) > 0 })
	warnings := resource.IneffectiveSettings(m.settings, resource.Engines{
		Simulation:  method == v1alpha1.MethodAuto || method == v1alpha1.MethodSimulation || method == v1alpha1.MethodAnalytic && free && waits,
		MarkovChain: method != v1alpha1.MethodSimulation || m.algorithm == flat.HierarchicalSimulation,
	}, m.Control(), m.limits)
	bounded := make(map[string]bool, len(m.network.Limits))
	for _, limit := range m.network.Limits {
		bounded[limit.Name] = true
	}
	for i, limit := range m.declared.Limits {
		if !bounded[limit.Name] {
			warnings.Addf(fault.Place{Path: "spec.limits"}.Item(i).Field("maxConcurrent"), "limit %q has no effect, since its maxConcurrent is Unlimited", limit.Name)
		}
	}
	return warnings
}
