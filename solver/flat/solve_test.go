package flat

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Whatever the algorithm, it refuses or gives finite figures that keep the operational laws.
func TestEveryAlgorithmKeepsTheLaws(t *testing.T) {
	answered := map[Algorithm]int{}
	for i := range 60 {
		m := anyModel(rand.New(rand.NewPCG(uint64(i), 8)), 5)
		if c := &m.Classes[0]; i%5 == 0 && !c.Open {
			c.Clients -= []float64{0.5, c.Clients}[i/5%2]
		}
		if i == 1 { // few random models have a line of open classes alone
			m = fiveClasses(0.3, [5]float64{0.3, 0.3, 0.2, 0.1, 0.1}, [5]float64{1, 2, 1, 2, 1})
		}
		for _, algorithm := range append(Algorithms(), "") {
			result, err := Solve(t.Context(), m, Settings{Algorithm: algorithm, MaxStates: 600, MaxEvents: 30_000})
			if err != nil {
				if !refused(err) || algorithm == "" {
					t.Errorf("model %d by %q: %v", i, algorithm, err)
				}
				continue
			}
			answered[algorithm]++
			checkLaws(t, fmt.Sprintf("model %d by %s", i, result.Algorithm), m, result)
		}
	}
	for _, algorithm := range Algorithms() {
		if answered[algorithm] == 0 {
			t.Errorf("%s answered no model", algorithm)
		}
	}
}

func checkLaws(t *testing.T, what string, m *Model, result *Result) {
	t.Helper()
	if _, err := json.Marshal(result); err != nil {
		t.Errorf("%s: %v", what, err)
	}
	tolerance := 1e-4
	if result.Algorithm.Simulates() {
		tolerance = 0.1
	}
	for r, c := range m.Classes {
		switch w := result.Workloads[r]; {
		case !result.Converged || w.Saturated:
		case c.Open:
			near(t, what+": flow balance", w.PerSecond, c.ArrivalsPerSecond, tolerance)
		default:
			near(t, what+": Little's law", w.PerSecond*(c.ThinkSeconds+w.ResponseSeconds), c.Clients, tolerance)
		}
	}
	for _, s := range result.Stations {
		if s.Utilization < 0 || s.Utilization > 1 || s.QueueLength < 0 {
			t.Errorf("%s: %+v", what, s.Load)
		}
	}
	for _, limit := range result.Limits {
		total := 0.0
		for _, chance := range limit.Distribution {
			total += chance
		}
		if len(limit.Distribution) > 0 {
			near(t, what+": distribution", total, 1, 1e-6)
		}
	}
}

func TestChoice(t *testing.T) {
	like := &Model{Stations: plainStations(2), Classes: []Class{closedClass("c", 20, 1, 1, 50)}}
	like.Stations[1].Replicas = 200
	inOrder := func(clients float64) *Model {
		m := evenModel(2, 2, clients, 1)
		m.Stations[0].Scheduling = FCFS
		return m
	}
	limited := func(m *Model, most int) *Model {
		for r := range m.Classes {
			m.Classes[r].MaxConcurrent = most
		}
		return m
	}
	for _, test := range []struct {
		model *Model
		want  Algorithm
	}{
		{evenModel(2, 3, 30, 1), ExactMVA},
		{like, Kobayashi},
		{evenModel(6, 10, 100, 1), Linearizer},
		{evenModel(50, 200, 20_000, 100), Schweitzer},
		{inOrder(3), MarkovChain},
		{inOrder(300), Linearizer},
		{limited(evenModel(1, 3, 100_000, 1000), 10), BirthDeath},
		{timesharing(20, 2, 4, 2), AdmissionChain},
		{limited(evenModel(4, 3, 100, 5), 3), BrandwajnManifold},
		{limited(evenModel(12, 3, 100, 15), 4), BrandwajnElastic},
		{evenModel(12, 3, 100, 15).sharing(10), EquilibriumPoint},
	} {
		if got := solveBy(t, test.model, "").Algorithm; got != test.want {
			t.Errorf("chose %s, want %s", got, test.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	inOrder := evenModel(2, 2, 3, 1)
	inOrder.Stations[1].Scheduling = FCFS
	for _, test := range []struct {
		model    *Model
		settings Settings
		says     string
	}{
		{inOrder, Settings{Algorithm: ExactMVA}, `FCFS with unequal service times at station "s1"`},
		{evenModel(2, 2, 3, 1), Settings{Algorithm: Kobayashi}, "one closed class"},
		{evenModel(2, 2, 3, 1), Settings{Algorithm: AdmissionChain}, "no request here needs admission"},
		{evenModel(2, 2, 3, 1), Settings{Algorithm: "Magic"}, "no algorithm"},
		{evenModel(8, 2, 300, 1), Settings{Exact: true}, "too large"},
		{evenModel(50, 20, 20_000, 1), Settings{Algorithm: FullSimulation}, "just to fill the network"},
		{timesharing(20, 2, 4, 2), Settings{Algorithm: Linearizer}, `"small"`},
		{timesharing(20, 2, 4, 2), Settings{Algorithm: BirthDeath}, "one class"},
		{timesharing(20, 2, 4, 2), Settings{Algorithm: EquilibriumPoint}, "none here do"},
		{timesharing(400, 400, 100, 100), Settings{Exact: true}, "at least"},
		{timesharing(20, 2, 4, 2).sharing(4), Settings{Algorithm: BrandwajnManifold}, "share a limit"},
		{&Model{Stations: plainStations(1), Classes: []Class{openClass("c", 2, 1).limitedTo(2)}}, Settings{Exact: true}, "saturation"},
	} {
		if _, err := Solve(t.Context(), test.model, test.settings); !refused(err) || !strings.Contains(err.Error(), test.says) {
			t.Errorf("got %v, want a refusal that says %s", err, test.says)
		}
	}
}

func TestSimulationsRepeatAndStop(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, algorithm := range []Algorithm{FullSimulation, HierarchicalSimulation} {
		var results []*Result
		for _, seed := range []uint64{1, 1, 2} {
			result, err := Solve(t.Context(), timesharing(20, 2, 4, 2), Settings{Algorithm: algorithm, Seed: seed, MaxEvents: 20_000})
			if results = append(results, result); err != nil {
				t.Fatal(err)
			}
		}
		if !cmp.Equal(results[0], results[1]) || cmp.Equal(results[0], results[2]) || results[0].Converged {
			t.Errorf("%s: one seed must repeat, another differ, and so short a run not converge", algorithm)
		}
		if _, err := Solve(cancelled, timesharing(20, 2, 4, 2), Settings{Algorithm: algorithm}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", algorithm, err)
		}
	}
}

func TestSteadyRequestsAreNoted(t *testing.T) {
	for want, demands := range map[bool][]float64{true: {0.25, 0.25, 0.25, 0.25}, false: {1, 0, 0, 0}} {
		notes := solveBy(t, &Model{Stations: plainStations(4), Classes: []Class{openClass("c", 0.5, demands...).limitedTo(1)}}, "").Notes
		if strings.Contains(strings.Join(notes, " "), "steadier") != want {
			t.Errorf("demands of %v have the notes %q", demands, notes)
		}
	}
}

// One request in ten takes 10 s, which makes the true wait ten times that of M/M/1.
func TestErraticRequestsAreNoted(t *testing.T) {
	c := openClass("c", 0.5, 1).limitedTo(1)
	c.Work[0].Visits = 0.1
	result := solveBy(t, &Model{Stations: plainStations(1), Classes: []Class{c}}, "")
	if !strings.Contains(strings.Join(result.Notes, " "), "vary more") || result.Accuracy != Rough {
		t.Errorf("the accuracy is %v, with the notes %q", result.Accuracy, result.Notes)
	}
}

func TestValidate(t *testing.T) {
	loop := []Move{{To: "s0", Probability: 1}, {From: "s0", To: "s1", Probability: 1}, {From: "s1", To: "s0", Probability: 1}}
	for says, spoil := range map[string]func(m *Model, c *Class){
		"has no classes":          func(m *Model, _ *Class) { m.Classes = nil },
		"already a station":       func(m *Model, _ *Class) { m.Stations[1].Name = "s0" },
		`no station "s9"`:         func(_ *Model, c *Class) { c.Work[0].Station = "s9" },
		"cannot be negative":      func(_ *Model, c *Class) { c.Clients = -1 },
		"out of range":            func(_ *Model, c *Class) { c.Work[0].Seconds = 1e300 },
		"needs no service":        func(_ *Model, c *Class) { c.Work = nil },
		"both clients and":        func(_ *Model, c *Class) { c.Open = true },
		"never visits it":         func(_ *Model, c *Class) { c.Work[0].Visits = 0 },
		"two times":               func(_ *Model, c *Class) { c.Work[1].Station = "s0" },
		"never ends":              func(_ *Model, c *Class) { c.Routing = loop },
		"must add up to 1":        func(_ *Model, c *Class) { c.Routing = loop[1:2] },
		"more than 1":             func(_ *Model, c *Class) { c.Routing = append(slices.Clone(loop), loop[1]) },
		"a fraction from 0 to 1":  func(_ *Model, c *Class) { c.Work[0].Overlap = 50 },
		"need ProcessorSharing":   func(m *Model, _ *Class) { m.Stations[0].Speeds, m.Stations[0].Scheduling = []float64{1}, FCFS },
		"to the limit's 2":        func(m *Model, _ *Class) { m.sharing(2, 3) },
		"is for clients only":     func(m *Model, c *Class) { *c, m.Stations[0].Scheduling = openClass("c", 1, 1), FairShare },
		"serves everyone at once": func(m *Model, _ *Class) { m.Stations[0] = station("s0", Delay, 4) },
	} {
		m := evenModel(1, 2, 3, 1)
		spoil(m, &m.Classes[0])
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want a fault that says %s", err, says)
		}
	}
}

func TestWarnings(t *testing.T) {
	c := closedClass("c", 1, 0, 1).ranked(2).locking(Lock{Name: "table"})
	c.Share, c.Work[0].Overlap = 2, 0.5
	warnings := (&Model{Stations: plainStations(2), Classes: []Class{c}}).Warnings().Error()
	for _, says := range []string{`visits station "s1"`, "the priority", "the share", "the overlap", `lock "table"`} {
		if !strings.Contains(warnings, says) {
			t.Errorf("%q is not among:\n%s", says, warnings)
		}
	}
	if warnings := timesharing(20, 2, 4, 2).Warnings(); len(warnings) > 0 {
		t.Error(warnings)
	}
}
