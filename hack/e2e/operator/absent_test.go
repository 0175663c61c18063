//go:build e2e

package operator

// The manager serves what it can while a namespace or a CRD is missing.

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/localcluster"
)

func wantInLog(t *testing.T, manager *localcluster.Manager, parts ...string) {
	t.Helper()
	eventually(t, func() error {
		for line := range strings.Lines(manager.Log()) {
			holds := true
			for _, part := range parts {
				holds = holds && strings.Contains(line, part)
			}
			if holds {
				return nil
			}
		}
		return fmt.Errorf("no line of the log has %q", parts)
	})
}

func TestWatchedNamespaceIsMissing(t *testing.T) {
	const account, name = "confined", "comes-later"
	must(t, cluster.Client.Create(t.Context(), &corev1.ServiceAccount{ObjectMeta: metav1.ObjectMeta{Namespace: "lqn-system", Name: account}}))
	admit := func(s *space) {
		s.kubectl("", "create", "rolebinding", "manager", "--clusterrole=lqn-operator", "--serviceaccount=lqn-system:"+account)
	}
	served := newSpace(t)
	admit(served)
	manager := startManagerWith(t, localcluster.ManagerOptions{
		ServiceAccount: account, Args: []string{"--worker-image=lqn-operator", "--namespaces=" + served.namespace + "," + name},
	})
	served.solved("calls", 35)
	wantInLog(t, manager, "namespace is not served", name)

	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{Name: name}}
	must(t, cluster.Client.Create(t.Context(), namespace))
	later := &space{T: t, namespace: name, api: client.NewNamespacedClient(cluster.Client, name)}
	model := later.apply(callCentre("calls", 36))
	admit(later)
	later.awaitFigures(model, 36)
	later.delete(model)
	eventually(t, later.nothingLeft)
}

func TestCRDIsMissing(t *testing.T) {
	const crd = "crd/workflowmodels.capacity.lqn.dev"
	s := newSpace(t)
	install := func() {
		for _, args := range [][]string{
			{"apply", "--server-side", "--filename=config/crd/bases/capacity.lqn.dev_workflowmodels.yaml"},
			{"wait", "--for=condition=Established", "--timeout=" + patience.String(), crd},
		} {
			_, err := cluster.Kubectl(context.Background(), "", args...)
			must(t, err)
		}
		eventually(t, func() error { return s.api.List(context.Background(), &v1alpha1.WorkflowModelList{}) })
	}
	s.kubectl("", "delete", crd)
	t.Cleanup(install)
	sample, err := os.ReadFile(filepath.Join(localcluster.Root(), "config", "samples", "nightly-batch.yaml"))
	must(t, err)
	model, manifest, _ := strings.Cut(string(sample), "\n---\n")

	manager := startManager(t)
	sweep := s.apply(manifest)
	s.solved("calls", 35)
	s.await(sweep, "Reconciling", "ModelNotFound", "lacks the CRD")
	wantInLog(t, manager, "CRD is missing", "WorkflowModel")
	if count(scrape(t, manager), s.namespace) == 0 {
		t.Error("the other kinds have no metrics")
	}

	install()
	s.await(s.apply(model), "Ready", "Solved")
	s.await(sweep, "Ready", "Solved")
}

// Deleting this CRD would disturb the other tests, so a proxy answers as the API server then does.
func TestCRDOfRunsIsMissing(t *testing.T) {
	var installed atomic.Bool
	startManagerWith(t, localcluster.ManagerOptions{Proxy: func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
			if !installed.Load() && strings.Contains(request.URL.Path, "/solverruns") {
				http.NotFound(w, request)
				return
			}
			next.ServeHTTP(w, request)
		})
	}})
	s := newSpace(t)
	model := s.apply(callCentre("calls", 35))
	s.await(model, "Reconciling", "CreateRefused", "CRD of SolverRun")
	installed.Store(true)
	s.awaitFigures(model, 35)
}
