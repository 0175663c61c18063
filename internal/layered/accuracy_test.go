package layered

import (
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

func TestAccuracy(t *testing.T) {
	for _, c := range []struct {
		edits []string
		want  resource.Accuracy
	}{
		{nil, resource.Exact},
		{[]string{"entries.second.delay", "2s"}, resource.Approximate},
		{[]string{"entries.second.delay", "2s", "solver.method", "Exact"}, resource.Exact},
		{[]string{"tasks.pool.scheduling", "Polling"}, resource.Rough},
		{[]string{"solver.method", "Simulation", "solver.maxEvents", "10000"}, resource.Rough},
		{[]string{"entries.first.calls", "[{to: second}]", "tasks.pool.threads", "4"}, resource.Rough},
	} {
		m := New(v1alpha1.LayeredModelSpec{Solver: v1alpha1.SolverSpec{Method: v1alpha1.MethodAnalytic}})
		edits := append([]string{"tasks", `[{name: users, clients: 3, thinkTime: 1s, entries: [{name: use, calls: [{to: first}, {to: second}]}]},
			{name: pool, threads: 2, entries: [{name: first, delay: 1s}, {name: second, delay: 1s}]}]`}, c.edits...)
		for i := 0; i < len(edits); i += 2 {
			if err := m.Set(edits[i], edits[i+1]); err != nil {
				t.Fatal(err)
			}
		}
		if err := m.Predict(t.Context(), resource.Options{}); err != nil {
			t.Fatal(err)
		}
		if got := m.Accuracy(); got != c.want {
			t.Errorf("after %q, the accuracy is %v, want %v", c.edits, got, c.want)
		}
	}
}
