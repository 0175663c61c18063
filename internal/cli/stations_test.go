package cli

import (
	"math"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

func solveQueueing(t *testing.T, args ...string) v1alpha1.QueueingModelStatus {
	t.Helper()
	return decodeJSON[v1alpha1.QueueingModel](t, run(t, "", append([]string{"solve", "-o", "json"}, args...)...)).Status
}

// The database is never idle at its last speed, so it serves 0.25/10ms. The application
// server is then an M/M/1 queue at 30%, and the clients think for 25/s × 100ms.
func TestSlowingStation(t *testing.T) {
	const file = "testdata/faults/slowing-station.yaml"
	for _, method := range []string{"auto", "simulation"} {
		status := solveQueueing(t, file, "--method", method, "--set", "solver.noDiagnosis=true")
		db := status.Stations[1]
		expectNear(t, "throughput", status.Throughput, 25, 0.02)
		expectNear(t, "utilization", db.Utilization, 1, 0.02)
		expectNear(t, "queue", db.QueueLength, 20-2.5-0.3/0.7, 0.02)
		if status.Bottleneck.Name != "db" || *status.Objectives[0].Met {
			t.Errorf("%s: the bottleneck is %+v, and the objective %+v", method, status.Bottleneck, status.Objectives[0])
		}
	}
	run(t, "", "explain", file).expect(t, exitMissed, "The objective is missed", "The bottleneck is the station db", "The load is too high", "classes.users.maxConcurrent=2")
}

// So short a simulation checks nothing, and the note is all that warns of the figures.
func TestUncheckedFiguresShowTheirNotes(t *testing.T) {
	run(t, "", "solve", "testdata/faults/slowing-station.yaml", "--no-diagnosis", "--max-events", "1000",
		"--method", "auto", "--set", "solver.algorithm=Linearizer").expect(t, exitMissed, "Not checked", "Linearizer can be many times out")
}

// The response time of M/M/1 in order of arrival is exponential.
func TestDefaultScheduling(t *testing.T) {
	const file = "testdata/faults/default-scheduling.yaml"
	run(t, "", "validate", file).expect(t, exitOK, "spec.stations[0].scheduling", "FCFS gives other percentiles")
	sliced := solveQueueing(t, file, "--set", "solver.noDiagnosis=true")
	if *sliced.Objectives[0].Met || len(sliced.Warnings) != 1 {
		t.Errorf("by default, the objective is %+v, and the warnings are %q", sliced.Objectives[0], sliced.Warnings)
	}
	inOrder := solveQueueing(t, file, "--set", "solver.noDiagnosis=true", "--set", "stations.counter.scheduling=FCFS")
	expectNear(t, "mean", inOrder.ResponseTimeSeconds, *sliced.ResponseTimeSeconds, 1e-6)
	expectNear(t, "p99", inOrder.Workloads[0].P99Seconds, 5*math.Log(100), 0.04)
	if said := strings.Join(append(inOrder.Warnings, inOrder.Solver.Notes...), " "); strings.Contains(said, "scheduling") || !*inOrder.Objectives[0].Met {
		t.Errorf("with FCFS, the objective is %+v, and it says %q", inOrder.Objectives[0], said)
	}
}
