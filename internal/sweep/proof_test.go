package sweep_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/modeltest"
	"lqn.dev/operator/internal/sweep"
)

const fewestThreads = "{goal: MinimizeCost, parameters: [{name: size, path: tasks.pool.threads, range: {from: 1, to: 16}, unitCost: 1}]}"

// sizing is a model whose pool is to be sized, and the closed form that says whether a size will do.
type sizing struct {
	spec  string
	meets func(threads int) bool
}

var sizings = map[string]func(*rand.Rand) sizing{
	"a mean": func(random *rand.Rand) sizing {
		rate, limit := 10+60*random.Float64(), 0.102+0.1*random.Float64()
		return sizing{
			fmt.Sprintf("tasks: [{name: pool, entries: [{name: e, arrivalRate: %v/s, delay: 100ms}]}]\nobjectives: [{workload: e, maxResponseTime: %vs}]", rate, limit),
			func(n int) bool {
				return modeltest.Pool{PerSecond: rate, ServiceSeconds: 0.1, Threads: n}.MeanSeconds() <= limit
			},
		}
	},
	"a floor on throughput": func(random *rand.Rand) sizing {
		rate, allowed := float64(10+random.IntN(50)), math.Pow(10, -1.5-2*random.Float64())
		return sizing{
			fmt.Sprintf("tasks: [{name: pool, queueLimit: 2, entries: [{name: e, arrivalRate: %v/s, delay: 100ms}]}]\nobjectives: [{workload: e, minThroughput: %v/s}]", rate, rate*(1-allowed)),
			func(n int) bool {
				return modeltest.Pool{PerSecond: rate, ServiceSeconds: 0.1, Threads: n}.LostShare(2) <= allowed
			},
		}
	},
	// A thread for each request passes on a Poisson stream, so the pool is still M/M/c/K.
	"messages lost where no workload sees it": func(random *rand.Rand) sizing {
		rate := 10 + 50*random.Float64()
		return sizing{
			fmt.Sprintf("tasks: [{name: web, threads: Unlimited, entries: [{name: e, arrivalRate: %v/s, delay: 1ms, calls: [{to: job, async: true}]}]},"+
				" {name: pool, queueLimit: 1, entries: [{name: job, delay: 100ms}]}]\nobjectives: [{workload: e, maxResponseTime: 1s}]", rate),
			func(n int) bool {
				return modeltest.Pool{PerSecond: rate, ServiceSeconds: 0.1, Threads: n}.LostShare(1) <= 0.01
			},
		}
	},
}

func TestASearchEqualsBruteForceOverClosedForms(t *testing.T) {
	for name, draw := range sizings {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for seed := range 3 {
				s, want := draw(random), 1
				for !s.meets(want) {
					want++
				}
				_, status := sweep.SolveForTest(t, fmt.Sprintf("%s\nsolver: {seed: %d}", s.spec, seed), fewestThreads)
				if status.Summary != fmt.Sprint("size=", want) || !status.Search.Proven {
					t.Errorf("%s\ngave %q after %+v, want %d, proven", s.spec, status.Summary, status.Search, want)
				}
			}
		})
	}
}

// In M/M/1 at half load with a service of 100 ms, the 95th percentile is ln 20 / 5 = 599.146 ms. No
// simulation of a million events can tell that from the limit, so no seed may claim to.
func TestACloseCallIsSaidToBeOne(t *testing.T) {
	const model = "tasks: [{name: pool, entries: [{name: e, arrivalRate: 5/s, delay: 100ms}]}]\n" +
		"objectives: [{workload: e, percentile: 95, maxResponseTime: 599.146ms}]\n"
	for seed := range 4 {
		_, status := sweep.SolveForTest(t, fmt.Sprintf("%ssolver: {seed: %d, maxEvents: 1000000}", model, seed), fewestThreads)
		shown := sweep.Wrap(&v1alpha1.ModelSweep{Spec: v1alpha1.ModelSweepSpec{Parameters: []v1alpha1.Parameter{{Name: "size"}}}, Status: *status})
		if table := shown.Table(shown.Shown(), false).String(); strings.Count(table, "undecided") != 1 {
			t.Errorf("seed %d marks no one point as undecided:\n%s", seed, table)
		}
		search := status.Search
		if status.Summary != "size=2" || search.Proven || !*search.Confirmed || len(status.Undecided) != 1 ||
			status.Undecided[0].ObjectivesMet != nil || !strings.Contains(search.Message, "confirms it. Not proven: the simulations could not tell whether size=1 would beat it.") {
			t.Errorf("seed %d gave %q after %+v, want 2 with 1 undecided", seed, status.Summary, search)
		}
	}
	_, status := sweep.SolveForTest(t, strings.Replace(model, "599.146", "600", 1)+"solver: {seed: 1, maxEvents: 1000000}",
		"{goal: MinimizeCost, parameters: [{name: size, path: tasks.pool.threads, values: [1], unitCost: 1}]}")
	if search := status.Search; search.Proven || search.Confirmed != nil && *search.Confirmed {
		t.Errorf("with nothing but the close call to choose: %+v", search)
	}
}

func TestAGridRecommendsNoPointThatDeadlocksOrDrops(t *testing.T) {
	const grid = "{method: %s, parameters: [{name: size, path: tasks.pool.threads, range: {from: 1, to: 8}, unitCost: 1}]}"
	for _, c := range []struct {
		model, method, best string
		flagged             func(v1alpha1.Point) bool
	}{
		{ // Four clients can each hold one thread and want another.
			"tasks: [{name: users, clients: 4, thinkTime: 1s, entries: [{name: u, calls: [{to: outer}]}]}, {name: hop, threads: Unlimited, entries: [{name: h, calls: [{to: inner}]}]}," +
				" {name: pool, entries: [{name: outer, delay: 1ms, calls: [{to: h}]}, {name: inner, delay: 1ms}]}]",
			"Analytic", "size=5", func(p v1alpha1.Point) bool { return p.CanDeadlock },
		},
		{ // At 1 erlang with one place to wait, 3 threads lose 2.04% and 4 lose 0.38%.
			"tasks: [{name: pool, queueLimit: 1, entries: [{name: e, arrivalRate: 10/s, delay: 100ms}]}]",
			"Exact", "size=4", func(p v1alpha1.Point) bool { return p.DropsTooMany },
		},
	} {
		_, status := sweep.SolveForTest(t, c.model, fmt.Sprintf(grid, c.method))
		if status.Summary != c.best || c.flagged(*status.Best) || !c.flagged(status.Points[2]) || c.flagged(status.Frontier[0]) {
			t.Errorf("the best is %q, want %s, among %+v", status.Summary, c.best, status.Points)
		}
	}
}

// The message that returns a token could be dropped, and the token lost, though that is too rare for a simulation to meet.
func TestNothingIsProvenWhereADeadlockIsUndecided(t *testing.T) {
	_, status := sweep.SolveForTest(t, `solver: {maxEvents: 200000}
tasks:
  - {name: pool, entries: [{name: e, arrivalRate: 5/s, delay: 100ms, calls: [{to: take}, {to: done, async: true}]}]}
  - {name: relay, queueLimit: 3, entries: [{name: done, delay: 1us, calls: [{to: give}]}]}
  - {name: lock, semaphore: {tokens: 5}, entries: [{name: take, role: Wait}, {name: give, role: Signal}]}`,
		"{goal: MinimizeCost, parameters: [{name: size, path: tasks.pool.threads, values: [1, 2], unitCost: 1}]}")
	if status.Summary != "size=1" || status.Search.Proven || !strings.Contains(status.Search.Message, "deadlock") {
		t.Errorf("got %q after %+v", status.Summary, status.Search)
	}
}

// Bursts of 400 messages, of 75 ms each, take six threads 5 s, and come every 10 s. As a fluid in M/D/1, a burst waits 2.5 s
// and its average message 2.5 s more. The analytic method says 19.7 s. The winner's neighbour is overloaded, and shows nothing of that.
func TestAnOverestimatedLagRulesNoScenarioOut(t *testing.T) {
	_, status := sweep.SolveForTest(t, `solver: {maxEvents: 3000000}
tasks:
  - {name: web, threads: Unlimited, entries: [{name: publish, arrivalRate: 0.1/s, delay: 50ms, calls: [{to: deliver, mean: 200, async: true}]}]}
  - {name: senders, threads: 100, entries: [{name: deliver, delay: 20ms, calls: [{to: count, mean: 2, async: true}]}]}
  - {name: counters, threads: 6, entries: [{name: count, delay: 75ms}]}
objectives: [{entry: count, maxResponseTime: 10s}]`,
		"{goal: MinimizeCost, scenarios: [{name: six, cost: 6}, {name: two, cost: 7, set: {tasks.counters.threads: 2}}, {name: many, cost: 400, set: {tasks.counters.threads: 400}}]}")
	if status.Summary != "six" || !status.Search.Proven {
		t.Errorf("got %q after %+v, want six, proven", status.Summary, status.Search)
	}
}

// M/M/c/c+5 at 5 erlangs loses 0.65 in a million with 15 threads, and 0.15 with 16. Only the second rounds to a throughput of 100.
func TestALossTooRareToSimulateIsSettledExactly(t *testing.T) {
	_, status := sweep.SolveForTest(t, `solver: {maxEvents: 200000}
tasks: [{name: pool, queueLimit: 5, entries: [{name: e, arrivalRate: 100/s, delay: 50ms}]}]
objectives: [{workload: e, minThroughput: 100/s}]`,
		"{goal: MinimizeCost, parameters: [{name: size, path: tasks.pool.threads, values: [15, 16, 17], unitCost: 1}]}")
	if status.Summary != "size=16" || !status.Search.Proven || !strings.Contains(status.Search.Message, "Exact figures confirm it") {
		t.Errorf("got %q after %+v, want 16, proven by exact figures", status.Summary, status.Search)
	}
}

// The analytic figures for a polled pool rule nothing out, but no pool answers in less than its own 50 ms.
func TestALimitUnderTheTimeWithNoWaitingNeedsFewChecks(t *testing.T) {
	_, status := sweep.SolveForTest(t, `solver: {maxEvents: 50000}
tasks: [{name: pool, scheduling: Polling, entries: [{name: a, arrivalRate: 5/s, delay: 50ms}, {name: b, arrivalRate: 5/s, delay: 10ms}]}]
objectives: [{workload: a, maxResponseTime: 40ms}]`, strings.Replace(fewestThreads, "16", "100", 1))
	if status.Best != nil || !status.Search.Proven || status.Search.SimulatedPoints > 10 {
		t.Errorf("got %q after %+v, want none, proven by a few checks", status.Summary, status.Search)
	}
}
