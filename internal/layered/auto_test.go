package layered

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

// tiers is a few clients of two tiers, with a Markov chain that is small.
func tiers(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	some := func(most int) int { return 1 + random.IntN(most) }
	return fmt.Sprintf(`{name: users, clients: %d, thinkTime: %dms, entries: [{name: visit, calls: [{to: page}, {to: query, mean: 0.%d}]}]},
		{name: web, threads: %d, cores: 1, entries: [{name: page, demand: %dms, calls: [{to: update, mean: 0.%d}], afterReply: [{demand: %dms}]}]},
		{name: db, threads: %d, cores: 1, entries: [{name: query, demand: %dms}, {name: update, demand: %dms}]}`,
		some(3), some(300), some(9), some(2), some(20), some(9), some(10), some(2), some(20), some(20))
}

func solvedBy(t *testing.T, tasks string, solver v1alpha1.SolverSpec) *v1alpha1.LayeredModelStatus {
	t.Helper()
	m := modelOfTasks(t, tasks)
	*m.Solver() = solver
	if err := m.Predict(t.Context(), resource.Options{}); err != nil {
		t.Fatal(err)
	}
	return &m.object.Status
}

func TestEveryCheckedFigureIsNearTheExactOne(t *testing.T) {
	verdicts := map[v1alpha1.Verdict]int{}
	for seed := range uint64(20) {
		got := solvedBy(t, tiers(seed), v1alpha1.SolverSpec{MaxEvents: 3_000_000, Precision: 0.01})
		want := solvedBy(t, tiers(seed), v1alpha1.SolverSpec{Method: v1alpha1.MethodExact})
		v := got.Solver.Verification
		if verdicts[v.Verdict]++; v.Unsure != nil {
			continue
		}
		near := func(what string, got, want float64) {
			if math.Abs(got-want) > 0.11*want {
				t.Errorf("seed %d: %s is %g, want %g: %s", seed, what, got, want, v.Message)
			}
		}
		for i, e := range got.Entries {
			exact := want.Entries[i]
			near(e.Name+"'s throughput", e.Throughput, exact.Throughput)
			near(e.Name+"'s response time", *e.ResponseTimeSeconds, *exact.ResponseTimeSeconds)
			if *exact.WaitSeconds > 0.02**exact.ResponseTimeSeconds {
				near(e.Name+"'s wait", *e.WaitSeconds, *exact.WaitSeconds)
			}
		}
		for i, task := range got.Tasks {
			near(task.Name+"'s busy threads", task.BusyThreads, want.Tasks[i].BusyThreads)
		}
		for i, host := range got.Processors {
			near(host.Name+"'s busy cores", host.BusyCores, want.Processors[i].BusyCores)
		}
	}
	if verdicts[v1alpha1.VerdictAgreed] < 3 || verdicts[v1alpha1.VerdictDisagreed] < 3 {
		t.Errorf("the verdicts are %v, want several of each firm one", verdicts)
	}
}

// The times are constant, or nearly so, which puts the percentiles close to the means.
func TestThePublishedFiguresAreOneSet(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 1))
		rate, calls, demand := 1+random.IntN(9), 1+random.IntN(3), 1+random.IntN(9)
		status := solvedBy(t, fmt.Sprintf(`
			{name: web, threads: 8, cores: 2, entries: [{name: page, arrivalRate: %d/s, demand: 10ms, variability: 0, calls: [{to: store, mean: %d, async: %t}]}]},
			{name: db, threads: %d, cores: 2, entries: [{name: store, demand: %dms, variability: 0}]}`, rate, calls, seed%2 == 0, 1+random.IntN(3), demand),
			v1alpha1.SolverSpec{MaxEvents: 1_000_000})
		equal := func(what string, got, want float64) {
			if math.Abs(got-want) > 1e-3*want {
				t.Errorf("seed %d, by %s: %s is %g, want %g", seed, status.Solver.Method, what, got, want)
			}
		}
		equal("the flow to store", status.Entries[1].Throughput, float64(calls)*status.Workloads[0].Throughput)
		equal("the load on db's cores", status.Processors[1].BusyCores, status.Entries[1].Throughput*float64(demand)/1000)
		equal("the workload's response time", *status.Workloads[0].ResponseTimeSeconds, *status.Entries[0].ResponseTimeSeconds)
		for i, e := range status.Entries {
			equal(e.Name+"'s busy threads", status.Tasks[i].BusyThreads, e.Throughput*(*e.ResponseTimeSeconds-*e.WaitSeconds))
			// Only the rare waits of a simulation itself may lift a mean over its percentile.
			if e.P95Seconds == nil || *e.ResponseTimeSeconds > *e.P99Seconds*1.002 {
				t.Errorf("seed %d, by %s: %s has a mean of %g, and a p99 of %g", seed, status.Solver.Method, e.Name, *e.ResponseTimeSeconds, resource.Or(e.P99Seconds, 0))
			}
		}
	}
}

func TestTheMethodsAgreeOnOverload(t *testing.T) {
	for name, tasks := range map[string]string{
		"behind unlimited threads": `{name: a, threads: Unlimited, entries: [{name: e, arrivalRate: 20/s, calls: [{to: q}]}]},
			{name: b, entries: [{name: q, delay: 100ms}]}`,
		"that starves clients": `{name: u, clients: 3, thinkTime: 1s, entries: [{name: v, calls: [{to: p}, {to: z}]}]},
			{name: b, entries: [{name: q, arrivalRate: 20/s, delay: 100ms}, {name: p, delay: 1ms}]},
			{name: y, cores: 1, entries: [{name: z, demand: 1ms}]}`,
	} {
		if v := solvedBy(t, tasks, v1alpha1.SolverSpec{}).Solver.Verification; v.Verdict != v1alpha1.VerdictAgreed {
			t.Errorf("overload %s: %s", name, v.Message)
		}
	}
}
