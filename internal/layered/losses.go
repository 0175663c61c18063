package layered

// Requests that are dropped, or that pile up behind an asynchronous call, are in no workload's response time.

import (
	"fmt"

	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/model"
)

const maxLossWarnings = 5

func droppedShareOf(entry *model.EntryResult) float64 {
	if entry.DroppedPerSecond == 0 {
		return 0
	}
	return entry.DroppedPerSecond / (entry.DroppedPerSecond + entry.PerSecond)
}

// losses has each entry of a task with a bounded queue.
func (m *Model) losses() []resource.Loss {
	var losses []resource.Loss
	results := m.result.Entries
	for t := range m.network.Tasks {
		task := &m.network.Tasks[t]
		for e := 0; e < len(task.Entries) && task.QueueLimit > 0; e++ {
			result := &results[e]
			loss := resource.Loss{Task: task.Name, Entry: result.Name, Share: droppedShareOf(result), Starves: m.starvedBy(&task.Entries[e])}
			if loss.Low, loss.High = loss.Share, loss.Share; result.Loss.High > 0 {
				loss.Low, loss.Share, loss.High = result.Loss.Low, result.Loss.Share(), result.Loss.High
			}
			losses = append(losses, loss)
		}
		results = results[len(task.Entries):]
	}
	return losses
}

// starvedBy lists an entry, its open stream, and those that it leads to and whose throughput has a limit.
func (m *Model) starvedBy(entry *model.Entry) []resource.Target {
	targets := []resource.Target{{Part: resource.Entry, Name: entry.Name}}
	if entry.ArrivalsPerSecond > 0 {
		targets = append(targets, resource.Target{Part: resource.Workload, Name: entry.Name})
	}
	var reached map[string]bool
	for _, limit := range m.limits {
		if limit.Metric != resource.Throughput || limit.Target.Part != resource.Entry || limit.Target.Name == entry.Name {
			continue
		}
		if reached == nil {
			reached = m.reachedFrom(entry.Name)
		}
		if reached[limit.Target.Name] {
			targets = append(targets, limit.Target)
		}
	}
	return targets
}

// reachedFrom marks the entries that a request to one can lead to. An entry with a graph counts as running all its task's activities.
func (m *Model) reachedFrom(start string) map[string]bool {
	next := map[string][]string{}
	for t := range m.network.Tasks {
		task := &m.network.Tasks[t]
		for _, entry := range task.Entries {
			activities := entry.Phases
			if entry.Start != "" {
				activities = task.Activities
			}
			for _, activity := range activities {
				for _, call := range activity.Calls {
					next[entry.Name] = append(next[entry.Name], call.To)
				}
			}
			for _, forward := range entry.Forwards {
				next[entry.Name] = append(next[entry.Name], forward.To)
			}
		}
	}
	reached := map[string]bool{}
	for pending := []string{start}; len(pending) > 0; pending = pending[1:] {
		if !reached[pending[0]] {
			reached[pending[0]], pending = true, append(pending, next[pending[0]]...)
		}
	}
	return reached
}

func (m *Model) lossWarnings() []string {
	var warnings []string
	if !resource.Saturated(m.Prediction().Workloads) {
		for _, task := range m.result.Tasks {
			if task.Saturated {
				warnings = append(warnings, fmt.Sprintf("messages pile up without bound at task %q, which no workload's response time shows", task.Name))
			}
		}
	}
	for i := range m.result.Entries {
		if entry := &m.result.Entries[i]; droppedShareOf(entry) > resource.MaxDroppedShare {
			warnings = append(warnings, fmt.Sprintf("entry %q drops %s of its requests, and its figures are those of the rest", entry.Name, units.Percent(droppedShareOf(entry))))
		}
	}
	return warnings[:min(len(warnings), maxLossWarnings)]
}
