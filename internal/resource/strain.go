package resource

// A strain is a figure as a multiple of its limit, turned so that above 1 is a miss.

import (
	"math"

	"lqn.dev/operator/internal/units"
)

// Strains has one for each of a solved model's limits, and last one for the lost requests that no objective allows for.
func Strains(m Explainer) []Range {
	t, limits, figures := trustIn(m), m.Limits(), m.Figures()
	strains := make([]Range, 0, len(limits)+1)
	for _, limit := range limits {
		strain := limit.strain(t, figures)
		if strain.Least <= 1 && strain.Value > 1 {
			strain.Least = max(strain.Least, min(strain.Value, limit.leastStrain(m)))
		}
		strains = append(strains, strain)
	}
	var worst Range
	for _, loss := range figures.Losses {
		if !loss.bounded(limits) {
			share := loss.share(t)
			worst = Range{max(worst.Least, share.Least), max(worst.Value, share.Value), max(worst.Most, share.Most)}
		}
	}
	return append(strains, worst.over(MaxDroppedShare))
}

func (l Limit) strain(t trust, figures Figures) Range {
	if l.Metric == Utilization {
		busy := t.around(Utilization, figures.Utilization(l.Target), figures.utilizationHalfWidth(l.Target))
		return Range{busy.Least, busy.Value, min(busy.Most, 1)}.over(l.Value)
	}
	requests := figures.Requests(l.Target)
	percentile, known := l.percentileOf(requests)
	switch {
	case l.Metric == Throughput:
		served := t.around(Throughput, requests.PerSecond, requests.ThroughputHalfWidth).over(l.Value)
		return Range{1 / served.Most, 1 / served.Value, 1 / served.Least}
	case requests.Saturated: // SurelyOverloaded says how sure that is
		return anything(math.Inf(1))
	case l.Percentile == 0:
		return t.around(ResponseTime, requests.ResponseSeconds, requests.ResponseHalfWidth).over(l.Value)
	case !known: // the mean rises and falls with the percentile, and says no more of it
		return anything(requests.ResponseSeconds / l.Value)
	}
	return t.around(ResponseTime, percentile.Seconds, percentile.HalfWidth).over(l.Value)
}

// leastStrain is that of a workload's mean response time if nothing ever waited, which needs no solve. For other limits it is zero.
func (l Limit) leastStrain(m Explainer) float64 {
	if l.Target.Part != Workload || l.Metric != ResponseTime || l.Percentile != 0 {
		return 0
	}
	for _, bound := range m.Bounds() {
		if bound.Workload == l.Target.Name {
			return exactly(bound.LeastSeconds).over(l.Value).Value
		}
	}
	return 0
}

// over divides a range by a limit. Both are rounded first, as for a verdict.
func (r Range) over(limit float64) Range {
	ratio := func(value float64) float64 {
		if math.IsInf(value, 1) {
			return value
		}
		return units.Round(value) / units.Round(limit)
	}
	return Range{ratio(r.Least), ratio(r.Value), ratio(r.Most)}
}
