package regression

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"
)

// The conditions of Karush, Kuhn and Tucker: no slope along a positive unknown, and none that leads a zero upward.
func TestSolveIsOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		count := 1 + random.IntN(6)
		normal := NewNormal(count)
		for range 1 + random.IntN(12) {
			row := make([]float64, count)
			for i := range row {
				row[i] = random.NormFloat64() + 1
			}
			normal.Add(row, random.NormFloat64()+1, 1)
		}
		solution := normal.Solve()
		for i, value := range solution {
			slope := normal.moment[i]
			for j := range solution {
				slope -= normal.gram.At(i, j) * solution[j]
			}
			if value < 0 || slope > 1e-5 || value > 0 && slope < -1e-5 {
				t.Fatalf("trial %d: unknown %d is %g with the slope %g", trial, i, value, slope)
			}
		}
	}
}

func observe(random *rand.Rand, truth []float64, background, rateNoise float64) []Observation {
	observations := make([]Observation, 200)
	for k := range observations {
		o := &observations[k]
		for range truth {
			o.Rates = append(o.Rates, 5+45*random.Float64())
		}
		o.Total = (floats.Dot(o.Rates, truth) + background) * (1 + 0.03*random.NormFloat64())
		for i := range o.Rates {
			o.Rates[i] *= 1 + rateNoise*random.NormFloat64()
		}
	}
	return observations
}

func TestIntervalsCoverTheTruthWhereverTheNoiseIs(t *testing.T) {
	random, truth := rand.New(rand.NewPCG(1, 2)), []float64{0.003, 0.005, 0.008}
	for _, c := range []struct{ background, rateNoise float64 }{{0, 0}, {0, 0.03}, {0.05, 0}, {0.05, 0.03}} {
		const trials = 50
		covered, near := 0, 0
		for range trials {
			for i, e := range Fit(observe(random, truth, c.background, c.rateNoise), Settings{Background: true}).Coefficients {
				if math.Abs(e.Value-truth[i]) <= e.HalfWidth {
					covered++
				}
				if e.Separable && math.Abs(e.Value/truth[i]-1) <= 0.05 {
					near++
				}
			}
		}
		if covered < 138 || near < 135 {
			t.Errorf("%+v: of 150 estimates, %d intervals cover the truth and %d are within 5%%", c, covered, near)
		}
	}
}

func TestOutliersAreLeftOut(t *testing.T) {
	observations := observe(rand.New(rand.NewPCG(1, 2)), []float64{0.01}, 0, 0)
	observations[7].Total *= 10
	observations[50].Total = 0
	law := Fit(observations, Settings{Background: true})
	if diff := cmp.Diff([]int{7, 50}, law.Outliers); diff != "" || math.Abs(law.Coefficients[0].Value/0.01-1) > 0.01 {
		t.Errorf("%+v, want a coefficient of 0.01: %s", law, diff)
	}
}

// observeDays gives each rate a daily curve and its own spread about it. With noisy at 1, the rates have noise and there is background load.
func observeDays(seed uint64, truth []float64, spread, daily, noisy float64) []Observation {
	random, observations := rand.New(rand.NewPCG(seed, 2)), make([]Observation, 200)
	for k := range observations {
		o, level := &observations[k], 1+daily*math.Sin(2*math.Pi*float64(k)/48)
		for _, demand := range truth {
			rate := 0.11 / demand * level * (1 + spread*(2*random.Float64()-1))
			o.Rates, o.Total = append(o.Rates, rate*(1+0.03*noisy*random.NormFloat64())), o.Total+rate*demand
		}
		o.Total = (o.Total + 0.06*noisy) * (1 + 0.03*random.NormFloat64())
	}
	return observations
}

// The table of docs/calibration.md: three entries, each with about a third of a processor's work.
func TestAccuracy(t *testing.T) {
	truth := []float64{0.003, 0.005, 0.008}
	var held, estimates int
	for _, c := range []struct {
		spread, daily float64
		// worst is with exact rates, and then with noisy ones and background load. Zero stands for no estimate.
		worst [2]float64
	}{
		{0.8, 0, [2]float64{0.03, 0.06}}, {0.5, 0, [2]float64{0.05, 0.09}}, {0.3, 0.5, [2]float64{0.09, 0.11}}, {0.15, 0.5, [2]float64{0.17, 0.21}}, {0, 0.5, [2]float64{}},
	} {
		for noisy, limit := range c.worst {
			worst := 0.0
			for seed := range uint64(12) {
				law := Fit(observeDays(seed, truth, c.spread, c.daily, float64(noisy)), processor)
				if !isPlain(law) {
					t.Errorf("%+v, seed %d: straight data give %+v", c, seed, law)
				}
				for i, e := range law.Coefficients {
					if !e.Separable {
						continue
					}
					if estimates, worst = estimates+1, max(worst, math.Abs(e.Value/truth[i]-1)); math.Abs(e.Value-truth[i]) <= e.HalfWidth {
						held++
					}
				}
			}
			if t.Logf("±%g, noisy rates %d: %.1f%%", c.spread, noisy, 100*worst); worst > limit || worst == 0 && limit > 0 {
				t.Errorf("%+v, noisy rates %d: the worst error is %g", c, noisy, worst)
			}
		}
	}
	// Of 288 sound intervals, 95% hold the truth, give or take 1.3%.
	if t.Logf("%d of %d intervals hold the truth", held, estimates); float64(held) < 0.92*float64(estimates) {
		t.Errorf("only %d of %d intervals hold the truth", held, estimates)
	}
}
