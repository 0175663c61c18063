package queueing

import (
	"slices"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

// thrashing can do 200 requests a second with four present, and 50 with six or more.
const thrashing = `
stations: [{name: app}, {name: db, speeds: [0.5, 1, 1.5, 2, 1, 0.5]}]
classes: [{name: api, arrivalRate: 20/s, demands: {app: 15ms, db: 10ms}}]
`

func TestHeadroomEndsAtTheSustainedRate(t *testing.T) {
	for _, test := range []struct {
		model     *Model
		factor    float64
		limitedBy string
	}{
		{parse(t, thrashing), 2.5, "db"},
		{parse(t, thrashing, "load=3"), 50.0 / 60, "db"},
		{parse(t, thrashing, "stations.db.replicas=2"), 10.0 / 3, "app"},
		{parse(t, thrashing+"objectives: [{station: db, maxUtilization: 0.7}]"), 0.7 * 2.5, "db utilization"},
		// With no other station, a limit of 4 holds the database at its best.
		{parse(t, thrashing, "classes.api.demands.app=0s", "classes.api.maxConcurrent=4"), 10, "db"},
		{parse(t, thrashing, "classes.api.demands.app=0s", "classes.api.maxConcurrent=5"), 5, "db"},
	} {
		headroom := solve(t, changed(t, test.model, analytic)).Headroom
		near(t, "headroom", &headroom.LoadFactor, test.factor, 0.005)
		same(t, "limited by", headroom.LimitedBy, test.limitedBy)
	}
}

func TestRemediesAtAStationThatSlows(t *testing.T) {
	status := solve(t, parse(t, thrashing, "load=3", "classes.api.demands.app=1ms", "solver.maxEvents=400000"))
	if !status.Workloads[0].Saturated || status.Bottleneck.Name != "db" {
		t.Fatalf("%+v, with the bottleneck %+v", status.Workloads[0], status.Bottleneck)
	}
	for _, path := range []string{"stations.db.replicas", "classes.api.maxConcurrent"} {
		if !slices.ContainsFunc(status.Remedies, func(r v1alpha1.Remedy) bool { return r.Path == path && r.ResponseTimeSeconds != nil }) {
			t.Errorf("%s is not among the cures: %+v", path, status.Remedies)
		}
	}
}

// With a speed for each request up to 4, and so little load, the 30 clients hardly wait: they bring 30 / 1.02 requests of 20 ms a second.
func TestClientsAboveTheSustainedRateGetAWarning(t *testing.T) {
	const spec = `
stations: [{name: db, speeds: [1, 2, 3, 4, 3, 2, 1, 0.5]}]
classes: [{name: users, clients: 30, thinkTime: 1s, demands: {db: 20ms}}]
`
	for clients, want := range map[string]bool{"30": true, "20": false} {
		status := solve(t, parse(t, spec, analytic, "classes.users.clients="+clients))
		if said := strings.Join(status.Warnings, " "); strings.Contains(said, `station "db" does 1.18 times`) != want || !want && said != "" {
			t.Errorf("%s clients get the warnings %q", clients, status.Warnings)
		}
	}
}

// FCFS with unequal times rules out a product form. With ProcessorSharing at that lightly
// loaded station, ExactMVA gives web 43 ms; Linearizer settles in the long queue, at 1 s.
func TestAutoDoesNotVouchForOneOfTwoRegimes(t *testing.T) {
	status := predict(t, parse(t, `
stations: [{name: app, scheduling: FCFS}, {name: db, speeds: [1, 2, 3, 4, 4, 4, 4, 4, 3, 3, 3, 2, 2, 2, 1, 0.5]}]
classes:
  - {name: web, clients: 72, thinkTime: 1s, demands: {app: 3ms, db: 10ms}}
  - {name: batch, clients: 48, thinkTime: 1s, demands: {app: 2ms, db: 5ms}}
`, "solver.maxEvents=1000000"))
	if status.Solver.Converged || status.Solver.Verification.Message != twoRegimes {
		t.Errorf("web takes %v s, by %+v, which says %q", *status.Workloads[0].ResponseTimeSeconds, status.Solver, status.Solver.Verification.Message)
	}
}

func TestARequestRunsAtTheFirstSpeed(t *testing.T) {
	m := parse(t, "stations: [{name: db, speeds: [0.5, 0.4]}]\nclasses: [{name: api, arrivalRate: 20/s, demands: {db: 10ms}}]", analytic)
	predict(t, m)
	near(t, "running", &m.Breakdown(0)[0].Parts[0].Own.RunningSeconds, 0.02, rounded)
}
