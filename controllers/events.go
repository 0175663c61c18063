package controllers

// Events, logs and counters follow from the difference between two statuses, and
// only once the new one is written, so that a write that is repeated counts once.

import (
	"context"
	"fmt"

	corev1 "k8s.io/api/core/v1"
	ctrl "sigs.k8s.io/controller-runtime"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

const maxNoteBytes = 1024

// notice is an event to be.
type notice struct{ eventType, reason, note string }

// announce tells of a status that was written. published is the run that its figures came from just now, if any.
func (r *solveReconciler) announce(ctx context.Context, before, after resource.Resource, published *v1alpha1.SolverRun) {
	for _, n := range notices(before, after) {
		ctrl.LoggerFrom(ctx).Info(n.reason, "generation", after.Object().GetGeneration(), "note", n.note)
		r.events.Eventf(after.Object(), nil, n.eventType, n.reason, "Solve", "%s", runs.Clip(n.note, maxNoteBytes))
	}
	was, is := runs.StateOf(before.Status().Conditions), runs.StateOf(after.Status().Conditions)
	switch {
	case published != nil && publishedHash(before) != publishedHash(after):
		r.counts.countSolve(r.kind.Name, resource.ReasonSolved)
		r.counts.duration.WithLabelValues(r.kind.Name).Observe(r.now().Sub(published.CreationTimestamp.Time).Seconds())
	case is.IsStalled() && is != was && objectivesOf(after).Reason == runs.ReasonNotSolved && is.Reason != runs.ReasonSuspended:
		r.counts.countSolve(r.kind.Name, is.Reason)
	}
}

func notices(before, after resource.Resource) []notice {
	if publishedHash(before) != publishedHash(after) {
		return figureNotices(before, after)
	}
	was, is := runs.StateOf(before.Status().Conditions), runs.StateOf(after.Status().Conditions)
	switch {
	case is == was || is.IsReady() || is.Reason == runs.ReasonSolving || is.Reason == runs.ReasonQueued:
		return nil
	case is.Reason == runs.ReasonSuspended:
		return []notice{{corev1.EventTypeNormal, is.Reason, is.Message}}
	}
	return []notice{{corev1.EventTypeWarning, is.Reason, is.Message}}
}

func figureNotices(before, after resource.Resource) []notice {
	found := []notice{{corev1.EventTypeNormal, resource.ReasonSolved, fmt.Sprintf("Solved generation %d.", after.Object().GetGeneration())}}
	if !after.Status().Solver.Converged {
		found[0] = notice{corev1.EventTypeWarning, resource.ReasonNotConverged, "The solver did not converge, so do not rely on the figures."}
	}
	if from, to := bottleneckOf(before), bottleneckOf(after); from != "" && to != "" && from != to {
		found = append(found, notice{corev1.EventTypeNormal, "BottleneckMoved", fmt.Sprintf("The bottleneck moved from %s to %s.", from, to)})
	}
	objectives, wereMissed, areMissed := objectivesOf(after), missedBy(before), missedBy(after)
	for name := range areMissed {
		if !wereMissed[name] {
			return append(found, notice{corev1.EventTypeWarning, resource.ReasonObjectivesMissed, objectives.Message})
		}
	}
	switch {
	case len(areMissed) == len(wereMissed):
	case objectives.Reason == resource.ReasonObjectivesMet:
		found = append(found, notice{corev1.EventTypeNormal, resource.ReasonObjectivesMet, objectives.Message})
	case len(areMissed) > 0:
		found = append(found, notice{corev1.EventTypeWarning, resource.ReasonObjectivesMissed, "Fewer objectives are missed: " + objectives.Message})
	}
	return found
}

func bottleneckOf(r resource.Resource) string {
	if model, isModel := r.(resource.Model); isModel && model.Prediction().Bottleneck != nil {
		return fmt.Sprintf("%s %s", model.Prediction().Bottleneck.Kind, model.Prediction().Bottleneck.Name)
	}
	return ""
}

// missedBy returns the objectives that the figures miss. Those of a sweep count as one, which its best point meets.
func missedBy(r resource.Resource) map[string]bool {
	missed := map[string]bool{}
	if model, isModel := r.(resource.Model); isModel {
		for _, verdict := range model.Prediction().Objectives {
			if !resource.Or(verdict.Met, true) {
				missed[verdict.Name] = true
			}
		}
	} else if r.Object().(*v1alpha1.ModelSweep).Status.Nearest != nil {
		missed["all"] = true
	}
	return missed
}
