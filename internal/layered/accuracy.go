package layered

import (
	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

// Accuracy says how far the last Predict's analytic answer, or its Markov chain's,
// can be trusted. It is Rough if there was none, as when the analytic method refuses the model.
func (m *Model) Accuracy() resource.Accuracy {
	switch {
	case m.result == nil:
		return resource.Rough
	case m.settings.Method == v1alpha1.MethodExact && m.result.Converged:
		return m.exactUnlessFedBack()
	case m.rating == nil || m.rating.Rough || len(m.deadlocks.Risks) > 0:
		return resource.Rough
	case m.rating.Exact:
		return m.exactUnlessFedBack()
	}
	return resource.Approximate
}

// exactUnlessFedBack allows for a source whose results set its own variables, which is solved only to a tolerance.
func (m *Model) exactUnlessFedBack() resource.Accuracy {
	if m.source != nil && m.source.HasFeedback() {
		return resource.Approximate
	}
	return resource.Exact
}
