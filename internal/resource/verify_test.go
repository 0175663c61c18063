package resource

import (
	"errors"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

func answer(perSecond, seconds, halfWidth float64) Answer {
	return Answer{Converged: true, Workloads: []model.WorkloadResult{{
		Name: "api", PerSecond: perSecond, ResponseSeconds: seconds, ThroughputHalfWidth: halfWidth / 4, ResponseHalfWidth: halfWidth,
	}}}
}

func saturatedAt(perSecond float64) Answer {
	return Answer{Converged: true, Backlog: true, Workloads: []model.WorkloadResult{{Name: "api", PerSecond: perSecond, Saturated: true}}}
}

func unsettled(a Answer) Answer {
	a.Converged = false
	return a
}

func backlogged(a Answer) Answer {
	a.Backlog = true
	return a
}

func TestAutoChooses(t *testing.T) {
	const (
		analytic, simulation         = v1alpha1.MethodAnalytic, v1alpha1.MethodSimulation
		agreed, disagreed, unchecked = v1alpha1.VerdictAgreed, v1alpha1.VerdictDisagreed, v1alpha1.VerdictUnchecked
	)
	for name, c := range map[string]struct {
		analytic, simulated Answer
		method              v1alpha1.Method
		verdict             v1alpha1.Verdict
		says                string
		runs                int
	}{
		"close":                     {answer(101, 1.03, 0), answer(100, 1, 0.02), analytic, agreed, "response times 3% apart", 1},
		"just within the interval":  {answer(100, 1.055, 0), answer(100, 1, 0.01), analytic, agreed, "5.5% apart", 1},
		"perhaps 9% off":            {answer(100, 1.065, 0), answer(100, 1, 0.025), simulation, disagreed, "6.5% off", 2},
		"response time off":         {answer(100, 1.08, 0), answer(100, 1, 0.02), simulation, disagreed, "8% off on the response time of api", 1},
		"throughput off":            {answer(97, 1, 0), answer(100, 1, 0.02), simulation, disagreed, "3% off on the throughput", 1},
		"wide interval":             {answer(100, 1.1, 0), answer(100, 1, 0.09), analytic, unchecked, "too small", 2},
		"off beyond a wide one":     {answer(100, 1.3, 0), answer(100, 1, 0.09), simulation, disagreed, "30% off", 2},
		"still filling up":          {answer(90, 5, 0), unsettled(answer(100, 1, 0.1)), analytic, unchecked, "too small", 2},
		"already worse":             {answer(100, 1, 0), unsettled(answer(100, 5, 0.3)), simulation, disagreed, "80% off", 2},
		"no sample":                 {answer(100, 1, 0), unsettled(answer(0, 0, 1)), analytic, unchecked, "too small", 2},
		"analytic did not converge": {unsettled(answer(100, 1, 0)), answer(100, 1, 0.02), simulation, unchecked, "did not converge", 1},
		"both saturated":            {saturatedAt(100), saturatedAt(101), analytic, agreed, "both saturated", 1},
		"saturated at other rates":  {saturatedAt(100), saturatedAt(110), simulation, disagreed, "throughput", 1},
		"both starved":              {saturatedAt(0), saturatedAt(0), analytic, agreed, "nothing gets through", 1},
		"missed saturation":         {answer(100, 1, 0), saturatedAt(99), simulation, disagreed, "missed that api is saturated", 1},
		"false saturation":          {saturatedAt(99), answer(100, 1, 0.02), simulation, disagreed, "took api for saturated", 1},
		"too near to tell":          {saturatedAt(99), unsettled(answer(100, 9, 0.6)), analytic, unchecked, "too small", 2},
		"missed backlog":            {answer(100, 1, 0), backlogged(answer(100, 1, 0.02)), simulation, disagreed, "grows without bound", 1},
	} {
		runs := 0
		choice, err := Auto{
			Analytic: func() (Answer, error) { return c.analytic, nil },
			Simulate: func(Effort) (Answer, error) { runs++; return c.simulated, nil },
		}.Choose()
		if err != nil {
			t.Fatal(err)
		}
		if v := choice.Verification; choice.Method != c.method || v.Verdict != c.verdict || !strings.Contains(v.Message, c.says) || runs != c.runs {
			t.Errorf("%s: %s, %s, %q after %d runs; want %s, %s, %q after %d", name, choice.Method, v.Verdict, v.Message, runs, c.method, c.verdict, c.says, c.runs)
		}
	}
}

func TestAutoWhenAMethodFails(t *testing.T) {
	deadlock := fault.List{{Message: "deadlock"}}
	for name, c := range map[string]struct {
		analytic, simulation error
		method               v1alpha1.Method
		says                 string
	}{
		"analytic refuses":   {fault.Refusef("a semaphore"), nil, v1alpha1.MethodSimulation, "a semaphore"},
		"simulation refuses": {nil, fault.Refusef("too large"), v1alpha1.MethodAnalytic, "too large"},
		"both refuse":        {&fault.Refusal{Reason: "a semaphore", Advice: "use the Simulation method"}, fault.Refusef("too large"), "", "a semaphore. Simulation: too large"},
		"deadlock":           {nil, deadlock, "", "deadlock"},
		"analytic fails":     {errors.New("cancelled"), nil, "", "cancelled"},
	} {
		choice, err := Auto{
			Analytic: func() (Answer, error) { return answer(1, 1, 0), c.analytic },
			Simulate: func(Effort) (Answer, error) { return answer(1, 1, 0.01), c.simulation },
		}.Choose()
		if err == nil {
			err = errors.New(choice.Verification.Message)
		}
		if choice.Method != c.method || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: %q and %q, want %q and %q", name, choice.Method, err, c.method, c.says)
		}
	}
}

func TestAutoKeepsToItsBudget(t *testing.T) {
	for name, c := range map[string]struct {
		auto Auto
		most int64
	}{
		"the user's":    {Auto{Settings: v1alpha1.SolverSpec{MaxEvents: 1000}}, 1000},
		"a large model": {Auto{Parts: 3000}, leastEvents},
	} {
		var events int64
		c.auto.Analytic = func() (Answer, error) { return answer(1, 1, 0), nil }
		c.auto.Simulate = func(e Effort) (Answer, error) { events += e.MaxEvents; return unsettled(answer(1, 1, 0.5)), nil }
		if _, err := c.auto.Choose(); err != nil || events != c.most {
			t.Errorf("%s: %d events and error %v, want %d", name, events, err, c.most)
		}
	}
}
