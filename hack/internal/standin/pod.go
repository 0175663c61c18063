package standin

import (
	"context"
	"errors"
	"os"
	"sync"
	"sync/atomic"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/hack/internal/process"
)

const (
	restartDelay = time.Second
	// killedExitCode is 128 plus SIGKILL.
	killedExitCode = 137
	// A kubelet cuts a termination message taken from the log to these sizes.
	messageLines, messageBytes = 80, 2048
)

// pod takes one pod through its life.
type pod struct {
	node      *Node
	object    *corev1.Pod
	injection *injection
	container atomic.Pointer[Container]
	// gated is true while the pod has scheduling gates.
	gated atomic.Bool

	// deleted is closed when the pod's deletion begins; grace is set before that.
	deleted  chan struct{}
	deletion sync.Once
	grace    time.Duration

	// expired is closed when activeDeadlineSeconds have passed.
	expired   chan struct{}
	startTime metav1.Time
	// containerID is empty until the image is there.
	containerID string
	restarts    int32
}

// newPod needs the caller to hold node.mu.
func newPod(node *Node, object *corev1.Pod) *pod {
	return &pod{
		node:      node,
		object:    object.DeepCopy(),
		injection: node.claimInjection(object.Namespace),
		deleted:   make(chan struct{}),
		expired:   make(chan struct{}),
	}
}

func (p *pod) markDeleted(grace time.Duration) {
	p.deletion.Do(func() {
		p.grace = grace
		close(p.deleted)
	})
}

// live runs the pod to its end, then finishes its deletion whenever that comes.
func (p *pod) live(ctx context.Context) {
	if p.schedule(ctx) {
		p.startTime = metav1.Now()
		if seconds := p.object.Spec.ActiveDeadlineSeconds; seconds != nil {
			defer time.AfterFunc(time.Duration(*seconds)*time.Second, func() { close(p.expired) }).Stop()
		}
		p.report(ctx, p.endedStatus(p.run(ctx)))
		_ = os.Remove(p.node.podFile(p.object, kubeconfigExtension)) // Absent if the program never ran.
	}
	select {
	case <-ctx.Done():
	case <-p.deleted:
		if p.grace > 0 {
			options := metav1.NewDeleteOptions(0)
			options.Preconditions = metav1.NewUIDPreconditions(string(p.object.UID))
			_ = retry(ctx, func() error { // Refused only if the pod is already gone.
				return p.node.core.Pods(p.object.Namespace).Delete(ctx, p.object.Name, *options)
			})
		}
	}
}

// schedule binds the pod to the node, and says whether it did.
func (p *pod) schedule(ctx context.Context) bool {
	if !p.waitWhile(ctx, p.gated.Load) {
		return false
	}
	if p.heldBy(Unschedulable) {
		p.report(ctx, unschedulableStatus())
		if !p.waitWhile(ctx, func() bool { return p.heldBy(Unschedulable) }) {
			return false
		}
	}
	if p.object.Spec.NodeName != "" {
		return true
	}
	p.object.Spec.NodeName = nodeName
	return retry(ctx, func() error {
		return p.node.core.Pods(p.object.Namespace).Bind(ctx, &corev1.Binding{
			ObjectMeta: metav1.ObjectMeta{Name: p.object.Name, UID: p.object.UID},
			Target:     corev1.ObjectReference{Kind: "Node", Name: nodeName},
		}, metav1.CreateOptions{})
	}) == nil || p.boundAlready(ctx)
}

// boundAlready covers a binding whose reply was lost, so that its retry was refused.
func (p *pod) boundAlready(ctx context.Context) bool {
	latest, err := p.node.core.Pods(p.object.Namespace).Get(ctx, p.object.Name, metav1.GetOptions{})
	return err == nil && latest.UID == p.object.UID && latest.Spec.NodeName == nodeName
}

// run takes a bound pod to the final state of its container.
func (p *pod) run(ctx context.Context) corev1.ContainerStateTerminated {
	killed := corev1.ContainerStateTerminated{ExitCode: killedExitCode, Reason: "Error"}
	if !p.makeSandbox(ctx) || !p.pull(ctx) {
		return killed
	}
	p.containerID = nodeName + "://" + string(p.object.UID)
	switch p.fault() {
	case Killed, Evicted:
		return killed
	case OutOfMemory:
		return corev1.ContainerStateTerminated{ExitCode: killedExitCode, Reason: "OOMKilled"}
	case NoResult:
		return corev1.ContainerStateTerminated{Reason: "Completed"}
	case Stall:
		p.report(ctx, p.runningStatus(true))
		if !p.waitWhile(ctx, func() bool { return p.heldBy(Stall) }) {
			return killed
		}
	case Preempted, Silent, Lost:
		p.report(ctx, p.runningStatus(true))
		p.suffer(ctx)
		return killed
	}
	for {
		end := p.runContainer(ctx)
		if p.fault() == Sidecar {
			p.waitWhile(ctx, always)
		}
		policy := p.object.Spec.RestartPolicy
		if policy == corev1.RestartPolicyNever || policy == corev1.RestartPolicyOnFailure && end.ExitCode == 0 {
			return end
		}
		p.report(ctx, p.runningStatus(false))
		restartAt := time.Now().Add(restartDelay)
		if !p.waitWhile(ctx, func() bool { return time.Now().Before(restartAt) }) {
			return end
		}
		p.restarts++
	}
}

// pull waits until the pod's image is there, and says whether it came.
func (p *pod) pull(ctx context.Context) bool {
	image := p.object.Spec.Containers[0].Image
	missing := func() bool {
		return imageName(image) != p.node.options.Image || p.heldBy(ImagePull) || p.heldBy(PrivateImage) && len(p.object.Spec.ImagePullSecrets) == 0
	}
	if missing() {
		p.report(ctx, p.waitingStatus("ImagePullBackOff", `Back-off pulling image "`+image+`"`))
	}
	return p.waitWhile(ctx, missing)
}

// runContainer runs the pod's program once, until it ends or has to be ended.
func (p *pod) runContainer(ctx context.Context) corev1.ContainerStateTerminated {
	container, err := p.startContainer(ctx)
	if err != nil {
		return corev1.ContainerStateTerminated{ExitCode: 128, Reason: "StartError", Message: err.Error()}
	}
	p.container.Store(container)
	ready := container.ready(ctx)
	p.report(ctx, p.runningStatus(ready))

	outOfMemory := false
	p.waitWhile(ctx, func() bool {
		if !ready && container.ready(ctx) {
			ready = true
			p.report(ctx, p.runningStatus(true))
		}
		outOfMemory = container.overMemoryLimit()
		return !outOfMemory && !closed(container.Done())
	})
	var grace time.Duration
	if closed(p.deleted) && !outOfMemory && ctx.Err() == nil {
		grace = p.grace
	}
	container.Stop(grace)

	end := corev1.ContainerStateTerminated{ExitCode: int32(container.ExitCode()), Reason: "Error"}
	switch {
	case end.ExitCode == 0:
		end.Reason = "Completed"
	case outOfMemory:
		end.Reason = "OOMKilled"
	}
	if end.ExitCode != 0 && container.spec.TerminationMessagePolicy == corev1.TerminationMessageFallbackToLogsOnError {
		tail := process.Tail(p.node.podFile(p.object, ".log"), messageLines)
		end.Message = tail[max(0, len(tail)-messageBytes):]
	}
	return end
}

// waitWhile returns true once condition is false, or false as soon as the pod
// is deleted, its deadline passes or the node stops.
func (p *pod) waitWhile(ctx context.Context, condition func() bool) bool {
	for ctx.Err() == nil && !closed(p.deleted) && !closed(p.expired) {
		if !condition() {
			return true
		}
		time.Sleep(pollInterval)
	}
	return false
}

func always() bool { return true }

func closed(channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}

// retry repeats a request while the API server is away or starting. It gives up
// when the server refuses the request, or when the node stops.
func retry(ctx context.Context, request func() error) error {
	for {
		err := request()
		if err == nil || refused(err) {
			return err
		}
		select {
		case <-ctx.Done():
			return errors.Join(err, ctx.Err())
		case <-time.After(4 * pollInterval):
		}
	}
}
