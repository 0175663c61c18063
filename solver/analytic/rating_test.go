package analytic

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"lqn.dev/operator/solver/exact"
	"lqn.dev/operator/solver/model"
)

// digits is the error that status, with six significant digits, does not show.
const digits = 1e-6

func rated(t *testing.T, m *model.Model) (*model.Result, Rating) {
	t.Helper()
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	result, rating, err := SolveAndRate(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return result, rating
}

// responseOfMMc is the mean response time of an M/M/c queue, from Erlang's recursion for the chance of blocking.
func responseOfMMc(perSecond, service float64, servers int) float64 {
	load, blocked, c := perSecond*service, 1.0, float64(servers)
	for k := range servers {
		blocked = load * blocked / (float64(k+1) + load*blocked)
	}
	return service + c*blocked/(c-load*(1-blocked))*service/(c-load)
}

func TestExactAnswersMatchClosedForms(t *testing.T) {
	const many = model.Unlimited
	forwarder := with(arrivals("e", 3, busy(0.5)), func(e *model.Entry) { e.Forwards = []model.Forward{{To: "f", Probability: 0.7}} })
	type known struct {
		model    *model.Model
		response float64
	}
	cases := map[string]known{
		"M/D/1":           {system(server("s", 1, arrivals("e", 0.9, varied(1, 0)))), 1 + 0.9/(2*0.1)},
		"M/H2/1":          {system(server("s", 1, arrivals("e", 0.99, varied(1, 5)))), 1 + 0.99*6/(2*0.01)},
		"a second phase":  {system(server("s", 1, arrivals("e", 0.5, busy(1), busy(0.4)))), 3.6},
		"shared cores":    {hosted(4, model.ProcessorSharing, server("s", many, arrivals("e", 3.5, varied(1, 0)))), responseOfMMc(3.5, 1, 4)},
		"a line of pools": {system(server("s", 2, forwarder), server("t", 3, op("f", busy(1)))), responseOfMMc(3, 0.5, 2) + 0.7*responseOfMMc(2.1, 1, 3)},
		"replicas": {
			system(server("s", many, arrivals("e", 6, busy(0, ask("f"), ask("f")))), with(server("t", 5, op("f", busy(1))), func(t *model.Task) { t.Replicas = 3 })),
			2 * responseOfMMc(4, 1, 5),
		},
	}
	for _, threads := range []int{32, 34, 35, 36, 200} {
		const calls = 2500.0 / 3600
		cases[fmt.Sprint("M/M/", threads)] = known{system(server("s", threads, arrivals("e", calls, model.Activity{DelaySeconds: 45}))), responseOfMMc(calls, 45, threads)}
	}
	for name, c := range cases {
		result, rating := rated(t, c.model)
		if rating != (Rating{Exact: true}) {
			t.Errorf("%s is rated %+v", name, rating)
		}
		checkNear(t, "the response time of "+name, result.Workloads[0].ResponseSeconds, c.response, digits)
	}
}

// The machine repairman is a birth-death chain. Many clients of many servers is where a recursion can lose its digits.
func TestExactForLargePopulations(t *testing.T) {
	for _, c := range []struct {
		clients, threads int
		think            float64
	}{{2000, 50, 40}, {2000, 50, 30}, {500, 200, 1.5}, {20000, 2, 10000}} {
		weight, total, present, busyThreads := 1.0, 1.0, 0.0, 0.0
		for n := 1; n <= c.clients; n++ {
			weight *= float64(c.clients-n+1) / c.think / float64(min(n, c.threads))
			total, present, busyThreads = total+weight, present+weight*float64(n), busyThreads+weight*float64(min(n, c.threads))
		}
		result, rating := rated(t, system(clients("c", c.clients, c.think, ask("e")), server("s", c.threads, op("e", busy(1)))))
		if !rating.Exact {
			t.Errorf("%+v is rated %+v", c, rating)
		}
		checkNear(t, fmt.Sprintf("the response time of %+v", c), result.Workloads[0].ResponseSeconds, present/busyThreads, digits)
		checkNear(t, fmt.Sprintf("the throughput of %+v", c), result.Workloads[0].PerSecond, busyThreads/total, digits)
	}
}

func TestExactForOpenAndClosedTogether(t *testing.T) {
	m := system(clients("c", 2, 2, ask("e")), server("s", 2, op("e", busy(1)), arrivals("f", 0.3, busy(1))))
	got, rating := rated(t, m)
	want, err := exact.Solve(t.Context(), m, exact.Settings{})
	if err != nil || !rating.Exact {
		t.Fatalf("rated %+v, with the error %v", rating, err)
	}
	for i, w := range want.Workloads {
		checkNear(t, "the response time of "+w.Name, got.Workloads[i].ResponseSeconds, w.ResponseSeconds, 1e-5)
	}
}

func TestOverloadOfOnePoolIsExact(t *testing.T) {
	result, rating := rated(t, system(server("s", 3, arrivals("e", 4, varied(1, 3)))))
	if !rating.Exact || !result.Workloads[0].Saturated {
		t.Errorf("rated %+v, with %+v", rating, result.Workloads[0])
	}
	checkNear(t, "the throughput", result.Workloads[0].PerSecond, 3, digits)
}

// smallNetwork has a product form about half of the time, and otherwise misses it in one of many ways.
func smallNetwork(random *rand.Rand) *model.Model {
	m := system(clients("c", 1+random.IntN(3), 2, ask("e0"), ask("e1")), clients("d", random.IntN(3), 3, ask("e1")))
	for i := range 3 {
		work := varied(0.5+0.5*float64(random.IntN(2)), []float64{1, 1, 1, 0.5, 2}[random.IntN(5)])
		task := server(fmt.Sprint("s", i), []int{1, 2, model.Unlimited, model.Unlimited}[random.IntN(4)], op(fmt.Sprint("e", i), work))
		entry, next := &task.Entries[0], fmt.Sprint("e", i+1)
		switch kind := random.IntN(8); {
		case kind == 0:
			entry.Phases[0].DelaySeconds = 0.5
		case kind == 1 && i < 2:
			entry.Forwards = []model.Forward{{To: next, Probability: 0.6}}
		case kind <= 3 && i < 2:
			entry.Phases[0].Calls, entry.Phases[0].Order = []model.Call{{To: next, Mean: 1.5}}, model.CallOrder(random.IntN(2))
		}
		task.Processor = []string{"", "p", "q"}[random.IntN(3)]
		m.Tasks = append(m.Tasks, task)
	}
	for _, name := range []string{"p", "q"} {
		m.Processors = append(m.Processors, model.Processor{Name: name, Cores: 1 + random.IntN(2), Replicas: 1, Speed: 1, Scheduling: model.ProcessorScheduling(random.IntN(3))})
	}
	return m
}

func TestExactAnswersMatchMarkovChains(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(1, 2)), 0
	for i := range 150 {
		m := smallNetwork(random)
		got, rating := rated(t, m)
		if !rating.Exact {
			continue
		}
		want, err := exact.Solve(t.Context(), m, exact.Settings{MaxStates: 3000})
		if err != nil {
			continue
		}
		compared++
		for e, entry := range want.Entries {
			checkNear(t, fmt.Sprintf("in model %d, the response time of %s", i, entry.Name), got.Entries[e].ResponseSeconds, entry.ResponseSeconds, digits)
			checkNear(t, fmt.Sprintf("in model %d, the throughput of %s", i, entry.Name), got.Entries[e].PerSecond, entry.PerSecond, digits)
		}
	}
	if compared < 20 {
		t.Errorf("only %d models were compared", compared)
	}
}

func TestRatings(t *testing.T) {
	two := func(order model.QueueOrder, threads int) model.Task {
		task := server("s", threads, arrivals("e", 0.4, busy(1)), with(arrivals("f", 0.4, busy(1)), func(e *model.Entry) { e.Priority = 1 }))
		task.QueueOrder = order
		return task
	}
	urgent := with(server("t", 2, arrivals("g", 0.4, busy(1))), func(t *model.Task) { t.Priority = 1 })
	fair := hosted(1, model.FairShare, with(two(model.ByArrival, model.Unlimited), func(t *model.Task) { t.Group = "g" }))
	fair.Processors[0].Groups = []model.Group{{Name: "g", Share: 0.5}}
	for name, c := range map[string]struct {
		model *model.Model
		want  Rating
	}{
		"polling":                    {system(two(model.ByPolling, 1)), Rating{Rough: true}},
		"polling where no one waits": {system(two(model.ByPolling, model.Unlimited)), Rating{Exact: true}},
		"priorities at a busy pool":  {system(two(model.ByPriority, 1)), Rating{Rough: true}},
		"priorities at a busy core":  {hosted(1, model.Preemptive, server("s", 2, arrivals("e", 0.4, busy(1))), urgent), Rating{Rough: true}},
		"fair share":                 {fair, Rating{Rough: true}},
		"a pool that is entered again": {
			system(clients("c", 3, 1, ask("e")), server("s", 4, op("e", busy(1, ask("f"))), op("g", busy(1))), server("t", model.Unlimited, op("f", busy(0, ask("g"))))),
			Rating{Rough: true},
		},
		"rare long services at a pool":  {system(server("s", 4, arrivals("e", 100, busy(0.01)), arrivals("f", 0.1, busy(10)))), Rating{Rough: true}},
		"constant times beneath a pool": {system(server("s", 2, arrivals("e", 0.7, busy(0, ask("f")))), server("t", 1, op("f", varied(1, 0)))), Rating{}},
		"one burst of messages": {
			system(server("s", model.Unlimited, arrivals("e", 0.1, busy(1, model.Call{To: "f", Mean: 5, Async: true}))), server("t", 1, op("f", busy(1)))), Rating{},
		},
		"M/D/2":                   {system(server("s", 2, arrivals("e", 1, varied(1, 0)))), Rating{}},
		"more threads than cores": {hosted(2, model.ProcessorSharing, server("s", 4, arrivals("e", 1, busy(1)))), Rating{}},
		"two stages with the moments of one": {
			system(server("s", 2, arrivals("e", 0.5, with(varied(1, 3), func(a *model.Activity) { a.DelaySeconds = 1 })))), Rating{},
		},
	} {
		if _, got := rated(t, c.model); got != c.want {
			t.Errorf("%s is rated %+v, want %+v", name, got, c.want)
		}
	}
}

// A search trusts an answer that is not rough to within a factor of 1.5.
func TestAnswersThatAreFarOutAreRough(t *testing.T) {
	const many = model.Unlimited
	steady := func(name, next string) model.Task {
		entry := op(name, varied(1, 0))
		if next != "" {
			entry.Forwards = []model.Forward{{To: next, Probability: 1}}
		}
		return server(name, 1, entry)
	}
	opened := func(task model.Task, perSecond float64) model.Task {
		task.Entries[0].ArrivalsPerSecond = perSecond
		return task
	}
	send := func(to string, count float64) model.Call { return model.Call{To: to, Mean: count, Async: true} }
	ticker := with(clients("c", 1, 0, send("a", 1)), func(t *model.Task) { t.Entries[0].Phases[0].DemandSeconds, t.Entries[0].Phases[0].CV2 = 1.1, 0 })
	worker := server("w", 1, op("w", busy(1)))
	for name, c := range map[string]struct {
		model    *model.Model
		entry    int
		response float64
	}{
		// Only the first queue waits, as an M/D/1.
		"a line of constant times": {system(opened(steady("a", "b"), 0.9), steady("b", "c"), steady("c", "")), 0, 5.5 + 2},
		"a ring of constant times": {system(clients("u", 4, 0, ask("a")), steady("a", "b"), steady("b", "c"), steady("c", "d"), steady("d", "")), 0, 4},
		"evenly paced messages":    {system(ticker, steady("a", "")), 1, 1},
		// The last branch ends as a request to an M/E10/1 queue does.
		"a wide fork at one queue": {system(opened(parallel("p", many, 0, slices.Repeat([]model.Activity{busy(0, ask("w"))}, 10)...), 0.05), worker), 0, 15.5},
		// With batches of b, a request to an M/M/1 queue takes (b+1)/2 times as long.
		"a burst that is relayed": {
			system(server("s", many, arrivals("s", 0.1, busy(1e-6, send("r", 5)))), server("r", many, op("r", busy(1e-6, send("w", 1)))), worker), 2, 3 / 0.5,
		},
	} {
		result, rating := rated(t, c.model)
		if got := result.Entries[c.entry].ResponseSeconds; (!rating.Rough || len(result.Notes) != 1) && (got > 1.5*c.response || got < c.response/1.5) {
			t.Errorf("%s takes %g s, and is given %g s with the rating %+v and the notes %q", name, c.response, got, rating, result.Notes)
		}
	}
}
