package localcluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"sync/atomic"
	"time"

	appsv1 "k8s.io/api/apps/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/hack/internal/standin"
)

// ManagerOptions say how a manager differs from the installed one.
type ManagerOptions struct {
	// Args follow the Deployment's own, and so override them.
	Args []string
	// Env is added to the container's.
	Env []corev1.EnvVar
	// ServiceAccount, if set, is used in place of the installed one.
	ServiceAccount string
	// Proxy, if set, stands between the manager and the API server, which next calls.
	Proxy func(next http.Handler) http.Handler
}

// Manager is one pod of the operator, which nothing restarts or replaces.
type Manager struct {
	// Container gives URL and Done.
	*standin.Container
	Pod *corev1.Pod
	// User is the manager's name in Writes.
	User string

	node              *standin.Node
	childrenPeakBytes atomic.Int64
}

// StartManager makes a pod from the template of the installed Deployment, and
// waits for its readiness probe.
func (c *Cluster) StartManager(ctx context.Context, options ManagerOptions) (*Manager, error) {
	pod, err := c.managerPod(ctx)
	if err != nil {
		return nil, err
	}
	pod.Spec.Containers[0].Args = append(pod.Spec.Containers[0].Args, options.Args...)
	pod.Spec.Containers[0].Env = append(pod.Spec.Containers[0].Env, options.Env...)
	pod.Spec.ServiceAccountName = cmp.Or(options.ServiceAccount, pod.Spec.ServiceAccountName)
	if options.Proxy != nil {
		proxy, err := c.startProxy(options.Proxy)
		if err != nil {
			return nil, err
		}
		metav1.SetMetaDataAnnotation(&pod.ObjectMeta, standin.ServerAnnotation, proxy.URL)
	}
	if err := c.Client.Create(ctx, pod); err != nil {
		return nil, fmt.Errorf("create the manager's pod: %w", err)
	}
	m := &Manager{Pod: pod, User: "system:serviceaccount:" + pod.Namespace + ":" + pod.Spec.ServiceAccountName, node: c.Node}
	err = await(ctx, nil, func(ctx context.Context) error {
		if err := c.Client.Get(ctx, client.ObjectKeyFromObject(pod), pod); err != nil {
			return err
		}
		if !ready(pod) && pod.Status.Phase != corev1.PodFailed && pod.Status.Phase != corev1.PodSucceeded {
			return errors.New("its pod is not ready")
		}
		return nil
	})
	if err == nil && !ready(pod) {
		err = fmt.Errorf("its pod ended: %v", pod.Status.ContainerStatuses[0].State.Terminated)
	}
	if err == nil {
		m.Container, err = c.Node.Container(pod)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("start the manager: %w\nIts log:\n%s", err, m.Log()), c.Client.Delete(ctx, pod))
	}
	go m.watchChildren()
	return m, nil
}

// watchChildren samples, since the kernel forgets a process's peak when it ends.
func (m *Manager) watchChildren() {
	for ticks := time.Tick(20 * time.Millisecond); ; {
		select {
		case <-m.Done():
			return
		case <-ticks:
			m.childrenPeakBytes.Store(max(m.childrenPeakBytes.Load(), m.ChildrenMemoryBytes()))
		}
	}
}

// PeakMemoryBytes is the peak of the manager's process plus that of its child processes. It needs Linux.
func (m *Manager) PeakMemoryBytes() (int64, error) {
	own, err := m.Container.PeakMemoryBytes()
	return own + m.childrenPeakBytes.Load(), err
}

func (c *Cluster) managerPod(ctx context.Context) (*corev1.Pod, error) {
	var deployments appsv1.DeploymentList
	if err := c.Client.List(ctx, &deployments); err != nil {
		return nil, err
	}
	if len(deployments.Items) != 1 {
		return nil, fmt.Errorf("the cluster has %d Deployments, not the operator's alone", len(deployments.Items))
	}
	deployment := deployments.Items[0]
	pod := &corev1.Pod{ObjectMeta: deployment.Spec.Template.ObjectMeta, Spec: deployment.Spec.Template.Spec}
	pod.Namespace, pod.GenerateName = deployment.Namespace, deployment.Name+"-"
	pod.Spec.RestartPolicy = corev1.RestartPolicyNever
	return pod, nil
}

func ready(pod *corev1.Pod) bool {
	return slices.ContainsFunc(pod.Status.Conditions, func(c corev1.PodCondition) bool {
		return c.Type == corev1.PodReady && c.Status == corev1.ConditionTrue
	})
}

// startProxy serves the API through wrap until the cluster stops. Requests keep their own tokens.
func (c *Cluster) startProxy(wrap func(http.Handler) http.Handler) (*httptest.Server, error) {
	target, err := url.Parse(c.Config.Host)
	if err != nil {
		return nil, err
	}
	forward := httputil.NewSingleHostReverseProxy(target)
	forward.FlushInterval = -1                    // Watches must not be buffered.
	forward.ErrorLog = log.New(io.Discard, "", 0) // Each watch of a killed manager would be logged.
	if forward.Transport, err = rest.TransportFor(rest.AnonymousClientConfig(c.Config)); err != nil {
		return nil, err
	}
	serving, err := c.servingTLS()
	if err != nil {
		return nil, err
	}
	proxy := httptest.NewUnstartedServer(wrap(forward))
	proxy.EnableHTTP2 = true
	proxy.TLS = serving
	proxy.StartTLS()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.proxies = append(c.proxies, proxy)
	return proxy, nil
}

// Kill ends the manager at once, with no chance to finish a write or give up its lease.
func (m *Manager) Kill() { m.Container.Stop(0) }

// Stop asks the manager to shut down, and waits for it.
func (m *Manager) Stop() { m.Container.Stop(30 * time.Second) }

// Log returns all that the manager has printed.
func (m *Manager) Log() string { return m.node.Log(m.Pod) }
