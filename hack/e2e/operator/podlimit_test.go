//go:build e2e

package operator

import (
	"testing"

	"lqn.dev/operator/hack/internal/standin"
)

func TestLimitOnPods(t *testing.T) {
	args := []string{"--max-concurrent-pods=2", "--max-attempts=1"}
	manager := startManager(t, args...)
	wide, latecomer := newSpace(t), newSpace(t)
	firstRound := []func(){cluster.Node.InjectOnce(wide.namespace, standin.Stall), cluster.Node.InjectOnce(wide.namespace, standin.Stall)}
	liftRest := wide.inject(standin.Stall)
	sweep := wide.apply(unsolvedCalls + grid("grid", "calls", 33, 72) + "  parallelism: 64\n")
	wide.await(sweep, "Reconciling", "Solving")
	eventually(t, func() error { return expect(len(wide.jobs()) > 0, "there is no Job") })
	if width := *wide.jobs()[0].Spec.Parallelism; width != 2 {
		t.Fatalf("the sweep has %d pods at once, want 2", width)
	}
	wide.runningPods(2)

	// A new manager counts the pods of the Jobs that it finds.
	manager.Kill()
	startManager(t, args...)
	late := aModel.apply(latecomer)
	latecomer.await(late, "Reconciling", "Queued")
	latecomer.wantJobsMade(0)

	for _, lift := range firstRound {
		lift()
	}
	latecomer.awaitFigures(late, 35) // The sweep's other shards are stalled, so it has not waited for them.
	liftRest()
	wide.wantGrid(sweep, 33, 72)
	if results, shards := wide.shardsSolved(); results != shards {
		t.Errorf("%d results were written for %d shards", results, shards)
	}
}
