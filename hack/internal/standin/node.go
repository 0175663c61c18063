// Package standin takes the place of the scheduler, the kubelet and the
// container runtime on the local cluster. It binds every pod to one node, runs
// the pod's command as a local process with the pod's environment and its own
// service account token, and reports the status that a kubelet would.
//
// It mounts no volumes, and isolates nothing unless Options.User is set. An
// argument that ends in the number of a container port, such as
// "--listen=:8080", is moved to a free port on 127.0.0.1.
package standin

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/fields"
	"k8s.io/apimachinery/pkg/types"
	coreclient "k8s.io/client-go/kubernetes/typed/core/v1"
	"k8s.io/client-go/rest"
	"k8s.io/client-go/tools/cache"
)

const (
	nodeName = "stand-in"

	// ServerAnnotation on a pod sends its API requests to another URL, such as a proxy's.
	ServerAnnotation = "stand-in.lqn.dev/server"

	// pollInterval is how often a pod looks at its faults, its probe and its memory.
	pollInterval = 50 * time.Millisecond
)

// Options say what a node can run.
type Options struct {
	// Config is an administrator's, with the cluster's authority in CAData.
	Config *rest.Config
	// Image is the one image that can be pulled, under any registry and tag.
	Image string
	// ImageDir holds the image's files: the command /worker is ImageDir/worker.
	ImageDir string
	// Entrypoint runs in a container that names no command.
	Entrypoint string
	// ImageVariables are those that the image sets, as NAME=VALUE.
	ImageVariables []string
	// User, as UID:GID, runs each program as that user in a chroot of the image's
	// files, with its token where a kubelet mounts it. That needs root. If it is
	// empty, the token comes in a file named by $KUBECONFIG.
	User string
	// Dir receives each pod's log and token.
	Dir string
	// TLS serves logs to the API server, and should admit nobody else.
	TLS *tls.Config
}

// Node runs the pods of a cluster.
type Node struct {
	options Options
	core    *coreclient.CoreV1Client
	logs    *http.Server
	stop    context.CancelFunc
	running sync.WaitGroup

	mu         sync.Mutex
	pods       map[types.UID]*pod
	injections []*injection
}

// Start registers the node and runs pods until Stop. ctx bounds the start alone.
func Start(ctx context.Context, options Options) (*Node, error) {
	core, err := coreclient.NewForConfig(options.Config)
	if err != nil {
		return nil, err
	}
	n := &Node{options: options, core: core, pods: map[types.UID]*pod{}}
	port, err := n.serveLogs()
	if err != nil {
		return nil, err
	}
	life, stop := context.WithCancel(context.WithoutCancel(ctx))
	n.stop = stop
	if _, err := core.Nodes().Create(ctx, readyNode(port), metav1.CreateOptions{}); err != nil {
		n.Stop()
		return nil, fmt.Errorf("register the node: %w", err)
	}
	_, informer := cache.NewInformerWithOptions(cache.InformerOptions{
		ListerWatcher: cache.NewListWatchFromClient(core.RESTClient(), "pods", metav1.NamespaceAll, fields.Everything()),
		ObjectType:    &corev1.Pod{},
		Handler: cache.ResourceEventHandlerFuncs{
			AddFunc: func(object any) { n.observe(life, object) },
			UpdateFunc: func(before, after any) {
				// After a lost watch, a pod that was replaced under its name looks updated.
				if asPod(before).UID != asPod(after).UID {
					n.forget(before)
				}
				n.observe(life, after)
			},
			DeleteFunc: n.forget,
		},
	})
	n.running.Go(func() { informer.RunWithContext(life) })
	return n, nil
}

func readyNode(port int32) *corev1.Node {
	return &corev1.Node{
		ObjectMeta: metav1.ObjectMeta{Name: nodeName},
		Status: corev1.NodeStatus{
			Conditions:      []corev1.NodeCondition{{Type: corev1.NodeReady, Status: corev1.ConditionTrue}},
			Addresses:       []corev1.NodeAddress{{Type: corev1.NodeInternalIP, Address: "127.0.0.1"}},
			DaemonEndpoints: corev1.NodeDaemonEndpoints{KubeletEndpoint: corev1.DaemonEndpoint{Port: port}},
		},
	}
}

// Stop kills every pod's program and waits for it.
func (n *Node) Stop() {
	n.stop()
	n.logs.Close()
	n.running.Wait()
}

func asPod(object any) *corev1.Pod {
	if missed, ok := object.(cache.DeletedFinalStateUnknown); ok {
		object = missed.Obj
	}
	return object.(*corev1.Pod)
}

// observe takes on a new pod, and tells a known one of its scheduling gates and its deletion.
func (n *Node) observe(ctx context.Context, object any) {
	latest := asPod(object)
	n.mu.Lock()
	defer n.mu.Unlock()
	p, known := n.pods[latest.UID]
	if !known {
		p = newPod(n, latest)
		n.pods[latest.UID] = p
	}
	p.gated.Store(len(latest.Spec.SchedulingGates) > 0)
	if !known {
		n.running.Go(func() { p.live(ctx) })
	}
	if seconds := latest.DeletionGracePeriodSeconds; seconds != nil {
		p.markDeleted(time.Duration(*seconds) * time.Second)
	}
}

func (n *Node) forget(object any) {
	uid := asPod(object).UID
	n.mu.Lock()
	defer n.mu.Unlock()
	if p, known := n.pods[uid]; known {
		p.markDeleted(0)
		delete(n.pods, uid)
	}
}

// ErrNotStarted is returned for a pod whose program the node has not started.
var ErrNotStarted = errors.New("the pod's program has not started")

// Container returns the program that the node last started for a pod.
func (n *Node) Container(object *corev1.Pod) (*Container, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if p, known := n.pods[object.UID]; known {
		if container := p.container.Load(); container != nil {
			return container, nil
		}
	}
	return nil, ErrNotStarted
}

// Log returns all that a pod's program has printed, even after the pod is gone.
func (n *Node) Log(object *corev1.Pod) string {
	log, _ := os.ReadFile(n.podFile(object, ".log")) // A program that never ran has no log.
	return string(log)
}

func (n *Node) podFile(object *corev1.Pod, extension string) string {
	return filepath.Join(n.options.Dir, object.Namespace, object.Name+extension)
}
