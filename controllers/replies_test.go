package controllers

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

func slimmed(t *testing.T, reply string) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := slimStream(strings.NewReader(reply), &out); !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestCacheKeepsLittleOfALargeModel(t *testing.T) {
	long := strings.Repeat("x", 100_000)
	var labels, workloads []string
	for i := range 2000 {
		labels = append(labels, fmt.Sprintf(`"label%d":"a"`, i))
		workloads = append(workloads, fmt.Sprintf(`{"name":"%d%s","throughput":1}`, i, long[:500]))
	}
	model := fmt.Sprintf(`{"kind":"LayeredModel",
		"metadata":{"name":"m","generation":3,"labels":{%s},"annotations":{"a":%q},"finalizers":[%[2]q],"managedFields":[{"manager":%[2]q}]},
		"spec":{"suspend":true,"tasks":[{"name":%[2]q,"threads":1e99}],"source":{"configMapKeyRef":{"name":"c","key":"k"}}},
		"status":{"solver":{"converged":true},"warnings":[%[2]q],"workloads":[%s]}}`, strings.Join(labels, ","), long, strings.Join(workloads, ","))
	text := slimmed(t, `{"items":[`+model+`,`+model+`],"metadata":{"continue":"next"}}`)
	var list v1alpha1.LayeredModelList
	must(t, json.Unmarshal(text, &list))
	if len(list.Items) != 2 || list.Continue != "next" || len(text) > 20<<10 {
		t.Fatalf("got %d items in %d bytes, and the token %q", len(list.Items), len(text), list.Continue)
	}
	if m := list.Items[1]; m.Generation != 3 || m.Spec.Source.ConfigMapKeyRef.Name != "c" || m.Annotations[samplesAnnotation] == "" {
		t.Errorf("what the watches and the metrics read is lost: %+v", m)
	}
}

func TestWatchKeepsItsBookmarksAndErrors(t *testing.T) {
	const events = `{"type":"BOOKMARK","object":{"kind":"SolverRun","metadata":{"annotations":{"k8s.io/initial-events-end":"true"}}}}` +
		`{"type":"ERROR","object":{"kind":"Status","metadata":{},"status":"Failure","code":410}}`
	if got := strings.ReplaceAll(string(slimmed(t, events)), "\n", ""); got != events {
		t.Errorf("got %s", got)
	}
	if err := slimStream(strings.NewReader(events[:50]), io.Discard); errors.Is(err, io.EOF) {
		t.Error("a reply that is cut short passes for a whole one")
	}
}

func TestRunThatDoesNotDecodeIsStalled(t *testing.T) {
	var event struct{ Object v1alpha1.SolverRun }
	must(t, json.Unmarshal(slimmed(t, `{"object":{"kind":"SolverRun","metadata":{"name":"r"},"spec":{"inputHash":"h","input":"long"},
		"status":{"failures":[{"time":"2026-01-01t00:00:00z"}]}}}`), &event))
	if run := event.Object; runs.StateOf(run.Status.Conditions).Reason != runs.ReasonUnusableResult || run.Spec.InputHash != "h" || run.Spec.Input != "" {
		t.Errorf("got %+v", run)
	}
}

func TestLongRetryValuesStayApart(t *testing.T) {
	kept := func(value string) string {
		metadata, err := readMetadata(fmt.Appendf(nil, `{"annotations":{%q:%q}}`, v1alpha1.AnnotationRetry, value))
		must(t, err)
		return metadata.Annotations[v1alpha1.AnnotationRetry]
	}
	long := strings.Repeat("x", 10_000)
	if a, b := kept(long+"a"), kept(long+"b"); a == b || kept(a) != a || kept("1") != "1" {
		t.Errorf("got %q and %q; a model's value must equal its run's, and no other", a, b)
	}
}
