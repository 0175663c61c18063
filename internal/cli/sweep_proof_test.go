package cli

import (
	"fmt"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

func searched(t *testing.T, args ...string) v1alpha1.ModelSweepStatus {
	t.Helper()
	return decodeJSON[v1alpha1.ModelSweep](t, run(t, "", append([]string{"sweep", "-o", "json"}, args...)...).expect(t, exitOK)).Status
}

func expectProven(t *testing.T, status v1alpha1.ModelSweepStatus, summary string) {
	t.Helper()
	if status.Summary != summary || !status.Search.Proven || !*status.Search.Confirmed {
		t.Errorf("the best is %q after %+v, want %s, proven", status.Summary, status.Search, summary)
	}
}

// M/M/c/c+1 at 4.8 erlangs loses 0.0112% with 14 threads and 0.0033% with 15. The objective allows 0.01%.
func TestALossTargetHasOneAnswerForEverySeed(t *testing.T) {
	for seed := range 3 {
		expectProven(t, searched(t, "testdata/faults/loss-target.yaml", "--seed", fmt.Sprint(seed)), "n=15")
	}
}

// The work is 19.05 erlangs, so 19 threads are overloaded. With 20, a critical request waits
// for at most the next free thread, 100 ms. Served in order of arrival, it would need 23.
func TestAPoorApproximationRulesNoPointOut(t *testing.T) {
	expectProven(t, searched(t, "testdata/faults/polled-queues.yaml"), "n=20")
}

// Each of 50 threads can hold one connection and wait for another, so it takes 51.
func TestASearchRecommendsNoPoolThatCanDeadlock(t *testing.T) {
	const file = "testdata/faults/second-connection.yaml"
	for _, seed := range []string{"0", "3"} {
		status := searched(t, file, "--seed", seed)
		expectProven(t, status, "connections=51")
		if len(status.Frontier) == 0 || status.Frontier[0].Parameters["connections"] != "51" {
			t.Errorf("the frontier begins with a pool that can deadlock: %+v", status.Frontier)
		}
	}
	status := decodeJSON[v1alpha1.LayeredModel](t, run(t, "", "solve", file, "--method", "analytic", "-o", "json")).Status
	if h := status.Headroom; h.LoadFactor != 0 || h.LimitedBy != "pool" || !strings.Contains(h.Message, "deadlock") {
		t.Errorf("the headroom is %+v, want none", h)
	}
	if r := status.Remedies; len(r) != 1 || r[0].Path != "tasks.pool.threads" || r[0].To != "51" {
		t.Errorf("the remedies are %+v, want only the least safe pool", r)
	}
}

// M/M/14/15 loses 1% of its calls at 8.0294 erlangs, and is offered 10.
func TestHeadroomEndsWhereCallsAreLost(t *testing.T) {
	solved := run(t, "", "solve", "testdata/faults/no-waiting-room.yaml", "--set", "tasks.lines.queueLimit=1", "-o", "json").expect(t, exitOK)
	headroom := decodeJSON[v1alpha1.LayeredModel](t, solved).Status.Headroom
	expectNear(t, "the headroom", &headroom.LoadFactor, 0.80294, 0.005)
	if !strings.Contains(headroom.Message, "drops more than 1%") {
		t.Errorf("the message is %q", headroom.Message)
	}
}

// The Markov chain has more than 10 states, so only simulations can judge. With c workers, 20 exponential steps of a
// minute take (20 - c)/c + 1 + 1/2 + ... + 1/c minutes on average: 6.08 with 4, and 5.28 with 5.
func TestASimulationConfirmsAWorkflow(t *testing.T) {
	const input = `apiVersion: capacity.lqn.dev/v1alpha1
kind: WorkflowModel
metadata: {name: batch}
spec:
  solver: {maxStates: 10}
  steps: [{name: shard, copies: 20, delay: 1m}]
  objectives: [{deadline: 5.7m}]
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata: {name: workers}
spec:
  modelRef: {kind: WorkflowModel, name: batch}
  parameters: [{name: workers, path: maxConcurrent, range: {from: 1, to: 8}, unitCost: 1}]
  goal: MinimizeCost
`
	status := decodeJSON[v1alpha1.ModelSweep](t, run(t, input, "sweep", "-", "-o", "json").expect(t, exitOK)).Status
	expectProven(t, status, "workers=5")
	if !strings.Contains(status.Search.Message, "A simulation confirms it") {
		t.Errorf("the message is %q", status.Search.Message)
	}
}
