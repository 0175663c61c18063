package resource_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/modeltest"
	"lqn.dev/operator/internal/resource"
)

const analytically = modeltest.Analytically

// repairShop is the machine repairman with a think time of ten services. Its
// closed form gives response times of 0.3146 and 0.3632 s with 11 and 12
// clients, and utilizations of 0.9432 and 0.9635 with 14 and 15.
const repairShop = `tasks: [{name: users, clients: 4, thinkTime: 1s, entries: [{name: visit, calls: [{to: get}]}]},
  {name: api, entries: [{name: get, delay: 100ms}]}], `

func TestHeadroom(t *testing.T) {
	for _, c := range []struct {
		name, spec       string
		factor, within   float64
		limitedBy, words string
	}{
		{"saturation", analytically + modeltest.SingleQueue("4/s"), 2.5, 0.005, "api", "can grow"},
		{"far from saturation", analytically + modeltest.SingleQueue("1/h"), 36000, 0.005, "api", "can grow"},
		{"overload", analytically + modeltest.SingleQueue("400/s"), 0.025, 0.005, "api", "too high"},
		{"mean", analytically + modeltest.SingleQueue("4/s") + "objectives: [{workload: get, maxResponseTime: 500ms}]", 2, 0.005, "get response time", "can grow"},
		{"missed mean", analytically + modeltest.SingleQueue("20/s") + "objectives: [{workload: get, maxResponseTime: 200ms}]", 0.25, 0.005, "get response time", "too high"},
		{"mean out of reach", analytically + modeltest.SingleQueue("4/s") + "objectives: [{workload: get, maxResponseTime: 90ms}]", 0, 0, "get response time", "least load"},
		{
			"the first of two", analytically + modeltest.SingleQueue("4/s") + "objectives: [{workload: get, maxResponseTime: 500ms}, {task: api, maxUtilization: 0.6}]",
			1.5, 0.005, "api thread utilization", "can grow",
		},
		{"a floor that holds", analytically + modeltest.SingleQueue("4/s") + "objectives: [{workload: get, minThroughput: 3/s}]", 2.5, 0.005, "api", "saturates"},
		{"a floor out of reach", analytically + modeltest.SingleQueue("20/s") + "objectives: [{workload: get, minThroughput: 20/s}]", 0.5, 0.005, "", "too high"},
		{
			"percentile", modeltest.SingleQueue("4/s") + "objectives: [{workload: get, percentile: 95, maxResponseTime: 1s}]",
			(10 - math.Log(20)) / 4, 0.04, "get p95 response time", "simulations",
		},
		{
			"percentile with no simulation", analytically + modeltest.SingleQueue("4/s") + "objectives: [{workload: get, percentile: 95, maxResponseTime: 1s}]",
			2.5, 0.005, "get p95 response time", "may be less",
		},
		{
			"percentile of an overload", modeltest.SingleQueue("20/s") + "objectives: [{workload: get, percentile: 95, maxResponseTime: 1s}]",
			(10 - math.Log(20)) / 20, 0.04, "get p95 response time", "simulations",
		},
		{"a floor above the load", analytically + modeltest.SingleQueue("4/s") + "objectives: [{workload: get, minThroughput: 5/s}]", 0, 0, "get throughput", "asks for more"},
		{"simulated saturation", "solver: {method: Simulation, precision: 0.05}, " + modeltest.SingleQueue("4/s"), 2.5, 0.05, "api", "simulations"},
		{"whole clients", analytically + repairShop + "objectives: [{workload: users, maxResponseTime: 340ms}]", 11.0 / 4, 0, "users response time", "can grow"},
		{"clients to saturation", "solver: {method: Exact}, " + repairShop, 14.0 / 4, 0, "api", "95% busy"},
		{"clients that always reach their floor", "solver: {method: Exact}, " + repairShop + "objectives: [{workload: users, minThroughput: 1/s}]", 14.0 / 4, 0, "api", "saturates"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := modeltest.Solved(t, "LayeredModel", c.spec).Prediction().Headroom
			if got == nil || math.Abs(got.LoadFactor-c.factor) > c.within*c.factor ||
				c.limitedBy != "" && got.LimitedBy != c.limitedBy || !strings.Contains(got.Message, c.words) {
				t.Errorf("got %+v, want %v, limited by %q, saying %q", got, c.factor, c.limitedBy, c.words)
			}
		})
	}
}

func TestAWorkflowThatMissesAUtilizationHasNoHeadroom(t *testing.T) {
	const spec = "stations: [{name: cpu}], steps: [{name: a, demands: {cpu: 1s}}], objectives: [{deadline: 10s}, {station: cpu, maxUtilization: 0.5}]"
	if got := modeltest.Solved(t, "WorkflowModel", spec).Prediction().Headroom; got.LoadFactor != 0 || got.LimitedBy != "cpu utilization" {
		t.Errorf("got %+v", got)
	}
}

func TestNoHeadroomOrRemedies(t *testing.T) {
	if p := modeltest.Solved(t, "LayeredModel", "solver: {method: Analytic, noDiagnosis: true}, "+modeltest.SingleQueue("4/s")).Prediction(); p.Headroom != nil || p.Remedies != nil || p.Bottleneck == nil {
		t.Errorf("with noDiagnosis: got %+v, want only the bottleneck", p)
	}
	unlimited := "tasks: [{name: api, threads: Unlimited, entries: [{name: get, arrivalRate: 4/s, delay: 100ms}]}]"
	if got := modeltest.Solved(t, "LayeredModel", analytically+unlimited).Prediction().Headroom; got != nil {
		t.Errorf("with nothing to saturate: got %+v", got)
	}
}

const blockedPool = `tasks: [{name: users, clients: 30, thinkTime: 200ms, entries: [{name: visit, calls: [{to: page}]}]},
  {name: web, threads: 8, cores: 2, entries: [{name: page, demand: 4ms, calls: [{to: "q=1", mean: 2}]}]},
  {name: d.b, threads: 1, cores: 2, entries: [{name: "q=1", demand: 4ms, delay: 6ms}]}], `

func TestRemediesAreReal(t *testing.T) {
	const source = `source: {inline: "P 0\np c i\np p f\n-1\nT 0\nt users r visit -1 c m 5\nt api n get -1 p\n-1\nE 0\ns visit 1 -1\ny visit get 1 -1\ns get 1 -1\n-1\n"}`
	for _, c := range []struct{ name, kind, spec, best string }{
		{"a blocked pool", "LayeredModel", analytically + blockedPool, "tasks.d.b.threads"},
		{"overload", "LayeredModel", analytically + modeltest.SingleQueue("15/s"), "entries.get.delay"},
		{"an LQNS file", "LayeredModel", analytically + source, "entries.get.demand"},
		{"exactly", "LayeredModel", "solver: {method: Exact}, " + repairShop, "entries.get.delay"},
	} {
		t.Run(c.name, func(t *testing.T) {
			remedies := modeltest.Solved(t, c.kind, c.spec).Prediction().Remedies
			if len(remedies) == 0 || remedies[0].Path != c.best {
				t.Fatalf("got %+v, want %s first", remedies, c.best)
			}
			for i, remedy := range remedies {
				path, value, _ := strings.Cut(remedy.Path+"="+string(remedy.To), "=")
				changed := modeltest.Solved(t, c.kind, c.spec, resource.Change{Path: path, Value: value}).Prediction()
				if !alike(remedy.Throughput, changed.Throughput) || !alike(remedy.ResponseTimeSeconds, changed.ResponseTimeSeconds) ||
					remedy.NextBottleneck.Name != changed.Bottleneck.Name {
					t.Errorf("%+v is not what the changed model gives: %+v", remedy, changed)
				}
				if i > 0 && resource.Or(remedy.Throughput, 0) > resource.Or(remedies[i-1].Throughput, 0) {
					t.Errorf("%s is better than the remedy before it", remedy.Path)
				}
			}
		})
	}
}

func alike(a, b *float64) bool {
	return (a == nil) == (b == nil) && (a == nil || math.Abs(*a-*b) <= 1e-3**b)
}

func TestRemediesLeaveOutTheVictimAndKeepWhatMeetsTheObjectives(t *testing.T) {
	remedies := modeltest.Solved(t, "LayeredModel", analytically+blockedPool).Prediction().Remedies
	if slices.ContainsFunc(remedies, func(r v1alpha1.Remedy) bool { return strings.HasPrefix(r.Path, "tasks.web.") }) {
		t.Errorf("web only waits for the database, yet got %+v", remedies)
	}
	remedies = modeltest.Solved(t, "LayeredModel", analytically+blockedPool+"objectives: [{processor: web, maxUtilization: 0.06}]").Prediction().Remedies
	if !slices.ContainsFunc(remedies, func(r v1alpha1.Remedy) bool { return strings.Contains(r.Message, "meets every objective") }) {
		t.Errorf("more cores would meet the objective, yet got %+v", remedies)
	}
}

func TestAnOverloadedPoolGetsEnoughThreads(t *testing.T) {
	// Arrivals keep 5.5 threads busy.
	remedies := modeltest.Solved(t, "LayeredModel", analytically+modeltest.SingleQueue("55/s")).Prediction().Remedies
	if len(remedies) == 0 || remedies[0].To != "8" || !strings.Contains(remedies[0].Message, "no longer saturated") {
		t.Errorf("got %+v, want 8 threads first", remedies)
	}
	// They keep 25 cores busy. More cores alone soon run out of threads, and replicas bring both.
	const cores = "tasks: [{name: api, cores: 2, threads: 4, entries: [{name: get, arrivalRate: 5000/s, demand: 5ms}]}]"
	if got := modeltest.Solved(t, "LayeredModel", analytically+cores).Prediction().Remedies[0]; got.Path != "tasks.api.replicas" || got.To != "16" {
		t.Errorf("got %+v, want 16 replicas", got)
	}
}

func TestATrifleOfThroughputDoesNotOutrankResponseTime(t *testing.T) {
	// Halving the clients' second adds 0.12% to the throughput and cuts the mean by 16%. Halving the stream's 100ms cuts it by 33%.
	const spec = `tasks: [{name: users, clients: 21, thinkTime: 20s, entries: [{name: visit, delay: 1s}]},
	  {name: api, threads: Unlimited, entries: [{name: get, arrivalRate: 20/s, delay: 100ms}]}]`
	if remedies := modeltest.Solved(t, "LayeredModel", analytically+spec).Prediction().Remedies; len(remedies) != 2 || remedies[0].Path != "entries.get.delay" {
		t.Errorf("got %+v, want entries.get.delay and then entries.visit.delay", remedies)
	}
}

func TestSimulationNoiseIsNoRemedy(t *testing.T) {
	// The limit is the true mean, so about half of the seeds miss it. Nobody waits for the log.
	const spec = `tasks: [{name: api, entries: [{name: get, arrivalRate: 5/s, delay: 100ms, calls: [{to: write, async: true}]}]},
	  {name: log, cores: 1, entries: [{name: write, demand: 160ms}]}], objectives: [{workload: get, maxResponseTime: 200ms}], `
	for seed := range 8 {
		m := modeltest.Solved(t, "LayeredModel", spec+fmt.Sprintf("solver: {method: Simulation, precision: 0.03, seed: %d}", seed))
		remedies := m.Prediction().Remedies
		if len(remedies) != 2 || slices.ContainsFunc(remedies, func(r v1alpha1.Remedy) bool { return r.Path != "entries.get.delay" && r.Path != "tasks.api.threads" }) {
			t.Errorf("seed %d: got %+v, want the two changes to api", seed, remedies)
		}
	}
}

func TestASimulatedHeadroomStatesItsError(t *testing.T) {
	// The response time reaches the limit at 10 - 1/limit a second. At the lower limit it hardly depends on the load.
	for limit, want := range map[string]float64{"125ms": 2, "500ms": 8} {
		for seed := range 5 {
			spec := fmt.Sprintf("solver: {method: Simulation, precision: 0.03, seed: %d}, objectives: [{workload: get, maxResponseTime: %s}]", seed, limit)
			got := modeltest.Solved(t, "LayeredModel", modeltest.SingleQueue("1/s")+spec).Prediction().Headroom
			if math.Abs(got.LoadFactor/want-1) > 1.5*got.LoadFactorHalfWidth || got.LoadFactorHalfWidth > 0.25 {
				t.Errorf("seed %d: got %+v, want %v", seed, got, want)
			}
		}
	}
}

func TestWithRoomToSpareTheBottleneckIsWhatSaturatesFirst(t *testing.T) {
	// One client keeps the desk 60% busy, and two only 88%. The stream's 55% grows in step with the load.
	const spec = `tasks: [{name: users, clients: 1, thinkTime: 2s, entries: [{name: visit, calls: [{to: ask}]}]},
	  {name: desk, entries: [{name: ask, delay: 3s}]}, {name: api, entries: [{name: get, arrivalRate: 5.5/s, delay: 100ms}]}]`
	want := &v1alpha1.Bottleneck{Kind: v1alpha1.KindTask, Name: "api", Utilization: 0.55}
	if diff := cmp.Diff(want, modeltest.Solved(t, "LayeredModel", analytically+spec).Prediction().Bottleneck); diff != "" {
		t.Error(diff)
	}
}

// One request in a billion takes ten seconds, so the simulation sees none.
func TestAnEntryThatWasNeverReachedMeetsNoObjective(t *testing.T) {
	const spec = `solver: {method: Simulation, maxEvents: 200000, noDiagnosis: true}, objectives: [{entry: rare, maxResponseTime: 1s}],
  tasks: [{name: api, entries: [{name: get, arrivalRate: 4/s, delay: 100ms, calls: [{to: rare, mean: 1e-9}]}]}, {name: slow, entries: [{name: rare, delay: 10s}]}]`
	m := modeltest.Solved(t, "LayeredModel", spec)
	if verdict, strain := m.Prediction().Objectives[0], resource.Strains(m)[0]; verdict.Met != nil || strain.Most <= 1 {
		t.Errorf("the verdict is %+v, and the strain %+v", verdict, strain)
	}
}
