package controllers

// The reconciler of SolverRuns. A run waits for a slot, makes an attempt (start.go), and
// tries again if that fails (retry.go) or stays blocked (blocked.go). A worker ends that by
// writing its result, which counts whatever becomes of its Job: a run is finished by what it holds.

import (
	"context"
	"errors"
	"sync"
	"time"

	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/util/flowcontrol"
	"k8s.io/client-go/util/workqueue"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/source"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/fairqueue"
	"lqn.dev/operator/internal/runs"
)

// lingerLimit is how long a Job may outlast its result, as it does with a sidecar.
const lingerLimit = 20 * time.Second

type runReconciler struct {
	client   client.Client
	live     client.Reader
	settings Settings
	executor executor
	slots    *fairqueue.Queue
	// refused paces the runs that could not be started.
	refused *flowcontrol.Backoff
	counts  *counters
	now     func() time.Time
	// resumed guards the count of what an earlier manager left at work.
	resumed sync.Once
}

func setupRuns(ctx context.Context, manager ctrl.Manager, settings Settings, counts *counters) (*fairqueue.Queue, error) {
	// The queue is set before the first reconcile, and so before anything is woken.
	var queue workqueue.TypedRateLimitingInterface[ctrl.Request]
	wake := func(run client.ObjectKey) { queue.Add(ctrl.Request{NamespacedName: run}) }
	builder := ctrl.NewControllerManagedBy(manager).WithOptions(controllerOptions()).
		For(&v1alpha1.SolverRun{}).Owns(&v1alpha1.SolverRun{}).
		WatchesRawSource(source.Func(func(_ context.Context, q workqueue.TypedRateLimitingInterface[ctrl.Request]) error {
			queue = q
			return nil
		}))
	r := &runReconciler{client: manager.GetClient(), live: manager.GetAPIReader(), settings: settings, counts: counts, now: time.Now}
	r.refused = flowcontrol.NewBackOff(firstRefusalPause, longestRefusalPause)
	var err error
	if settings.InProcess {
		r.slots = fairqueue.New(inProcessSlots(settings), 0, wake)
		r.executor = newInProcess(settings, wake)
	} else {
		r.slots = fairqueue.New(settings.MaxConcurrentSolves, settings.MaxConcurrentPods, wake)
		r.executor, err = newJobs(ctx, manager, builder, settings)
	}
	if err != nil {
		return nil, err
	}
	return r.slots, builder.Complete(r)
}

// Reconcile writes the run's status at most once, and never over a result that it has not seen.
func (r *runReconciler) Reconcile(ctx context.Context, request ctrl.Request) (ctrl.Result, error) {
	r.resumed.Do(func() {
		for run, pods := range r.executor.atWork(ctx) {
			r.slots.Hold(run, pods)
		}
	})
	before := &v1alpha1.SolverRun{}
	err := r.client.Get(ctx, request.NamespacedName, before)
	gone := apierrors.IsNotFound(err)
	if err != nil && !gone {
		return ctrl.Result{}, err
	}
	if gone || before.DeletionTimestamp != nil || !isActive(before) {
		r.release(request.NamespacedName)
		r.refused.DeleteEntry(request.String())
		return ctrl.Result{}, nil
	}
	run := before.DeepCopy()
	wait, err := r.advance(ctx, run)
	if !equality.Semantic.DeepEqual(before.Status, run.Status) {
		err = errors.Join(ignoreStale(err), ignoreStale(r.writeStatus(ctx, before, run)))
	}
	if err = ignoreStale(err); err != nil {
		return ctrl.Result{}, err
	}
	return ctrl.Result{RequeueAfter: wait}, nil
}

// writeStatus frees the slot of an attempt that has ended, unless that was judged on an old view.
func (r *runReconciler) writeStatus(ctx context.Context, before, run *v1alpha1.SolverRun) error {
	stored := run.DeepCopy()
	if err := r.client.Status().Patch(ctx, stored, client.MergeFromWithOptions(before, client.MergeFromWithOptimisticLock{})); err != nil {
		if ignoreStale(err) != nil && jobName(run) != jobName(before) {
			r.slots.Release(client.ObjectKeyFromObject(run)) // The namespace may refuse this write for ever.
		}
		return err
	}
	if len(run.Status.Failures) > len(before.Status.Failures) {
		r.counts.failures.WithLabelValues(lastFailure(run).Reason).Inc()
	}
	switch {
	case interruptions(stored) < interruptions(run): // The CRD is older than the manager, and pruned the record.
		return r.abandon(ctx, before)
	case jobName(run) != jobName(before):
		r.release(client.ObjectKeyFromObject(run))
	}
	return nil
}

// isActive is false for a shard, which only holds a result, and for a run that nothing waits for.
func isActive(run *v1alpha1.SolverRun) bool {
	owner := metav1.GetControllerOf(run)
	return owner != nil && owner.Kind != runKind
}

func (r *runReconciler) release(run client.ObjectKey) {
	r.executor.forget(run)
	r.slots.Release(run)
}

// advance takes the run's next step, and returns how soon to look again if nothing happens.
func (r *runReconciler) advance(ctx context.Context, run *v1alpha1.SolverRun) (time.Duration, error) {
	shards, err := readShards(ctx, r.client, run)
	if err != nil {
		return 0, err
	}
	uncleared := r.executor.clearInterrupted(ctx, run)
	current, err := r.executor.observe(ctx, run)
	if err != nil {
		return 0, err
	}
	state := runs.StateOf(run.Status.Conditions)
	if len(shards) > 0 && !state.IsStalled() {
		state, run.Status.CompletedPoints = shards.state(), shards.completedPoints()
	}
	switch {
	case state.IsFinal():
		r.setState(run, state)
		wait, err := r.finish(ctx, run, current)
		return wait, errors.Join(err, uncleared)
	case uncleared != nil:
		return 0, r.afterDelete(run, uncleared)
	case current.phase == absent:
		return r.start(ctx, run, shards)
	case current.round != nil && len(shards.leftTo(current)) == 0:
		return r.endRound(ctx, run, shards, current)
	case current.isOver():
		if late, err := shards.solvedMeanwhile(ctx, r.live, run, current); late || err != nil {
			return 0, err
		}
		return r.record(run, current), nil
	}
	return r.watch(ctx, run, shards, current)
}

func (r *runReconciler) setState(run *v1alpha1.SolverRun, state runs.State) {
	runs.SetState(run, state, r.now())
}

// finish frees the slot once the attempt is over, and ends one that lingers.
func (r *runReconciler) finish(ctx context.Context, run *v1alpha1.SolverRun, current attempt) (time.Duration, error) {
	if current.phase != absent && current.phase != ended {
		final := meta.FindStatusCondition(run.Status.Conditions, runs.StateOf(run.Status.Conditions).Type)
		if left := final.LastTransitionTime.Add(lingerLimit).Sub(r.now()); left > 0 {
			return left, nil
		}
		return 0, r.abandon(ctx, run)
	}
	r.release(client.ObjectKeyFromObject(run))
	return 0, nil
}

// abandon ends the current attempt with no record of it, so that it begins afresh.
func (r *runReconciler) abandon(ctx context.Context, run *v1alpha1.SolverRun) error {
	return r.afterDelete(run, r.executor.stop(ctx, run))
}

// afterDelete frees the slot of a Job that has no more to do even if it could not be deleted,
// lest one namespace's policy keep the slot from the others. It returns the error of the delete.
func (r *runReconciler) afterDelete(run *v1alpha1.SolverRun, err error) error {
	r.release(client.ObjectKeyFromObject(run))
	if isAnswer(err) && !runs.StateOf(run.Status.Conditions).IsFinal() {
		r.setState(run, runs.Reconciling(runs.ReasonDeleteRefused, "The last Job must be deleted before the next is made: %s", steadyText(err)))
	}
	return err
}
