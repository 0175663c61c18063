//go:build e2e

// Package upgrade takes a cluster that holds what a past release stored to the
// checkout's CRDs and manager.
package upgrade

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/util/wait"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/release"
	"lqn.dev/operator/hack/internal/standin"
	"lqn.dev/operator/internal/version"
)

// patience bounds every wait. Nothing should take a tenth of it on a quiet machine.
const patience = 4 * time.Minute

type object = *unstructured.Unstructured

// upgrade is the test of one release.
type upgrade struct {
	*testing.T
	cluster   *localcluster.Cluster
	record    release.Record
	namespace string
	// stored are the release's objects, with the UIDs that they have in this cluster.
	stored []object
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestUpgrade(t *testing.T) {
	records, err := release.All()
	must(t, err)
	for _, r := range records {
		t.Run("from "+r.Version, func(t *testing.T) {
			u := restore(t, r)
			must(t, u.cluster.InstallWithoutManager(t.Context()))
			// A running API server takes up a changed CRD a moment later, and does not say when.
			must(t, u.cluster.RestartAPIServer(t.Context()))
			u.wantNothingPruned()

			// The metric of failed attempts shows only after one.
			u.cluster.Node.InjectOnce(u.namespace, standin.Killed)
			manager, err := u.cluster.StartManager(t.Context(), localcluster.ManagerOptions{Args: []string{"--leader-elect=false", "--retry-delay=1s"}})
			must(t, err)
			u.wantAllReady()
			u.wantSuspendedUntouched()
			u.wantAllReadyOnceResumed()
			u.wantMetrics(manager)
		})
	}
}

func (u *upgrade) kubectl(args ...string) {
	u.Helper()
	_, err := u.cluster.Kubectl(u.Context(), "", append(args, "--namespace="+u.namespace)...)
	must(u.T, err)
}

// eventually repeats check until it returns nil.
func (u *upgrade) eventually(check func() error) {
	u.Helper()
	var last error
	_ = wait.PollUntilContextTimeout(u.Context(), 500*time.Millisecond, patience, true, func(context.Context) (bool, error) {
		last = check()
		return last == nil, nil
	})
	must(u.T, last)
}

// current returns what the cluster has of a stored object.
func (u *upgrade) current(stored object) object {
	u.Helper()
	found := &unstructured.Unstructured{}
	found.SetGroupVersionKind(stored.GroupVersionKind())
	must(u.T, u.cluster.Client.Get(u.Context(), client.ObjectKeyFromObject(stored), found))
	return found
}

// resources are the stored models and sweeps.
func (u *upgrade) resources() (all []object) {
	for _, o := range u.stored {
		if o.GetKind() != "ConfigMap" && o.GetKind() != "SolverRun" {
			all = append(all, o)
		}
	}
	return all
}

func (u *upgrade) status(o object) (status v1alpha1.SolveStatus) {
	fields, _ := o.Object["status"].(map[string]any)
	must(u.T, runtime.DefaultUnstructuredConverter.FromUnstructured(fields, &status))
	return status
}

func (u *upgrade) wantKept(path string, stored, kept any) {
	u.Helper()
	for _, loss := range release.Lost(path, stored, kept) {
		u.Error(loss)
	}
}

func (u *upgrade) wantNothingPruned() {
	for _, o := range u.stored {
		u.wantKept(o.GetKind()+" "+o.GetName(), o.Object, u.current(o).Object)
	}
	if u.Failed() {
		u.FailNow()
	}
}

// isReady checks that a resource is Ready with the figures of one version of the solver.
func (u *upgrade) isReady(stored object, solver string) error {
	o := u.current(stored)
	status := u.status(o)
	switch ready := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady); {
	case !meta.IsStatusConditionTrue(status.Conditions, v1alpha1.ConditionReady) || status.SolvedGeneration != o.GetGeneration():
		return fmt.Errorf("%s %s is not Ready at generation %d: %+v", o.GetKind(), o.GetName(), o.GetGeneration(), ready)
	case status.Solver.Version != solver:
		return fmt.Errorf("%s %s has the figures of version %s, want %s", o.GetKind(), o.GetName(), status.Solver.Version, solver)
	}
	return nil
}

// wantAllReady waits for all that is not suspended to be solved by this version, even what had failed.
func (u *upgrade) wantAllReady() {
	if u.record.Version == version.Version { // Only a new version tries a failed run again by itself.
		u.kubectl("annotate", "layeredmodels", "--all", v1alpha1.AnnotationRetry+"=1")
	}
	u.eventually(func() (err error) {
		for _, o := range u.resources() {
			if !isSuspended(o) {
				err = errors.Join(err, u.isReady(o, version.Version))
			}
		}
		return err
	})
	for _, o := range u.resources() {
		u.wantKept(o.GetName()+".spec", o.Object["spec"], u.current(o).Object["spec"])
	}
}

// wantSuspendedUntouched follows wantAllReady, by when the manager has seen every resource.
func (u *upgrade) wantSuspendedUntouched() {
	for _, o := range u.resources() {
		if !isSuspended(o) {
			continue
		}
		must(u.T, u.isReady(o, u.record.Version))
		figures := o.DeepCopy().Object["status"].(map[string]any)
		delete(figures, "conditions")
		u.wantKept(o.GetName()+".status", figures, u.current(o).Object["status"])
		for _, run := range u.stored {
			if run.GetLabels()[v1alpha1.LabelOwnerUID] == string(o.GetUID()) {
				u.wantKept(run.GetName(), run.Object, u.current(run).Object)
			}
		}
	}
}

// wantAllReadyOnceResumed also waits for the runs of an earlier version to go.
func (u *upgrade) wantAllReadyOnceResumed() {
	hashes := map[string]bool{}
	for _, o := range u.resources() {
		if isSuspended(o) {
			u.kubectl("patch", o.GetKind(), o.GetName(), "--type=merge", `--patch={"spec": {"suspend": false}}`)
		}
	}
	for _, o := range u.resources() {
		u.eventually(func() error { return u.isReady(o, version.Version) })
		hashes[u.status(u.current(o)).Solver.InputHash] = true
	}
	u.eventually(func() error {
		var all v1alpha1.SolverRunList
		err := u.cluster.Client.List(u.Context(), &all)
		for _, run := range all.Items {
			if !hashes[run.Spec.InputHash] {
				err = errors.Join(err, fmt.Errorf("SolverRun %s is left over", run.Name))
			}
		}
		return err
	})
}

func (u *upgrade) wantMetrics(manager *localcluster.Manager) {
	released, err := u.record.Facts(release.MetricsFile)
	must(u.T, err)
	current, err := release.Metrics(u.Context(), manager)
	must(u.T, err)
	for _, fact := range released.Without(current) {
		u.Errorf("lost %s", fact)
	}
}
