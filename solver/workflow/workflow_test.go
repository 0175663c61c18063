package workflow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat/distuv"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

type engine func(context.Context, *Model, Settings) (*Result, error)

// step has its demands at the stations s0, s1 and so on.
func step(name string, cv2 float64, after string, seconds ...float64) Step {
	s := Step{Name: name, Copies: 1, CV2: cv2, After: strings.Fields(after)}
	for k, demand := range seconds {
		s.Demands = append(s.Demands, Demand{Station: fmt.Sprint("s", k), Seconds: demand})
	}
	return s
}

func copies(n int, s Step) Step {
	s.Copies = n
	return s
}

func graph(servers int, steps ...Step) *Model {
	m := &Model{Steps: steps, MaxConcurrent: model.Unlimited, Rounds: 1}
	for k := range 3 {
		m.Stations = append(m.Stations, Station{Name: fmt.Sprint("s", k), Servers: servers})
	}
	return m
}

func limited(most int, m *Model) *Model {
	m.MaxConcurrent = most
	return m
}

func repeated(rounds int, m *Model) *Model {
	m.Rounds = rounds
	return m
}

func sixSteps(cv2 float64) *Model {
	small, large := []float64{0.42, 0.4, 0.4}, []float64{0.62, 0.6, 0.6}
	return graph(1, step("t1", cv2, "", small...), step("t2", cv2, "", small...), step("t3", cv2, "t1 t2", large...),
		step("t4", cv2, "", large...), step("t5", cv2, "t4", small...), step("t6", cv2, "t4", small...))
}

func run(t testing.TB, solve engine, m *Model, settings Settings) *Result {
	t.Helper()
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	r, err := solve(t.Context(), m, settings)
	if err != nil {
		t.Fatal(err)
	}
	if !r.Converged {
		t.Fatal("not converged:", r.Notes)
	}
	return r
}

func harmonic(n int) (sum float64) {
	for k := range n {
		sum += 1 / float64(k+1)
	}
	return sum
}

func TestKnownMakespans(t *testing.T) {
	const free = model.Unlimited
	// The shorter of two hyperexponential times of mean 1 and variability 3.
	p := (1 - math.Sqrt(0.5)) / 2
	shorter := p/4 + (1-p)/4 + p*(1-p)
	for name, c := range map[string]struct {
		model *Model
		want  float64
	}{
		"six exponential steps": {sixSteps(1), 6.081185},
		"six fixed steps":       {sixSteps(0), 4.867558},
		// Thomasian's section 5. He prints 25 and 26.77 for the geometric cases; his formula gives these.
		"two like fixed tasks":       {graph(1, copies(2, step("a", 0, "", 5, 5))), 15},
		"two unlike fixed tasks":     {graph(1, step("a", 0, "", 5, 5), step("b", 0, "", 10, 10)), 25},
		"two like geometric tasks":   {graph(1, copies(2, step("a", 1, "", 5, 5))), 17.5},
		"two unlike geometric tasks": {graph(1, step("a", 1, "", 5, 5), step("b", 1, "", 10, 10)), 80.0 / 3},
		// Herzog and Hoffmann's type 1: a coordinator, and n subtasks on processors of their own.
		"synchronised rounds":       {repeated(10, graph(free, step("b", 1, "", 0.5), copies(4, step("a", 1, "b", 2)))), 10 * (0.5 + 2*harmonic(4))},
		"Erlang subtasks":           {graph(free, copies(2, step("a", 0.5, "", 1))), 1.375},
		"hyperexponential ones":     {graph(2, copies(2, step("a", 3, "", 1))), 2 - shorter},
		"a thousand copies":         {graph(free, copies(1000, step("a", 1, "", 1))), harmonic(1000)},
		"a saturated station":       {graph(1, copies(50, step("a", 1, "", 1)), step("b", 0.25, "", 7)), 57},
		"four cores":                {graph(4, copies(100, step("a", 1, "", 1))), 96.0/4 + harmonic(4)},
		"four slots":                {limited(4, graph(free, copies(100, step("a", 1, "", 1)))), 96.0/4 + harmonic(4)},
		"one at a time":             {limited(1, sixSteps(1)), 4*1.22 + 2*1.82},
		"fixed waves":               {limited(4, graph(free, copies(10, step("a", 0, "", 1)))), 3},
		"a step that takes no time": {graph(free, copies(2, step("a", 1, "", 1)), step("gate", 0, "a"), step("b", 1, "gate a", 2)), 3.5},
	} {
		t.Run(name, func(t *testing.T) {
			if got := run(t, SolveExact, c.model, Settings{}).MakespanSeconds; math.Abs(got/c.want-1) > 2e-7 {
				t.Errorf("the exact makespan is %v, want %v", got, c.want)
			}
			simulated := run(t, Simulate, c.model, Settings{Precision: 0.05})
			if math.Abs(simulated.MakespanSeconds/c.want-1) > 2*simulated.HalfWidth+2e-7 {
				t.Errorf("the simulated makespan is %v ±%v, want %v", simulated.MakespanSeconds, simulated.HalfWidth, c.want)
			}
		})
	}
}

func TestEveryFigureOfAFork(t *testing.T) {
	// Step a ends first with probability 2/3, and the later of the two at 7/3.
	m := graph(model.Unlimited, step("a", 1, "", 1), step("b", 1, "", 0, 2), step("c", 1, "a b", 1))
	want := &Result{
		Converged: true, States: 5, Notes: []string{"The Markov chain has 5 states."}, MakespanSeconds: 10.0 / 3, Running: 1.2,
		Stations: []StationResult{{"s0", 0.6}, {"s1", 0.6}, {"s2", 0}},
		Steps: []StepResult{
			{"a", 0, 0, 1, 1.0 / 3, 5.0 / 9, 5.0 / 9},
			{"b", 0, 0, 2, 2.0 / 3, 16.0 / 9, 16.0 / 9},
			{"c", 7.0 / 3, 7.0 / 3, 10.0 / 3, 1, 1, 1},
		},
	}
	if diff := cmp.Diff(want, run(t, Solve, m, Settings{}), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestFixedScheduleWithSlots(t *testing.T) {
	// The third copy of b goes before c, which is listed earlier, and d is off the path.
	m := limited(3, graph(model.Unlimited, step("a", 0, "", 1), step("c", 0, "a", 5), step("d", 0, "", 4), copies(3, step("b", 0, "", 2))))
	want := []StepResult{{"a", 0, 0, 1, 1, 1, 1}, {"c", 1, 3, 8, 1, 5, 5}, {"d", 0, 0, 4, 0, 0, 0}, {"b", 0, 0, 4, 1, 2, 2}}
	if diff := cmp.Diff(want, run(t, Solve, m, Settings{}).Steps, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestDistributions(t *testing.T) {
	erlang := func(stages, rate float64) func(float64) float64 { return distuv.Gamma{Alpha: stages, Beta: rate}.CDF }
	rare := (1 - math.Sqrt(99.0/101)) / 2
	for name, c := range map[string]struct {
		model *Model
		cdf   func(float64) float64
	}{
		"exponential":              {graph(1, step("a", 1, "", 2)), erlang(1, 0.5)},
		"Erlang":                   {graph(1, step("a", 0.01, "", 1)), erlang(100, 100)},
		"rounds":                   {repeated(7, graph(1, step("a", 0.5, "", 1))), erlang(14, 2)},
		"many rounds":              {repeated(100_000, graph(1, step("a", 1, "", 1))), erlang(100_000, 1)},
		"the longest of 9":         {graph(9, copies(9, step("a", 1, "", 1))), func(t float64) float64 { return math.Pow(1-math.Exp(-t), 9) }},
		"a nanosecond and an hour": {graph(1, step("a", 1, "", 1e-9), step("b", 1, "a", 3600)), erlang(1, 1.0/3600)},
		"a heavy tail": {graph(1, step("a", 100, "", 1)), func(t float64) float64 {
			return 1 - rare*math.Exp(-2*rare*t) - (1-rare)*math.Exp(-2*(1-rare)*t)
		}},
	} {
		mean := run(t, Solve, c.model, Settings{}).MakespanSeconds
		settings := Settings{Percents: []float64{1, 50, 95, 99.9}, Deadlines: []float64{1e-30, mean / 3, mean, 1.001 * mean, 4 * mean, 1e30}}
		r := run(t, Solve, c.model, settings)
		for _, p := range r.Percentiles {
			if got := c.cdf(p.Seconds); math.Abs(got-p.Percent/100) > 1e-6 {
				t.Errorf("%s: a share of %v ends by percentile %v", name, got, p.Percent)
			}
		}
		for i, deadline := range settings.Deadlines {
			if want := c.cdf(deadline); math.Abs(r.OnTime[i]-want) > 1e-6 {
				t.Errorf("%s: the chance of ending by %v is %v, want %v", name, deadline, r.OnTime[i], want)
			}
		}
	}
}

// randomGraph has steps that each wait for up to two of the last reach steps.
func randomGraph(random *rand.Rand, steps, reach int, cv2 ...float64) *Model {
	m := graph(1)
	for i := range steps {
		s := step(fmt.Sprint("t", i), cv2[random.IntN(len(cv2))], "", random.Float64(), random.Float64(), random.Float64())
		for range 2 {
			if before := i - 1 - random.IntN(max(reach, 1)); before >= 0 && reach > 0 {
				s.After = append(s.After, fmt.Sprint("t", before))
			}
		}
		m.Steps = append(m.Steps, s)
	}
	return m
}

func TestChainAndSimulationAgree(t *testing.T) {
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := randomGraph(random, 2+random.IntN(5), 6, 1, 1, 0.5, 2)
		m.Stations[0].Servers, m.Rounds = 1+random.IntN(3), 1+2*random.IntN(2)
		m.Steps[random.IntN(len(m.Steps))].Copies = 1 + random.IntN(4)
		m.Steps[0].DelaySeconds = 0.5
		m.Steps[1].Demands = m.Steps[1].Demands[:random.IntN(4)]
		if seed%2 == 0 {
			m.MaxConcurrent = 1 + random.IntN(3)
		}
		settings := Settings{Seed: seed, Percents: []float64{50, 95}, Precision: 0.012}
		exact, simulated := run(t, SolveExact, m, settings), run(t, Simulate, m, settings)
		if diff := cmp.Diff(exact, simulated, cmpopts.EquateApprox(0.06, 0.04),
			cmpopts.IgnoreFields(Result{}, "States", "Runs", "Notes", "HalfWidth", "StepHalfWidths")); diff != "" {
			t.Errorf("seed %d: %s", seed, diff)
		}
	}
}

func TestApproximateContentionIsClose(t *testing.T) {
	for seed := range uint64(20) {
		m := randomGraph(rand.New(rand.NewPCG(seed, 1)), 30, 20, 0)
		m.Stations[0].Servers, m.MaxConcurrent = 1+int(seed%4), 10
		want := run(t, SolveExact, m, Settings{}).MakespanSeconds
		got, err := solve(t.Context(), newPlan(m), Settings{}, effort{tolerance: 0.03})
		if err != nil || !got.Approximate || !got.Converged || math.Abs(got.MakespanSeconds/want-1) > 0.015 {
			t.Errorf("seed %d: got %+v and %v, want about %v", seed, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	wide := func(cv2 float64) *Model { return randomGraph(rand.New(rand.NewPCG(1, 1)), 40, 0, cv2) }
	for want, m := range map[string]*Model{
		`step "a" has 0.3`:                graph(1, step("a", 0.3, "", 1)),
		`step "b" has 0`:                  graph(1, step("a", 1, "", 1), step("b", 0, "", 1)),
		"the limit of 2000000 states":     wide(1),
		"contend at once (40 unlike ones": wide(0),
	} {
		var refusal *fault.Refusal
		if _, err := SolveExact(t.Context(), m, Settings{}); !errors.As(err, &refusal) || !strings.Contains(refusal.Reason, want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

func TestASmallBudgetIsReported(t *testing.T) {
	r, err := Simulate(t.Context(), sixSteps(1), Settings{MaxEvents: 120, Percents: []float64{50, 99}})
	if err != nil || r.Converged || r.Runs != 20 || len(r.Percentiles) != 1 {
		t.Errorf("got %+v and %v, want 20 runs, not converged, and the median alone", r, err)
	}
}

func TestValidation(t *testing.T) {
	for want, m := range map[string]*Model{
		"at least one step":            graph(1),
		"no step takes any time":       graph(1, step("a", 1, "")),
		`step "a" is declared twice`:   graph(1, step("a", 1, "", 1), step("a", 1, "", 1)),
		`no step "lod"; did you mean`:  graph(1, step("load", 1, "", 1), step("b", 1, "lod", 1)),
		`no station "s3"`:              graph(1, step("a", 1, "", 1, 1, 1, 1)),
		"(a after a)":                  graph(1, step("a", 1, "a", 1)),
		"(a after c after b after a)":  graph(1, step("a", 1, "c", 1), step("b", 1, "a", 1), step("c", 1, "b", 1)),
		"-1s is out of range":          graph(1, step("a", 1, "", -1)),
		"NaN is out of range":          graph(1, step("a", math.NaN(), "", 1)),
		"0 is out of range":            graph(1, copies(0, step("a", 1, "", 1))),
		"120000 copies in all":         graph(1, copies(60_000, step("a", 1, "", 1)), copies(60_000, step("b", 1, "", 1))),
		"rounds: 0 is out of range":    repeated(0, sixSteps(1)),
		"maxConcurrent: 0 is out of r": limited(0, sixSteps(1)),
	} {
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fault with %q", err, want)
		}
	}
}

// Reach sets how many steps run at once: a few, dozens, hundreds, or all.
func BenchmarkThousandSteps(b *testing.B) {
	for _, reach := range []int{5, 50, 1000, 0} {
		for _, cv2 := range []float64{0, 1} {
			m := randomGraph(rand.New(rand.NewPCG(1, 1)), 1000, reach, cv2)
			b.Run(fmt.Sprintf("reach=%d/variability=%g", reach, cv2), func(b *testing.B) {
				var r *Result
				for b.Loop() {
					r = run(b, Simulate, m, Settings{})
				}
				b.ReportMetric(float64(r.Runs), "runs")
				b.ReportMetric(r.Running, "running")
			})
		}
	}
}
