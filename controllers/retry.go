package controllers

// An attempt that ends with no result is a failure, of which a run may have only a few, or an
// interruption, of which it may have any number. Either is one write to the run's status. That
// gives the next attempt a Job of another name, and a time before which it does not start.

import (
	"fmt"
	"strings"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

const (
	// maxFailureBytes is the limit on a v1alpha1.Failure's message.
	maxFailureBytes = 1024
	// longestPause bounds how long a run may still wait once the cause of its interruptions is gone.
	// The kubelet's back-off ends at the same value.
	longestPause = 5 * time.Minute
)

// record notes how an attempt ended, and returns the pause before the next.
func (r *runReconciler) record(run *v1alpha1.SolverRun, current attempt) time.Duration {
	end := v1alpha1.Failure{Reason: current.reason, Message: runs.Clip(current.message, maxFailureBytes), Time: metav1.NewTime(r.now())}
	if current.phase == ended {
		return r.fail(run, end)
	}
	run.Status.Interruptions = &v1alpha1.Interruptions{Count: int32(interruptions(run) + 1), Last: end}
	pause := r.pauseAfterInterruption(run)
	r.setState(run, runs.Reconciling(end.Reason, "%s. This is interruption %d, which does not count as a failure. The next attempt starts after %v.",
		strings.TrimRight(end.Message, ". "), interruptions(run), pause))
	return pause
}

func (r *runReconciler) fail(run *v1alpha1.SolverRun, end v1alpha1.Failure) time.Duration {
	run.Status.Failures = append(run.Status.Failures, end)
	cause := fmt.Sprintf("Attempt %d of %d failed. %s", len(run.Status.Failures), r.settings.MaxAttempts, end.Message)
	if len(run.Status.Failures) >= r.settings.MaxAttempts {
		r.setState(run, runs.Stalled(end.Reason, "%s To try again, give the annotation %s a new value.", cause, v1alpha1.AnnotationRetry))
		return 0
	}
	r.setState(run, runs.Reconciling(end.Reason, "%s The next starts after %v.", cause, r.pauseAfterFailure(run)))
	return r.pauseAfterFailure(run)
}

func (r *runReconciler) backOffLeft(run *v1alpha1.SolverRun) (left time.Duration) {
	if len(run.Status.Failures) > 0 {
		left = lastFailure(run).Time.Add(r.pauseAfterFailure(run)).Sub(r.now())
	}
	if past := run.Status.Interruptions; past != nil {
		left = max(left, past.Last.Time.Add(r.pauseAfterInterruption(run)).Sub(r.now()))
	}
	return left
}

func (r *runReconciler) pauseAfterFailure(run *v1alpha1.SolverRun) time.Duration {
	return r.settings.RetryDelay << (len(run.Status.Failures) - 1)
}

// pauseAfterInterruption is never zero, since nothing else bounds the number of Jobs.
func (r *runReconciler) pauseAfterInterruption(run *v1alpha1.SolverRun) time.Duration {
	return doubled(max(r.settings.RetryDelay, time.Second), interruptions(run)-1, longestPause)
}

// doubled doubles a wait some times, but not past a limit. A wait that starts past the limit stays as it is.
func doubled(wait time.Duration, times int, limit time.Duration) time.Duration {
	for ; times > 0 && wait < limit; times-- {
		wait = min(2*wait, limit)
	}
	return wait
}

func lastFailure(run *v1alpha1.SolverRun) v1alpha1.Failure {
	return run.Status.Failures[len(run.Status.Failures)-1]
}

func interruptions(run *v1alpha1.SolverRun) int {
	if run.Status.Interruptions == nil {
		return 0
	}
	return int(run.Status.Interruptions.Count)
}
