//go:build unix

package main

// Each engine is held to the reference models, model by model. The references
// come from two simulators that share no code with this project.

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"lqn.dev/operator/internal/cli"
)

const (
	services = "testdata/services"
	// eventBudget keeps a simulation of all the models to about ten seconds.
	eventBudget = "4000000"
	// intervals is how many 95% intervals two estimates of one figure may be apart. Two make
	// about four standard errors, which chance hardly reaches among a few hundred figures.
	intervals = 2
	// widestInterval keeps a simulation from passing by claiming to know nothing.
	widestInterval = 0.15
	// largestBias bounds a simulation's mean signed error in response time. Over
	// 48 models its noise is about 0.25%, so this catches what no one model shows.
	largestBias = 0.01
	// These are the gaps within which Auto says that the analytic figures agree with its simulation.
	agreedThroughput, agreedResponse = 0.02, 0.05
)

// solved is one engine's answer for one model, beside its reference.
type solved struct {
	status
	truth map[string]figures
}

func allModels() []string { return slices.Sorted(maps.Keys(analyticAllowances)) }

// solveEach runs lqn solve on each model, and judges the answer in a subtest of the model's name.
func solveEach(t *testing.T, models, flags []string, judge func(t *testing.T, model string, s solved)) {
	t.Parallel()
	for _, model := range models {
		t.Run(model, func(t *testing.T) {
			file := filepath.Join(services, model+".lqnx")
			truth, err := readReference(file)
			if err != nil || len(truth.Workloads) == 0 {
				t.Fatalf("the reference has no figures: %v", err)
			}
			var stdout, stderr bytes.Buffer
			code := cli.Run(t.Context(), append([]string{"lqn", "solve", file, "--no-diagnosis", "-o", "json"}, flags...), nil, &stdout, &stderr)
			var resource struct{ Status status }
			if err := json.Unmarshal(stdout.Bytes(), &resource); err != nil || code != 0 {
				t.Fatalf("no answer, and exit code %d: %s", code, &stderr)
			}
			judge(t, model, solved{resource.Status, truth.Workloads})
		})
	}
}

func (s solved) addTo(total *score) {
	got, closed := s.byWorkload()
	total.add(got, s.truth, closed)
}

func (s solved) wantConvergedBy(t *testing.T, method string) {
	t.Helper()
	if s.Solver.Method != method || !s.Solver.Converged {
		t.Fatalf("want converged figures of the %s method, got %+v", method, s.Solver)
	}
}

// wantWithin holds every workload's figures to the reference's. They may differ by the
// given gaps, plus the noise of the reference and of any simulation behind them.
func (s solved) wantWithin(t *testing.T, throughputGap, responseGap float64) {
	t.Helper()
	got, _ := s.byWorkload()
	for name, truth := range s.truth {
		noise := got[name]
		if s.Solver.Method == "Analytic" {
			noise = s.Solver.Verification
		}
		check := func(what string, got, want, gap, halfWidth float64) {
			t.Helper()
			allowed := gap + intervals*math.Hypot(halfWidth, truth.HalfWidth)
			if off := math.Abs(got/want - 1); off > allowed {
				t.Errorf("%s: the %s is %g, which is %.1f%% from the reference's %g; %.1f%% is allowed", name, what, got, 100*off, want, 100*allowed)
			}
			if halfWidth > widestInterval {
				t.Errorf("%s: the %s has an interval of %.0f%%", name, what, 100*halfWidth)
			}
		}
		check("throughput", got[name].Throughput, truth.Throughput, throughputGap, noise.ThroughputHalfWidth)
		check("response time", got[name].ResponseTimeSeconds, truth.ResponseTimeSeconds, responseGap, noise.ResponseTimeHalfWidth)
	}
}

// hold also fails an allowance that has grown slack, since the error could then double unnoticed.
func (a allowance) hold(t *testing.T, errors score) {
	t.Helper()
	if len(errors.response) != errors.models {
		t.Fatalf("%d of %d models have every response time", len(errors.response), errors.models)
	}
	check := func(what string, errors []float64, allowed float64) {
		t.Helper()
		if len(errors) == 0 {
			return
		}
		switch percent := 100 * stat.Mean(errors, nil); {
		case percent > allowed:
			t.Errorf("the error in %s is %.2f%%, and %.2f%% is allowed", what, percent, allowed)
		case 2*percent <= allowed && allowed > leastAllowance:
			t.Errorf("the error in %s has fallen to %.2f%%, so lower its allowance of %.2f%%", what, percent, allowed)
		}
	}
	check("throughput", errors.throughput, a.throughput)
	check("response time", errors.response, a.response)
}

func TestEveryReferenceModelIsHeld(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(services, "*.ref.json"))
	if err != nil || len(files) != len(analyticAllowances) {
		t.Errorf("%d models have a reference, and %d an allowance: %v", len(files), len(analyticAllowances), err)
	}
}

func TestAnalyticMeetsTheReferences(t *testing.T) {
	var all score
	solveEach(t, allModels(), []string{"--method=analytic"}, func(t *testing.T, model string, s solved) {
		s.wantConvergedBy(t, "Analytic")
		var own score
		s.addTo(&own)
		s.addTo(&all)
		analyticAllowances[model].hold(t, own)
	})
	if all.models == len(analyticAllowances) { // Otherwise -run has picked some, or some have failed.
		meanAllowance.hold(t, all)
	}
}

func TestExactMeetsTheReferences(t *testing.T) {
	solveEach(t, exactModels, []string{"--method=exact", "--set=solver.maxStates=" + exactStates}, func(t *testing.T, _ string, s solved) {
		s.wantConvergedBy(t, "Exact")
		s.wantWithin(t, 0, 0)
	})
}

func TestSimulationMeetsTheReferences(t *testing.T) {
	var biases []float64
	solveEach(t, allModels(), []string{"--method=simulation", "--max-events=" + eventBudget}, func(t *testing.T, _ string, s solved) {
		if s.Solver.Method != "Simulation" {
			t.Fatalf("the figures are those of the %s method", s.Solver.Method)
		}
		s.wantWithin(t, 0, 0)
		got, _ := s.byWorkload()
		bias := 0.0
		for name, truth := range s.truth {
			bias += got[name].ResponseTimeSeconds/truth.ResponseTimeSeconds - 1
		}
		biases = append(biases, bias/float64(len(s.truth)))
	})
	bias := stat.Mean(biases, nil)
	t.Logf("The bias in response time is %+.2f%%.", 100*bias)
	if len(biases) == len(analyticAllowances) && math.Abs(bias) > largestBias {
		t.Errorf("response times are off by %+.2f%% on average, and %g%% is allowed", 100*bias, 100*largestBias)
	}
}

// Auto may publish either method's figures, and each is held to what Auto promises of it.
func TestAutoMeetsTheReferences(t *testing.T) {
	var all score
	solveEach(t, allModels(), []string{"--method=auto", "--max-events=" + eventBudget}, func(t *testing.T, _ string, s solved) {
		if s.Solver.Method == "Analytic" {
			s.wantWithin(t, agreedThroughput, agreedResponse)
		} else {
			s.wantWithin(t, 0, 0)
		}
		s.addTo(&all)
	})
	// Errors that are spread evenly within the gap average half of it. The analytic method's alone average more.
	mean := stat.Mean(all.response, nil)
	t.Logf("The mean error in response time is %.2f%%.", 100*mean)
	if all.models == len(analyticAllowances) && mean > agreedResponse/2 {
		t.Errorf("the mean error in response time is %.2f%%, and %g%% is allowed", 100*mean, 100*agreedResponse/2)
	}
}
