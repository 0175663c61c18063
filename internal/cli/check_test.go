package cli

// What Auto's check by simulation covers, as a user meets it.

import (
	"slices"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

// A post's 400 messages keep six threads busy for 5 s, half of the time. By the M/D/1
// formula they wait 2.5 s for earlier posts, and on average nearly 2.5 s for each other.
func TestTheLagBehindAFanOutIsChecked(t *testing.T) {
	solved := run(t, "", "solve", "testdata/faults/unchecked-lag.yaml", "--no-diagnosis", "-o", "json").expect(t, exitOK)
	status := decodeJSON[v1alpha1.LayeredModel](t, solved).Status
	count, v := status.Entries[2], status.Solver.Verification
	expectNear(t, "the response time of count", count.ResponseTimeSeconds, 4.9, 0.05)
	expectNear(t, "the throughput of count", &count.Throughput, 0.1*200*2, 1e-6)
	expectNear(t, "the counters' utilization", status.Tasks[2].Utilization, 0.5, 0.01)
	if v.Verdict == v1alpha1.VerdictUnchecked || *count.ResponseTimeSeconds > *count.P95Seconds {
		t.Errorf("%+v, and %+v", v, count)
	}
}

func TestARareEntryIsNamedAsUnchecked(t *testing.T) {
	const model = `
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: rare}
spec:
  tasks:
    - {name: web, threads: Unlimited, entries: [{name: page, arrivalRate: 10/s, delay: 10ms, calls: [{to: report, mean: 0.00002}]}]}
    - {name: admin, threads: Unlimited, entries: [{name: report, delay: 10ms}]}
`
	solved := run(t, model, "solve", "-", "--no-diagnosis", "-o", "json").expect(t, exitOK)
	status := decodeJSON[v1alpha1.LayeredModel](t, solved).Status
	v := status.Solver.Verification
	if v.Verdict != v1alpha1.VerdictUnchecked || !strings.HasPrefix(v.Message, "Partly checked") || v.Unsure == nil ||
		!slices.Contains(v.Unsure.Figures, "the response time of entry report") {
		t.Errorf("%+v, want the rare entry named", v)
	}
	expectNear(t, "the rare entry's response time", status.Entries[1].ResponseTimeSeconds, 0.01, 1e-6)
}

func TestAWorkflowsRoughStepsAreNamed(t *testing.T) {
	const model = `
apiVersion: capacity.lqn.dev/v1alpha1
kind: WorkflowModel
metadata: {name: rough}
spec:
  solver: {precision: 0.1, maxStates: 1}
  steps: [{name: probe, delay: 1s, variability: 4}, {name: copy, delay: 1h, variability: 0.01}]
`
	run(t, model, "solve", "-", "--no-diagnosis").expect(t, exitOK, "only a rough figure for the finish of step probe;")
}
