package regression

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var processor = Settings{Background: true, Full: 1}

// series draws utilizations of a processor that a rate of 100 fills. A load, from 0 to 1, is a share of that rate.
type series struct {
	*rand.Rand
	count            int
	noise            float64
	lowest, highest  float64
	ramp, day, noisy bool
}

func draw(seed int) series {
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	return series{
		Rand: random, count: []int{16, 24, 48, 150}[random.IntN(4)], noise: 0.005 + 0.035*random.Float64(),
		lowest: 0.05 + 0.15*random.Float64(), highest: 0.85, ramp: seed%3 == 0, day: seed%3 == 1,
	}
}

func (s series) observe(utilization func(i int, load float64) float64) []Observation {
	observations := make([]Observation, s.count)
	for i := range observations {
		place := s.Float64()
		if turn := float64(i) / float64(s.count-1); s.ramp {
			place = turn
		} else if s.day {
			place = 0.5 - 0.5*math.Cos(2*math.Pi*turn)
		}
		load := s.lowest + (s.highest-s.lowest)*place
		observations[i] = Observation{Rates: []float64{100 * load}, Total: min(1, utilization(i, load)*(1+s.noise*s.NormFloat64()))}
		if s.noisy {
			observations[i].Rates[0] *= 1 + s.noise*s.NormFloat64()
		}
	}
	return observations
}

// holds says whether a law's interval, or 3% about its estimate, has the true coefficient.
func holds(law Law, truth float64) bool {
	e := law.Coefficients[0]
	return law.Doubt == NoDoubt && math.Abs(e.Value-truth) <= max(e.HalfWidth, 0.03*truth)
}

// mostly runs a seeded trial 100 times, and allows it to fail so often.
func mostly(t *testing.T, failures int, trial func(s series) (Law, bool)) {
	t.Helper()
	var failed []int
	for seed := range 100 {
		if law, ok := trial(draw(seed)); !ok {
			failed = append(failed, seed)
			t.Logf("seed %d: %+v, doubt %d, outliers %v, shift %+v, bend %+v", seed, law.Coefficients, law.Doubt, law.Outliers, law.Shift, law.Bend)
		}
	}
	if t.Logf("%d of 100 failed", len(failed)); len(failed) > failures {
		t.Errorf("the seeds %v failed, and at most %d may", failed, failures)
	}
}

func isPlain(law Law) bool { return law.Bend == nil && law.Shift == nil && law.Doubt == NoDoubt }

func TestStraightDataShowNoPattern(t *testing.T) {
	for name, noise := range map[string]func(s *series) func() float64{
		"in proportion":    func(*series) func() float64 { return func() float64 { return 0 } },
		"in the rates too": func(s *series) func() float64 { s.noisy = true; return func() float64 { return 0 } },
		"large":            func(s *series) func() float64 { s.noise = 0.1; return func() float64 { return 0 } },
		"in a few steps":   func(s *series) func() float64 { s.count = 5 + s.IntN(6); return func() float64 { return 0 } },
		"of a fixed size":  func(s *series) func() float64 { return func() float64 { return 0.01 * s.NormFloat64() } },
		"that persists": func(s *series) func() float64 {
			last := 0.0
			return func() float64 { last = 0.6*last + 0.005*s.NormFloat64(); return last }
		},
	} {
		t.Run("noise "+name, func(t *testing.T) {
			mostly(t, 2, func(s series) (Law, bool) {
				background, more := 0.15*float64(s.IntN(2)), noise(&s)
				law := Fit(s.observe(func(_ int, load float64) float64 { return background + 0.7*load + more() }), processor)
				return law, isPlain(law)
			})
		})
	}
}

func TestRisingCostIsFollowedToTheLimit(t *testing.T) {
	for name, utilization := range map[string]func(load float64) float64{
		"second hardware threads": func(load float64) float64 { return max(load/1.6, 1-2.5*(1-load)) },
		"contention":              func(load float64) float64 { return 0.5*load + 0.5*load*load },
		"a slower clock":          func(load float64) float64 { return load * (0.7 + 0.3*math.Round(load)) },
	} {
		t.Run(name, func(t *testing.T) {
			mostly(t, 5, func(s series) (Law, bool) {
				s.highest, s.count = 0.95, max(s.count, 48)
				law := Fit(s.observe(func(_ int, load float64) float64 { return utilization(load) }), processor)
				return law, (law.Bend != nil && law.Bend.Rises || law.Shift != nil && law.Shift.Busier) && holds(law, 0.01) && len(law.Outliers) == 0
			})
		})
	}
}

// The cost trebles from a load of 40, so that 60 fills the processor.
func TestBendInAFewSteps(t *testing.T) {
	mostly(t, 10, func(s series) (Law, bool) {
		s.count, s.ramp, s.noise, s.lowest, s.highest = 7+s.IntN(4), true, 0.01, 0.1, 0.58
		law := Fit(s.observe(func(_ int, load float64) float64 { return max(load, 3*load-0.8) }), processor)
		return law, law.Bend != nil && holds(law, 1/60.0)
	})
}

func TestFallingCostIsThatOfTheBusiest(t *testing.T) {
	mostly(t, 5, func(s series) (Law, bool) {
		s.count = max(s.count, 48)
		law := Fit(s.observe(func(_ int, load float64) float64 { return min(1.5*load, 0.3+0.5*load) }), processor)
		// The busiest intervals' loads are from 0.75 to 0.85.
		return law, law.Bend != nil && !law.Bend.Rises && (holds(law, (0.3+0.5*0.85)/85) || holds(law, (0.3+0.5*0.75)/75)) && len(law.Outliers) == 0
	})
}

func TestShiftGivesTheLaterCost(t *testing.T) {
	mostly(t, 5, func(s series) (Law, bool) {
		s.highest, s.count = 0.6, max(s.count, 24)
		at, factor := 4+s.IntN(s.count-8), []float64{0.6, 1.3, 1.6}[s.IntN(3)]
		law := Fit(s.observe(func(i int, load float64) float64 {
			if i >= at {
				return factor * load
			}
			return load
		}), processor)
		return law, law.Shift != nil && law.Shift.At == at && holds(law, 0.01*factor)
	})
}

// An autoscaler leaves each replica's load nearly level, and the noise in its rate is no background.
func TestLoadOfOneAutoscaledReplica(t *testing.T) {
	mostly(t, 8, func(s series) (Law, bool) {
		observations, scale := s.observe(func(_ int, load float64) float64 { return load }), 3+30*s.Float64()
		for i, o := range observations {
			share := scale / math.Ceil(scale*o.Rates[0]/65)
			observations[i] = Observation{Rates: []float64{o.Rates[0] * share * (1 + s.noise*s.NormFloat64())}, Total: o.Total * share}
		}
		law := Fit(observations, processor)
		return law, isPlain(law) && holds(law, 0.01)
	})
}

func TestStraysAreLeftOut(t *testing.T) {
	mostly(t, 3, func(s series) (Law, bool) {
		s.highest, s.count = 0.5, max(s.count, 24)
		first := 2 + s.IntN(s.count/2)
		strays := [][]int{{first}, {s.count - 1}, {first, first + 5}, {s.count / 4, s.count/4 + 1}}[s.IntN(4)]
		law := Fit(s.observe(func(i int, load float64) float64 {
			if slices.Contains(strays, i) {
				return load + 0.3
			}
			return load
		}), processor)
		return law, isPlain(law) && slices.Equal(law.Outliers, strays) && holds(law, 0.01)
	})
}

func TestSaturatedIntervalsAreLeftOut(t *testing.T) {
	mostly(t, 5, func(s series) (Law, bool) {
		s.highest = 1.6
		law := Fit(s.observe(func(_ int, load float64) float64 { return load }), processor)
		return law, isPlain(law) && len(law.Pinned) > 0 && holds(law, 0.01)
	})
}

func TestTotalsThatGiveNoCoefficient(t *testing.T) {
	autoscaled := func(fewest, most, scale float64) func(series, float64) float64 {
		return func(_ series, load float64) float64 {
			return scale * load / min(max(math.Ceil(scale*load/0.65), fewest), most)
		}
	}
	for name, utilization := range map[string]func(s series, load float64) float64{
		"autoscaled":                 autoscaled(1, 100, 20),
		"autoscaled, with few pods":  autoscaled(1, 100, 4),
		"autoscaled above a minimum": autoscaled(12, 100, 20),
		"autoscaled up to a maximum": autoscaled(1, 18, 20),
		"pinned":                     func(series, float64) float64 { return 2 },
		"falling":                    func(_ series, load float64) float64 { return 0.5 - 0.3*load },
		"unrelated":                  func(s series, _ float64) float64 { return 0.1 + 0.6*s.Float64() },
		"mostly background":          func(_ series, load float64) float64 { return 0.6 + 0.2*load },
	} {
		t.Run(name, func(t *testing.T) {
			mostly(t, 5, func(s series) (Law, bool) {
				s.count = max(s.count, 24)
				law := Fit(s.observe(func(_ int, load float64) float64 { return utilization(s, load) }), processor)
				return law, law.Doubt != NoDoubt
			})
		})
	}
}

func TestZerosUnderLoadAreGaps(t *testing.T) {
	mostly(t, 2, func(s series) (Law, bool) {
		s.lowest = 0.3
		from := []int{0, s.count / 2, s.count - 4}[s.IntN(3)]
		gaps := []int{from, from + 1, from + 2, from + 3}
		observations := s.observe(func(_ int, load float64) float64 { return load })
		for _, i := range gaps {
			observations[i].Total = 0
		}
		law := Fit(observations, processor)
		return law, isPlain(law) && slices.Equal(law.Outliers, gaps) && holds(law, 0.01)
	})
}

// A load test runs on past the limit, where the utilization reads 98% and has its noise.
func TestBendIntoOverload(t *testing.T) {
	mostly(t, 5, func(s series) (Law, bool) {
		s.count, s.ramp, s.noise, s.highest = max(s.count, 24), true, 0.01, 1.3
		law := Fit(s.observe(func(_ int, load float64) float64 { return min(0.98, max(load/1.6, 1-2.5*(1-load))) }), processor)
		return law, law.Bend != nil && len(law.Pinned) > 0 && holds(law, 0.01)
	})
}

func TestOnlyTheLastStepBends(t *testing.T) {
	mostly(t, 3, func(s series) (Law, bool) {
		s.count, s.ramp, s.noise, s.highest = 4+s.IntN(4), true, 0.01, 0.7
		rise := float64(s.IntN(2))
		law := Fit(s.observe(func(i int, load float64) float64 { return load * (1 + 0.3*rise*float64((i+1)/s.count)) }), processor)
		return law, (law.StrayPeak != nil || law.Bend != nil) == (rise > 0)
	})
}
