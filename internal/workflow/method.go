package workflow

import (
	"context"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/workflow"
)

// engine is one of the ways to solve a workflow.
type engine func(context.Context, *workflow.Model, workflow.Settings) (*workflow.Result, error)

// solve runs the engine that spec.solver.method names, and sets the result and the solver's status.
func (m *Model) solve(ctx context.Context) error {
	switch method := m.settings.Method; method {
	case v1alpha1.MethodExact:
		return m.run(ctx, method, workflow.SolveExact)
	case v1alpha1.MethodAnalytic:
		return m.run(ctx, method, workflow.Solve)
	case v1alpha1.MethodSimulation:
		return m.run(ctx, method, workflow.Simulate)
	default:
		return m.auto(ctx)
	}
}

// auto never compares the chain with a simulation. Both rest on the same queueing
// network, and the chain is exact above it, so their agreement would prove nothing.
func (m *Model) auto(ctx context.Context) error {
	failure := m.run(ctx, v1alpha1.MethodAnalytic, workflow.Solve)
	if failure == nil {
		if !m.result.Approximate {
			m.Status().Solver.Method = v1alpha1.MethodExact
		}
		return nil
	}
	// The simulation keeps its own budget, since an event's cost depends on how many steps run.
	choice, err := resource.Auto{
		Analytic: func() (resource.Answer, error) { return resource.Answer{}, failure },
		Simulate: func(resource.Effort) (resource.Answer, error) {
			if err := m.run(ctx, v1alpha1.MethodSimulation, workflow.Simulate); err != nil {
				return resource.Answer{}, err
			}
			return answerOf(m.result), nil
		},
	}.Choose()
	if err == nil {
		m.Status().Solver.Verification = choice.Verification
	}
	return err
}

// answerOf lists a simulation's times, so that Auto names those that are rough. A station's load is as sure as the makespan.
func answerOf(result *workflow.Result) resource.Answer {
	answer := resource.Answer{Converged: result.Converged}
	for i, sure := range result.StepHalfWidths {
		step := result.Steps[i]
		target := resource.Target{Part: "step", Name: step.Name}
		answer.Figures = append(answer.Figures,
			resource.NewFigure(target, resource.SortStart, step.StartSeconds, sure.Start),
			resource.NewFigure(target, resource.SortFinish, step.FinishSeconds, sure.Finish))
	}
	return answer
}

func (m *Model) run(ctx context.Context, method v1alpha1.Method, solve engine) error {
	settings := workflow.Settings{
		Percents:  slices.Compact(slices.Sorted(slices.Values(append(resource.Percentiles(m.limits), 50, 95, 99)))),
		MaxStates: int(m.settings.MaxStates), Seed: uint64(m.settings.Seed), Precision: m.settings.Precision, MaxEvents: m.settings.MaxEvents,
	}
	for _, limit := range m.deadlines() {
		settings.Deadlines = append(settings.Deadlines, limit.Value)
		settings.Needed = max(settings.Needed, limit.Percentile)
	}
	result, err := solve(ctx, m.plain, settings)
	if err != nil {
		return err
	}
	algorithm := "HybridSimulation"
	if result.States > 0 {
		algorithm = "MarkovChain"
	} else if method != v1alpha1.MethodSimulation {
		algorithm = "FixedSchedule"
	}
	m.result = result
	m.Status().Solver = &v1alpha1.SolverStatus{Method: method, Algorithm: algorithm, Converged: result.Converged, Notes: result.Notes}
	return nil
}

func (m *Model) deadlines() []resource.Limit {
	return slices.DeleteFunc(slices.Clone(m.limits), func(l resource.Limit) bool { return l.Target.Part != resource.Makespan })
}
