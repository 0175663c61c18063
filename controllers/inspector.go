package controllers

// The inspector is a child process that decodes specs and results for the
// manager, one at a time and within a budget. A small spec can expand to
// gigabytes, and so can a small result; then the child ends, and the manager does not.

import (
	"context"
	"errors"
	"time"

	"k8s.io/client-go/util/workqueue"

	"lqn.dev/operator/controllers/internal/sandbox"
	"lqn.dev/operator/internal/runs"
)

const (
	// validationCPU is what another namespace may have to wait.
	validationCPU = 2 * time.Second
	// readingCPU is for the tasks that no worker can take over.
	readingCPU = 20 * time.Second
	// smallInputBytes decode to a few megabytes at most, so the manager hashes and packs them itself, with no wait.
	smallInputBytes = 32 << 10
)

type inspector struct {
	memoryBytes int64
	queue       *workqueue.Typed[*visit]
}

// visit is one inquiry's turn with the child.
type visit struct {
	inquiry
	fetch sandbox.Fetch

	done  chan struct{}
	found finding
	err   error
}

func newInspector(memoryBytes int64) *inspector {
	return &inspector{memoryBytes, newTurnQueue("", func(v *visit) string { return v.Input.Documents[0].Namespace })}
}

// Start implements manager.Runnable.
func (i *inspector) Start(ctx context.Context) error {
	child := sandbox.Child[inquiry, finding]{Args: []string{inspectorRole}}
	defer child.Stop()
	context.AfterFunc(ctx, i.queue.ShutDown)
	for v, closed := i.queue.Get(); !closed && ctx.Err() == nil; v, closed = i.queue.Get() {
		budget := sandbox.Budget{MemoryBytes: i.memoryBytes, CPU: readingCPU}
		if v.Question == validating {
			budget.CPU = validationCPU
		}
		v.found, v.err = child.Ask(ctx, budget, v.inquiry, v.fetch)
		close(v.done)
		i.queue.Done(v)
	}
	return nil
}

// ask returns a finding's fault as an *inputError.
func (i *inspector) ask(ctx context.Context, q inquiry, fetch sandbox.Fetch) (finding, error) {
	v := &visit{inquiry: q, fetch: fetch, done: make(chan struct{})}
	if (q.Question == hashing || q.Question == packing) && q.Input.bytes() <= smallInputBytes {
		v.found = inspect(q, nil)
	} else {
		i.queue.Add(v)
		select {
		case <-v.done:
		case <-ctx.Done():
			return finding{}, ctx.Err()
		}
	}
	if v.found.Fault.IsStalled() {
		return finding{}, &inputError{State: v.found.Fault}
	}
	return v.found, v.err
}

// inspectorFailed leaves the error to the log. Its words vary, and each new message would be a write and another try at once.
func inspectorFailed() runs.State {
	return runs.Reconciling(runs.ReasonInspectorFailed, "The manager's child process could not start, or was killed. The manager's log has the cause.")
}

// overrunAdvice says what to do about a task that is beyond the inspector's budget.
func overrunAdvice(err error) string {
	if errors.Is(err, sandbox.ErrMemory) {
		return "Raise the manager's memory limit, or solve it with lqn."
	}
	return "Solve it with lqn."
}
