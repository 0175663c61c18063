//go:build e2e

package upgrade

// A release's cluster is brought back from its record, as from a backup.

import (
	"testing"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/types"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/release"
)

// restore starts a cluster with a release's CRDs and objects, and no manager.
func restore(t *testing.T, r release.Record) *upgrade {
	stored, err := r.Objects(release.ClusterFile)
	must(t, err)
	cluster, err := localcluster.Start(t.Context(), localcluster.Options{Bare: true})
	must(t, err)
	t.Cleanup(cluster.Stop)
	u := &upgrade{T: t, cluster: cluster, record: r, stored: stored, namespace: stored[0].GetNamespace()}
	u.kubectl("apply", "--server-side", "--filename="+r.Path(release.CRDFile))
	u.kubectl("wait", "--for=condition=Established", "--timeout="+patience.String(), "crd", "--all")
	must(t, cluster.Client.Create(t.Context(), &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{Name: u.namespace}}))
	uids := map[types.UID]types.UID{}
	for _, o := range stored {
		old := o.GetUID()
		repoint(o, uids)
		u.create(o)
		uids[old] = o.GetUID()
	}
	return u
}

// repoint leads an object's references to its owners' new UIDs, which the API server chose.
func repoint(o object, uids map[types.UID]types.UID) {
	owners := o.GetOwnerReferences()
	for i := range owners {
		owners[i].UID = uids[owners[i].UID]
	}
	o.SetOwnerReferences(owners)
	if labels := o.GetLabels(); labels[v1alpha1.LabelOwnerUID] != "" {
		labels[v1alpha1.LabelOwnerUID] = string(uids[types.UID(labels[v1alpha1.LabelOwnerUID])])
		o.SetLabels(labels)
	}
}

// create stores an object with its status and generation, and gives it its new UID.
func (u *upgrade) create(o object) {
	o.SetResourceVersion("")
	o.SetCreationTimestamp(metav1.Time{})
	made := o.DeepCopy()
	// A suspended resource is at generation 2, since it was solved first.
	unstructured.RemoveNestedField(made.Object, "spec", "suspend")
	must(u.T, u.cluster.Client.Create(u.Context(), made))
	o.SetUID(made.GetUID())
	if isSuspended(o) {
		made.Object["spec"] = o.DeepCopy().Object["spec"]
		must(u.T, u.cluster.Client.Update(u.Context(), made))
	}
	if status, has := o.DeepCopy().Object["status"]; has {
		made.Object["status"] = status
		must(u.T, u.cluster.Client.Status().Update(u.Context(), made))
	}
}

func isSuspended(o object) bool {
	suspended, _, _ := unstructured.NestedBool(o.Object, "spec", "suspend")
	return suspended
}
