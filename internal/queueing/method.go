package queueing

// Each algorithm belongs to a method. Forcing one chooses its method too, unless the
// spec names another: that wins, since a sweep or a flag may have set it.

import (
	"context"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/flat"
)

// readSolver sets the method and the algorithm, and returns any warning.
func (m *Model) readSolver(reader *resource.Reader) (warnings fault.List) {
	spec, at := m.object.Spec.Solver, fault.Place{Path: "spec.solver"}
	names := []string{""}
	for _, algorithm := range flat.Algorithms() {
		names = append(names, string(algorithm))
	}
	m.settings = reader.Solver(spec.SolverSpec)
	m.algorithm = flat.Algorithm(names[reader.Choice(spec.Algorithm, names, 0, at, "algorithm")])
	switch own := m.methodOf(m.algorithm); {
	case m.algorithm == "":
	case m.algorithm == flat.MarkovChain && spec.Method == "":
		m.settings.Method = v1alpha1.MethodExact
	case spec.Method == "" || m.settings.Method == v1alpha1.MethodAuto && own != v1alpha1.MethodAnalytic:
		m.settings.Method = own
	case m.settings.Method != own && m.settings.Method != v1alpha1.MethodAuto:
		warnings.Addf(at.Field("algorithm"), "%s is not used, since the method is %s", m.algorithm, m.settings.Method)
		m.algorithm = ""
	}
	return warnings
}

// methodOf returns the method that an algorithm counts as. The exact ones serve both Analytic and Exact.
func (m *Model) methodOf(algorithm flat.Algorithm) v1alpha1.Method {
	switch {
	case algorithm.Simulates():
		return v1alpha1.MethodSimulation
	case algorithm.Exact() && m.settings.Method == v1alpha1.MethodExact:
		return v1alpha1.MethodExact
	}
	return v1alpha1.MethodAnalytic
}

func (m *Model) solve(ctx context.Context, options resource.Options) (*flat.Result, *v1alpha1.Verification, error) {
	settings := flat.Settings{
		Algorithm: m.algorithm, Exact: m.settings.Method == v1alpha1.MethodExact, Quick: m.quick, MaxStates: int(m.settings.MaxStates),
		Seed: uint64(max(m.settings.Seed, 0)), MaxEvents: m.settings.MaxEvents, Precision: m.settings.Precision,
		Percentiles: resource.Percentiles(m.limits), Progress: options.ProgressOf("simulating"),
	}
	if m.settings.Method == v1alpha1.MethodAuto {
		return m.solveAndCheck(ctx, settings)
	}
	if m.settings.Method == v1alpha1.MethodSimulation && m.algorithm == "" {
		settings.Algorithm = flat.FullSimulation
	}
	result, err := flat.Solve(ctx, m.network, settings)
	return result, nil, err
}
