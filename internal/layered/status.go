package layered

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
)

// setFigures copies the result into the status, rounded, and judges the objectives.
func (m *Model) setFigures() {
	status, network, result := &m.object.Status, m.network, m.result
	resource.SetWorkloads(&status.Prediction, result.Workloads)
	status.Processors = make([]v1alpha1.ProcessorStatus, len(result.Processors))
	for i, figures := range result.Processors {
		processor := &network.Processors[i]
		status.Processors[i] = v1alpha1.ProcessorStatus{
			Name: figures.Name, BusyCores: units.Round(figures.BusyCores),
			Utilization: utilization(figures.BusyCores, processor.Cores, processor.Replicas),
		}
	}
	status.Tasks = make([]v1alpha1.TaskStatus, len(result.Tasks))
	for i, figures := range result.Tasks {
		task := &network.Tasks[i]
		status.Tasks[i] = v1alpha1.TaskStatus{
			Name: figures.Name, Throughput: units.Round(figures.PerSecond), BusyThreads: units.Round(figures.BusyThreads),
			Utilization: utilization(figures.BusyThreads, task.Threads, task.Replicas), Saturated: figures.Saturated,
		}
	}
	status.Entries = make([]v1alpha1.EntryStatus, len(result.Entries))
	for i, figures := range result.Entries {
		entry := &status.Entries[i]
		*entry = v1alpha1.EntryStatus{
			Name: figures.Name, Throughput: units.Round(figures.PerSecond),
			DroppedPerSecond: units.Round(figures.DroppedPerSecond), Saturated: figures.Saturated,
		}
		if !figures.Saturated {
			entry.WaitSeconds = units.RoundOptional(figures.WaitSeconds)
			entry.ResponseTimes = resource.ResponseTimes(figures.ResponseSeconds, figures.Percentiles)
		}
	}
	status.Bottleneck = m.bottleneck()
	status.Objectives = resource.Judge(m.limits, m.Figures())
	status.Warnings = append(status.Warnings, m.lossWarnings()...)
}

func utilization(busy float64, each, replicas int) *float64 {
	if each <= 0 {
		return nil
	}
	return units.RoundOptional(busy / (float64(each) * float64(replicas)))
}

// Backlogged reports whether requests or messages pile up without bound at any task.
func (m *Model) Backlogged() bool {
	return slices.ContainsFunc(m.object.Status.Tasks, func(task v1alpha1.TaskStatus) bool { return task.Saturated })
}
