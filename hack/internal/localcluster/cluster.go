// Package localcluster runs the operator on a real Kubernetes control plane:
// etcd, kube-apiserver and kube-controller-manager as local processes, with
// package standin for its node. The demo and the end-to-end tests share it.
//
// A cluster listens on free ports of 127.0.0.1 and keeps its state in one
// folder, so several can run side by side.
package localcluster

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/go-logr/logr"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"lqn.dev/operator/hack/internal/standin"
)

// Options say how a cluster starts. The zero value suits most tests.
type Options struct {
	// Dir holds the cluster's state and logs, and must be empty. The default is a
	// temporary folder that Stop removes, unless $LQN_KEEP_CLUSTER_DIR is set.
	Dir string
	// ImageDir holds the manager and the worker, which then run as the caller's
	// user. By default they are built from the checkout, and with root they come
	// from the archive that `make image` writes and run in a chroot, as its user.
	ImageDir string
	// Bare leaves the operator out. Otherwise config/default is applied with no
	// replicas, and StartManager runs the manager.
	Bare bool
}

// Cluster is a running local cluster.
type Cluster struct {
	// Config and Client act as the administrator. Client has no cache.
	Config *rest.Config
	Client client.Client
	// Kubeconfig is the path of the administrator's kubeconfig.
	Kubeconfig string
	Node       *standin.Node
	// Dir holds each server's log, audit.log, and pods/NAMESPACE/POD.log.
	Dir string

	removeDir bool
	authority *authority
	audit     auditLog

	etcd, apiServer, controllerManager *server

	mu      sync.Mutex
	proxies []*httptest.Server
}

// Start builds what is missing, and returns once the cluster runs pods. ctx
// bounds the start alone; the caller must call Stop.
func Start(ctx context.Context, options Options) (_ *Cluster, err error) {
	log.SetLogger(logr.Discard()) // Otherwise a client prints a stack trace to ask for one.
	if err := BuildControlPlane(ctx); err != nil {
		return nil, err
	}
	c := &Cluster{Dir: options.Dir}
	if c.Dir == "" {
		if c.Dir, err = os.MkdirTemp("", "lqn-cluster-"); err != nil {
			return nil, err
		}
		if c.removeDir = os.Getenv("LQN_KEEP_CLUSTER_DIR") == ""; !c.removeDir {
			fmt.Fprintln(os.Stderr, "The cluster's logs are in", c.Dir)
		}
	}
	if err := c.start(ctx, options); err != nil {
		c.Stop()
		return nil, err
	}
	return c, nil
}

func (c *Cluster) start(ctx context.Context, options Options) error {
	node, err := c.nodeImage(ctx, options.ImageDir)
	if err != nil {
		return err
	}
	if err := c.startAPIServer(ctx); err != nil {
		return err
	}
	// The garbage collector looks for new kinds only twice a minute, so ours come first.
	if !options.Bare {
		if err := c.InstallWithoutManager(ctx); err != nil {
			return err
		}
	}
	if err := c.startControllerManager(ctx); err != nil {
		return err
	}
	serving, err := c.servingTLS()
	if err != nil {
		return err
	}
	serving.ClientAuth, serving.ClientCAs = tls.RequireAndVerifyClientCert, x509.NewCertPool()
	serving.ClientCAs.AddCert(c.authority.certificate)
	node.Config, node.Dir, node.TLS = c.Config, c.path("pods"), serving
	c.Node, err = standin.Start(ctx, node)
	return err
}

// Stop ends every program of the cluster. The cluster's data is not kept.
func (c *Cluster) Stop() {
	if c.Node != nil {
		c.Node.Stop()
	}
	for _, s := range []*server{c.controllerManager, c.apiServer, c.etcd} {
		s.kill()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, proxy := range c.proxies {
		proxy.CloseClientConnections()
		proxy.Close()
	}
	if c.removeDir {
		if err := os.RemoveAll(c.Dir); err != nil {
			fmt.Fprintln(os.Stderr, err)
		}
	}
}

func (c *Cluster) path(name string) string { return filepath.Join(c.Dir, name) }

// startTimeout is generous, since a machine may be compiling at the same time.
const startTimeout = 4 * time.Minute

// await repeats check until it returns nil. It gives up at once when done is
// closed, which is how the end of the awaited program shows.
func await(ctx context.Context, done <-chan struct{}, check func(context.Context) error) error {
	var last error
	err := wait.PollUntilContextTimeout(ctx, 100*time.Millisecond, startTimeout, true, func(ctx context.Context) (bool, error) {
		select {
		case <-done:
			return false, errors.New("it exited")
		default:
			last = check(ctx)
			return last == nil, nil
		}
	})
	if err != nil {
		return errors.Join(err, last)
	}
	return nil
}
