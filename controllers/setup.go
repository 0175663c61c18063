// Package controllers is the operator. One reconciler, set up once for each
// kind, turns a model or a sweep into a SolverRun and the run's result into a
// status (solve.go). Another takes each run through its attempts (run.go),
// which are Jobs (jobs.go) or child processes (inprocess.go).
//
// All that they know is in the cluster, so a manager may die between any two
// writes. Children have owner references, and nothing has a finalizer.
package controllers

import (
	"context"
	"time"

	"k8s.io/client-go/util/workqueue"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/controller"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

// Settings are the administrator's choices. Nothing in a model can change them.
type Settings struct {
	// InProcess solves inside the manager, with no Jobs.
	InProcess bool
	// MaxConcurrentSolves limits the runs that are at work at once.
	MaxConcurrentSolves int
	// MaxConcurrentPods limits the solver pods of all runs together. Zero is no limit.
	MaxConcurrentPods int
	// StuckAfter is how long a pod may take to start or to stop before its attempt counts as stuck.
	StuckAfter time.Duration
	// SolveTimeout limits the time for a model, or for one shard of a sweep.
	SolveTimeout time.Duration
	// MaxAttempts is how often a run is tried.
	MaxAttempts int
	// RetryDelay is the wait after the first failure. It doubles with each further one.
	RetryDelay time.Duration
	// JobTTL is how long a finished Job is kept.
	JobTTL time.Duration
	// WorkerImage is the image of solver pods.
	WorkerImage string
	// WorkerPod is the rest of what can be chosen about them.
	WorkerPod WorkerPod

	// solvesBytes is the memory for all solves in process. Setup derives it.
	solvesBytes int64
}

// Setup adds the controllers and their metrics to a manager that has NewCache and NewMapper.
func Setup(ctx context.Context, manager ctrl.Manager, settings Settings) error {
	if err := indexByController(ctx, manager, &v1alpha1.SolverRun{}); err != nil {
		return err
	}
	shares := shareMemory(settings.InProcess)
	settings.solvesBytes = shares.solvesBytes
	counts, inspector := newCounters(), newInspector(shares.inspectorBytes)
	if err := manager.Add(inspector); err != nil {
		return err
	}
	slots, err := setupRuns(ctx, manager, settings, counts)
	if err != nil {
		return err
	}
	for _, kind := range runs.Kinds() {
		if err := setupKind(ctx, manager, kind, inspector, counts); err != nil {
			return err
		}
	}
	return registerMetrics(manager, counts, slots)
}

// controllerOptions cap the back-off, so that work goes on soon after a refusal's cause is gone.
func controllerOptions() controller.Options {
	return controller.Options{
		MaxConcurrentReconciles: 4,
		NewQueue:                newReconcileQueue,
		CacheSyncTimeout:        time.Hour, // A long list is no reason to exit and begin it again.
		RateLimiter:             workqueue.NewTypedItemExponentialFailureRateLimiter[ctrl.Request](250*time.Millisecond, 30*time.Second),
	}
}
