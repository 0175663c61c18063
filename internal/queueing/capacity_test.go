package queueing_test

import (
	"fmt"
	"testing"

	"lqn.dev/operator/internal/modeltest"
)

// Two streams of 50 requests a second, of 50 ms each, bring five servers' work.
func TestOverCapacity(t *testing.T) {
	const spec = `solver: {method: Analytic, noDiagnosis: true}, %s, classes: [
  {name: urgent, priority: 2, arrivalRate: 50/s, demands: {a: 50ms}},
  {name: other, arrivalRate: 50/s, demands: {a: 50ms}}]`
	for resources, want := range map[string]bool{
		"stations: [{name: a, scheduling: Priority, servers: 5}]":                                              true,
		"stations: [{name: a, scheduling: Priority, servers: 6}]":                                              false,
		"stations: [{name: a, servers: 2, replicas: 2}]":                                                       true,
		"stations: [{name: a, speeds: [1, 5.2]}]":                                                              false,
		"stations: [{name: a, speeds: [1, 2.6], replicas: 2}]":                                                 false,
		"stations: [{name: a, servers: Unlimited}], limits: [{name: l, maxConcurrent: 5}]":                     true,
		"stations: [{name: a, servers: Unlimited}], limits: [{name: l, maxConcurrent: 6}]":                     false,
		"stations: [{name: a, servers: Unlimited}], limits: [{name: l, maxConcurrent: 7, units: {urgent: 2}}]": true,
	} {
		if got := modeltest.Solved(t, "QueueingModel", fmt.Sprintf(spec, resources)).Occupancy().OverCapacity; got != want {
			t.Errorf("%s: got %v, want %v", resources, got, want)
		}
	}
}
