package resource

import (
	"fmt"
	"math"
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
	// Losses has one for each entry whose queue can turn requests away.
	Losses []Loss
	// DeadlockUndecided is true when the model has a lock or a barrier at which a deadlock is neither shown nor ruled out.
	DeadlockUndecided bool
}

func (f Figures) utilizationHalfWidth(target Target) float64 {
	if f.UtilizationHalfWidth == nil {
		return 0
	}
	return f.UtilizationHalfWidth(target)
}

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
	i := slices.IndexFunc(figures.Losses, func(loss Loss) bool { return loss.Entry == l.Target.Name && slices.Contains(loss.Starves, l.Target) })
	if l.Metric != ResponseTime || i < 0 || !figures.Losses[i].excessive(limits) {
		return 0
	}
	return figures.Losses[i].Share
}

func (l Limit) judge(figures Figures) v1alpha1.ObjectiveStatus {
	if l.Metric == Utilization {
		return l.compare(figures.Utilization(l.Target), figures.utilizationHalfWidth(l.Target), units.Percent)
	}
	requests := figures.Requests(l.Target)
	switch {
	case l.Metric == Throughput:
		return l.compare(requests.PerSecond, requests.ThroughputHalfWidth, units.PerSecond)
	case requests.Saturated:
		return v1alpha1.ObjectiveStatus{Met: new(false), Message: "unbounded (saturated), over the limit of " + units.Seconds(l.Value)}
	case requests.ResponseHalfWidth >= tooLittleData:
		return v1alpha1.ObjectiveStatus{Message: "unknown, since too few requests reached it in the simulation"}
	case l.Percentile == 0:
		return l.compare(requests.ResponseSeconds, requests.ResponseHalfWidth, units.Seconds)
	}
	if percentile, ok := l.percentileOf(requests); ok {
		return l.compare(percentile.Seconds, percentile.HalfWidth, units.Seconds)
	}
	return v1alpha1.ObjectiveStatus{Message: "unknown, since only a simulation gives percentiles"}
}

func (l Limit) percentileOf(requests model.WorkloadResult) (model.Percentile, bool) {
	if i := slices.IndexFunc(requests.Percentiles, func(p model.Percentile) bool { return p.Percent == l.Percentile }); i >= 0 {
		return requests.Percentiles[i], true
	}
	return model.Percentile{}, false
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
	if l.Metric == Throughput && math.Abs(predicted/limit-1) < MaxDroppedShare { // a small loss shows only in the last digits
		format = units.ExactPerSecond
	}
	message := fmt.Sprintf("%s, %s %s", format(predicted), relation, format(limit))
	if max(predicted-limit, limit-predicted) < halfWidth*predicted {
		message += ", but by less than the simulation's uncertainty"
	}
	return v1alpha1.ObjectiveStatus{Met: &met, Predicted: &predicted, Message: message}
}
