package main

// What each release stored, in a cluster or in a file, opens whole.

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/release"
	"lqn.dev/operator/internal/cli"
	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

type object = *unstructured.Unstructured

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eachRelease gives test the resources and runs that a release left in its cluster.
func eachRelease(t *testing.T, test func(t *testing.T, r release.Record, stored []object)) {
	records, err := release.All()
	must(t, err)
	for _, r := range records {
		t.Run(r.Version, func(t *testing.T) {
			all, err := r.Objects(release.ClusterFile)
			must(t, err)
			var ours []object
			for _, o := range all {
				if o.GroupVersionKind().Group == v1alpha1.GroupVersion.Group {
					ours = append(ours, o)
				}
			}
			test(t, r, ours)
		})
	}
}

// wantKept compares the JSON of a value with what was stored.
func wantKept(t *testing.T, name string, stored, kept any) {
	t.Helper()
	var decoded any
	must(t, json.Unmarshal([]byte(asJSON(kept)), &decoded))
	for _, loss := range release.Lost(name, stored, decoded) {
		t.Error(loss)
	}
}

// typed decodes an object, and fails on any field that its Go type lacks.
func typed(t *testing.T, o object) runtime.Object {
	t.Helper()
	scheme := runtime.NewScheme()
	must(t, v1alpha1.AddToScheme(scheme))
	decoded, _, err := serializer.NewCodecFactory(scheme, serializer.EnableStrict).UniversalDeserializer().Decode([]byte(asJSON(o)), nil, nil)
	if err != nil {
		t.Fatalf("%s %s: %v", o.GetKind(), o.GetName(), err)
	}
	return decoded
}

// unpacked reads gzipped JSON with none of the operator's code.
func unpacked[T any](t *testing.T, packed []byte) (value T) {
	t.Helper()
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	must(t, err)
	must(t, json.NewDecoder(reader).Decode(&value))
	return value
}

func lqn(t *testing.T, stdin string, args ...string) {
	t.Helper()
	var stderr strings.Builder
	if code := cli.Run(t.Context(), append([]string{"lqn"}, args...), strings.NewReader(stdin), io.Discard, &stderr); code != 0 {
		t.Errorf("lqn %s exits with %d: %s", strings.Join(args, " "), code, &stderr)
	}
}

func listing(objects []object) string {
	return asJSON(map[string]any{"apiVersion": "v1", "kind": "List", "items": objects})
}

func TestStoredObjectsSurviveARoundTrip(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release.Record, stored []object) {
		kinds := map[string]bool{}
		for _, o := range stored {
			kinds[o.GetKind()] = true
			wantKept(t, o.GetName(), o.Object, typed(t, o).DeepCopyObject())
		}
		crds, err := r.Objects(release.CRDFile)
		must(t, err)
		if len(kinds) != len(crds) {
			t.Errorf("the release has %d kinds, and stored only %v", len(crds), kinds)
		}
	})
}

func TestStoredRunsAreReadWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release.Record, stored []object) {
		byName := map[string]*v1alpha1.SolverRun{}
		for _, o := range stored {
			if run, isRun := typed(t, o).(*v1alpha1.SolverRun); isRun {
				byName[run.Name] = run
			}
		}
		for name, run := range byName {
			if run.Spec.Input == "" {
				continue // A shard is read with its sweep.
			}
			t.Run(name, func(t *testing.T) {
				input := wholeInput(t, r, run)
				if runs.StateOf(run.Status.Conditions).IsReady() {
					must(t, input.Restore(name, func(holder string) ([]byte, error) { return byName[holder].Status.Result, nil }))
					wantKept(t, "status", storedResult(t, run, byName), runs.StatusOf(input.Subject()))
				}
			})
		}
	})
}

func wholeInput(t *testing.T, r release.Record, run *v1alpha1.SolverRun) runs.Input {
	input, err := runs.InputOf(run)
	must(t, err)
	packed, err := base64.StdEncoding.DecodeString(run.Spec.Input)
	must(t, err)
	var read []resource.Object
	for _, each := range input.Resources() {
		read = append(read, each.Object())
	}
	wantKept(t, "input", unpacked[any](t, packed), read)
	// By this hash the operator knows that a suspended resource still has the figures of its spec.
	if hash, err := resource.HashAt(r.Version, input.Resources()...); err != nil || hash != run.Spec.InputHash {
		t.Errorf("the input's hash was %s, and is %s (%v); does a new field show in JSON when it is not set?", run.Spec.InputHash, hash, err)
	}
	return input
}

// storedResult is the part of a status that a solved run holds. The rest of a sweep's is worked out from it.
func storedResult(t *testing.T, run *v1alpha1.SolverRun, byName map[string]*v1alpha1.SolverRun) map[string]any {
	if len(run.Spec.ShardPoints) == 0 {
		return unpacked[map[string]any](t, run.Status.Result)
	}
	var points []any
	for shard := range run.Spec.ShardPoints {
		result := unpacked[struct {
			Points []any
			Search map[string]any
		}](t, byName[naming.Shard(run.Name, shard)].Status.Result)
		if found := result.Search; found != nil {
			return map[string]any{"best": found["best"], "frontier": found["frontier"], "search": found["search"]}
		}
		points = append(points, result.Points...)
	}
	return map[string]any{"points": points}
}

func TestLqnReadsWhatKubectlPrints(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release.Record, stored []object) {
		lqn(t, "", "validate", r.Path(release.ClusterFile))
		for _, owner := range stored {
			if state, _, _ := unstructured.NestedMap(owner.Object, "status", "solver"); state == nil {
				continue
			}
			var owned []object
			for _, run := range stored {
				if run.GetLabels()[v1alpha1.LabelOwnerUID] == string(owner.GetUID()) {
					owned = append(owned, run)
				}
			}
			command := "solve"
			if owner.GetKind() == "ModelSweep" {
				command = "sweep"
			}
			t.Run(owner.GetName(), func(t *testing.T) { lqn(t, listing(owned), command, "-", "--no-diagnosis") })
		}
	})
}

func TestResultFilesOpenWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release.Record, _ []object) {
		files, err := filepath.Glob(r.Path(release.ResultsFolder, "*"))
		if err != nil || len(files) == 0 {
			t.Fatalf("there are no result files: %v", err)
		}
		for _, file := range files {
			for _, o := range objectsIn(t, file) {
				wantKept(t, filepath.Base(file), o.Object, typed(t, o))
				if o.GetKind() != "ModelSweep" {
					lqn(t, asJSON(o), "explain", "-")
				}
			}
		}
		lqn(t, "", append([]string{"sweep"}, files...)...)
	})
}

// objectsIn reads a file of one object, or of one List.
func objectsIn(t *testing.T, file string) []object {
	text, err := os.ReadFile(file)
	must(t, err)
	objects, err := localcluster.Objects(string(text))
	must(t, err)
	if list := objects[0]; list.IsList() {
		objects = nil
		must(t, list.EachListItem(func(item runtime.Object) error {
			objects = append(objects, item.(object))
			return nil
		}))
	}
	return objects
}
