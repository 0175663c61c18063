package controllers

import (
	"testing"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/fairqueue"
	"lqn.dev/operator/internal/runs"
)

// The figures are those of docs/conditions.md, for the default flags.
func TestWaitsOfABlockedRun(t *testing.T) {
	const second, minute = time.Second, time.Minute
	for _, test := range []struct {
		reason          string
		earlier         int32
		contested       bool
		patience, pause time.Duration
	}{
		{runs.ReasonJobSuspended, 0, false, 30 * minute, 5 * second},
		{runs.ReasonJobSuspended, 2, false, 120 * minute, 20 * second},
		{runs.ReasonJobSuspended, 1000, false, 24 * time.Hour, 5 * minute},
		{runs.ReasonUnschedulable, 0, true, 90 * second, 5 * second},
		{runs.ReasonUnschedulable, 1000, true, 90 * second, 5 * minute},
		{runs.ReasonImagePullFailed, 0, false, 30 * second, 5 * second},
		{runs.ReasonImagePullFailed, 1, false, minute, 10 * second},
		{runs.ReasonImagePullFailed, 1000, false, 5 * minute, 5 * minute},
	} {
		r := &runReconciler{
			settings: Settings{SolveTimeout: 30 * minute, StuckAfter: 90 * second, RetryDelay: 5 * second},
			slots:    fairqueue.New(1, 0, func(client.ObjectKey) {}), now: time.Now,
		}
		run := &v1alpha1.SolverRun{Status: v1alpha1.SolverRunStatus{Interruptions: &v1alpha1.Interruptions{Count: test.earlier}}}
		r.slots.Hold(client.ObjectKeyFromObject(run), 1)
		if test.contested {
			r.slots.Acquire(client.ObjectKey{Namespace: "other"}, 1)
		}
		first := jobName(run)
		for idle, wantKept := test.patience-second, true; idle <= test.patience; idle, wantKept = idle+second, false {
			wait, err := r.watch(t.Context(), run, nil, attempt{phase: blocked, reason: test.reason, idle: idle})
			must(t, err)
			if kept := jobName(run) == first; kept != wantKept || !kept && wait != test.pause || len(run.Status.Failures) > 0 {
				t.Errorf("%+v: after %v, the wait is %v and the status %+v", test, idle, wait, run.Status)
			}
		}
	}
}

func TestWhichObstaclesAreNews(t *testing.T) {
	for _, test := range []struct {
		wasReason, wasMessage, reason, message string
		want                                   bool
	}{
		{"NotStarting", "No pod.", "NotStarting", "No container.", true},
		{"NotStarting", "No container. FailedMount: no volume", "NotStarting", "No container.", false},
		{"Unschedulable", "0/3 nodes", "Unschedulable", "0/4 nodes", false},
		{"Unschedulable", "0/3 nodes", "NotStarting", "No container.", true},
		{"ImagePullFailed", "Back-off", "NotStarting", "No container.", false},
	} {
		run := &v1alpha1.SolverRun{}
		runs.SetState(run, runs.Reconciling(test.wasReason, "%s", test.wasMessage), time.Now())
		if isNews(run, attempt{phase: blocked, reason: test.reason, message: test.message}) != test.want {
			t.Errorf("%+v: got the opposite", test)
		}
	}
}
