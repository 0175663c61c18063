// Package analytic solves a layered model by mean value analysis, in about a
// millisecond and whatever its populations.
//
// It treats every processor and every thread pool as a station of one network
// (network.go, station.go), and finds the waits at all of them as one fixed point
// (fixedpoint.go). A pass adds up times and flows (times.go) and then finds what
// each arrival meets (waiting.go). Each idea behind that has a file of its name.
// Chapters are those of Franks, "Performance Analysis of Distributed Server Systems".
package analytic

import (
	"context"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// Solve answers a valid model. It returns a *fault.Refusal for a feature that
// has no sound approximation, such as a semaphore. Every figure is finite, even if
// the result has not converged.
func Solve(ctx context.Context, m *model.Model) (*model.Result, error) {
	result, _, err := SolveAndRate(ctx, m)
	return result, err
}

// SolveAndRate is Solve, and also says how far the result can be trusted.
func SolveAndRate(ctx context.Context, m *model.Model) (*model.Result, Rating, error) {
	n, err := newNetwork(m)
	if err != nil {
		return nil, Rating{}, err
	}
	recursed, err := n.solveExactly(ctx)
	passes, converged := 1, recursed
	if !recursed && err == nil {
		passes, converged, err = n.approximate(ctx)
	}
	if err != nil {
		return nil, Rating{}, err
	}
	result := n.result()
	result.Iterations, result.Converged = passes, converged
	if !converged && !finite(result) {
		return nil, Rating{}, refusef("the analytic method found no solution")
	}
	if err := n.refuseCollapse(); err != nil {
		return nil, Rating{}, err
	}
	for _, s := range n.sources {
		if s.clients > 0 && s.think+s.response == 0 {
			return nil, Rating{}, fault.Refusef("the clients of task %q never think or wait, so their throughput has no bound; give them a think time", m.Tasks[s.task].Name)
		}
	}
	result.Notes = slices.Concat(approximations(m), n.priorityDoubts(), n.reentryDoubts())
	return result, n.rate(result, recursed), nil
}
