package standin

import (
	"context"
	"encoding/json"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/klog/v2"
)

// report merges status into the pod's, unless the pod is gone or replaced.
func (p *pod) report(ctx context.Context, status corev1.PodStatus) {
	err := retry(ctx, func() error {
		patch, err := json.Marshal(map[string]any{"metadata": map[string]any{"uid": p.object.UID}, "status": status})
		if err != nil {
			return err
		}
		_, err = p.node.core.Pods(p.object.Namespace).Patch(
			ctx, p.object.Name, types.StrategicMergePatchType, patch, metav1.PatchOptions{}, "status")
		return err
	})
	if err != nil && !apierrors.IsNotFound(err) && ctx.Err() == nil {
		klog.ErrorS(err, "The stand-in node could not report a status", "pod", klog.KObj(p.object))
	}
}

// refused says whether the API server understood a request and would refuse it again.
func refused(err error) bool {
	return apierrors.IsNotFound(err) || apierrors.IsConflict(err) || apierrors.IsInvalid(err) ||
		apierrors.IsBadRequest(err) || apierrors.HasStatusCause(err, corev1.NamespaceTerminatingCause)
}

func unschedulableStatus() corev1.PodStatus {
	scheduled := condition(corev1.PodScheduled, false)
	scheduled.Reason = corev1.PodReasonUnschedulable
	scheduled.Message = "0/1 nodes are available: 1 Insufficient cpu."
	return corev1.PodStatus{Phase: corev1.PodPending, Conditions: []corev1.PodCondition{scheduled}}
}

func (p *pod) waitingStatus(reason, message string) corev1.PodStatus {
	waiting := &corev1.ContainerStateWaiting{Reason: reason, Message: message}
	return p.status(corev1.PodPending, corev1.ContainerState{Waiting: waiting}, false)
}

func (p *pod) runningStatus(ready bool) corev1.PodStatus {
	running := &corev1.ContainerStateRunning{StartedAt: metav1.Now()}
	return p.status(corev1.PodRunning, corev1.ContainerState{Running: running}, ready)
}

func (p *pod) endedStatus(end corev1.ContainerStateTerminated) corev1.PodStatus {
	end.StartedAt, end.FinishedAt = p.startTime, metav1.Now()
	status := p.status(corev1.PodFailed, corev1.ContainerState{Terminated: &end}, false)
	switch {
	case closed(p.expired):
		status.Reason = "DeadlineExceeded"
		status.Message = "Pod was active on the node longer than the specified deadline"
	case p.fault() == Evicted:
		status.Reason, status.Message = "Evicted", "The node was low on resource: memory."
		status.Conditions = append(status.Conditions, disruptionTarget(corev1.PodReasonTerminationByKubelet, status.Message))
	case end.ExitCode == 0:
		status.Phase = corev1.PodSucceeded
	}
	return status
}

func (p *pod) status(phase corev1.PodPhase, state corev1.ContainerState, ready bool) corev1.PodStatus {
	container := p.object.Spec.Containers[0]
	return corev1.PodStatus{
		Phase:      phase,
		StartTime:  &p.startTime,
		Conditions: []corev1.PodCondition{condition(corev1.ContainersReady, ready), condition(corev1.PodReady, ready)},
		ContainerStatuses: []corev1.ContainerStatus{
			{Name: container.Name, Image: container.Image, ContainerID: p.containerID, State: state, Ready: ready, RestartCount: p.restarts},
		},
	}
}

func disruptionTarget(reason, message string) corev1.PodCondition {
	disruption := condition(corev1.DisruptionTarget, true)
	disruption.Reason, disruption.Message = reason, message
	return disruption
}

func condition(kind corev1.PodConditionType, holds bool) corev1.PodCondition {
	status := corev1.ConditionFalse
	if holds {
		status = corev1.ConditionTrue
	}
	return corev1.PodCondition{Type: kind, Status: status, LastTransitionTime: metav1.Now()}
}
