package controllers

// Attempts as goroutines of the manager, for clusters that cannot spare Jobs.
// They run the worker's own code, so runs and results are the same either way.

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/worker"
)

type inProcess struct {
	solve   func(ctx context.Context, run client.ObjectKey, shard int) error
	timeout time.Duration
	wake    func(client.ObjectKey)

	mutex sync.Mutex
	tasks map[client.ObjectKey]*task
}

// task is the latest attempt at a run.
type task struct {
	// name is what the attempt's Job would be called.
	name    string
	cancel  context.CancelFunc
	attempt attempt
}

func newInProcess(config *rest.Config, timeout time.Duration, wake func(client.ObjectKey)) (*inProcess, error) {
	w, err := worker.New(config)
	return &inProcess{solve: w.Solve, timeout: timeout, wake: wake, tasks: map[client.ObjectKey]*task{}}, err
}

func (p *inProcess) observe(_ context.Context, run *v1alpha1.SolverRun) (attempt, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if t := p.tasks[client.ObjectKeyFromObject(run)]; t != nil && t.name == jobName(run) {
		return t.attempt, nil
	}
	return attempt{phase: absent}, nil
}

// start outlives the reconcile, whose context lasts as long as the manager.
func (p *inProcess) start(ctx context.Context, run *v1alpha1.SolverRun, shards []int) error {
	key := client.ObjectKeyFromObject(run)
	p.forget(key)
	ctx, cancel := context.WithCancel(ctx)
	t := &task{name: jobName(run), cancel: cancel, attempt: attempt{phase: running}}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.tasks[key] = t
	if len(shards) == 0 {
		shards = []int{0}
	}
	go func() {
		defer cancel()
		outcome := p.work(ctx, key, shards)
		if ctx.Err() != nil {
			return
		}
		p.mutex.Lock()
		t.attempt = outcome
		p.mutex.Unlock()
		p.wake(key)
	}()
	return nil
}

func (p *inProcess) work(ctx context.Context, run client.ObjectKey, shards []int) attempt {
	for _, shard := range shards {
		ctx, cancel := context.WithTimeout(ctx, p.timeout)
		err := p.solve(ctx, run, shard)
		cancel()
		switch {
		case err == nil:
		case errors.Is(ctx.Err(), context.DeadlineExceeded):
			return deadlineExceeded(p.timeout)
		default:
			return attempt{phase: ended, reason: runs.ReasonWorkerFailed, message: fmt.Sprintf("The solve failed: %v.", err)}
		}
	}
	return attempt{phase: ended, reason: runs.ReasonNoResult, message: "The solve ended, but its result is not in the run."}
}

func (p *inProcess) stop(_ context.Context, run *v1alpha1.SolverRun) error {
	p.forget(client.ObjectKeyFromObject(run))
	return nil
}

func (p *inProcess) forget(run client.ObjectKey) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if t := p.tasks[run]; t != nil {
		t.cancel()
		delete(p.tasks, run)
	}
}

func (*inProcess) clearInterrupted(context.Context, *v1alpha1.SolverRun) error { return nil }

func (*inProcess) atWork(context.Context) map[client.ObjectKey]int { return nil }
