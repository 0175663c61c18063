package resource

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/model"
)

func withFigures(figures ...Figure) Answer {
	a := answer(100, 1, 0.01)
	a.Figures = figures
	return a
}

func choose(t *testing.T, auto Auto, analytic Answer, simulate func(Effort) Answer) Choice {
	t.Helper()
	auto.Analytic = func() (Answer, error) { return analytic, nil }
	auto.Simulate = func(e Effort) (Answer, error) { return simulate(e), nil }
	choice, err := auto.Choose()
	if err != nil {
		t.Fatal(err)
	}
	return choice
}

func TestAutoComparesEveryFigure(t *testing.T) {
	const agreed, disagreed, unchecked = v1alpha1.VerdictAgreed, v1alpha1.VerdictDisagreed, v1alpha1.VerdictUnchecked
	query, db := Target{Entry, "query"}, Target{Task, "db"}
	response := func(seconds, halfWidth float64) Figure { return NewFigure(query, SortResponse, seconds, halfWidth) }
	wait := func(seconds, halfWidth float64, samples int64) Figure {
		return WaitFigure(response(1, 0), seconds, halfWidth, samples)
	}
	busy := func(share, halfWidth float64) Figure { return NewFigure(db, SortUtilization, share, halfWidth) }
	constant, skewed, saturated := response(1, 0), response(1, 0.01), response(0, 0)
	constant.Percentiles, skewed.Percentiles = []model.Percentile{{Percent: 99, Seconds: 1}}, []model.Percentile{{Percent: 99, Seconds: 0.5}}
	saturated.Saturated = true
	for name, c := range map[string]struct {
		analytic, simulated Figure
		verdict             v1alpha1.Verdict
		says                string
	}{
		"near":                     {response(1.04, 0), response(1, 0.02), agreed, "every figure within 4%"},
		"off":                      {response(1.2, 0), response(1, 0.02), disagreed, "20% off on the response time of entry query"},
		"too wide to tell":         {response(1.02, 0), response(1, 0.5), unchecked, "too short to check the response time of entry query"},
		"never reached":            {response(1, 0), response(0, 1), unchecked, "too short to check"},
		"off, and rough":           {response(3, 0), response(1, 0.5), disagreed, "only a rough figure for the response time of entry query"},
		"a wait":                   {wait(0.039, 0, 0), wait(0.03, 0.03, 1e6), disagreed, "30% off on the wait"},
		"a tiny wait":              {wait(0.005, 0, 0), wait(0.0001, 0.3, 1e6), agreed, "Checked"},
		"a wait that never came":   {wait(0.05, 0, 0), wait(0, 0, 1e6), disagreed, "the wait"},
		"a wait that may yet come": {wait(0.05, 0, 0), wait(0, 0, 40), unchecked, "the wait"},
		"a utilization":            {busy(0.5, 0), busy(0.6, 0.01), disagreed, "the utilization of task db"},
		"a loss":                   {LossFigure(query, 0.01, model.Loss{}), LossFigure(query, 0.02, model.Loss{Low: 0.019, High: 0.021}), disagreed, "dropped share"},
		"saturated":                {response(1, 0), saturated, disagreed, "missed that entry query is saturated"},
		"over its percentiles":     {response(1.02, 0), constant, disagreed, "over its own percentiles"},
		"truly over them":          {response(1.02, 0), skewed, agreed, "Checked"},
		"across a limit":           {busy(0.69, 0), busy(0.71, 0.005), disagreed, "wrong side of its objective"},
		"too near a limit to tell": {busy(0.69, 0), busy(0.701, 0.005), agreed, "cannot tell whether an objective is met by the utilization of task db"},
	} {
		auto := Auto{Limits: []Limit{{Target: db, Metric: Utilization, Value: 0.7}}}
		choice := choose(t, auto, withFigures(c.analytic), func(Effort) Answer { return withFigures(c.simulated) })
		v := choice.Verification
		if v.Verdict != c.verdict || !strings.Contains(v.Message, c.says) || (choice.Method == v1alpha1.MethodSimulation) != (c.verdict == disagreed) {
			t.Errorf("%s: %s, %s, %q; want %s, %q", name, choice.Method, v.Verdict, v.Message, c.verdict, c.says)
		}
	}
}

// Each run is an honest simulation of 2,000 figures, whose noise falls with its length.
func TestChanceAloneRefutesNothingAndHidesNothing(t *testing.T) {
	figures := func(first float64, draw func() (noise, halfWidth float64)) Answer {
		a := withFigures()
		for i := range 2000 {
			noise, halfWidth := draw()
			a.Figures = append(a.Figures, NewFigure(Target{Entry, fmt.Sprint(i)}, SortResponse, 1+noise, halfWidth))
		}
		a.Figures[0].Value *= first
		return a
	}
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		simulate := func(e Effort) Answer {
			halfWidth := 0.05 * math.Sqrt(firstEvents/float64(e.MaxEvents))
			return figures(1, func() (float64, float64) { return random.NormFloat64() * halfWidth / 1.96, halfWidth })
		}
		for i, want := range []v1alpha1.Verdict{v1alpha1.VerdictAgreed, v1alpha1.VerdictDisagreed} {
			first := 1 + 0.14*float64(i)
			analytic := figures(first, func() (float64, float64) { return 0, 0 })
			if v := choose(t, Auto{}, analytic, simulate).Verification; v.Verdict != want {
				t.Errorf("seed %d, with one figure %g times the truth: %s", seed, first, v.Message)
			}
		}
	}
}
