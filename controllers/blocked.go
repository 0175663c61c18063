package controllers

// An attempt under way. One that is blocked is left alone for a while, since a node autoscaler
// or a queue serves only what waits. Then it is interrupted, and tried again for ever.

import (
	"context"
	"strings"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

const (
	// watchInterval is how often an attempt is looked at when nothing happens. Only the cache is read.
	watchInterval = 5 * time.Second
	// longestBlock bounds how long a Job that something has forgotten to resume is kept.
	longestBlock = 24 * time.Hour
)

func (r *runReconciler) watch(ctx context.Context, run *v1alpha1.SolverRun, shards shardSet, current attempt) (time.Duration, error) {
	interval := min(watchInterval, r.settings.StuckAfter/2)
	if current.phase == running || current.phase == starting && !betweenPulls(run, current) {
		r.setState(run, solving(run))
		return interval, shards.create(ctx, r.client, run)
	}
	if isNews(run, current) {
		r.setState(run, runs.Reconciling(current.reason, "%s", current.message))
	}
	if current.outdated { // New settings may free it.
		return 0, r.abandon(ctx, run)
	}
	if current.idle >= r.patience(run) {
		cause := runs.StateOf(run.Status.Conditions)
		return r.record(run, attempt{phase: interrupted, reason: cause.Reason, message: cause.Message}), nil
	}
	return interval, nil
}

// patience is how long a blocked attempt may make no progress before it is interrupted.
func (r *runReconciler) patience(run *v1alpha1.SolverRun) time.Duration {
	// A new Job goes to the back of any queue, so each gets longer to reach the front.
	patience := doubled(max(r.settings.SolveTimeout, r.settings.StuckAfter), interruptions(run), longestBlock)
	if runs.StateOf(run.Status.Conditions).Reason == runs.ReasonImagePullFailed {
		// A pod has only the pull secrets that its account had when the pod was made. OpenShift adds
		// one moments after the account is made, so any solve may meet this, and the first wait is short.
		patience = min(patience, doubled(r.settings.StuckAfter/3, interruptions(run), longestPause))
	}
	if r.slots.Contested(client.ObjectKeyFromObject(run)) {
		patience = min(patience, r.settings.StuckAfter)
	}
	return patience
}

// betweenPulls is true while a node tries again to pull an image, and so shows no error.
func betweenPulls(run *v1alpha1.SolverRun, current attempt) bool {
	return runs.StateOf(run.Status.Conditions).Reason == runs.ReasonImagePullFailed && (current.phase == starting || current.reason == runs.ReasonNotStarting)
}

// isNews says whether an obstacle is worth a write.
func isNews(run *v1alpha1.SolverRun, current attempt) bool {
	switch was := runs.StateOf(run.Status.Conditions); {
	case betweenPulls(run, current):
		return false
	case current.reason != was.Reason:
		return true
	case current.reason == runs.ReasonUnschedulable, current.reason == runs.ReasonImagePullFailed:
		return false // The scheduler and the kubelet word one cause in several ways.
	default:
		return !strings.HasPrefix(was.Message, current.message) // A pod's last event may follow.
	}
}
