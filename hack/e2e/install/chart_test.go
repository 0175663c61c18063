//go:build e2e

// This file tests what the chart renders, with no cluster.

package install

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	appsv1 "k8s.io/api/apps/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"

	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/internal/version"
)

// byName returns a manifest's objects by "KIND NAMESPACE/NAME".
func byName(t *testing.T, manifest string) map[string]*unstructured.Unstructured {
	t.Helper()
	objects, err := localcluster.Objects(manifest)
	if err != nil {
		t.Fatal(err)
	}
	named := map[string]*unstructured.Unstructured{}
	for _, object := range objects {
		named[object.GetKind()+" "+object.GetNamespace()+"/"+object.GetName()] = object
	}
	return named
}

func render(t *testing.T, args ...string) map[string]*unstructured.Unstructured {
	t.Helper()
	return byName(t, run(t, append([]string{tool(t, "helm"), "template", "lqn-operator", chart, "--namespace=lqn-system"}, args...)...))
}

func managerDeployment(t *testing.T, objects map[string]*unstructured.Unstructured) (deployment appsv1.Deployment) {
	t.Helper()
	object := objects["Deployment lqn-system/lqn-operator"].Object
	if err := runtime.DefaultUnstructuredConverter.FromUnstructuredWithValidation(object, &deployment, true); err != nil {
		t.Fatal(err)
	}
	return deployment
}

func TestChartPassesLint(t *testing.T) {
	run(t, tool(t, "helm"), "lint", "--strict", chart)
}

func TestChartAndKustomizeAgree(t *testing.T) {
	t.Run("by default", func(t *testing.T) { checkAgreement(t, "config/default") })
	t.Run("with metrics authentication", func(t *testing.T) {
		checkAgreement(t, "hack/e2e/install/testdata/metrics-auth", "--set=metrics.authenticate=true")
	})
}

func checkAgreement(t *testing.T, overlay string, values ...string) {
	helm, kustomize := render(t, append(values, "--set=prometheusRule.install=true")...), map[string]*unstructured.Unstructured{}
	for _, dir := range []string{overlay, "config/prometheus"} {
		maps.Copy(kustomize, byName(t, run(t, tool(t, "kubectl"), "kustomize", dir)))
	}
	delete(kustomize, "Namespace /lqn-system")
	if diff := cmp.Diff(slices.Sorted(maps.Keys(kustomize)), slices.Sorted(maps.Keys(helm))); diff != "" {
		t.Fatalf("objects (-kustomize +helm):\n%s", diff)
	}

	want, got := managerDeployment(t, kustomize).Spec.Template.Spec, managerDeployment(t, helm).Spec.Template.Spec
	manager := &got.Containers[0]
	if image := "lqn-operator:" + version.Version; manager.Image != image {
		t.Errorf("the chart's image is %s, want %s", manager.Image, image)
	}
	// The chart also spells out some defaults.
	manager.ImagePullPolicy, manager.Args = "", manager.Args[:len(want.Containers[0].Args)]
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the manager's pod (-kustomize +helm):\n%s", diff)
	}

	for name, object := range helm {
		if kind := object.GetKind(); kind == "Deployment" || kind == "Service" {
			continue // They select by the release's name.
		}
		if wanted := kustomize[name].GetLabels(); !labels.SelectorFromSet(wanted).Matches(labels.Set(object.GetLabels())) {
			t.Errorf("%s has the labels %v, want %v among them", name, object.GetLabels(), wanted)
		}
		object.Object["metadata"] = kustomize[name].Object["metadata"]
		if diff := cmp.Diff(kustomize[name], object); diff != "" {
			t.Errorf("%s (-kustomize +helm):\n%s", name, diff)
		}
	}
}

func TestChartCanLeaveOutAllThatIsClusterWide(t *testing.T) {
	for name, object := range render(t, "--set=crds.install=false,userRoles.install=false,watchNamespaces={a,b}") {
		if object.GetNamespace() == "" {
			t.Errorf("%s is cluster-wide", name)
		}
	}
}

// Indexed Jobs have had backoffLimitPerIndex since 1.29. An older API server drops it in silence.
func TestChartNeedsKubernetes129(t *testing.T) {
	// Managed clusters give versions such as the second, which a range without "-0" leaves out.
	for version, fits := range map[string]bool{"1.28.15": false, "1.29.0-eks-1": true, "1.37.2": true} {
		_, err := try(localcluster.Root(), offline, tool(t, "helm"), "template", chart, "--kube-version", version)
		if (err == nil) != fits {
			t.Errorf("on %s the chart gave the error %v, want that it fits: %t", version, err, fits)
		}
	}
}

// `helm upgrade --reuse-values` renders this chart with an older one's values, which lack the newer keys.
func TestChartNeedsNoValueThatItsFirstReleaseLacked(t *testing.T) {
	objects := render(t, "--set=metrics=null,solver.maxConcurrentPods=null,solver.stuckAfter=null,serviceMonitor.install=true")
	for _, argument := range managerDeployment(t, objects).Spec.Template.Spec.Containers[0].Args {
		if strings.HasSuffix(argument, "=") {
			t.Errorf("the argument %s has no value", argument)
		}
	}
}

func TestChartPrefersADigest(t *testing.T) {
	digest := "sha256:" + strings.Repeat("ab", 32)
	manager := managerDeployment(t, render(t, "--set=image.tag=next,image.digest="+digest)).Spec.Template.Spec.Containers[0]
	if want := "lqn-operator@" + digest; manager.Image != want || !slices.Contains(manager.Args, "--worker-image="+want) {
		t.Errorf("the manager is %s %v, want %s for it and its workers", manager.Image, manager.Args, want)
	}
}

func TestServiceMonitorReachesTheManager(t *testing.T) {
	objects := render(t, "--set=serviceMonitor.install=true,serviceMonitor.labels.release=prometheus")
	monitor, service := objects["ServiceMonitor lqn-system/lqn-operator"], objects["Service lqn-system/lqn-operator-metrics"]
	selects := func(object *unstructured.Unstructured, target labels.Set, path ...string) {
		selector, _, _ := unstructured.NestedStringMap(object.Object, path...)
		if len(selector) == 0 || !labels.SelectorFromSet(selector).Matches(target) {
			t.Errorf("the %s selects %v, which misses %v", object.GetKind(), selector, target)
		}
	}
	selects(monitor, service.GetLabels(), "spec", "selector", "matchLabels")
	selects(service, managerDeployment(t, objects).Spec.Template.Labels, "spec", "selector")
	endpoints, _, _ := unstructured.NestedSlice(monitor.Object, "spec", "endpoints")
	if diff := cmp.Diff([]any{map[string]any{"port": "metrics", "interval": "60s", "honorLabels": true}}, endpoints); diff != "" {
		t.Errorf("endpoints (-want +got):\n%s", diff)
	}
	if got := monitor.GetLabels()["release"]; got != "prometheus" {
		t.Errorf("the release label is %q, want prometheus", got)
	}
}

func TestServiceMonitorAuthenticates(t *testing.T) {
	monitor := render(t, "--set=serviceMonitor.install=true,metrics.authenticate=true")["ServiceMonitor lqn-system/lqn-operator"]
	want := []any{map[string]any{
		"port": "metrics", "interval": "60s", "honorLabels": true,
		"scheme": "https", "tlsConfig": map[string]any{"insecureSkipVerify": true},
		"bearerTokenFile": "/var/run/secrets/kubernetes.io/serviceaccount/token",
	}}
	if diff := cmp.Diff(want, field[[]any](monitor, "spec", "endpoints")); diff != "" {
		t.Errorf("endpoints (-want +got):\n%s", diff)
	}
}

func TestChartRefusesBadValues(t *testing.T) {
	for setting, place := range map[string]string{
		"watchNamespace={a}":                   "watchNamespace",
		"watchNamespaces={Team_A}":             "/watchNamespaces/0",
		"image.pullPolicy=Sometimes":           "/image/pullPolicy",
		"imagePullSecrets={registry}":          "/imagePullSecrets/0",
		"metrics.authenticate=on":              "/metrics/authenticate",
		"solver.maxConcurrentPods=-1":          "/solver/maxConcurrentPods",
		"solver.stuckAfter=90":                 "/solver/stuckAfter",
		"solver.timeout=30":                    "/solver/timeout",
		"solver.maxConcurrentSolves=0":         "/solver/maxConcurrentSolves",
		"solver.resources.limits.memory=1GB":   "/solver/resources/limits/memory",
		"manager.resources.limit.memory=512Mi": "/manager/resources",
	} {
		_, err := try(localcluster.Root(), offline, tool(t, "helm"), "template", chart, "--set", setting)
		if err == nil {
			t.Errorf("--set %s is accepted", setting)
		} else if _, refusal, _ := strings.Cut(err.Error(), "\n"); !strings.Contains(refusal, place) {
			t.Errorf("--set %s is refused without naming %s: %v", setting, place, err)
		}
	}
}
