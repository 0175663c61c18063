package resource

import (
	"fmt"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/model"
)

// Figures are what objectives are judged by.
type Figures struct {
	Converged bool
	// Requests returns the figures of a workload or an entry.
	Requests func(Target) model.WorkloadResult
	// Utilization returns the busy share of a task, a processor or a station.
	Utilization func(Target) float64
	// UtilizationHalfWidth, if set, returns a simulation's 95% interval on that share, as a fraction of it.
	UtilizationHalfWidth func(Target) float64
	// DroppedShare, if set, returns the share of a workload's or an entry's requests that a full queue turns away.
	DroppedShare func(Target) float64
}

// MaxDroppedShare is the loss past which a response time no longer speaks for a
// stream. Dropping requests is the easiest way to answer the rest quickly.
const MaxDroppedShare = 0.01

// Judge gives a verdict on each limit.
func Judge(limits []Limit, figures Figures) []v1alpha1.ObjectiveStatus {
	var verdicts []v1alpha1.ObjectiveStatus
	for _, limit := range limits {
		verdict := limit.judge(figures)
		if share := limit.unacceptedLoss(limits, figures); share > 0 {
			verdict = v1alpha1.ObjectiveStatus{Met: new(false), Message: fmt.Sprintf(
				"not met by the %s of requests that are dropped; a minThroughput objective says how many may be", units.Percent(share))}
		}
		verdict.Name, verdict.Limit = limit.Name(), units.Round(limit.Value)
		if !figures.Converged {
			verdict.Met, verdict.Message = nil, "unknown, since the solver did not converge"
		}
		verdicts = append(verdicts, verdict)
	}
	return verdicts
}

// unacceptedLoss is the dropped share behind a limit on response time, or zero if that is small or another limit bounds it.
func (l Limit) unacceptedLoss(limits []Limit, figures Figures) float64 {
	if figures.DroppedShare == nil || l.Metric == Utilization || l.Metric == Throughput {
		return 0
	}
	share := figures.DroppedShare(l.Target)
	if share <= MaxDroppedShare || slices.ContainsFunc(limits, func(other Limit) bool { return other.Metric == Throughput && other.Target == l.Target }) {
		return 0
	}
	return share
}

func (l Limit) judge(figures Figures) v1alpha1.ObjectiveStatus {
	if l.Metric == Utilization {
		return l.compare(figures.Utilization(l.Target), 0, units.Percent)
	}
	requests := figures.Requests(l.Target)
	switch {
	case l.Metric == Throughput:
		return l.compare(requests.PerSecond, requests.ThroughputHalfWidth, units.PerSecond)
	case requests.Saturated:
		return v1alpha1.ObjectiveStatus{Met: new(false), Message: "unbounded (saturated), over the limit of " + units.Seconds(l.Value)}
	case l.Percentile == 0:
		return l.compare(requests.ResponseSeconds, requests.ResponseHalfWidth, units.Seconds)
	}
	if seconds := PercentileSeconds(requests.Percentiles, l.Percentile); seconds != nil {
		return l.compare(*seconds, requests.ResponseHalfWidth, units.Seconds)
	}
	return v1alpha1.ObjectiveStatus{Message: "unknown, since only a simulation gives percentiles"}
}

// compare judges the rounded figure, so that the verdict agrees with what status shows.
func (l Limit) compare(predicted, halfWidth float64, format func(float64) string) v1alpha1.ObjectiveStatus {
	predicted, limit := units.Round(predicted), units.Round(l.Value)
	met, relation := predicted <= limit, "within the limit of"
	switch {
	case l.Metric == Throughput && predicted >= limit:
		met, relation = true, "reaching the minimum of"
	case l.Metric == Throughput:
		met, relation = false, "under the minimum of"
	case !met:
		relation = "over the limit of"
	}
	message := fmt.Sprintf("%s, %s %s", format(predicted), relation, format(limit))
	if max(predicted-limit, limit-predicted) < halfWidth*predicted {
		message += ", but by less than the simulation's uncertainty"
	}
	return v1alpha1.ObjectiveStatus{Met: &met, Predicted: &predicted, Message: message}
}
