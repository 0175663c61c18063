package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

func calibrateFault(t *testing.T, model, csv string, flags ...string) outcome {
	t.Helper()
	const folder = "testdata/faults/"
	return run(t, "", append([]string{"calibrate", folder + model, folder + csv}, flags...)...)
}

// expectFitted checks the first time of a name in the model that was printed.
func (o outcome) expectFitted(t *testing.T, field string, seconds, fraction float64) outcome {
	t.Helper()
	match := regexp.MustCompile(field + `: ([\d.]+\w+)`).FindStringSubmatch(o.stdout)
	if match == nil {
		t.Fatalf("there is no %s in:\n%s", field, o.stdout)
	}
	got, err := units.ParseSeconds(match[1])
	if err != nil {
		t.Fatal(err)
	}
	expectNear(t, field, &got, seconds, fraction)
	return o
}

func TestCalibrateAutoscaledPods(t *testing.T) {
	const model, csv = "testdata/faults/autoscaled-pods.yaml", "testdata/faults/autoscaled-pods.csv"
	fitted := run(t, "", "calibrate", model, csv).expect(t, exitOK, "its own tasks.app.replicas, 4 to 18", "replicas: 10").expectFitted(t, "demand", 0.020, 0.01)
	run(t, fitted.stdout, "calibrate", "-", csv, "--check").expect(t, exitOK)
	run(t, "", "calibrate", model, csv, "--check").expect(t, exitMissed, "DRIFTED")

	data, err := os.ReadFile(csv)
	if err != nil {
		t.Fatal(err)
	}
	uncounted := regexp.MustCompile(`(?m),[^,\n]*$`).ReplaceAllString(string(data), "")
	run(t, uncounted, "calibrate", model, "-").expect(t, exitOK, "is flat", "add a column tasks.app.replicas",
		"warning: the model is not fully calibrated: the data cannot give entries.req.demand").
		expectFitted(t, "demand", 0.015, 0)
}

// Twelve cores, each with a second thread that adds 25%, serve 12 × 1.25 / 10ms = 1500/s.
func TestCalibrateHyperthreads(t *testing.T) {
	fitted := calibrateFault(t, "hyperthreads.yaml", "hyperthreads.csv").expect(t, exitOK, "rises with load")
	if strings.Contains(fitted.stderr, "left out") {
		t.Errorf("rows are left out:\n%s", fitted.stderr)
	}
	solved := decodeJSON[v1alpha1.LayeredModel](t, run(t, fitted.stdout, "solve", "-", "-o", "json"))
	expectNear(t, "the headroom", &solved.Status.Headroom.LoadFactor, 1.5, 0.02)
	run(t, fitted.stdout, "calibrate", "-", "testdata/faults/hyperthreads.csv", "--check").expect(t, exitOK, "rises with load")
	calibrateFault(t, "hyperthreads.yaml", "hyperthreads.csv", "--check", "--set", "entries.req.demand=10ms").expect(t, exitMissed, "rises with load", "DRIFTED")
}

func TestCalibrateThousandsPoint(t *testing.T) {
	calibrateFault(t, "for-csv.yaml", "thousands-point.csv").expect(t, exitOK, "thousands-point.csv:6: warning", "is read as marking thousands").
		expectFitted(t, "demand", 500e-6, 0)
}

func TestCalibrateSumRow(t *testing.T) {
	fitted := calibrateFault(t, "for-csv.yaml", "sum-row.csv").expect(t, exitOK, "6 intervals", `sum-row.csv:8: warning: the row "Sum"`).expectFitted(t, "demand", 0.010, 0)
	run(t, fitted.stdout, "calibrate", "-", "testdata/faults/sum-row.csv", "--check").expect(t, exitOK, "6 intervals", "sum-row.csv:8: warning")
}

// 600 a minute keep the core 10% busy, and 10ms / (1 - 0.1) leaves 20ms of 31.1ms.
func TestCalibrateUnitsRow(t *testing.T) {
	calibrateFault(t, "for-csv.yaml", "units-row.csv").expect(t, exitOK, "12 intervals").expectFitted(t, "demand", 0.010, 0).expectFitted(t, "delay", 0.020, 0.01)
}
