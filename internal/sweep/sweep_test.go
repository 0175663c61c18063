package sweep

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"sigs.k8s.io/yaml"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/layered"
	"lqn.dev/operator/internal/resource"
)

// line is two stages in a row. Each replica is an M/M/1 queue, so at 100
// requests a second the response time is that of lineSeconds.
const line = `
tasks:
  - {name: front, threads: Unlimited, cores: 1, entries: [{name: request, arrivalRate: 100/s, demand: 20ms, calls: [{to: query}]}]}
  - {name: back, threads: Unlimited, cores: 1, entries: [{name: query, demand: 30ms}]}
`

func lineSeconds(fronts, backs float64) float64 {
	if fronts <= 2 || backs <= 3 {
		return math.Inf(1)
	}
	return 0.02/(1-2/fronts) + 0.03/(1-3/backs)
}

func plan(t testing.TB, modelSpec, sweepSpec string) (*Plan, error) {
	t.Helper()
	var model v1alpha1.LayeredModelSpec
	var object v1alpha1.ModelSweep
	if err := yaml.UnmarshalStrict([]byte(modelSpec), &model); err != nil {
		t.Fatal(err)
	}
	if err := yaml.UnmarshalStrict([]byte(sweepSpec), &object.Spec); err != nil {
		t.Fatal(err)
	}
	return NewPlan(Wrap(&object), layered.New(model))
}

func solve(t *testing.T, modelSpec, sweepSpec string) (*Plan, *v1alpha1.ModelSweepStatus) {
	t.Helper()
	p, err := plan(t, modelSpec, sweepSpec)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := p.Solve(t.Context(), resource.Options{}); err != nil {
		t.Fatal(err)
	}
	return p, &p.sweep.object.Status
}

func TestRanges(t *testing.T) {
	for parameter, want := range map[string]string{
		"path: tasks.back.cores, range: {from: 2, to: 5}":                                       "2 3 4 5",
		"path: tasks.back.cores, range: {from: 9, to: 2, step: 3}":                              "9 6 3",
		"path: tasks.back.cores, range: {from: 1, to: 20, scale: Logarithmic}":                  "1 2 4 8 16",
		"path: tasks.back.cores, range: {from: 1, to: 3, points: 9}":                            "1 2 3",
		"path: tasks.back.cores, values: [2, Unlimited]":                                        "2 Unlimited",
		"path: load, range: {from: 0.1, to: 0.3, step: 0.1}":                                    "0.1 0.2 0.3",
		"path: load, range: {from: 1, to: 2}":                                                   "1 1.1 1.2 1.3 1.4 1.5 1.6 1.7 1.8 1.9 2",
		"path: entries.query.demand, range: {from: 0s, to: 1ms, step: 500us}":                   "0s 500us 1ms",
		"path: entries.query.demand, range: {from: 1ms, to: 1s, points: 4, scale: logarithmic}": "1ms 10ms 100ms 1s",
		"path: entries.request.arrivalRate, range: {from: 60/m, to: 3/s, points: 3}":            "1/s 2/s 3/s",
	} {
		p, err := plan(t, line, "parameters: [{"+parameter+"}]")
		if err != nil {
			t.Errorf("%s: %v", parameter, err)
			continue
		}
		var values []string
		for i := range p.TotalPoints() {
			values = append(values, string(p.axes[0].value(i)))
		}
		if got := strings.Join(values, " "); got != want {
			t.Errorf("%s: got %s, want %s", parameter, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	const cores = "{path: tasks.back.cores, values: [1]}"
	for spec, want := range map[string]string{
		"{}": "nothing to vary",
		"parameters: [{path: tasks.bak.cores, values: [1]}]":                                                                     `did you mean "tasks.back.cores"?`,
		"parameters: [{path: tasks.back.cores}]":                                                                                 "either values or a range",
		"parameters: [{path: entries.query.demand, values: [2ms, 3]}]":                                                           "parameters[0].values[1]",
		"parameters: [{path: tasks.back.cores, values: [1.5]}]":                                                                  "whole",
		"parameters: [{path: tasks.back.cores, values: [Unlimited], unitCost: 1}]":                                               "has no cost",
		"parameters: [{path: tasks.back.scheduling, range: {from: 1, to: 2}}]":                                                   "not a number",
		"parameters: [{path: load, range: {from: 0, to: 2, scale: Logarithmic}}]":                                                "above zero",
		"parameters: [{path: load, range: {from: 1, to: 2, step: -1}}]":                                                          "a step is above zero",
		"parameters: [{path: load, range: {from: 1, to: 2, step: 1e-300}}]":                                                      "over the limit of 100000",
		"parameters: [" + cores + ", " + cores + "]":                                                                             "same name or path",
		"{parameters: [" + cores + "], scenarios: [{name: a, set: {tasks.back.cores: 2}}]}":                                      "also a parameter",
		"scenarios: [{name: a, set: {entries.query.demnd: 2ms}}]":                                                                `did you mean "entries.query.demand"?`,
		"scenarios: [{name: a}, {name: a}]":                                                                                      "a name of its own",
		"{parameters: [" + cores + "], goal: MinimizeCost}":                                                                      "unitCost",
		"{parameters: [{path: load, values: [1], unitCost: 1}], goal: MaximizeThroughput}":                                       "needs a budget",
		"parameters: [{path: load, range: {from: 1, to: 2, points: 1000}}, {path: tasks.back.cores, range: {from: 1, to: 101}}]": "101000 points",
	} {
		if _, err := plan(t, line, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a fault with %q", spec, err, want)
		}
	}
}

func TestGridGoesOnPastBadPoints(t *testing.T) {
	_, status := solve(t, line+"objectives: [{workload: request, maxResponseTime: 110ms}]", `
scenarios: [{name: four, set: {tasks.front.replicas: 4}}, {name: eight, set: {tasks.front.replicas: 8}, cost: 4}]
parameters: [{name: backs, path: tasks.back.replicas, values: [0, 2, 5, 6], unitCost: 10}]`)
	if len(status.Points) != 8 || status.Points[0].Error == "" || !status.Points[1].Saturated || status.Points[1].ResponseTimeSeconds != nil {
		t.Fatalf("want an invalid point, then an overloaded one: %+v", status.Points)
	}
	for i, want := range map[int]float64{2: lineSeconds(4, 5), 3: lineSeconds(4, 6), 6: lineSeconds(8, 5), 7: lineSeconds(8, 6)} {
		if got := *status.Points[i].ResponseTimeSeconds; math.Abs(got/want-1) > 1e-3 {
			t.Errorf("point %d takes %v s, want %v", i, got, want)
		}
	}
	if status.Summary != "eight, backs=5" || len(status.Frontier) != 4 {
		t.Errorf("the best is %q, on a frontier of %d; want eight with 5 backs, and 4", status.Summary, len(status.Frontier))
	}
}

func TestShardsGiveTheSameBytesAsOneSolve(t *testing.T) {
	for _, spec := range []string{
		"parameters: [{path: tasks.front.replicas, range: {from: 1, to: 30}, unitCost: 1}, {path: tasks.back.replicas, range: {from: 1, to: 31}, unitCost: 2}]",
		"{goal: MinimizeCost, parameters: [{path: load, values: [0.1, 0.2], unitCost: -1}]}",
	} {
		p, status := solve(t, line, spec)
		whole, _ := json.Marshal(status)
		*status = v1alpha1.ModelSweepStatus{}
		if err := p.Merge(func(shard int) ([]byte, error) { return p.SolveShard(t.Context(), shard, resource.Options{}) }); err != nil {
			t.Fatal(err)
		}
		merged, _ := json.Marshal(status)
		if diff := cmp.Diff(string(whole), string(merged)); diff != "" || len(merged) > 256<<10 {
			t.Errorf("%d bytes from %d shards differ: %s", len(merged), p.Shards(), diff)
		}
		if err := p.Merge(func(int) ([]byte, error) { return []byte("damaged"), nil }); err == nil {
			t.Error("a damaged shard was merged")
		}
	}
}

const replicas = `parameters:
  - {name: fronts, path: tasks.front.replicas, range: {from: 1, to: 12}, unitCost: 2}
  - {name: backs, path: tasks.back.replicas, range: {from: 1, to: 12}, unitCost: 5}
`

func TestSearchMatchesTheClosedForm(t *testing.T) {
	want := math.Inf(1)
	for point := range 144 {
		if fronts, backs := float64(1+point/12), float64(1+point%12); lineSeconds(fronts, backs) <= 0.097 {
			want = min(want, 2*fronts+5*backs)
		}
	}
	_, status := solve(t, line+"objectives: [{workload: request, maxResponseTime: 97ms}]\nsolver: {precision: 0.03}", replicas+"goal: MinimizeCost")
	if status.Best == nil || *status.Best.Cost != want || !status.Search.Proven {
		t.Errorf("best %+v after search %+v, want a proven cost of %v", status.Best, status.Search, want)
	}
}

// In M/M/1 the response time is exponential, so its 95th percentile is ln 20 times
// its mean: 120 ms with 4 replicas, 100 ms with 5. The mean would allow 3.
func TestSearchForAPercentile(t *testing.T) {
	_, status := solve(t, `
tasks: [{name: front, cores: 1, entries: [{name: request, arrivalRate: 100/s, demand: 20ms}]}]
objectives: [{workload: request, percentile: 95, maxResponseTime: 110ms}]
solver: {precision: 0.02}`,
		"{goal: MinimizeCost, parameters: [{name: fronts, path: tasks.front.replicas, range: {from: 1, to: 30}, unitCost: 1}]}")
	if status.Summary != "fronts=5" || !status.Search.Proven || status.Best.Workloads[0].P95Seconds == nil {
		t.Errorf("the best is %q after search %+v, want 5 fronts, proven", status.Summary, status.Search)
	}
}

func TestSearchAvoidsABacklogThatNoWorkloadFeels(t *testing.T) {
	_, status := solve(t, `
tasks:
  - {name: front, entries: [{name: request, arrivalRate: 10/s, demand: 1ms, calls: [{to: job, async: true}]}]}
  - {name: workers, entries: [{name: job, delay: 250ms}]}
objectives: [{workload: request, maxResponseTime: 1s}]
solver: {precision: 0.05}`,
		"{goal: MinimizeCost, parameters: [{name: workers, path: tasks.workers.threads, range: {from: 1, to: 8}, unitCost: 1}]}")
	if status.Summary != "workers=3" {
		t.Errorf("the best is %q, want the 3 workers that 2.5 erlangs need", status.Summary)
	}
}

// At 100 requests a second, a front serves 50 and a back 33.3. The budget buys at most 2 and 2.
func TestSearchForThroughput(t *testing.T) {
	_, status := solve(t, line+"solver: {precision: 0.05}", replicas+"goal: MaximizeThroughput\nbudget: 15")
	if status.Summary != "fronts=2, backs=2" || math.Abs(*status.Best.Throughput-66.67) > 2 || !status.Search.Proven {
		t.Errorf("the best is %q (%+v) after search %+v", status.Summary, status.Best, status.Search)
	}
}

func TestAGridRepeatsWhatItsSolverApproximated(t *testing.T) {
	const model = `tasks: [{name: poller, entries: [{name: a, arrivalRate: 1/s, delay: 100ms}, {name: b, arrivalRate: 1/s, delay: 100ms}]}]`
	_, status := solve(t, model, `scenarios: [{name: fcfs}, {name: polling, set: {tasks.poller.scheduling: Polling}}]
parameters: [{path: load, values: [1, 2, 3]}]`)
	notes := strings.Join(status.Solver.Notes, "\n")
	for _, want := range []string{"Not checked by simulation", `At 3 of 6 points: Task "poller" polls`} {
		if !strings.Contains(notes, want) {
			t.Errorf("the notes lack %q:\n%s", want, notes)
		}
	}
}

func TestTwoPathsToOneFieldAreRefused(t *testing.T) {
	const parameter = "{path: tasks.back.entries.query.demand, values: [1ms, 2ms]}"
	for spec, want := range map[string]string{
		"parameters: [{path: entries.query.demand, values: [30ms]}, " + parameter + "]":             "is the same field as",
		"scenarios: [{name: a, set: {entries.query.demand: 5ms}}]\nparameters: [" + parameter + "]": "is also a parameter",
	} {
		if _, err := plan(t, line, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", spec, err, want)
		}
	}
}

func TestFieldsWithNoEffectAreWarnedOf(t *testing.T) {
	const cores = "parameters: [{path: tasks.back.cores, values: [4], unitCost: 1}]\n"
	for _, c := range []struct{ solver, sweep, want string }{
		{"{}", cores + "goal: MinimizeCost\nparallelism: 2", "spec.parallelism"},
		{"{}", cores + "goal: MinimizeCost\nmethod: Analytic", "spec.method"},
		{"{}", "scenarios: [{name: a, set: {solver.method: Exact}}]", "spec.scenarios[0].set"},
		{"{}", "parameters: [{path: solver.seed, values: [1, 2]}]", "spec.parameters[0].path"},
		{"{seed: 2}", cores + "method: Analytic", "spec.solver.seed"},
		{"{}", "parameters: [{path: solver.seed, values: [1, 2]}]\nmethod: Simulation", ""},
		{"{method: Analytic, seed: 2, maxStates: 1000}", cores + "goal: MinimizeCost", ""},
	} {
		p, err := plan(t, line+"solver: "+c.solver, c.sweep)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(p.warnings, "\n"); !strings.HasPrefix(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s\nhas the warnings %q, want one at %q", c.sweep, got, c.want)
		}
	}
}

func TestScenariosLeaveRoomForTheModelsWarnings(t *testing.T) {
	scenarios := "method: Analytic\nscenarios:\n"
	for i := range 2 * maxWarnings {
		scenarios += "- {name: " + strings.Repeat("s", i+1) + ", set: {solver.method: Exact}}\n"
	}
	p, err := plan(t, line+"solver: {seed: 2}", scenarios)
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(p.warnings, "\n"); len(p.warnings) > maxWarnings || !strings.Contains(got, "spec.solver.seed") {
		t.Errorf("the model's warning is not among the first %d:\n%s", maxWarnings, got)
	}
}
