package resource

import (
	"context"
	"math"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/graph"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/diagnosis"
)

// twoFaced is a server that is 20% busy by both methods at the present load. The
// analytic method has it grow in step with the load, and the simulation by a power of it.
type twoFaced struct {
	Explainer
	load, power float64
	spec        v1alpha1.SolverSpec
}

func (m *twoFaced) Variant() Explainer                     { return &twoFaced{load: 1, power: m.power} }
func (m *twoFaced) Solver() *v1alpha1.SolverSpec           { return &m.spec }
func (m *twoFaced) Predict(context.Context, Options) error { return nil }
func (m *twoFaced) Limits() []Limit                        { return nil }
func (m *twoFaced) Figures() Figures                       { return Figures{} }
func (m *twoFaced) Deadlocks() []v1alpha1.Deadlock         { return nil }
func (m *twoFaced) Graph() graph.Graph                     { return graph.Graph{} }
func (m *twoFaced) Bounds() []diagnosis.Bound              { return []diagnosis.Bound{{ArrivalsPerSecond: 1}} }

func (m *twoFaced) ScaleLoad(factor float64) error {
	m.load *= factor
	return nil
}

func (m *twoFaced) Status() *v1alpha1.SolveStatus {
	return &v1alpha1.SolveStatus{Solver: &v1alpha1.SolverStatus{Method: v1alpha1.MethodAnalytic, Converged: true, Verification: &v1alpha1.Verification{}}}
}

func (m *twoFaced) Prediction() *v1alpha1.Prediction {
	return &v1alpha1.Prediction{Throughput: units.RoundOptional(m.load), Bottleneck: &v1alpha1.Bottleneck{Name: "server"}}
}

func (m *twoFaced) Occupancy() Occupancy {
	offered := 0.2 * m.load
	if m.spec.Method == v1alpha1.MethodSimulation {
		offered = 0.2 * math.Pow(m.load, m.power)
	}
	return Occupancy{Utilization: min(offered, 1), Unbounded: offered >= 1}
}

func TestAutoChecksAnAnalyticHeadroom(t *testing.T) {
	for power, method := range map[float64]v1alpha1.Method{1: v1alpha1.MethodAnalytic, 1.5: v1alpha1.MethodSimulation} {
		limit, err := probers(&twoFaced{load: 1, power: power}, Options{}, judgesPercentile)[0].headroom(t.Context())
		if want := math.Pow(5, 1/power); err != nil || limit.headroom.Method != method || math.Abs(limit.headroom.LoadFactor/want-1) > 0.04 {
			t.Errorf("got %+v and %v, want %v by %s", limit.headroom, err, want, method)
		}
	}
}
