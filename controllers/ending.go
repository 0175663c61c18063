package controllers

// Why a Job failed, and whether the solve is to blame. A pod that fails by itself stays for the
// manager to see, whereas one that is preempted or drained is deleted, perhaps before any manager
// looks. So an attempt is a failure only if pods that failed by themselves account for it.
//
// A podFailurePolicy could tell the two apart as well. But it makes a Job wait for a deleted pod
// to stop before it replaces it, which on a lost node is for ever.

import (
	"cmp"
	"slices"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"

	"lqn.dev/operator/internal/runs"
)

// The reasons that Kubernetes gives, but does not export.
const (
	podDeadlineExceeded    = "DeadlineExceeded"
	podEvicted             = "Evicted"
	containerOOMKilled     = "OOMKilled"
	deletionByTaintManager = "DeletionByTaintManager"
	deletionByPodGC        = "DeletionByPodGC"
)

func (v jobView) ending(failing *batchv1.JobCondition) attempt {
	if failing.Reason == batchv1.JobReasonDeadlineExceeded { // The deadline is a policy's, since we set none on a Job.
		return newAttempt(ended, runs.ReasonDeadlineExceeded, "The Job %s took longer than its activeDeadlineSeconds.", v.job.Name)
	}
	var interruption attempt
	failures := map[string][]attempt{}
	for _, pod := range v.pods {
		switch end := v.endOf(&pod); end.phase {
		case interrupted:
			if interruption.phase == absent {
				interruption = end
			}
		case ended:
			// A shard's retries are used up by disruptions too, so the Job's own count will not do.
			index, isShard := pod.Annotations[batchv1.JobCompletionIndexAnnotation]
			if failures[index] = append(failures[index], end); !isShard || len(failures[index]) > shardRetries {
				return mostTelling(failures[index])
			}
		default:
		}
	}
	if interruption.phase == absent {
		return newAttempt(interrupted, runs.ReasonDisrupted, "The pod of Job %s was deleted before it finished.", v.job.Name)
	}
	return interruption
}

// mostTelling puts a lack of memory or time before a mere exit code.
func mostTelling(failures []attempt) attempt {
	return failures[max(0, slices.IndexFunc(failures, func(a attempt) bool { return a.reason != runs.ReasonWorkerFailed }))]
}

// endOf says whether a pod failed by itself or was interrupted. It is absent if the pod does not tell.
func (v jobView) endOf(pod *corev1.Pod) attempt {
	status, end := pod.Status, workerStatus(pod).State.Terminated
	switch disruption := podCondition(pod, corev1.DisruptionTarget); {
	case status.Reason == podDeadlineExceeded && neverStarted(pod):
		return newAttempt(interrupted, runs.ReasonNotStarting, "The pod %s had not started by its deadline.", pod.Name)
	case status.Reason == podDeadlineExceeded:
		return deadlineExceeded(v.timeout)
	case evictedForMemory(pod):
		return newAttempt(ended, runs.ReasonOutOfMemory, "The pod %s ended as %s: %s", pod.Name, status.Reason, status.Message)
	case end != nil && end.Reason == containerOOMKilled:
		return newAttempt(ended, runs.ReasonOutOfMemory, "The pod %s ran out of memory.", pod.Name)
	case status.Phase == corev1.PodSucceeded:
	case disruption.Status == corev1.ConditionTrue:
		reason := runs.ReasonDisrupted
		if disruption.Reason == deletionByTaintManager || disruption.Reason == deletionByPodGC {
			reason = runs.ReasonNodeLost
		}
		return newAttempt(interrupted, reason, "The pod %s was stopped: %s", pod.Name, cmp.Or(disruption.Message, disruption.Reason))
	case status.Phase != corev1.PodFailed || pod.DeletionTimestamp != nil:
	case status.Reason != "" && len(status.ContainerStatuses) == 0:
		return newAttempt(interrupted, runs.ReasonDisrupted, "The node turned the pod %s away as %s: %s", pod.Name, status.Reason, status.Message)
	case status.Reason != "":
		return newAttempt(ended, runs.ReasonWorkerFailed, "The pod %s ended as %s: %s", pod.Name, status.Reason, status.Message)
	case end != nil:
		return newAttempt(ended, runs.ReasonWorkerFailed, "The pod %s exited with code %d%s.", pod.Name, end.ExitCode, lastWords(end.Message))
	default:
		return newAttempt(ended, runs.ReasonWorkerFailed, "The pod %s failed, and its node does not say why.", pod.Name)
	}
	return attempt{phase: absent}
}

// evictedForMemory reads the kubelet's message, the only place in the pod where it names the resource.
func evictedForMemory(pod *corev1.Pod) bool {
	return pod.Status.Reason == podEvicted && strings.Contains(pod.Status.Message, "low on resource: memory")
}

// neverStarted says whether the node made no container. A kubelet that has lost
// one that it made says so in the last state.
func neverStarted(pod *corev1.Pod) bool {
	status := workerStatus(pod)
	return status.Name != "" && status.ContainerID == "" && status.LastTerminationState.Terminated == nil
}

func deadlineExceeded(timeout time.Duration) attempt {
	return newAttempt(ended, runs.ReasonDeadlineExceeded, "The solve took longer than the limit of %v.", timeout)
}

func lastWords(log string) string {
	if log = strings.TrimSpace(log); log == "" {
		return ""
	}
	return ": " + log[strings.LastIndexByte(log, '\n')+1:]
}
