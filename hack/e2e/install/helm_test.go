//go:build e2e

package install

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	appsv1 "k8s.io/api/apps/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/localcluster"
)

// The release is not named as kustomize names things, so that no name can be assumed.
const release, releaseNamespace, releaseName = "capacity", "ops", "capacity-lqn-operator"

func (c cluster) helm(verb string, args ...string) {
	c.t.Helper()
	c.run("helm", append([]string{verb, release, "--namespace", releaseNamespace, "--wait", "--timeout", patience.String()}, args...)...)
}

// editedChart is the chart with another text in one place of LayeredModel's CRD, as an older one might have had.
func editedChart(t *testing.T, text, former string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(localcluster.Root(), chart))); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "generated", "crds", "layeredmodels.yaml")
	crd, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(string(crd), text) {
		t.Fatalf("the CRD has no %q", text)
	}
	if err := os.WriteFile(path, []byte(strings.Replace(string(crd), text, former, 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}

func (c cluster) awaitColumn(name string) {
	c.t.Helper()
	c.eventually(func() error {
		if table := c.kubectl("get", "lqn", "--all-namespaces"); !strings.Contains(table, name) {
			return fmt.Errorf("there is no column %s in\n%s", name, table)
		}
		return nil
	})
}

func TestHelmInstallsUpgradesAndUninstalls(t *testing.T) {
	c := startCluster(t)
	for _, namespace := range []string{releaseNamespace, "before", "after", "again"} {
		c.createNamespace(namespace)
	}
	c.helm("install", editedChart(t, "name: Bottleneck", "name: Former"))
	solved := c.solveCallCentre("before")
	c.awaitColumn("FORMER")
	checkUntouched := func(when string) {
		t.Helper()
		if diff := cmp.Diff(solved, c.callCentre("before")); diff != "" {
			t.Errorf("the model changed %s (-before +after):\n%s", when, diff)
		}
	}

	c.kubectl("create", "priorityclass", "manager", "--value=2")
	c.kubectl("create", "priorityclass", "solver", "--value=1")
	c.helm("upgrade", chart, "--values=hack/e2e/install/testdata/values.yaml")
	c.kubectl("rollout", "status", "--namespace", releaseNamespace, "deployment/"+releaseName)
	c.awaitColumn("BOTTLENECK")
	c.solveCallCentre("after")
	c.checkValuesReachedPods("after")
	checkUntouched("in the upgrade")

	c.helm("uninstall")
	c.eventually(func() error {
		const kinds = "deployments,pods,services,serviceaccounts,roles,rolebindings,clusterroles,clusterrolebindings"
		if left := c.kubectl("get", kinds, "--all-namespaces", "--selector=app.kubernetes.io/instance="+release, "--output=name"); left != "" {
			return fmt.Errorf("the uninstall left\n%s", left)
		}
		return nil
	})
	checkUntouched("in the uninstall")

	c.helm("install", chart)
	c.solveCallCentre("again")
	checkUntouched("in a second install")
}

// checkValuesReachedPods compares the manager's pod, and a solver's, with testdata/values.yaml.
func (c cluster) checkValuesReachedPods(namespace string) {
	var manager appsv1.Deployment
	if err := c.Client.Get(c.t.Context(), client.ObjectKey{Namespace: releaseNamespace, Name: releaseName}, &manager); err != nil {
		c.t.Fatal(err)
	}
	checkPod(c.t, manager.Spec.Template, "manager", "manager", "1Gi")
	var jobs batchv1.JobList
	if err := c.Client.List(c.t.Context(), &jobs, client.InNamespace(namespace)); err != nil || len(jobs.Items) == 0 {
		c.t.Fatalf("found no Job: %v", err)
	}
	job := jobs.Items[0].Spec
	checkPod(c.t, job.Template, "solver", `solver, "$(POD_NAME)" and $$`, "2Gi")
	if replicas, ttl := manager.Status.ReadyReplicas, *job.TTLSecondsAfterFinished; replicas != 2 || ttl != 7200 {
		c.t.Errorf("%d managers are ready and Jobs are kept %d s, want 2 and 7200 s", replicas, ttl)
	}
}

func checkPod(t *testing.T, pod corev1.PodTemplateSpec, role, note, memoryLimit string) {
	t.Helper()
	spec, container := pod.Spec, pod.Spec.Containers[0]
	for _, field := range []struct{ name, got, want string }{
		{"image", container.Image, "team/lqn-operator:next"},
		{"pull policy", string(container.ImagePullPolicy), "Always"},
		{"pull secrets", fmt.Sprint(spec.ImagePullSecrets), role + "-pull"},
		{"memory limit", container.Resources.Limits.Memory().String(), memoryLimit},
		{"label", pod.Labels["pod"], role},
		{"annotation", pod.Annotations["note"], note},
		{"node selector", spec.NodeSelector["pool"], role},
		{"tolerations", fmt.Sprint(spec.Tolerations), role},
		{"affinity", spec.Affinity.String(), role},
		{"spread", fmt.Sprint(spec.TopologySpreadConstraints), role},
		{"priority class", spec.PriorityClassName, role},
	} {
		if !strings.Contains(field.got, field.want) {
			t.Errorf("the %s's %s: got %q, want %q in it", role, field.name, field.got, field.want)
		}
	}
}

func TestHelmConfinesTheManagerToWatchedNamespaces(t *testing.T) {
	c := startCluster(t)
	for _, namespace := range []string{releaseNamespace, "team-a", "team-b", "unwatched"} {
		c.createNamespace(namespace)
	}
	c.helm("install", chart, "--set=watchNamespaces={team-a,team-b},crds.keep=false,metrics.authenticate=true")
	c.kubectl("apply", "--namespace=unwatched", "--filename", sample)
	c.solveCallCentre("team-a")
	c.solveCallCentre("team-b")
	c.awaitHealth("unwatched", "Progressing")
	c.checkChartRolesGuardMetrics()

	config, err := c.ServiceAccountConfig(t.Context(), releaseNamespace, releaseName)
	if err != nil {
		t.Fatal(err)
	}
	manager, err := c.NewClient(config)
	if err != nil {
		t.Fatal(err)
	}
	for namespace, forbidden := range map[string]bool{"team-a": false, "unwatched": true, releaseNamespace: true, "": true} {
		for _, list := range []client.ObjectList{&v1alpha1.LayeredModelList{}, &corev1.ConfigMapList{}} {
			if err := manager.List(t.Context(), list, client.InNamespace(namespace)); apierrors.IsForbidden(err) != forbidden {
				t.Errorf("the manager's list of %T in namespace %q gave %v, want forbidden: %t", list, namespace, err, forbidden)
			}
		}
	}

	c.helm("uninstall")
	if crds := c.kubectl("get", "crds", "--output=name"); crds != "" {
		t.Errorf("with crds.keep off, the uninstall left\n%s", crds)
	}
}
