package standin

// The faults in which the node also plays the scheduler or the taint manager, or writes an event.

import (
	"context"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

// makeSandbox waits until the pod can have its sandbox, and says whether it came.
func (p *pod) makeSandbox(ctx context.Context) bool {
	if !p.heldBy(NoSandbox) {
		return true
	}
	_ = retry(ctx, func() error { // Refused only in a namespace that is being deleted.
		_, err := p.node.core.Events(p.object.Namespace).Create(ctx, &corev1.Event{
			ObjectMeta:     metav1.ObjectMeta{GenerateName: p.object.Name},
			InvolvedObject: corev1.ObjectReference{Kind: "Pod", Namespace: p.object.Namespace, Name: p.object.Name, UID: p.object.UID},
			Type:           corev1.EventTypeWarning,
			Reason:         "FailedCreatePodSandBox",
			Message:        "Failed to create pod sandbox: no IP addresses available",
			LastTimestamp:  metav1.Now(),
		}, metav1.CreateOptions{})
		return err
	})
	p.report(ctx, p.waitingStatus("ContainerCreating", ""))
	return p.waitWhile(ctx, func() bool { return p.heldBy(NoSandbox) })
}

// suffer takes a running pod through Preempted, Silent or Lost.
func (p *pod) suffer(ctx context.Context) {
	switch p.fault() {
	case Preempted:
		p.disrupt(ctx, corev1.PodReasonPreemptionByScheduler, "default-scheduler: preempting to accommodate a higher priority pod")
	case Lost:
		p.disrupt(ctx, "DeletionByTaintManager", "Taint manager: deleting due to NoExecute taint")
	}
	for ctx.Err() == nil && (p.heldBy(Silent) || p.heldBy(Lost)) {
		time.Sleep(pollInterval)
	}
}

// disrupt marks the pod as the target of a disruption, and begins its deletion.
func (p *pod) disrupt(ctx context.Context, reason, message string) {
	p.report(ctx, corev1.PodStatus{Conditions: []corev1.PodCondition{disruptionTarget(reason, message)}})
	_ = retry(ctx, func() error { // Refused only if the pod is already gone.
		return p.node.core.Pods(p.object.Namespace).Delete(ctx, p.object.Name, *metav1.NewPreconditionDeleteOptions(string(p.object.UID)))
	})
}
