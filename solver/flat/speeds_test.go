package flat

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// randomSpeeds fall, rise, or rise and then fall.
func randomSpeeds(random *rand.Rand) []float64 {
	speeds := []float64{0.5 + random.Float64()}
	length := 2 + random.IntN(7)
	rising := []int{1, length, 1 + length/2}[random.IntN(3)]
	for n := 1; n < length; n++ {
		factor := 0.5 + 0.45*random.Float64()
		if n < rising {
			factor = 1 + random.Float64()/float64(n)
		}
		speeds = append(speeds, factor*speeds[n-1])
	}
	return speeds
}

// cliff is a speed of 1 for each request up to some number, and a crawl with any more.
func cliff(top int, crawl float64) []float64 {
	var speeds []float64
	for n := 1; n <= top; n++ {
		speeds = append(speeds, float64(n))
	}
	return append(speeds, crawl)
}

// slowing has the classes at a first station with the speeds, and at any further plain ones.
func slowing(speeds []float64, classes ...Class) *Model {
	m := &Model{Stations: plainStations(len(classes[0].Work)), Classes: classes}
	m.Stations[0].Speeds = speeds
	return m
}

// byBirthAndDeath solves one class at one station, whose demand is a second. It returns
// the throughput, the mean number present, and the speed with the most that can be admitted.
func byBirthAndDeath(speeds []float64, c Class) (perSecond, present, longQueueSpeed float64) {
	speed := func(n int) float64 {
		if c.MaxConcurrent > 0 {
			n = min(n, c.MaxConcurrent)
		}
		return speeds[min(n, len(speeds))-1]
	}
	most := 3000
	if !c.Open {
		most = int(c.Clients)
	}
	logs := []float64{0}
	for n := 1; n <= most; n++ {
		birth := c.ArrivalsPerSecond
		if !c.Open {
			birth = (c.Clients - float64(n-1)) / c.ThinkSeconds
		}
		logs = append(logs, logs[n-1]+math.Log(birth/speed(n)))
	}
	highest := slices.Max(logs)
	total := math.Exp(-highest)
	for n := 1; n <= most; n++ {
		weight := math.Exp(logs[n] - highest)
		total, perSecond, present = total+weight, perSecond+weight*speed(n), present+weight*float64(n)
	}
	return perSecond / total, present / total, speed(most)
}

func TestVaryingSpeedsAgainstBirthAndDeath(t *testing.T) {
	for i := range 120 {
		random := rand.New(rand.NewPCG(uint64(i), 12))
		speeds := randomSpeeds(random)
		last := speeds[len(speeds)-1]
		c := closedClass("c", float64(1+random.IntN(25)), 0, 1)
		c.ThinkSeconds = c.Clients / (last * (0.2 + 2*random.Float64()))
		if i%2 == 0 {
			c = openClass("c", 1, 1)
		}
		if i%3 == 0 {
			c.MaxConcurrent = 1 + random.IntN(8)
		}
		_, _, longQueueSpeed := byBirthAndDeath(speeds, c)
		if c.Open {
			c.ArrivalsPerSecond = longQueueSpeed * []float64{0.3, 0.6, 0.8, 1.2, 1.6}[random.IntN(5)]
		}
		perSecond, present, _ := byBirthAndDeath(speeds, c)
		saturated := c.ArrivalsPerSecond > longQueueSpeed
		algorithms := []Algorithm{"", MarkovChain, ExactMVA, Convolution}
		if c.MaxConcurrent > 0 {
			algorithms = []Algorithm{"", MarkovChain, AdmissionChain, BrandwajnManifold, BrandwajnIteration}
		}
		if i%5 == 0 {
			algorithms = append(algorithms, FullSimulation)
		}
		if i%15 == 0 {
			algorithms = append(algorithms, HierarchicalSimulation)
		}
		for _, algorithm := range algorithms {
			what := fmt.Sprintf("model %d by %q", i, algorithm)
			result, err := Solve(t.Context(), slowing(speeds, c), Settings{Algorithm: algorithm, Precision: 0.02, MaxEvents: 1e6})
			if algorithm == MarkovChain && saturated && refused(err) {
				continue
			} else if err != nil {
				t.Fatalf("%s: %v", what, err)
			}
			w, station, tolerance := result.Workloads[0], result.Stations[0], max(1e-4, toleranceOf(algorithm))
			near(t, what+": throughput", w.PerSecond, perSecond, tolerance)
			near(t, what+": utilization", station.Utilization, min(1, perSecond/max(last, longQueueSpeed)), tolerance)
			near(t, what+": the class's utilization", station.Visitors[0].Utilization, station.Utilization, 1e-9)
			if w.Saturated != saturated {
				t.Errorf("%s: saturated is %v", what, w.Saturated)
			} else if !saturated {
				near(t, what+": response time", w.ResponseSeconds, present/perSecond, tolerance+2*w.ResponseHalfWidth)
			}
		}
	}
}

// At a load of 3, thirty requests are present at once about one time in 10¹⁹.
func TestAStreamAboveTheSustainedRateIsSaturated(t *testing.T) {
	free := slowing(cliff(30, 2), openClass("c", 3, 1))
	limited := slowing(cliff(30, 2), openClass("c", 3, 1).limitedTo(40))
	for m, algorithms := range map[*Model][]Algorithm{
		free:    {"", Convolution, Linearizer, Schweitzer, Reiser, Bard, FullSimulation},
		limited: {"", AdmissionChain, BrandwajnElastic, FullSimulation, HierarchicalSimulation},
	} {
		for _, algorithm := range algorithms {
			result := solveBy(t, m, algorithm)
			if !result.Workloads[0].Saturated || result.Bottleneck.Limit {
				t.Errorf("%s: %+v, with the bottleneck %+v", algorithm, result.Workloads[0], result.Bottleneck)
			}
			near(t, string(algorithm), result.Workloads[0].PerSecond, 2, toleranceOf(algorithm))
			near(t, string(algorithm), result.Stations[0].Utilization, 1, toleranceOf(algorithm))
		}
		if _, err := Solve(t.Context(), m, Settings{Algorithm: MarkovChain}); !refused(err) {
			t.Errorf("the whole chain has no steady state, but gave %v", err)
		}
	}
	near(t, "the bound on throughput", solveBy(t, free, "").Classes[0].Asymptotic.MaxPerSecond, 2, 1e-9)
}

// Both regimes outlast a simulation. With 60 clients the short queue has nearly all the weight, and with 300 the long one.
func TestClientsWithTwoRegimes(t *testing.T) {
	speeds := cliff(30, 0.5)
	for _, clients := range []float64{60, 300} {
		c := closedClass("c", clients, clients/3, 1)
		for _, limit := range []int{0, 40} {
			algorithms := []Algorithm{"", MarkovChain, FullSimulation}
			if c.MaxConcurrent = limit; limit > 0 {
				algorithms = append(algorithms, AdmissionChain, HierarchicalSimulation)
			}
			perSecond, present, _ := byBirthAndDeath(speeds, c)
			for _, algorithm := range algorithms {
				w := solveBy(t, slowing(speeds, c), algorithm).Workloads[0]
				near(t, fmt.Sprint(clients, limit, algorithm), w.ResponseSeconds, present/perSecond, max(1e-4, toleranceOf(algorithm)))
			}
		}
	}
}

// The weights of the two regimes are about even, and a run sees one or the other.
func TestASimulationDoesNotVouchForOneOfTwoRegimes(t *testing.T) {
	speeds, c := cliff(30, 0.5), closedClass("c", 60, 20, 1)
	for perSecond := 3.0; perSecond > 1.7; perSecond, _, _ = byBirthAndDeath(speeds, c) {
		c.ThinkSeconds *= 0.999
	}
	result, err := Solve(t.Context(), slowing(speeds, c), Settings{Algorithm: FullSimulation, MaxEvents: 400_000})
	if err != nil || result.Converged || !strings.Contains(strings.Join(result.Notes, " "), "two lasting regimes") {
		t.Errorf("%v, %+v", err, result)
	}
}

func TestBottleneckWithVaryingSpeeds(t *testing.T) {
	falling := []float64{1, 0.8, 0.5, 0.25}
	for what, test := range map[string]struct {
		model *Model
		want  Bottleneck
	}{
		"collapsed":                       {slowing(falling, closedClass("c", 20, 0.1, 0.01, 0.012)), Bottleneck{Index: 0}},
		"first to saturate":               {slowing(falling, openClass("c", 20, 0.01, 0.03)), Bottleneck{Index: 0}},
		"clients beside a stream":         {slowing(falling, openClass("a", 10, 0.01, 0.03), closedClass("b", 10, 1, 0.01, 0.01)), Bottleneck{Index: 0}},
		"fast, beside a full station":     {slowing(cliff(20, 0.5), closedClass("c", 30, 0, 0.6, 1)), Bottleneck{Index: 1}},
		"too few clients to slow it":      {slowing(cliff(20, 0.01), closedClass("c", 5, 10, 1, 1)), Bottleneck{Index: 1}},
		"slowed in spite of a limit":      {slowing(falling, openClass("c", 30, 0.01, 0.012).limitedTo(4)), Bottleneck{Index: 0}},
		"a limit short of the best speed": {slowing(cliff(8, 0.1), openClass("c", 1, 1).limitedTo(2)), Bottleneck{Limit: true}},
	} {
		if got := solveBy(t, test.model, "").Bottleneck; *got != test.want {
			t.Errorf("%s: the bottleneck is %+v, want %+v", what, *got, test.want)
		}
	}
}

// With j of 3 at the slowing station, the weights are 1, 1, 1/0.8 and 1/(0.8×0.25). The
// throughput with the limit full is the chance that the other station is not empty.
func TestALimitSetsTheSustainedRate(t *testing.T) {
	m := slowing([]float64{1, 0.8, 0.25}, openClass("c", 0.3, 1, 1).limitedTo(3))
	want := (1 + 1 + 1.25) / (1 + 1 + 1.25 + 5.0)
	result := solveBy(t, m, "")
	near(t, "highest rate", result.Classes[0].MaxPerSecond, want, 1e-6)
	near(t, "utilization", result.Stations[0].Utilization, 0.3/want, 1e-6)
}

// Readers pile in between two writers, so the number admitted is far from steady.
func TestALockSetsTheSustainedRate(t *testing.T) {
	m := slowing(cliff(4, 0.5), openClass("read", 0.6, 1).locking(Lock{Name: "t"}), openClass("write", 0.06, 1).locking(Lock{"t", true}))
	// A writer is followed by k readers with the chance 0.1/1.1^(k+1), who leave one by one.
	seconds := 1.0
	for k, emptying := 1, 0.0; k < 400; k++ {
		emptying += 1 / m.Stations[0].speed(k)
		seconds += emptying * 0.1 / math.Pow(1.1, float64(k+1))
	}
	for _, algorithm := range []Algorithm{"", FullSimulation} {
		result, err := Solve(t.Context(), m, Settings{Algorithm: algorithm, MaxEvents: 200_000})
		if err != nil {
			t.Fatal(err)
		}
		near(t, string(algorithm), result.Stations[0].Utilization, 0.66/(11/seconds), 0.01)
	}
}

func TestWorkAboveTheSustainedRateIsNoted(t *testing.T) {
	for clients, want := range map[float64]bool{1: false, 22: true} {
		result := solveBy(t, slowing(cliff(20, 0.5), closedClass("c", clients, 10, 1)), "")
		if strings.Contains(strings.Join(result.Notes, " "), "can sustain") != want || want != (result.Stations[0].Utilization == 1) {
			t.Errorf("%v clients: a utilization of %v, and the notes %q", clients, result.Stations[0].Utilization, result.Notes)
		}
	}
}
