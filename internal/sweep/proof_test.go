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
		search := status.Search
		if status.Summary != "size=2" || search.Proven || !*search.Confirmed || len(status.Undecided) != 1 ||
			status.Undecided[0].ObjectivesMet != nil || !strings.Contains(search.Message, "whether size=1 would beat it") {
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
