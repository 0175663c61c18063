package queueing

import (
	"fmt"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/flat"
	"lqn.dev/operator/solver/model"
)

// setFigures copies the result into the status, rounded, and judges the objectives.
func (m *Model) setFigures() {
	status, result := &m.object.Status, m.result
	resource.SetWorkloads(&status.Prediction, result.Workloads)
	for r, w := range result.Workloads {
		if w.PerSecond == 0 { // no request, so no time
			status.Workloads[r].ResponseTimes = v1alpha1.ResponseTimes{}
		}
		status.Classes = append(status.Classes, classStatus(&result.Classes[r], w))
	}
	for k := range result.Stations {
		status.Stations = append(status.Stations, m.stationStatus(k))
	}
	for _, limit := range result.Limits {
		status.Limits = append(status.Limits, limitStatus(limit))
	}
	if b := result.Bottleneck; b != nil && b.Limit {
		limit := &status.Limits[b.Index]
		status.Bottleneck = &v1alpha1.Bottleneck{Kind: limit.Kind, Name: limit.Name, Utilization: limit.Utilization}
	} else if b != nil {
		station := &status.Stations[b.Index]
		status.Bottleneck = &v1alpha1.Bottleneck{Kind: v1alpha1.KindStation, Name: station.Name, Utilization: *station.Utilization}
	}
	status.Objectives = resource.Judge(m.limits, m.Figures())
	status.Warnings = append(status.Warnings, m.overdrawnWarnings()...)
}

// overdrawnWarnings explain a utilization of 100% at a station that may often be idle.
func (m *Model) overdrawnWarnings() (warnings []string) {
	const most = 5
	for k, station := range m.result.Stations {
		if station.Overdrawn > 0 && len(warnings) < most {
			warnings = append(warnings, fmt.Sprintf("station %q does %.3g times the work that it can sustain with a long queue, and keeps up only while its queue is short; "+
				"utilization and headroom count it as full, though it may often be idle", m.network.Stations[k].Name, station.Overdrawn))
		}
	}
	return warnings
}

// Figures returns what objectives are judged by. No request is ever dropped, since every line is unbounded.
func (m *Model) Figures() resource.Figures {
	station := func(target resource.Target) *flat.StationResult {
		return &m.result.Stations[m.stationNumber(target.Name)]
	}
	return resource.Figures{
		Converged: m.result.Converged, Requests: m.requests,
		Utilization:          func(target resource.Target) float64 { return station(target).Utilization },
		UtilizationHalfWidth: func(target resource.Target) float64 { return station(target).BusyHalfWidth },
	}
}

func (m *Model) requests(target resource.Target) model.WorkloadResult {
	return m.result.Workloads[slices.IndexFunc(m.result.Workloads, func(w model.WorkloadResult) bool { return w.Name == target.Name })]
}

func (m *Model) stationNumber(name string) int {
	return slices.IndexFunc(m.network.Stations, func(s flat.Station) bool { return s.Name == name })
}

// known rounds a figure of which 0 means that there is none.
func known(value float64) *float64 { return when(value > 0, value) }

func when(present bool, value float64) *float64 {
	if !present {
		return nil
	}
	return units.RoundOptional(value)
}

func classStatus(class *flat.ClassResult, w model.WorkloadResult) v1alpha1.ClassStatus {
	return v1alpha1.ClassStatus{
		Name: w.Name, AdmissionWaitSeconds: when(class.Limited && !w.Saturated && w.PerSecond > 0, class.WaitSeconds),
		Admitted: when(class.Limited, class.Admitted), MaxArrivalRate: known(class.MaxPerSecond),
		AsymptoticBounds: bounds(class.Asymptotic), BalancedBounds: bounds(class.Balanced),
	}
}

func bounds(b flat.Bounds) *v1alpha1.Bounds {
	if b == (flat.Bounds{}) {
		return nil
	}
	return &v1alpha1.Bounds{
		MinThroughput: known(b.MinPerSecond), MaxThroughput: known(b.MaxPerSecond),
		MinResponseTimeSeconds: known(b.MinResponseSeconds), MaxResponseTimeSeconds: known(b.MaxResponseSeconds),
	}
}

func (m *Model) stationStatus(k int) v1alpha1.QueueingStationStatus {
	figures := &m.result.Stations[k]
	load := func(l flat.Load) v1alpha1.StationLoad {
		return v1alpha1.StationLoad{
			Throughput: units.Round(l.VisitsPerSecond), Utilization: when(figures.Queues, l.Utilization),
			BusyServers: units.Round(l.BusyServers), QueueLength: when(!l.Saturated, l.QueueLength),
		}
	}
	status := v1alpha1.QueueingStationStatus{Name: m.network.Stations[k].Name, StationLoad: load(figures.Load), Saturated: figures.Saturated}
	for _, v := range figures.Visitors {
		status.Classes = append(status.Classes, v1alpha1.StationClassStatus{
			Name: m.network.Classes[v.Class].Name, StationLoad: load(v.Load), ResidenceTimeSeconds: known(v.ResidenceSeconds),
		})
	}
	return status
}

func limitStatus(limit flat.LimitResult) v1alpha1.LimitStatus {
	const rare, mostPoints = 1e-6, 1000
	status := v1alpha1.LimitStatus{Kind: v1alpha1.KindLimit, Name: limit.Name, Utilization: units.Round(limit.Utilization), Admitted: units.Round(limit.Admitted)}
	if limit.Lock {
		status.Kind = v1alpha1.KindLock
	}
	least := rare
	if excess := len(limit.Distribution) - mostPoints; excess > 0 {
		least = max(least, slices.Sorted(slices.Values(limit.Distribution))[excess-1])
	}
	for admitted, chance := range limit.Distribution {
		if chance > least {
			status.Distribution = append(status.Distribution, v1alpha1.AdmittedShare{Admitted: int32(admitted), Probability: units.Round(chance)})
		}
	}
	return status
}
