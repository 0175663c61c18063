//go:build e2e

// This file tests the examples in config/gitops. Neither Argo CD nor Flux runs
// here. The test reads from each example the order in which that tool would
// apply the files, and judges health with that tool's own code.

package install

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/hack/internal/argocd"
	"lqn.dev/operator/hack/internal/localcluster"
)

type object = *unstructured.Unstructured

// rollout is a series of steps. A tool applies all of a step, and takes the
// next only once the models in it are healthy.
type rollout struct {
	steps [][]object
	// judge says whether an object is healthy or has failed. It is neither while in progress.
	judge func(object) (healthy, failed bool, err error)
}

// readObjects reads a file of the checkout, or the files in a folder and, if recurse is set, under it.
func readObjects(t *testing.T, name string, recurse bool) (objects []object) {
	t.Helper()
	path := filepath.Join(localcluster.Root(), name)
	if entries, err := os.ReadDir(path); err == nil {
		for _, entry := range entries {
			if recurse || !entry.IsDir() {
				objects = append(objects, readObjects(t, filepath.Join(name, entry.Name()), recurse)...)
			}
		}
		return objects
	}
	text, err := os.ReadFile(path)
	if err == nil {
		objects, err = localcluster.Objects(string(text))
	}
	if err != nil {
		t.Fatal(err)
	}
	return objects
}

// field returns the zero value for a field that is missing.
func field[T any](o object, path ...string) T {
	value, _, _ := unstructured.NestedFieldNoCopy(o.Object, path...)
	typed, _ := value.(T)
	return typed
}

// argoRollout has a step for each sync wave.
func argoRollout(t *testing.T) rollout {
	application := readObjects(t, "config/gitops/argocd.yaml", false)[0]
	waves := map[int][]object{}
	for _, o := range readObjects(t, field[string](application, "spec", "source", "path"), field[bool](application, "spec", "source", "directory", "recurse")) {
		wave, _ := strconv.Atoi(o.GetAnnotations()["argocd.argoproj.io/sync-wave"]) // The default is 0.
		waves[wave] = append(waves[wave], o)
	}
	r := rollout{judge: func(o object) (healthy, failed bool, err error) {
		health, err := argocd.Assess(localcluster.Root(), o)
		return health.Status == "Healthy", health.Status == "Degraded", err
	}}
	for _, wave := range slices.Sorted(maps.Keys(waves)) {
		r.steps = append(r.steps, waves[wave])
	}
	return r
}

// fluxRollout has two steps if the second Kustomization really waits for the first, and otherwise one.
func fluxRollout(t *testing.T) rollout {
	example := readObjects(t, "config/gitops/flux.yaml", false)
	source, first, second := example[0], example[1], example[2]
	r := rollout{judge: func(o object) (healthy, failed bool, err error) {
		result, err := kstatus.Compute(o)
		if err != nil {
			return false, false, err
		}
		return result.Status == kstatus.CurrentStatus, result.Status == kstatus.FailedStatus, nil
	}}
	waits := field[bool](first, "spec", "wait") && slices.ContainsFunc(field[[]any](second, "spec", "dependsOn"),
		func(dependency any) bool { return dependency.(map[string]any)["name"] == first.GetName() })
	for _, kustomization := range []object{first, second} {
		waits = waits && field[string](kustomization, "spec", "sourceRef", "name") == source.GetName()
		r.steps = append(r.steps, readObjects(t, field[string](kustomization, "spec", "path"), true))
	}
	if !waits {
		return r.inOneStep()
	}
	return r
}

// inOneStep is the rollout with no waves and no dependency.
func (r rollout) inOneStep() rollout {
	r.steps = [][]object{slices.Concat(r.steps...)}
	return r
}

// commit rolls out a change to the replicas of the model and the Deployment,
// and returns the replicas that the cluster's Deployment then has.
func (c cluster) commit(r rollout, namespace string, replicas int) string {
	for _, step := range r.steps {
		for _, o := range step {
			text, err := o.MarshalJSON()
			if err == nil {
				changed := strings.Replace(string(text), `"replicas":4`, fmt.Sprint(`"replicas":`, replicas), 1)
				_, err = c.Kubectl(c.t.Context(), changed, "apply", "--namespace", namespace, "--filename=-")
			}
			if err != nil {
				c.t.Fatal(err)
			}
		}
		if slices.ContainsFunc(step, func(o object) bool { return o.GetKind() == "LayeredModel" && c.fails(r, namespace, o) }) {
			break
		}
	}
	return c.kubectl("get", "deployment/web", "--namespace", namespace, "--output=jsonpath={.spec.replicas}")
}

// fails waits until an object is healthy or has failed.
func (c cluster) fails(r rollout, namespace string, o object) (failed bool) {
	c.eventually(func() error {
		live := o.DeepCopy()
		if err := c.Client.Get(c.t.Context(), client.ObjectKey{Namespace: namespace, Name: o.GetName()}, live); err != nil {
			return err
		}
		healthy, stalled, err := r.judge(live)
		if failed = stalled; err == nil && !healthy && !failed {
			err = fmt.Errorf("%s is still in progress", o.GetName())
		}
		return err
	})
	return failed
}

// checkRolloutsAreHeld needs the operator running. As M/M/1 queues, 4 replicas
// answer in 16 ms, 3 in 20 ms and 2 in 40 ms, and the objective is 25 ms.
func (c cluster) checkRolloutsAreHeld() {
	for tool, r := range map[string]rollout{"argocd": argoRollout(c.t), "flux": fluxRollout(c.t)} {
		c.kubectl("create", "namespace", tool)
		for _, change := range []struct {
			what     string
			rollout  rollout
			replicas int
			want     string
		}{
			{"as shipped", r, 4, "4"},
			{"too few", r, 2, "4"},
			{"enough", r, 3, "3"},
			{"too few, with requireObjectives alone", r.inOneStep(), 2, "2"},
		} {
			if got := c.commit(change.rollout, tool, change.replicas); got != change.want {
				c.t.Errorf("%s, %d replicas (%s): the Deployment has %s, want %s", tool, change.replicas, change.what, got, change.want)
			}
		}
	}
}
