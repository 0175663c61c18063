package layered

// The Auto method for a layered model. It checks every figure that status shows.

import (
	"context"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/model"
	"lqn.dev/operator/solver/simulation"
)

func (m *Model) solveAndCheck(ctx context.Context, options resource.Options) (*model.Result, *v1alpha1.SolverStatus, error) {
	var analytic, simulated *model.Result
	var run simulation.Run
	auto := resource.Auto{
		Settings: m.settings, Limits: m.limits, Resumes: true,
		Analytic: func() (answer resource.Answer, err error) {
			if analytic, err = m.analyze(ctx); err != nil {
				return answer, err
			}
			return m.toCompare(analytic), nil
		},
		Simulate: func(effort resource.Effort) (answer resource.Answer, err error) {
			if simulated, err = run.Solve(ctx, m.network, m.simulationSettings(options, effort)); err != nil {
				return answer, err
			}
			return m.toCompare(simulated), nil
		},
	}
	for t := range m.network.Tasks {
		auto.Parts += len(m.network.Tasks[t].Entries)
	}
	choice, err := auto.Choose()
	if err != nil {
		return nil, nil, err
	}
	result := analytic
	if choice.Method == v1alpha1.MethodSimulation {
		result = simulated
		if simulated.Converged {
			result.Notes = result.Caveats // why it stopped is about a budget and a precision that Auto chose
		}
	} else if choice.Percentiles {
		resource.CopyPercentiles(analytic.Workloads, simulated.Workloads)
		for e := range analytic.Entries {
			a, s := &analytic.Entries[e], &simulated.Entries[e]
			a.Percentiles = resource.PercentilesBeside(a.ResponseSeconds, s.ResponseSeconds, s.Percentiles)
		}
	}
	status := solverStatus(choice.Method, result)
	status.Verification = choice.Verification
	return result, status, nil
}

// trickle is over the rates and loads that the analytic method leaves to starved clients, which stand for zero.
const trickle = 1e-9

// toCompare lists the figures that the methods must agree on.
func (m *Model) toCompare(result *model.Result) resource.Answer {
	answer := resource.Answer{Converged: result.Converged, Workloads: result.Workloads, Events: result.Events}
	// Clients that are stuck behind a backlog leave some parts with no requests, and so with nothing to measure.
	starving := slices.ContainsFunc(result.Workloads, func(w model.WorkloadResult) bool { return w.Closed && w.Saturated })
	used := func(amount float64) bool { return !starving || amount > trickle }
	entries := result.Entries
	for t, figures := range result.Tasks {
		task, own := &m.network.Tasks[t], entries[:len(m.network.Tasks[t].Entries)]
		entries = entries[len(own):]
		answer.Backlog = answer.Backlog || figures.Saturated
		for e := range own {
			if used(own[e].PerSecond) {
				answer.Figures = append(answer.Figures, entryFigures(&own[e], task)...)
			}
		}
		if used(figures.PerSecond) {
			answer.Figures = append(answer.Figures, taskFigures(figures, own, task)...)
		}
	}
	for p, figures := range result.Processors {
		host, target := &m.network.Processors[p], resource.Target{Part: resource.Processor, Name: figures.Name}
		if used(figures.BusyCores) {
			answer.Figures = append(answer.Figures, busyFigure(target, figures.BusyCores, figures.BusyCoresHalfWidth, host.Cores, host.Replicas))
		}
	}
	return answer
}

// taskFigures leaves out the throughput, which is the sum of the entries'.
func taskFigures(figures model.TaskResult, entries []model.EntryResult, task *model.Task) []resource.Figure {
	target := resource.Target{Part: resource.Task, Name: figures.Name}
	busy := busyFigure(target, figures.BusyThreads, figures.BusyThreadsHalfWidth, task.Threads, task.Replicas)
	switch {
	case task.Threads != model.Unlimited: // the wait serves only to say whether requests pile up
		return []resource.Figure{busy, {Of: target, Sort: resource.SortWait, Saturated: figures.Saturated}}
	case figures.Saturated || slices.ContainsFunc(entries, func(e model.EntryResult) bool { return e.Saturated }):
		return nil // unlimited threads behind a backlog grow in number with the length of a run
	}
	return []resource.Figure{busy}
}

func entryFigures(entry *model.EntryResult, task *model.Task) []resource.Figure {
	target := resource.Target{Part: resource.Entry, Name: entry.Name}
	throughput := resource.NewFigure(target, resource.SortThroughput, entry.PerSecond, entry.ThroughputHalfWidth)
	if throughput.Value == 0 && throughput.Margin == 0 && !entry.Saturated { // nothing calls it
		return []resource.Figure{throughput}
	}
	response := resource.NewFigure(target, resource.SortResponse, entry.ResponseSeconds, entry.ResponseHalfWidth)
	response.Saturated, response.Percentiles = entry.Saturated, entry.Percentiles
	figures := []resource.Figure{throughput, response}
	if task.Kind != model.Client && (task.Threads != model.Unlimited || entry.WaitSeconds > 0) {
		figures = append(figures, resource.WaitFigure(response, entry.WaitSeconds, entry.WaitHalfWidth, entry.Loss.Offered))
	}
	if task.QueueLimit > 0 {
		figures = append(figures, resource.LossFigure(target, droppedShareOf(entry), entry.Loss))
	}
	return figures
}

// busyFigure is a utilization, or a count where the capacity has no limit.
func busyFigure(of resource.Target, busy, halfWidth float64, each, replicas int) resource.Figure {
	if each == model.Unlimited {
		return resource.NewFigure(of, resource.SortBusy, busy, halfWidth)
	}
	return resource.NewFigure(of, resource.SortUtilization, busy/(float64(each)*float64(replicas)), halfWidth)
}
