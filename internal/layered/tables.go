package layered

import (
	"cmp"
	"slices"

	"lqn.dev/operator/internal/explain"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/model"
)

// busiestShown is how many resources the short table lists.
const busiestShown = 8

// Tables implements resource.Model.
func (m *Model) Tables(wide bool) []table.Table {
	if wide {
		return []table.Table{m.processorTable(), m.taskTable(), m.entryTable()}
	}
	return []table.Table{m.busiestTable(), m.droppedTable()}
}

func (m *Model) busiestTable() table.Table {
	type load struct {
		name, what  string
		utilization float64
	}
	var loads []load
	add := func(name string, utilization *float64, busy float64, each, replicas int, unit string) {
		if utilization != nil {
			what := units.Number(busy) + " of " + units.Number(float64(each)*float64(replicas)) + " " + unit
			loads = append(loads, load{name, what, *utilization})
		}
	}
	for i, status := range m.object.Status.Processors {
		add(status.Name, status.Utilization, status.BusyCores, m.network.Processors[i].Cores, m.network.Processors[i].Replicas, "cores")
	}
	for i, status := range m.object.Status.Tasks {
		if task := &m.network.Tasks[i]; task.Kind != model.Client {
			unit := map[model.TaskKind]string{model.Server: "threads", model.Semaphore: "tokens", model.ReadWriteLock: "holders"}[task.Kind]
			add(status.Name, status.Utilization, status.BusyThreads, task.Threads, task.Replicas, unit)
		}
	}
	slices.SortStableFunc(loads, func(a, b load) int { return cmp.Compare(b.utilization, a.utilization) })
	busiest := table.Table{Header: []string{"BUSIEST", "UTILIZATION", "IN USE"}}
	for _, l := range loads[:min(len(loads), busiestShown)] {
		busiest.Add(l.name, units.Percent(l.utilization), l.what)
	}
	return busiest
}

// droppedTable shows the losses and backlogs that no workload's figures do.
func (m *Model) droppedTable() table.Table {
	dropped := table.Table{Header: []string{"ENTRY", "SERVED", "THE REST"}}
	for _, entry := range m.object.Status.Entries {
		if entry.DroppedPerSecond > 0 {
			dropped.Add(entry.Name, units.PerSecond(entry.Throughput), units.PerSecond(entry.DroppedPerSecond)+" dropped")
		} else if entry.Saturated && !resource.Saturated(m.object.Status.Workloads) {
			dropped.Add(entry.Name, units.PerSecond(entry.Throughput), "pile up without bound")
		}
	}
	return dropped
}

func (m *Model) processorTable() table.Table {
	processors := table.Table{Header: []string{"PROCESSOR", "UTILIZATION", "BUSY CORES"}}
	for _, p := range m.object.Status.Processors {
		processors.Add(p.Name, table.Optional(p.Utilization, units.Percent), units.Number(p.BusyCores))
	}
	return processors
}

func (m *Model) taskTable() table.Table {
	tasks := table.Table{Header: []string{"TASK", "THROUGHPUT", "UTILIZATION", "BUSY THREADS"}}
	for _, t := range m.object.Status.Tasks {
		tasks.Add(t.Name, units.PerSecond(t.Throughput), table.Optional(t.Utilization, units.Percent), units.Number(t.BusyThreads))
	}
	return tasks
}

func (m *Model) entryTable() table.Table {
	entries := table.Table{Header: []string{"ENTRY", "THROUGHPUT", "WAIT", "RESPONSE", "P95", "P99", "DROPPED"}}
	for _, e := range m.object.Status.Entries {
		response, dropped := table.Optional(e.ResponseTimeSeconds, units.Seconds)+explain.Interval(e.ResponseTimeHalfWidth), table.None
		if e.Saturated {
			response = "saturated"
		}
		if e.DroppedPerSecond > 0 {
			dropped = units.PerSecond(e.DroppedPerSecond)
		}
		entries.Add(e.Name, units.PerSecond(e.Throughput)+explain.Interval(e.ThroughputHalfWidth),
			table.Optional(e.WaitSeconds, units.Seconds)+explain.Interval(e.WaitHalfWidth), response,
			table.Optional(e.P95Seconds, units.Seconds), table.Optional(e.P99Seconds, units.Seconds), dropped)
	}
	return entries
}
