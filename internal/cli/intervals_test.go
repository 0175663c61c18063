package cli

import (
	"math"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

// An M/M/1 queue at half load waits 1 s and answers in 2 s.
func TestSimulatedEntriesHaveIntervals(t *testing.T) {
	const model = `{apiVersion: capacity.lqn.dev/v1alpha1, kind: LayeredModel, metadata: {name: m}, spec: {solver: {maxEvents: 50000}, tasks: [
  {name: web, entries: [{name: request, arrivalRate: 0.5/s, delay: 1s, calls: [{to: rare, mean: 1e-12}]}]},
  {name: db, entries: [{name: rare, delay: 1s}]}]}}`
	solve := func(method, format string) outcome {
		return run(t, model, "solve", "-", "--no-diagnosis", "--method", method, "-o", format).expect(t, exitOK)
	}
	entries := decodeJSON[v1alpha1.LayeredModel](t, solve("simulation", "json")).Status.Entries
	e := entries[0]
	if math.Abs(*e.WaitSeconds-1) > 2*e.WaitHalfWidth || math.Abs(*e.ResponseTimeSeconds/2-1) > 2*e.ResponseTimeHalfWidth || e.WaitHalfWidth > 0.5 {
		t.Errorf("the wait is %v ±%v, and the response time %v ±%v", *e.WaitSeconds, e.WaitHalfWidth, *e.ResponseTimeSeconds, e.ResponseTimeHalfWidth)
	}
	if rare := entries[1]; rare.WaitSeconds != nil || rare.ResponseTimeSeconds != nil {
		t.Errorf("an entry that no request reached has times: %+v", rare)
	}
	if e = decodeJSON[v1alpha1.LayeredModel](t, solve("analytic", "json")).Status.Entries[0]; e.WaitHalfWidth+e.ResponseTimeHalfWidth > 0 {
		t.Errorf("analytic figures have intervals: %+v", e)
	}
}
