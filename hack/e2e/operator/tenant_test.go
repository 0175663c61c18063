//go:build e2e

package operator

// One namespace cannot stop the manager, which has the installed memory limit, or keep it from another.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/standin"
	"lqn.dev/operator/internal/runs"
)

// peakMBAtLimit fails for a manager that has ended.
func peakMBAtLimit(t *testing.T, manager *localcluster.Manager) int64 {
	t.Helper()
	return peakMBWithin(t, manager, manager.Pod.Spec.Containers[0].Resources.Limits.Memory().Value()/1e6)
}

func (s *space) create(manifest string) *unstructured.Unstructured {
	s.Helper()
	object := parse(s, manifest)[0]
	must(s, s.api.Create(s.Context(), object))
	return object
}

// awaitRun returns the run that holds an object's input.
func (s *space) awaitRun(owner *unstructured.Unstructured) *v1alpha1.SolverRun {
	s.Helper()
	s.await(owner, "Reconciling", "Solving")
	var owned v1alpha1.SolverRunList
	must(s, s.api.List(s.Context(), &owned, client.MatchingLabels{v1alpha1.LabelOwner: owner.GetName()}))
	return &owned.Items[0] // The names of its shards begin with its own.
}

// forge writes to a run's status, as a worker's token can.
func (s *space) forge(run string, status any) {
	s.Helper()
	patch, err := json.Marshal(map[string]any{"status": status})
	must(s, err)
	object := &unstructured.Unstructured{}
	object.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind("SolverRun"))
	object.SetName(run)
	eventually(s, func() error {
		return s.api.Status().Patch(s.Context(), object, client.RawPatch(types.MergePatchType, patch))
	})
}

func solvedWith(result []byte) v1alpha1.SolverRunStatus {
	run := v1alpha1.SolverRun{ObjectMeta: metav1.ObjectMeta{Generation: 1}, Status: v1alpha1.SolverRunStatus{Result: result}}
	runs.SetState(&run, runs.Solved(), time.Now())
	return run.Status
}

func TestCostlySpecs(t *testing.T) {
	manager := startManager(t)
	costly, other := newSpace(t), newSpace(t)
	costly.inject(standin.Stall) // Workers have limits of their own.
	if err := costly.api.Create(t.Context(), parse(t, manyFaults(2_900_000))[0]); !apierrors.IsRequestEntityTooLargeError(err) {
		t.Errorf("a model of 6 MB gives %v", err)
	}
	if err := costly.api.Create(t.Context(), parse(t, manyFaults(1000))[0]); !apierrors.IsInvalid(err) {
		t.Errorf("objectives that are numbers give %v", err)
	}
	invalid := costly.create(misspelt())
	var valid []*unstructured.Unstructured
	for _, manifest := range []string{
		whatIf(), expanding("expanding"), wideSearch("of-expanding", "expanding", `"values":[2,3]`),
		wideModel("wide", 15_000), wideSearch("of-wide", "wide", `"values":[2,3]`),
		wideModel("narrow", 64), wideSearch("long-ranges", "narrow", `"range":{"from":1,"to":100000,"step":1}`),
	} {
		valid = append(valid, costly.create(manifest))
	}
	other.solved("calls", 35)
	for _, object := range valid {
		costly.await(object, "Reconciling", "Solving")
	}
	// On a slow processor, the faults are left for the worker to find.
	eventually(t, func() error {
		if costly.is(invalid, "Reconciling", "Solving") == nil {
			return nil
		}
		return costly.is(invalid, "Stalled", "InvalidSpec")
	})
	wantInLog(t, manager, "left to the worker", `"expanding"`)
	t.Logf("With costly specs, the manager's peak memory was %d MB.", peakMBAtLimit(t, manager))
}

func TestForgedResults(t *testing.T) {
	manager := startManager(t)
	forger, other := newSpace(t), newSpace(t)
	forger.inject(standin.Stall)
	model, odd := forger.create(callCentre("calls", 35)), forger.create(callCentre("odd", 35))
	sweep := forger.create(grid("grid", "calls", 35, 35))
	forger.forge(forger.awaitRun(model).Name, solvedWith(bomb(t, `{"entries":[#]}`, 15)))
	forger.forge(forger.awaitRun(sweep).Name+"-0", solvedWith(bomb(t, `{"points":[#]}`, 60)))
	// The API server takes this time, and Go does not.
	forger.forge(forger.awaitRun(odd).Name, json.RawMessage(`{"failures":[{"reason":"a","message":"b","time":"2026-01-01t00:00:00z"}]}`))
	for _, object := range []*unstructured.Unstructured{model, sweep, odd} {
		forger.await(object, "Stalled", "UnusableResult")
	}
	other.solved("calls", 35)
	t.Logf("With forged results, the manager's peak memory was %d MB.", peakMBAtLimit(t, manager))
}

// The proxy makes a cheap sweep's run what that of a costly one is.
func TestSweepThatTheManagerCouldNotPlan(t *testing.T) {
	shards := regexp.MustCompile(`,"(shardPoints":\[[\d,]*\]|parallelism":\d+)`)
	startManagerWith(t, localcluster.ManagerOptions{Proxy: func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
			if request.Method == http.MethodPost && strings.HasSuffix(request.URL.Path, "/solverruns") {
				body, _ := io.ReadAll(request.Body) // The API server refuses what is left of a broken one.
				body = shards.ReplaceAll(body, nil)
				request.Body, request.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
			}
			next.ServeHTTP(w, request)
		})
	}})
	s := newSpace(t)
	s.wantGrid(s.apply(callCentre("calls", 35)+"---"+grid("grid", "calls", 33, 44)), 33, 44)
	if n := len(s.runs()); n != 2 {
		t.Errorf("there are %d runs, want the model's and the sweep's", n)
	}
	listing := s.kubectl("", "get", "solverruns", "-l", v1alpha1.LabelOwner+"=grid", "-o", "json")
	if rows := strings.Count(s.lqn(listing, "sweep", "-", "-o", "csv"), ",Analytic,"); rows != 12 {
		t.Errorf("lqn prints %d points of the run, want 12", rows)
	}
}

func TestCostlySolveInProcess(t *testing.T) {
	manager := startManager(t, "--in-process", "--max-attempts=1")
	costly, other := newSpace(t), newSpace(t)
	model := costly.create(expanding("expanding"))
	other.solved("calls", 35)
	costly.await(model, "Stalled", "OutOfMemory")
	t.Logf("In process, the manager's peak memory was %d MB.", peakMBAtLimit(t, manager))
}

func TestFloodOfLargeObjects(t *testing.T) {
	const models, configMaps = 300, 100
	flood, other := newSpace(t), newSpace(t)
	source := callCentreLQN(35)
	source += "#" + strings.Repeat("x", 1<<20-len(source)-1)
	large := parse(t, inline(t, "", source, v1alpha1.SolverSpec{Method: v1alpha1.MethodAnalytic}))[0]
	var creating errgroup.Group
	creating.SetLimit(4)
	for i := range models {
		creating.Go(func() error {
			model := large.DeepCopy()
			model.SetName(fmt.Sprint("large-", i))
			return flood.api.Create(t.Context(), model)
		})
	}
	for i := range configMaps {
		creating.Go(func() error {
			return flood.api.Create(t.Context(), &corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{
				Name: fmt.Sprint("noted-", i), Annotations: map[string]string{"note": source[:255<<10]},
			}})
		})
	}
	must(t, creating.Wait())

	for i, streaming := range []string{"true", "false"} {
		start := time.Now()
		manager := startManagerWith(t, localcluster.ManagerOptions{Env: []corev1.EnvVar{{Name: "KUBE_FEATURE_WatchListClient", Value: streaming}}})
		started := time.Now()
		other.solved("calls", 35+i)
		waited, values := time.Since(started), scrape(t, manager)
		if seen := count(values, `namespace="`+flood.namespace+`",reason=`); seen == models {
			t.Errorf("the small model waited for all %d large ones", seen)
		}
		eventually(t, func() error {
			served := slices.DeleteFunc(flood.writes("update", "layeredmodels/status"), func(w localcluster.Write) bool { return w.Time.Before(start) })
			return expect(len(served) >= 12, "only %d large models got a status", len(served))
		})
		t.Logf("With streaming lists %s, the manager was ready in %.0f s, and the small model %.0f s later. Its peak memory was %d MB.",
			streaming, started.Sub(start).Seconds(), waited.Seconds(), peakMBAtLimit(t, manager))
		manager.Kill()
	}
	must(t, flood.api.DeleteAllOf(t.Context(), &corev1.ConfigMap{}))
}
