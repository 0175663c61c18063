package calibration

import (
	"math"
	"strings"
	"testing"
)

// A request costs 2ms, and the model has 4 replicas where the system had up to 12, or 8.
func TestReplicasThatGrowUnseen(t *testing.T) {
	for name, replicas := range map[string]func(i int, rate float64) float64{
		"nearly in step with the load": func(_ int, x float64) float64 { return 12 * math.Pow(x/350, 0.9) },
		"well behind the load":         func(_ int, x float64) float64 { return 12 * math.Pow(x/350, 0.5) },
		"from a base":                  func(_ int, x float64) float64 { return 2 + x/35 },
		"once":                         func(i int, _ float64) float64 { return float64(4 + 4*(i/30)) },
		"for the peak":                 func(_ int, x float64) float64 { return 4 + 4*math.Round(x/400) },
	} {
		for _, scale := range []float64{2, 3, 5} {
			csv := day(1, "entries.get.throughput,processors.app.utilization", func(i int, x float64) []any {
				return []any{scale * x, scale * x * 0.002 / replicas(i, x)}
			})
			_, text := calibrate(t, parse(t, "LayeredModel", pods, nil), csv)
			declined, doubted := strings.Contains(text, "not fully calibrated"), strings.Contains(text, "in doubt") && strings.Contains(text, "demand may be far off")
			if declined == doubted || !strings.Contains(text, "add a column tasks.app.replicas") {
				t.Errorf("%s, at %g times the load: the demand should be declined or doubted:\n%s", name, scale, text)
			}
		}
	}
}

func TestRealBackgroundLoad(t *testing.T) {
	const plain, counted = "processors.app.utilization", "processors.app.utilization,tasks.app.replicas"
	for _, c := range []struct {
		columns            string
		background, demand float64
		said               string
	}{
		{plain, 0.1, 0.006, ""},
		{plain, 0.05, 0.0002, "may be far off"},
		{plain, 0.45, 0.005, "may be far off"},
		{plain, 0.3, 0.001, "not fully calibrated"},
		{counted, 0.45, 0.005, ""},
		{counted, 0.6, 0.002, ""},
		{"processors.app.busyCores", 0.6, 0.002, ""},
	} {
		csv := day(1, "entries.get.throughput,"+c.columns, func(_ int, x float64) []any {
			busy := c.background + x*c.demand/4
			if strings.HasSuffix(c.columns, "busyCores") {
				busy *= 4
			}
			return []any{x, busy, 4}[:2+strings.Count(c.columns, ",")]
		})
		report, err := study(t, parse(t, "LayeredModel", pods, nil), csv).Fit(t.Context(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if warnings := strings.Join(report.Warnings, "\n"); (warnings == "") != (c.said == "") || !strings.Contains(warnings, c.said) {
			t.Errorf("%+v has the wrong warnings:\n%s", c, page(report))
		}
		if c.said != "not fully calibrated" {
			wantValue(t, report.Model, "entries.get.demand", c.demand, 0.05, page(report))
		}
	}
}

// Requests queue for something that serves 370/s, and that the model lacks.
func TestDelayFromUnexplainedTimes(t *testing.T) {
	csv := day(1, "entries.get.throughput,processors.app.utilization,entries.get.responseTimeSeconds", func(_ int, x float64) []any {
		return []any{x, x * 0.002 / 4, 0.02 / (1 - x/370)}
	})
	_, text := calibrate(t, parse(t, "LayeredModel", pods, nil), csv)
	wantSaid(t, text, "entries.get.delay may be far off")
	if strings.Count(text, "in doubt") != 1 {
		t.Errorf("the delay should be in doubt, and the demand not:\n%s", text)
	}
}
