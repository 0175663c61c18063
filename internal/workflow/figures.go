package workflow

// What a workflow's objectives are judged by, and how far to trust that.

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/model"
)

// Figures implements resource.Explainer.
func (m *Model) Figures() resource.Figures {
	result, stations := m.result, m.object.Status.Stations
	return resource.Figures{
		Converged: result.Converged,
		Requests: func(resource.Target) model.WorkloadResult {
			return model.WorkloadResult{ResponseSeconds: result.MakespanSeconds, ResponseHalfWidth: result.HalfWidth, Percentiles: result.Percentiles}
		},
		Utilization: func(target resource.Target) float64 {
			k := slices.IndexFunc(stations, func(s v1alpha1.WorkflowStationStatus) bool { return s.Name == target.Name })
			return resource.Or(stations[k].Utilization, 0)
		},
		// A station's work is fixed, so its utilization is as sure as the makespan.
		UtilizationHalfWidth: func(resource.Target) float64 { return result.HalfWidth },
	}
}

// Accuracy implements resource.Model.
func (m *Model) Accuracy() resource.Accuracy {
	if m.result.Approximate {
		return resource.Approximate
	}
	return resource.Exact
}

// Deadlocks implements resource.Model. A step holds nothing while it waits for another.
func (*Model) Deadlocks() []v1alpha1.Deadlock { return nil }
