package analytic

import (
	"testing"

	"lqn.dev/operator/solver/exact"
	"lqn.dev/operator/solver/model"
	"lqn.dev/operator/solver/simulation"
)

// ownPools are models in which the task "pool" sends requests to its own entry "inner".
func ownPools() map[string]*model.Model {
	pool := func(threads int, outer ...model.Activity) model.Task {
		return server("pool", threads, op("outer", outer...), op("inner", busy(1)))
	}
	nested := busy(0.5, ask("inner"))
	forwarder := pool(2, busy(0.5))
	forwarder.Entries[0].Forwards = []model.Forward{{To: "inner", Probability: 0.8}}
	deep := server("pool", 7, op("outer", busy(0.2, ask("middle"))), op("middle", nested), op("inner", busy(1)))
	return map[string]*model.Model{
		"the least safe size":  system(clients("c", 3, 1, ask("outer")), pool(4, nested)),
		"a busy pool":          system(clients("c", 6, 0.5, ask("outer")), pool(7, nested)),
		"a roomy pool":         system(clients("c", 6, 2, ask("outer")), pool(9, nested)),
		"three deep":           system(clients("c", 3, 1, ask("outer")), deep),
		"behind fewer threads": system(clients("c", 8, 6, ask("e")), server("web", 3, op("e", busy(0.1, ask("outer")))), pool(4, nested)),
		"on two cores":         hosted(2, model.ProcessorSharing, clients("c", 4, 2, ask("outer")), pool(5, nested)),
		"replicas":             system(clients("c", 3, 0.5, ask("outer")), with(pool(4, nested), func(t *model.Task) { t.Replicas = 2 })),
		"replicas with a core each": with(hosted(1, model.FCFS, clients("c", 3, 0.5, ask("outer")), with(pool(model.Unlimited, nested), func(t *model.Task) { t.Replicas = 2 })),
			func(m **model.Model) { (*m).Processors[0].Replicas = 2 }),
		"a forward": system(clients("c", 4, 2, ask("outer")), forwarder),
		"a message": system(clients("c", 2, 4, ask("outer")), pool(2, busy(0.5, model.Call{To: "inner", Mean: 1, Async: true}))),
	}
}

// detour sends the pool's requests to "inner" through a task that takes no time, and keeps them at their replica.
func detour(m *model.Model) *model.Model {
	pool := &m.Tasks[len(m.Tasks)-1]
	for _, entry := range pool.Entries {
		for i := range entry.Forwards {
			entry.Forwards[i].To = "detour"
		}
		for i, call := range entry.Phases[0].Calls {
			if call.To == "inner" {
				entry.Phases[0].Calls[i].To = "detour"
			}
		}
	}
	via := server("detour", model.Unlimited, op("detour", busy(0, ask("inner"))))
	if via.Replicas = pool.Replicas; pool.Replicas > 1 {
		pool.FanOuts, via.FanOuts = []model.FanOut{{Task: "detour", Replicas: 1}}, []model.FanOut{{Task: "pool", Replicas: 1}}
	}
	m.Tasks = append(m.Tasks, via)
	return m
}

func TestOwnPoolInEachEngine(t *testing.T) {
	for name, m := range ownPools() {
		t.Run(name, func(t *testing.T) {
			analytic := solve(t, m)
			want, err := exact.Solve(t.Context(), detour(ownPools()[name]), exact.Settings{})
			if err != nil {
				t.Fatal(err)
			}
			chain, err := exact.Solve(t.Context(), m, exact.Settings{})
			if err != nil {
				t.Fatal(err)
			}
			simulated, err := simulation.Solve(t.Context(), m, simulation.Settings{Seed: 1, MaxEvents: 300_000})
			if err != nil {
				t.Fatal(err)
			}
			response := want.Workloads[0].ResponseSeconds
			checkNear(t, "the chain's response time", chain.Workloads[0].ResponseSeconds, response, 1e-4)
			checkNear(t, "the simulated response time", simulated.Workloads[0].ResponseSeconds, response, 0.03)
			checkNear(t, "the analytic response time", analytic.Workloads[0].ResponseSeconds, response, 0.13)
		})
	}
}
