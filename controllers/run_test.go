package controllers

import (
	"context"
	"errors"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/fairqueue"
	"lqn.dev/operator/internal/runs"
)

var errPolicy = apierrors.NewForbidden(batchv1.Resource("jobs"), "a", errors.New("a policy forbids it"))

// oneRun is an API server with one run, which answers each write of its status with patchErr.
type oneRun struct {
	client.Client
	run      *v1alpha1.SolverRun
	patchErr error
}

func (c oneRun) Get(_ context.Context, _ client.ObjectKey, into client.Object, _ ...client.GetOption) error {
	c.run.DeepCopyInto(into.(*v1alpha1.SolverRun))
	return nil
}

func (c oneRun) Status() client.SubResourceWriter { return oneStatus{of: c} }

type oneStatus struct {
	client.SubResourceWriter
	of oneRun
}

func (s oneStatus) Patch(_ context.Context, run client.Object, _ client.Patch, _ ...client.SubResourcePatchOption) error {
	if s.of.patchErr == nil {
		run.(*v1alpha1.SolverRun).DeepCopyInto(s.of.run)
	}
	return s.of.patchErr
}

// keptJobs is an executor that may delete no Job.
type keptJobs struct {
	executor
	current attempt
}

func (e keptJobs) observe(context.Context, *v1alpha1.SolverRun) (attempt, error) {
	return e.current, nil
}

func (keptJobs) stop(context.Context, *v1alpha1.SolverRun) error { return errPolicy }

func (keptJobs) clearInterrupted(_ context.Context, run *v1alpha1.SolverRun) error {
	if interruptions(run) > 0 {
		return errPolicy
	}
	return nil
}

func (keptJobs) forget(client.ObjectKey) {}

func (keptJobs) atWork(context.Context) map[client.ObjectKey]int {
	return map[client.ObjectKey]int{{}: 1}
}

func TestARefusedWriteHoldsNoSlot(t *testing.T) {
	conflict := apierrors.NewConflict(batchv1.Resource("jobs"), "a", errors.New("modified"))
	failed, stuck := attempt{phase: ended, reason: runs.ReasonWorkerFailed}, attempt{phase: blocked, reason: runs.ReasonUnschedulable, idle: time.Hour}
	for _, test := range []struct {
		name                string
		current             attempt
		solved, interrupted bool
		patchErr            error
		wantHeld            int
		wantReason          string
	}{
		{name: "a failure that cannot be recorded", current: failed, patchErr: errPolicy, wantReason: "Solving"},
		{name: "an interruption that cannot be recorded", current: stuck, patchErr: errPolicy, wantReason: "Solving"},
		{name: "an interruption that was judged on an old view", current: stuck, patchErr: conflict, wantHeld: 1, wantReason: "Solving"},
		{name: "a Job that lingers", current: attempt{phase: running}, solved: true, wantReason: "Solved"},
		{name: "a Job of older settings", current: attempt{phase: blocked, reason: runs.ReasonUnschedulable, outdated: true}, wantReason: "DeleteRefused"},
		{name: "a round that is over", current: attempt{phase: ended, round: []int{0}}, wantReason: "DeleteRefused"},
		{name: "an interrupted Job", interrupted: true, wantReason: "DeleteRefused"},
		{name: "an interrupted Job that gave a result after all", interrupted: true, solved: true, wantReason: "Solved"},
	} {
		run := &v1alpha1.SolverRun{ObjectMeta: metav1.ObjectMeta{OwnerReferences: ownedBy("QueueingModel", &metav1.ObjectMeta{})}}
		state := solving(run)
		if test.solved {
			state = runs.Solved()
		}
		runs.SetState(run, state, time.Now().Add(-time.Hour))
		if test.interrupted {
			run.Status.Interruptions = &v1alpha1.Interruptions{Count: 1}
		}
		r := &runReconciler{
			client: oneRun{run: run, patchErr: test.patchErr}, executor: keptJobs{current: test.current},
			settings: Settings{MaxAttempts: 4, StuckAfter: time.Minute}, slots: fairqueue.New(1, 0, func(client.ObjectKey) {}), now: time.Now,
		}
		_, err := r.Reconcile(t.Context(), ctrl.Request{})
		held, _ := r.slots.Len()
		if reason := runs.StateOf(run.Status.Conditions).Reason; held != test.wantHeld || reason != test.wantReason || (err == nil) != (held == 1) {
			t.Errorf("%s: %d slots are held, the reason is %s and the error %v", test.name, held, reason, err)
		}
	}
}
