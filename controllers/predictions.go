package controllers

// The metrics of models and sweeps. The cache keeps each resource's samples in
// place of its status, so its series end with it and need no bookkeeping. Each has a bounded number.

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	ctrl "sigs.k8s.io/controller-runtime"

	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

const (
	// maxSeriesPerMetric bounds the workloads, the resources and the objectives exported for one model.
	maxSeriesPerMetric = 10
	// maxLabelBytes is the length of the longest name that Kubernetes gives. A source's names have no limit.
	maxLabelBytes = 253
	// samplesAnnotation holds a resource's samples. It exists only in the cache.
	samplesAnnotation = "samples"
)

// leadersResources lists nothing on a manager that stands by, so that each series exists once.
func leadersResources(manager ctrl.Manager) func() ([]resource.Resource, error) {
	return func() ([]resource.Resource, error) {
		select {
		case <-manager.Elected():
		default:
			return nil, nil
		}
		ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
		defer cancel()
		var all []resource.Resource
		for _, kind := range runs.Kinds() {
			found, err := listKind(ctx, manager.GetCache(), kind)
			if err != nil {
				return nil, err
			}
			all = append(all, found...)
		}
		return all, nil
	}
}

// metric is an index of descriptions.
type metric int

var descriptions []*prometheus.Desc

func describe(name, help string, labels ...string) metric {
	descriptions = append(descriptions, prometheus.NewDesc(name, help, append([]string{"kind", "namespace", "name"}, labels...), nil))
	return metric(len(descriptions) - 1)
}

var (
	stateMetric        = describe("lqn_state", "1 for the condition that is true of a model or a sweep: Ready, Reconciling or Stalled.", "state", "reason")
	throughputMetric   = describe("lqn_predicted_throughput_per_second", "Predicted throughput of a workload.", "workload")
	responseTimeMetric = describe("lqn_predicted_response_time_seconds", "Predicted mean response time of a workload that is not saturated.", "workload")
	saturatedMetric    = describe("lqn_predicted_saturated_workloads", "Open streams that arrive faster than they can be served.")
	meanResponseMetric = describe("lqn_predicted_mean_response_time_seconds", "Predicted mean over all workloads, or a workflow's makespan.")
	utilizationMetric  = describe("lqn_predicted_utilization_ratio", "Predicted busy share of one of the busiest resources.", "resource_kind", "resource")
	headroomMetric     = describe("lqn_predicted_headroom_ratio", "Factor by which all load can grow before an objective is missed or something saturates.")
	objectiveMetric    = describe("lqn_objective_met", "1 if an objective is met and 0 if it is missed, the missed ones first.", "objective")
)

// predictions is a collector of the samples of the resources that it returns.
type predictions func() ([]resource.Resource, error)

// Describe implements prometheus.Collector.
func (predictions) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range descriptions {
		out <- desc
	}
}

// Collect implements prometheus.Collector.
func (p predictions) Collect(out chan<- prometheus.Metric) {
	all, err := p()
	if err != nil {
		out <- prometheus.NewInvalidMetric(descriptions[stateMetric], err)
	}
	for _, r := range all {
		var samples series
		_ = json.Unmarshal([]byte(r.Object().GetAnnotations()[samplesAnnotation]), &samples) // keepSamples wrote it.
		for _, s := range samples {
			labels := append([]string{resource.KindOf(r), r.Object().GetNamespace(), r.Object().GetName()}, s.Labels...)
			if metric, err := prometheus.NewConstMetric(descriptions[s.Metric], prometheus.GaugeValue, s.Value, labels...); err == nil {
				out <- metric
			}
		}
	}
}

// keepSamples replaces a resource's annotations with the samples of its status.
func keepSamples(r resource.Resource) error {
	var s series
	if state := runs.StateOf(r.Status().Conditions); state != (runs.State{}) {
		s.add(stateMetric, 1, state.Type, state.Reason)
	}
	if model, isModel := r.(resource.Model); isModel && r.Status().Solver != nil && r.Status().Solver.Converged {
		s.addWorkloads(model)
		s.addUtilizations(model)
		s.addObjectives(model)
	}
	text, err := json.Marshal(s)
	r.Object().SetAnnotations(map[string]string{samplesAnnotation: string(text)})
	return err
}

type sample struct {
	Metric metric   `json:"m"`
	Value  float64  `json:"v"`
	Labels []string `json:"l,omitempty"`
}

// series are one resource's samples.
type series []sample

// add passes over a series beyond the bound, and a repeated one, which would fail the whole scrape.
func (s *series) add(m metric, value float64, labels ...string) {
	for i := range labels {
		labels[i] = runs.Clip(labels[i], maxLabelBytes)
	}
	count := 0
	for _, other := range *s {
		if other.Metric != m {
			continue
		}
		if count++; count == maxSeriesPerMetric || slices.Equal(other.Labels, labels) {
			return
		}
	}
	*s = append(*s, sample{m, value, labels})
}

func (s *series) addWorkloads(model resource.Model) {
	prediction, saturated := model.Prediction(), 0.0
	for _, workload := range prediction.Workloads {
		s.add(throughputMetric, workload.Throughput, workload.Name)
		if workload.ResponseTimeSeconds != nil {
			s.add(responseTimeMetric, *workload.ResponseTimeSeconds, workload.Name)
		}
		if workload.Saturated {
			saturated++
		}
	}
	s.add(saturatedMetric, saturated)
	if prediction.ResponseTimeSeconds != nil {
		s.add(meanResponseMetric, *prediction.ResponseTimeSeconds)
	}
	if prediction.Headroom != nil {
		s.add(headroomMetric, prediction.Headroom.LoadFactor)
	}
}

// addUtilizations takes every list of any kind's status whose items have a utilization: tasks, processors, stations.
func (s *series) addUtilizations(model resource.Model) {
	type load struct {
		kind, name  string
		utilization float64
	}
	var loads []load
	for _, list := range runs.Lists(model) {
		for i := range list.Items.Len() {
			item := list.Items.Index(i)
			if utilization, found := runs.Utilization(item); found {
				loads = append(loads, load{strings.TrimSuffix(list.Name, "s"), item.FieldByName("Name").String(), utilization})
			}
		}
	}
	slices.SortStableFunc(loads, func(a, b load) int { return cmp.Compare(b.utilization, a.utilization) })
	for _, l := range loads {
		s.add(utilizationMetric, l.utilization, l.kind, l.name)
	}
}

func (s *series) addObjectives(model resource.Model) {
	for value, met := range [...]bool{false, true} {
		for _, verdict := range model.Prediction().Objectives {
			if verdict.Met != nil && *verdict.Met == met {
				s.add(objectiveMetric, float64(value), verdict.Name)
			}
		}
	}
}
