package layered

// What objectives may name, and the figures that judge them.

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/model"
)

// Figures implements resource.Explainer.
func (m *Model) Figures() resource.Figures {
	return resource.Figures{
		Converged: m.result.Converged, Requests: m.requests, Losses: m.losses(), DeadlockUndecided: m.DeadlockUndecided(),
		Utilization: m.utilization, UtilizationHalfWidth: m.utilizationHalfWidth,
	}
}

func (m *Model) requests(target resource.Target) model.WorkloadResult {
	if target.Part == resource.Workload {
		return m.result.Workloads[slices.IndexFunc(m.result.Workloads, func(w model.WorkloadResult) bool { return w.Name == target.Name })]
	}
	entry := &m.result.Entries[slices.IndexFunc(m.result.Entries, func(e model.EntryResult) bool { return e.Name == target.Name })]
	return model.WorkloadResult{
		PerSecond: entry.PerSecond, Saturated: entry.Saturated, ResponseSeconds: entry.ResponseSeconds, Percentiles: entry.Percentiles,
		ThroughputHalfWidth: entry.ThroughputHalfWidth, ResponseHalfWidth: entry.ResponseHalfWidth,
	}
}

func (m *Model) utilization(target resource.Target) float64 {
	status := &m.object.Status
	if target.Part == resource.Task {
		return resource.Or(status.Tasks[slices.IndexFunc(status.Tasks, func(t v1alpha1.TaskStatus) bool { return t.Name == target.Name })].Utilization, 0)
	}
	return resource.Or(status.Processors[slices.IndexFunc(status.Processors, func(p v1alpha1.ProcessorStatus) bool { return p.Name == target.Name })].Utilization, 0)
}

func (m *Model) utilizationHalfWidth(target resource.Target) float64 {
	if target.Part == resource.Task {
		return m.result.Tasks[slices.IndexFunc(m.result.Tasks, func(t model.TaskResult) bool { return t.Name == target.Name })].BusyThreadsHalfWidth
	}
	return m.result.Processors[m.processorNumber(target.Name)].BusyCoresHalfWidth
}

// objectiveNames lists what objectives may name.
func objectiveNames(network *model.Model, objectives []v1alpha1.Objective) map[resource.Part][]string {
	if len(objectives) == 0 {
		return nil
	}
	var workloads, entries, tasks, processors []string
	for i := range network.Processors {
		if processor := &network.Processors[i]; processor.Cores != model.Unlimited {
			processors = append(processors, processor.Name)
		}
	}
	for t := range network.Tasks {
		task := &network.Tasks[t]
		if task.Threads != model.Unlimited {
			tasks = append(tasks, task.Name)
		}
		if task.Kind == model.Client {
			workloads = append(workloads, task.Name)
		}
		for e := range task.Entries {
			entries = append(entries, task.Entries[e].Name)
			if task.Entries[e].ArrivalsPerSecond > 0 {
				workloads = append(workloads, task.Entries[e].Name)
			}
		}
	}
	return map[resource.Part][]string{resource.Workload: workloads, resource.Entry: entries, resource.Task: tasks, resource.Processor: processors}
}
