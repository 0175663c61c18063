//go:build e2e

package operator

import (
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"lqn.dev/operator/hack/internal/standin"
)

// subject is something to solve, so that one case can try both kinds of Job.
type subject struct {
	apply       func(*space) *unstructured.Unstructured
	awaitResult func(*space, *unstructured.Unstructured)
	// tries is how many pods in a row must fail for the Job to fail.
	tries int
}

// unsolvedCalls is a model for sweeps that has no pod of its own.
var unsolvedCalls = callCentre("calls", 40) + "  suspend: true\n---"

var (
	aModel = subject{
		apply:       func(s *space) *unstructured.Unstructured { return s.apply(callCentre("calls", 35)) },
		awaitResult: func(s *space, model *unstructured.Unstructured) { s.awaitFigures(model, 35) },
		tries:       1,
	}
	// aSweep has one pod at a time, so that successive faults strike one shard.
	aSweep = subject{
		apply: func(s *space) *unstructured.Unstructured {
			return s.apply(unsolvedCalls + grid("grid", "calls", 35, 36) + "  parallelism: 1\n")
		},
		awaitResult: func(s *space, sweep *unstructured.Unstructured) { s.wantGrid(sweep, 35, 36) },
		tries:       2,
	}
)

// forBoth makes two cases of each: one for a model and one for a sweep.
func forBoth(all map[string]func(*space, subject)) map[string]func(*space) {
	both := map[string]func(*space){}
	for name, test := range all {
		both[name+", of a model"] = func(s *space) { test(s, aModel) }
		both[name+", of a sweep"] = func(s *space) { test(s, aSweep) }
	}
	return both
}

// spoilAttempt gives a fault to as many pods as it takes to fail a Job, until the test ends.
func (s *space) spoilAttempt(kind subject, fault standin.Fault) {
	for range kind.tries {
		s.Cleanup(cluster.Node.InjectOnce(s.namespace, fault))
	}
}
