package resource

import (
	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/fault"
)

// Engines says what a model's method may run.
type Engines struct{ Simulation, MarkovChain bool }

// IneffectiveSettings warns of the fields that all kinds have: those of spec.solver that steer an engine
// which its method does not run, and requireObjectives. The settings are as Reader.Solver returns them.
func IneffectiveSettings(settings v1alpha1.SolverSpec, runs Engines, control v1alpha1.Control, limits []Limit) (warnings fault.List) {
	if control.RequireObjectives && len(limits) == 0 {
		warnings.Addf(fault.Place{Path: "spec.requireObjectives"}, "requireObjectives has no effect, since there are no objectives to meet; list them in spec.objectives")
	}
	at := fault.Place{Path: "spec.solver"}
	for _, c := range [...]struct {
		field string
		given bool
	}{{"seed", settings.Seed != 0}, {"precision", settings.Precision != 0}, {"maxEvents", settings.MaxEvents != 0}} {
		if c.given && !runs.Simulation {
			warnings.Addf(at.Field(c.field), "%s has no effect on the %s method, which does not simulate this model; it steers method: Simulation", c.field, settings.Method)
		}
	}
	if settings.MaxStates != 0 && !runs.MarkovChain {
		warnings.Addf(at.Field("maxStates"), "maxStates has no effect on the %s method, which solves no Markov chain; it bounds method: Exact", settings.Method)
	}
	return warnings
}
