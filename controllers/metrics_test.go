package controllers

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/prometheus/client_golang/prometheus"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

// gather returns the number of series of each metric, and the sum of their values.
func gather(t *testing.T, model resource.Model) map[string][2]float64 {
	must(t, keepSamples(model))
	registry := prometheus.NewPedanticRegistry()
	must(t, registry.Register(predictions(func() ([]resource.Resource, error) { return []resource.Resource{model}, nil })))
	families, err := registry.Gather()
	must(t, err)
	found := map[string][2]float64{}
	for _, family := range families {
		sum := 0.0
		for _, metric := range family.GetMetric() {
			sum += metric.GetGauge().GetValue()
		}
		found[family.GetName()] = [2]float64{float64(len(family.GetMetric())), sum}
	}
	return found
}

func TestPredictionsAreBounded(t *testing.T) {
	model := modelWith("hash", "db", new(true))
	status := &model.Object().(*v1alpha1.LayeredModel).Status
	for i := range 128 {
		name := fmt.Sprint("part \"", i)
		status.Workloads = append(status.Workloads, v1alpha1.WorkloadStatus{Name: name, Throughput: 2, Saturated: true})
		status.Tasks = append(status.Tasks, v1alpha1.TaskStatus{Name: name, Utilization: new(float64(i) / 128)})
		verdict := v1alpha1.ObjectiveStatus{Name: name, Met: new(i < 125)}
		status.Objectives = append(status.Objectives, verdict, verdict)
	}
	status.Processors = []v1alpha1.ProcessorStatus{{Name: "unlimited"}}
	want := map[string][2]float64{
		"lqn_state":                           {1, 1},
		"lqn_predicted_throughput_per_second": {10, 20},
		"lqn_predicted_saturated_workloads":   {1, 128},
		"lqn_predicted_utilization_ratio":     {10, (118 + 127) * 5 / 128.0},
		"lqn_objective_met":                   {10, 7},
	}
	if diff := cmp.Diff(want, gather(t, model)); diff != "" {
		t.Error(diff)
	}

	status.Solver.Converged = false
	if diff := cmp.Diff(map[string][2]float64{"lqn_state": {1, 1}}, gather(t, model)); diff != "" {
		t.Errorf("figures that did not converge are exported:\n%s", diff)
	}
}
