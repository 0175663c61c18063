package layered

import (
	"context"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/analytic"
	"lqn.dev/operator/solver/exact"
	"lqn.dev/operator/solver/model"
	"lqn.dev/operator/solver/simulation"
)

// solve runs the engine that spec.solver.method names.
func (m *Model) solve(ctx context.Context, options resource.Options) (result *model.Result, status *v1alpha1.SolverStatus, err error) {
	switch m.settings.Method {
	case v1alpha1.MethodAnalytic:
		result, err = m.analyze(ctx)
	case v1alpha1.MethodSimulation:
		result, err = simulation.Solve(ctx, m.network, m.simulationSettings(options, resource.Effort{Precision: m.settings.Precision, MaxEvents: m.settings.MaxEvents}))
	case v1alpha1.MethodExact:
		result, err = exact.Solve(ctx, m.network, exact.Settings{MaxStates: int(m.settings.MaxStates)})
	default:
		return m.solveAndCheck(ctx, options)
	}
	if err != nil {
		return nil, nil, err
	}
	return result, solverStatus(m.settings.Method, result), nil
}

func (m *Model) analyze(ctx context.Context) (*model.Result, error) {
	result, rating, err := analytic.SolveAndRate(ctx, m.network)
	if err == nil {
		m.rating = &rating
	}
	return result, err
}

func (m *Model) simulationSettings(options resource.Options, effort resource.Effort) simulation.Settings {
	return simulation.Settings{
		Seed: uint64(m.settings.Seed), MaxEvents: effort.MaxEvents, Precision: effort.Precision,
		Percentiles: resource.Percentiles(m.limits), Progress: options.ProgressOf("simulating"),
	}
}

// solverStatus says that method gave result.
func solverStatus(method v1alpha1.Method, result *model.Result) *v1alpha1.SolverStatus {
	return &v1alpha1.SolverStatus{Method: method, Converged: result.Converged, Iterations: int64(result.Iterations), Notes: result.Notes}
}
