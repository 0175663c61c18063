package controllers

// Attempts as child processes of the manager, for clusters that cannot spare Jobs.
// They run the worker's own code, so runs and results are the same either way.

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/sandbox"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/worker"
)

type inProcess struct {
	// memory has allBytes for all solves. Each first tries with shareBytes.
	memory               *semaphore.Weighted
	allBytes, shareBytes int64
	timeout              time.Duration
	wake                 func(client.ObjectKey)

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

// inProcessSlots gives each solve a core.
func inProcessSlots(settings Settings) int {
	return min(settings.MaxConcurrentSolves, runtime.GOMAXPROCS(0))
}

func newInProcess(settings Settings, wake func(client.ObjectKey)) *inProcess {
	return &inProcess{
		memory: semaphore.NewWeighted(settings.solvesBytes), allBytes: settings.solvesBytes, shareBytes: settings.solvesBytes / int64(inProcessSlots(settings)),
		timeout: settings.SolveTimeout, wake: wake, tasks: map[client.ObjectKey]*task{},
	}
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

// work gives a solve that its share is too small for all of the memory, once the others have ended.
func (p *inProcess) work(ctx context.Context, run client.ObjectKey, shards []int) attempt {
	child := &solverChild{Args: []string{solverRole}}
	defer child.Stop()
	for _, shard := range shards {
		err := p.solve(ctx, child, assignment{run, shard}, p.shareBytes)
		if errors.Is(err, sandbox.ErrMemory) && p.shareBytes < p.allBytes {
			err = p.solve(ctx, child, assignment{run, shard}, p.allBytes)
		}
		switch {
		case err == nil:
		case errors.Is(err, context.DeadlineExceeded):
			return deadlineExceeded(p.timeout)
		case errors.Is(err, sandbox.ErrMemory):
			return attempt{phase: ended, reason: runs.ReasonOutOfMemory,
				message: fmt.Sprintf("The solve needs more than the %d MiB that the manager has for solves. Raise its memory limit.", p.allBytes>>20)}
		default:
			return attempt{phase: ended, reason: runs.ReasonWorkerFailed, message: fmt.Sprintf("The solve failed: %v.", err)}
		}
	}
	return attempt{phase: ended, reason: runs.ReasonNoResult, message: "The solve ended, but its result is not in the run."}
}

// assignment is a request to a solverChild, which replies with the text of its error, if any.
type assignment struct {
	Run   client.ObjectKey
	Shard int
}

type solverChild = sandbox.Child[assignment, string]

func (p *inProcess) solve(ctx context.Context, child *solverChild, a assignment, memoryBytes int64) error {
	if err := p.memory.Acquire(ctx, memoryBytes); err != nil {
		return err
	}
	defer p.memory.Release(memoryBytes)
	ctx, cancel := context.WithTimeout(ctx, p.timeout)
	defer cancel()
	failure, err := child.Ask(ctx, sandbox.Budget{MemoryBytes: memoryBytes}, a, nil)
	if failure != "" {
		return errors.New(failure)
	}
	return err
}

func solveInChild(a assignment, _ sandbox.Fetch) (failure string) {
	config, err := ctrl.GetConfig()
	if err != nil {
		return err.Error()
	}
	w, err := worker.New(config)
	if err == nil {
		err = w.Solve(context.Background(), a.Run, a.Shard)
	}
	if err != nil {
		return err.Error()
	}
	return ""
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
