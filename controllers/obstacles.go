package controllers

// Why a Job that has not ended has no pod at work.

import (
	"cmp"
	"slices"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"

	"lqn.dev/operator/internal/runs"
)

// obstacle names a known cause at once. What is usual for a while is named only when the Job is stuck.
func (v jobView) obstacle(stuck bool) attempt {
	if suspend := v.job.Spec.Suspend; suspend != nil && *suspend {
		return newAttempt(blocked, runs.ReasonJobSuspended, "The Job %s is suspended, as by a queue such as Kueue that has not admitted it.", v.job.Name)
	}
	for _, pod := range v.pods {
		if !v.canSolveIn(pod, corev1.PodPending) {
			continue
		}
		if current := podObstacle(&pod); current.phase == blocked {
			return current
		}
	}
	pending := v.podIn(corev1.PodPending)
	unstopped := slices.IndexFunc(v.pods, func(pod corev1.Pod) bool { return !hasStopped(pod) })
	switch refusal := v.standingRefusal(); {
	case pending == nil && unstopped >= 0 && stuck:
		return lostPod(&v.pods[unstopped])
	case pending == nil && refusal != nil:
		return newAttempt(blocked, runs.ReasonPodRefused, "The solver's pod is refused: %s", withoutPodName(refusal.Message))
	case !stuck:
		return attempt{phase: starting}
	case pending == nil:
		return newAttempt(blocked, runs.ReasonNotStarting, "The Job %s has no pod at work, and Kubernetes' Job controller makes none.", v.job.Name)
	case pending.Spec.NodeName == "":
		return newAttempt(blocked, runs.ReasonNotStarting, "No scheduler has placed the pod %s.", pending.Name)
	}
	waiting := cmp.Or(workerStatus(pending).State.Waiting, &corev1.ContainerStateWaiting{Reason: string(corev1.PodPending)})
	return newAttempt(blocked, runs.ReasonNotStarting, "The pod %s is still %s on the node %s.", pending.Name, waiting.Reason, pending.Spec.NodeName)
}

// podObstacle says what keeps a pending pod from starting, if anything is known to.
func podObstacle(pod *corev1.Pod) attempt {
	var gates []string
	for _, gate := range pod.Spec.SchedulingGates {
		gates = append(gates, gate.Name)
	}
	switch scheduled, waiting := podCondition(pod, corev1.PodScheduled), workerStatus(pod).State.Waiting; {
	case len(gates) > 0:
		return newAttempt(blocked, runs.ReasonSchedulingGated, "Scheduling gates hold the solver's pod back: %s.", strings.Join(gates, ", "))
	case scheduled.Reason == corev1.PodReasonUnschedulable:
		return newAttempt(blocked, runs.ReasonUnschedulable, "No node can take the solver's pod: %s", scheduled.Message)
	case waiting == nil:
	case strings.Contains(waiting.Reason, "Image"):
		return newAttempt(blocked, runs.ReasonImagePullFailed, "The solver's image cannot be pulled: %s", cmp.Or(waiting.Message, waiting.Reason))
	case strings.HasSuffix(waiting.Reason, "Error"):
		return newAttempt(blocked, runs.ReasonPodRefused, "The node cannot start the solver's container: %s", cmp.Or(waiting.Message, waiting.Reason))
	}
	return attempt{phase: starting}
}

// lostPod is the end of an attempt whose pod should have stopped long ago.
func lostPod(pod *corev1.Pod) attempt {
	how := "past its deadline"
	if pod.DeletionTimestamp != nil {
		how = "Terminating"
	}
	return newAttempt(interrupted, runs.ReasonNodeLost, "The pod %s is %s, and the node %s does not stop it.", pod.Name, how, pod.Spec.NodeName)
}

// standingRefusal returns the latest refusal of a pod, or nil if a pod has been made since.
func (v jobView) standingRefusal() *corev1.Event {
	refusal := latestEvent(v.refusals)
	if refusal == nil || len(v.pods) > 0 && !lastSeen(refusal).After(v.pods[0].CreationTimestamp.Time) {
		return nil
	}
	return refusal
}

// latestEvent returns nil if there are none.
func latestEvent(events []corev1.Event) *corev1.Event {
	if len(events) == 0 {
		return nil
	}
	return new(slices.MaxFunc(events, func(a, b corev1.Event) int {
		return cmp.Or(lastSeen(&a).Compare(lastSeen(&b)), cmp.Compare(a.Name, b.Name))
	}))
}

func lastSeen(event *corev1.Event) time.Time {
	if event.Series != nil {
		return event.Series.LastObservedTime.Time
	}
	if event.LastTimestamp.IsZero() {
		return event.EventTime.Time
	}
	return event.LastTimestamp.Time
}

// withoutPodName drops the start of a refusal, which has another random name each time.
func withoutPodName(message string) string {
	for _, verdict := range [...]string{" is forbidden: ", " is invalid: "} {
		if _, cause, found := strings.Cut(message, verdict); found {
			return cause
		}
	}
	return message
}
