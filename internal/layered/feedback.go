package layered

import (
	"context"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

// solveWithFeedback solves a SPEX source at the values where its C section
// settles. Auto finds them analytically, since a simulation's noise never settles.
func (m *Model) solveWithFeedback(ctx context.Context, options resource.Options) (*model.Result, *v1alpha1.SolverStatus, error) {
	trial := *m
	if trial.settings.Method == v1alpha1.MethodAuto {
		trial.settings.Method = v1alpha1.MethodAnalytic
	}
	var reader resource.Reader
	settings := m.sourceSettings(reader.SecondsPerUnit(m.Source()))
	file, settled, err := lqnfile.Converge([]byte(m.Source().Inline), settings, func(network *model.Model) (*model.Result, error) {
		trial.network = network
		result, _, err := trial.solve(ctx, options)
		return result, err
	})
	if err != nil {
		return nil, nil, err
	}
	file.Model.Name = m.network.Name
	m.source, m.network = file, file.Model
	result, solver, err := m.solve(ctx, options)
	if err == nil && !settled {
		result.Converged, solver.Converged = false, false
		solver.Notes = append(solver.Notes, "The variables of the C section did not settle within $spex_iteration_limit.")
	}
	return result, solver, err
}
