package queueing

import (
	"math"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

func TestMethodAndAlgorithm(t *testing.T) {
	const clients = `
stations: [{name: cpu}, {name: disk}]
classes: [{name: users, clients: 3, demands: {cpu: 1s, disk: 1s}}]
solver: {maxEvents: 200000}
`
	for _, test := range []struct {
		method, algorithm         string
		wantMethod, wantAlgorithm string
		checked, warned           bool
	}{
		{"", "", "Analytic", "ExactMVA", true, false},
		{"Analytic", "", "Analytic", "ExactMVA", false, false},
		{"Exact", "", "Exact", "ExactMVA", false, false},
		{"Simulation", "", "Simulation", "FullSimulation", false, false},
		{"", "Schweitzer", "Analytic", "Schweitzer", false, false},
		{"", "MarkovChain", "Exact", "MarkovChain", false, false},
		{"", "FullSimulation", "Simulation", "FullSimulation", false, false},
		{"Auto", "Linearizer", "Analytic", "Linearizer", true, false},
		{"Exact", "Convolution", "Exact", "Convolution", false, false},
		{"Exact", "Schweitzer", "Exact", "ExactMVA", false, true},
		{"Simulation", "Convolution", "Simulation", "FullSimulation", false, true},
	} {
		m := parse(t, clients)
		m.object.Spec.Solver.Method, m.object.Spec.Solver.Algorithm = v1alpha1.Method(test.method), test.algorithm
		if !test.checked && test.wantMethod != "Simulation" {
			m.object.Spec.Solver.MaxEvents = 0 // it would have a warning of its own
		}
		status := predict(t, m)
		same(t, test.method+" with "+test.algorithm,
			[]any{string(status.Solver.Method), status.Solver.Algorithm, status.Solver.Verification != nil, len(status.Warnings) > 0},
			[]any{test.wantMethod, test.wantAlgorithm, test.checked, test.warned})
		near(t, "throughput", status.Throughput, 0.75, 0.02)
	}
}

func TestAutoAddsPercentiles(t *testing.T) {
	status := predict(t, parse(t, `
stations: [{name: cpu, scheduling: FCFS}]
classes: [{name: api, arrivalRate: 5/s, demands: {cpu: 100ms}}]
objectives: [{workload: api, percentile: 90, maxResponseTime: 400ms}, {station: cpu, maxUtilization: 0.6}]
`))
	same(t, "verdict", status.Solver.Verification.Verdict, v1alpha1.VerdictAgreed)
	near(t, "mean", status.Workloads[0].ResponseTimeSeconds, 0.2, rounded)
	near(t, "p95", status.Workloads[0].P95Seconds, 0.2*math.Log(20), 0.04)
	near(t, "p90", status.Objectives[0].Predicted, 0.2*math.Log(10), 0.04)
	same(t, "met", []bool{*status.Objectives[0].Met, *status.Objectives[1].Met}, []bool{false, true})
}

// One at a time through four stations is the M/E₄/1 queue. The decomposition takes it for M/M/1, and says 4 s.
func TestAutoCorrectsTheDecomposition(t *testing.T) {
	status := predict(t, parse(t, `
stations: [{name: a}, {name: b}, {name: c}, {name: d}]
classes: [{name: jobs, arrivalRate: 0.75/s, maxConcurrent: 1, demands: {a: 250ms, b: 250ms, c: 250ms, d: 250ms}}]
`))
	near(t, "response time", status.Workloads[0].ResponseTimeSeconds, 1+0.75*1.25/(2*0.25), 0.03)
	near(t, "highest rate", status.Classes[0].MaxArrivalRate, 1, rounded)
}

func TestWithNoChainSmallEnough(t *testing.T) {
	const spec = `
stations: [{name: link, scheduling: Delay}]
classes:
  - {name: api, arrivalRate: 1/s, demands: {link: 1s}}
  - {name: users, clients: 1, thinkTime: 200s, demands: {link: 1s}}
limits: [{name: pool, maxConcurrent: 2}]
solver: {maxStates: 5, maxEvents: 200000}
`
	for _, method := range []string{"Auto", "Analytic"} {
		status := predict(t, parse(t, spec, "solver.method="+method))
		same(t, method, []any{status.Solver.Method, status.Solver.Algorithm}, []any{v1alpha1.MethodSimulation, "FullSimulation"})
		near(t, "the response time of nearly M/M/2", status.Workloads[0].ResponseTimeSeconds, 4.0/3, 0.03)
	}
}

func TestExactFiguresOutliveAShortSimulation(t *testing.T) {
	status := predict(t, parse(t, twoQueues, "classes.api.arrivalRate=9.99/s", "solver.maxEvents=100000"))
	same(t, "solver", []any{status.Solver.Algorithm, status.Solver.Verification.Verdict}, []any{"ExactMVA", v1alpha1.VerdictUnchecked})
	near(t, "response time", status.Workloads[0].ResponseTimeSeconds, 100+0.05/0.5005+0.03, rounded)
}
