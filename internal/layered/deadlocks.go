package layered

import (
	"errors"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// sizeFields names the field that holds the size of each kind of task.
var sizeFields = []string{
	model.Server: "threads", model.Client: "clients", model.Semaphore: "semaphore.tokens", model.ReadWriteLock: "readWriteLock.readers",
}

// Deadlocks lists the tasks that can deadlock, once Validate has succeeded. It solves nothing.
func (m *Model) Deadlocks() []v1alpha1.Deadlock {
	var deadlocks []v1alpha1.Deadlock
	for _, risk := range m.deadlocks.Risks {
		task := &m.network.Tasks[risk.Task]
		d := v1alpha1.Deadlock{
			Task: task.Name, Size: int64(max(task.Threads, 0)), Entries: risk.Entries, Message: risk.Message,
			Path: "tasks." + resource.PathStep(task.Name, risk.Task) + "." + sizeFields[task.Kind],
		}
		if risk.LeastSafe > 0 {
			d.LeastSafeSize = new(int64(risk.LeastSafe))
		}
		deadlocks = append(deadlocks, d)
	}
	return deadlocks
}

// deadlockFaults has each possible deadlock at the place of its task's size.
func (m *Model) deadlockFaults() (faults fault.List) {
	for _, risk := range m.deadlocks.Risks {
		task := &m.network.Tasks[risk.Task]
		faults.Addf(task.At.Field(sizeFields[task.Kind]), "%s", risk.Message)
	}
	return faults
}

// withDeadlocks adds the least safe sizes to the error of an engine that may have run into a deadlock.
// A simulation then returns faults, and a Markov chain has no steady state and is refused.
func (m *Model) withDeadlocks(err error) error {
	if len(m.deadlocks.Risks) == 0 {
		return err
	}
	if faults, ok := errors.AsType[fault.List](err); ok {
		return slices.Concat(faults, m.deadlockFaults())
	}
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return &fault.Refusal{Reason: refusal.Reason + "; " + m.deadlocks.Risks[0].Message, Advice: refusal.Advice}
	}
	return err
}

// DeadlockUndecided reports whether a deadlock is neither shown nor ruled out, as it
// may not be at a barrier or a lock, once Validate has succeeded.
func (m *Model) DeadlockUndecided() bool { return len(m.deadlocks.Undecided) > 0 }
