package controllers

// A Job's own status says little. Why it makes no progress (obstacles.go), or failed (ending.go),
// is in its pods or, if the API server refused those, only in a FailedCreate event.

import (
	"cmp"
	"slices"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"

	"lqn.dev/operator/internal/runs"
)

// jobView is what the cluster shows of a Job at one moment.
type jobView struct {
	job      *batchv1.Job
	pods     []corev1.Pod
	refusals []corev1.Event
	now      time.Time
	// timeout and stuckAfter are those of the Settings.
	timeout, stuckAfter time.Duration
}

func (v jobView) diagnose() attempt {
	slices.SortFunc(v.pods, func(a, b corev1.Pod) int { // Newest first.
		return cmp.Or(b.CreationTimestamp.Compare(a.CreationTimestamp.Time), cmp.Compare(a.Name, b.Name))
	})
	failing := failingCondition(v.job)
	switch deleted := v.job.DeletionTimestamp; {
	case deleted != nil && v.overdue(deleted.Time):
		return newAttempt(interrupted, runs.ReasonDisrupted, "The Job %s was deleted, and has not gone.", v.job.Name)
	case deleted != nil:
		return attempt{phase: starting} // Its name is not free yet.
	case trueCondition(v.job, batchv1.JobComplete) != nil:
		return newAttempt(ended, runs.ReasonNoResult, "The Job %s succeeded, but its result is not in the run.", v.job.Name)
	case failing != nil && slices.ContainsFunc(v.pods, isActivePod) && !v.overdue(failing.LastTransitionTime.Time):
		return attempt{phase: running} // A Job's failure can reach the cache before that of its pod, which has the cause.
	case failing != nil:
		return v.ending(failing)
	case v.podIn(corev1.PodRunning) != nil:
		return attempt{phase: running}
	}
	progress := v.lastProgress()
	current := v.obstacle(v.overdue(progress))
	current.idle = v.now.Sub(progress)
	return current
}

// overdue says whether something that should soon follow a time is late enough to count as stuck.
func (v jobView) overdue(since time.Time) bool { return v.now.Sub(since) >= v.stuckAfter }

// lastProgress is when the Job or a pod last took a step. Deadlines are no
// help here: a pod's runs only once a node has it, and a Job's only while it is not suspended.
func (v jobView) lastProgress() time.Time {
	steps := []time.Time{v.job.CreationTimestamp.Time}
	for _, c := range v.job.Status.Conditions {
		steps = append(steps, c.LastTransitionTime.Time)
	}
	for _, pod := range v.pods {
		steps = append(steps, pod.CreationTimestamp.Time)
		if pod.DeletionTimestamp != nil {
			steps = append(steps, pod.DeletionTimestamp.Time)
		}
		for _, c := range pod.Status.Conditions {
			steps = append(steps, c.LastTransitionTime.Time)
		}
	}
	return slices.MaxFunc(steps, time.Time.Compare)
}

// podIn returns the newest pod that is in a phase and can still solve, or nil.
func (v jobView) podIn(phase corev1.PodPhase) *corev1.Pod {
	for i, pod := range v.pods {
		if v.canSolveIn(pod, phase) {
			return &v.pods[i]
		}
	}
	return nil
}

func (v jobView) canSolveIn(pod corev1.Pod, phase corev1.PodPhase) bool {
	return pod.Status.Phase == phase && pod.DeletionTimestamp == nil && !v.outlivedDeadline(pod)
}

// outlivedDeadline is true of a pod whose node is lost, since it is the node that enforces the deadline.
func (v jobView) outlivedDeadline(pod corev1.Pod) bool {
	start, seconds := pod.Status.StartTime, pod.Spec.ActiveDeadlineSeconds
	return start != nil && seconds != nil && v.overdue(start.Add(time.Duration(*seconds)*time.Second))
}

func hasStopped(pod corev1.Pod) bool {
	return pod.Status.Phase == corev1.PodSucceeded || pod.Status.Phase == corev1.PodFailed
}

func isActivePod(pod corev1.Pod) bool { return !hasStopped(pod) && pod.DeletionTimestamp == nil }

// failingCondition returns the condition that says that a Job cannot succeed, or nil. From Kubernetes 1.31
// on, Failed follows FailureTarget only when all pods have stopped, which one on a lost node never does.
func failingCondition(job *batchv1.Job) *batchv1.JobCondition {
	return cmp.Or(trueCondition(job, batchv1.JobFailed), trueCondition(job, batchv1.JobFailureTarget))
}

func trueCondition(job *batchv1.Job, kind batchv1.JobConditionType) *batchv1.JobCondition {
	for i, c := range job.Status.Conditions {
		if c.Type == kind && c.Status == corev1.ConditionTrue {
			return &job.Status.Conditions[i]
		}
	}
	return nil
}

// podCondition returns the zero value for one that the pod lacks.
func podCondition(pod *corev1.Pod, kind corev1.PodConditionType) corev1.PodCondition {
	for _, c := range pod.Status.Conditions {
		if c.Type == kind {
			return c
		}
	}
	return corev1.PodCondition{}
}

// workerStatus returns the zero value until a node has reported on the container.
func workerStatus(pod *corev1.Pod) corev1.ContainerStatus {
	for _, status := range pod.Status.ContainerStatuses {
		if status.Name == workerContainer {
			return status
		}
	}
	return corev1.ContainerStatus{}
}
