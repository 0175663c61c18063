package analytic

import (
	"fmt"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// refusef refuses a model that a simulation can solve.
func refusef(format string, args ...any) error {
	return &fault.Refusal{Reason: fmt.Sprintf(format, args...), Advice: "use the Simulation method"}
}

// refuseUnsupported names the first feature that has no sound approximation.
func refuseUnsupported(m *model.Model) error {
	for t := range m.Tasks {
		task := &m.Tasks[t]
		var feature string
		switch {
		case task.Kind == model.Semaphore:
			feature = "a semaphore"
		case task.Kind == model.ReadWriteLock:
			feature = "a read-write lock"
		case task.QueueLimit > 0:
			feature = "a bounded queue"
		default:
			continue
		}
		return refusef("the analytic method cannot solve %s, as in task %q", feature, task.Name)
	}
	return nil
}

// approximations names the features that are solved as if they were simpler ones.
func approximations(m *model.Model) (notes []string) {
	for t := range m.Tasks {
		if task := &m.Tasks[t]; task.QueueOrder == model.ByPolling && len(task.Entries) > 1 {
			notes = append(notes, fmt.Sprintf("Task %q polls its entries, but the analytic method serves them in order of arrival, which evens out their waits.", task.Name))
		}
	}
	return notes
}

// often is the share of requests that wait for a thread, from which that wait is worth a note.
const often = 0.01

// priorityDoubts names the processors with priorities that are at least half busy, and whose work often waits for threads.
func (n *network) priorityDoubts() (notes []string) {
	scarce := func(c claim) bool { return c.holder.station != nil && c.holder.blocked > often }
	for _, s := range n.stations {
		if s.pool == nil && len(s.priorities) > 1 && s.busy >= s.servers/2 && slices.ContainsFunc(s.claims, scarce) {
			notes = append(notes, fmt.Sprintf("Processor %q is busy and serves tasks with few threads by priority. "+
				"Their analytic figures, above all those of the less urgent, can be far out, and a task can seem saturated when it is not, or the reverse; "+
				"use the Simulation method.", n.model.Processors[s.processor].Name))
		}
	}
	return notes
}
