package cli

// The worked cases, against the figures in Franks, Performance Analysis of Distributed Server Systems.

import (
	"slices"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

func solveCase(t *testing.T, file string, args ...string) v1alpha1.LayeredModelStatus {
	t.Helper()
	return decodeJSON[v1alpha1.LayeredModel](t, run(t, "", append([]string{"solve", samples + file, "-o", "json"}, args...)...)).Status
}

func sweepCase(t *testing.T, file string, args ...string) v1alpha1.ModelSweepStatus {
	t.Helper()
	return decodeJSON[v1alpha1.ModelSweep](t, run(t, "", append([]string{"sweep", samples + file, "-o", "json"}, args...)...)).Status
}

func TestTelephoneInquiry(t *testing.T) {
	// Section 6.4: 35 operators alone; or 25 with 14 voice response units by its solver, and 15 by simulation.
	if got := sweepCase(t, "call-centre.yaml").Summary; got != "operators=35" {
		t.Errorf("operators alone: got %s", got)
	}
	if got := sweepCase(t, "telephone-inquiry.yaml").Summary; got != "operators=25, voice-units=14" && got != "operators=25, voice-units=15" {
		t.Errorf("with voice response: got %s", got)
	}
	simulated := []string{"solve", samples + "telephone-inquiry.yaml", "--method", "simulation", "--precision", "0.1", "--no-diagnosis"}
	run(t, "", simulated...).expect(t, exitOK)
	run(t, "", append(simulated, "--set", "tasks.operators.threads=24", "--set", "tasks.voice-units.threads=24")...).expect(t, exitMissed)
}

func TestTransactionSystem(t *testing.T) {
	// Section 6.5 finds the analytic figures close to the simulation's, until the system nears saturation.
	analytic, simulated := sweepCase(t, "transactions.yaml").Points, sweepCase(t, "transactions.yaml", "--method", "simulation", "--max-events", "500000").Points
	for i, point := range simulated {
		expectNear(t, "throughput", analytic[i].Throughput, *point.Throughput, 0.05)
		if i < 4 { // up to 150 users, and 60% of the limit
			expectNear(t, "response time", analytic[i].ResponseTimeSeconds, *point.ResponseTimeSeconds, 0.1)
		}
	}
	// A transaction needs the data disk for 18ms, 2.25 times.
	status := solveCase(t, "transactions.yaml", "--method", "simulation", "--set", "load=2", "--max-events", "500000", "--no-diagnosis")
	expectNear(t, "the most throughput", status.Throughput, 1/(2.25*0.018), 0.05)
	if b := status.Bottleneck; b.Name != "data-disk" || !slices.Contains(b.HoldsUp, "records") {
		t.Errorf("got %+v, want the data disk", b)
	}
}

func TestNFS(t *testing.T) {
	status := solveCase(t, "nfs.yaml")
	expectNear(t, "throughput, against the live system of table 9.6", status.Throughput, 2820, 0.06)
	expectNear(t, "the client's utilization in table 9.7", status.Processors[0].Utilization, 0.40, 0.06)
	expectNear(t, "the server's utilization in table 9.7", status.Processors[1].Utilization, 0.67, 0.06)
	ofEthernet := []string{"entries.packet.delay", "tasks.ethernet.threads"}
	if status.Bottleneck.Name != "ethernet" || len(status.Remedies) == 0 || !slices.Contains(ofEthernet, status.Remedies[0].Path) {
		t.Errorf("got %+v and %+v, want the ethernet", status.Bottleneck, status.Remedies)
	}
	perSecond := map[string]*float64{}
	for _, point := range sweepCase(t, "nfs.yaml", "--method", "simulation").Points {
		perSecond[point.Scenario] = point.Throughput
	}
	// The simulations of tables 9.6 and 9.12 to 9.14, which are good to 5%.
	for scenario, want := range map[string]float64{"base": 2883, "write gathering": 2787, "8K reads": 3054, "nfsd in the kernel": 2887} {
		expectNear(t, scenario, perSecond[scenario], want, 0.05)
	}
	expectNear(t, "the spread of figure 9.5", new(*perSecond["packets 20% quicker"] / *perSecond["packets 20% slower"]), 1.45, 0.05)
	if got := *perSecond["synchronous writes"]; got < 538 || got > 848 {
		t.Errorf("synchronous writes give %v/s, outside the two predictions of table 9.11", got)
	}
}
