package resource

// Each solved load gives an excess, which is above zero once a limit is passed and is
// shaped to be nearly linear in the load, so that a few secant steps find that limit.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
)

// The utilization at which a system counts as saturated. Open arrivals alone
// take it all the way to 1, as nearly as the method can tell.
const (
	saturatedOpen      = 0.9995
	saturatedSimulated = 0.99
	saturatedThrottled = 0.95
)

// limitSort is a sort of limit on the load.
type limitSort int

const (
	saturationLimit limitSort = iota
	objectiveLimit
	lossLimit
	deadlockLimit
)

// reading is a model solved at one load.
type reading struct {
	factor, excess float64
	// limitedBy names what has the largest excess, and event says what happens when that passes zero.
	limitedBy, event string
	sort             limitSort
	// cause is the resource that limitedBy names, and unbounded says that a queue grows without bound. Both are for saturation alone.
	cause     *v1alpha1.Bottleneck
	unbounded bool
	// level is true when the excess would hardly grow with more load, and so says nothing of the distance.
	level bool
	// noise is how far a simulation's excess may be off by chance.
	noise float64
	// served is the load that gets through.
	served float64
	// doubtful is true when the method gave no usable figures.
	doubtful bool
}

// gauge reads a model that is solved at a load.
type gauge func(p prober, m Explainer, factor float64) reading

func (p prober) saturatedAt(occupancy Occupancy) float64 {
	switch {
	case occupancy.Throttled:
		return saturatedThrottled
	case p.simulates():
		return saturatedSimulated
	}
	return saturatedOpen
}

func (p prober) saturation(m Explainer, factor float64) reading {
	occupancy := m.Occupancy()
	cause := causeOfFullest(m.Prediction().Bottleneck, occupancy)
	r := reading{
		factor: factor, excess: occupancy.Utilization/p.saturatedAt(occupancy) - 1, noise: Limit{Metric: Utilization}.noise(m.Prediction()),
		cause: cause, limitedBy: Or(cause, v1alpha1.Bottleneck{}).Name, unbounded: occupancy.Unbounded,
	}
	r.event = "the system saturates at " + r.limitedBy
	if r.level = occupancy.Unbounded || occupancy.Utilization > saturatedSimulated && r.excess > 0; occupancy.Unbounded {
		r.excess = 1
	}
	return r
}

// causeOfFullest is the bottleneck, unless something clearly fuller has nothing to do with it. That
// happens when clients gain most from one resource while an open stream fills another.
func causeOfFullest(bottleneck *v1alpha1.Bottleneck, occupancy Occupancy) *v1alpha1.Bottleneck {
	const draw = 0.05
	fullest := &occupancy.Fullest
	if bottleneck == nil || occupancy.Unbounded || bottleneck.Utilization >= fullest.Utilization*(1-draw) ||
		fullest.Kind == v1alpha1.KindTask && slices.Contains(bottleneck.HoldsUp, fullest.Name) {
		return bottleneck
	}
	return fullest
}

// objectives also counts a queue without bound as a limit, since no steady figure outlasts it.
func (p prober) objectives(m Explainer, factor float64) reading {
	r := reading{factor: factor, excess: math.Inf(-1), sort: objectiveLimit}
	for i, limit := range m.Limits() {
		verdict := m.Prediction().Objectives[i]
		if excess := limit.excess(verdict, factor); excess > r.excess {
			r.excess, r.limitedBy, r.level, r.noise = excess, verdict.Name, verdict.Predicted == nil, limit.noise(m.Prediction())
		}
	}
	if r.excess <= 0 && m.Occupancy().Unbounded {
		return p.saturation(m, factor)
	}
	r.level, r.event = r.level || m.Occupancy().Unbounded, "the objective for "+r.limitedBy+" is missed"
	return r
}

// excess is how far a figure is past its limit. For a queue, the reciprocal of
// the response time is what falls in step with the load. A floor on throughput
// is lowered with the load, since less load cannot be expected to keep it.
func (l Limit) excess(verdict v1alpha1.ObjectiveStatus, factor float64) float64 {
	switch {
	case verdict.Predicted == nil && !Or(verdict.Met, true):
		return 1
	case verdict.Predicted == nil:
		return math.Inf(-1)
	case l.Metric == ResponseTime:
		return 1 - verdict.Limit / *verdict.Predicted
	case l.Metric == Throughput:
		return 1 - *verdict.Predicted/(verdict.Limit*min(1, factor)) - 1e-5 // rounding must not miss it
	}
	return *verdict.Predicted/verdict.Limit - 1
}

// noise is how far a limit's simulated figure may be off by chance, as a fraction. Only the means
// of workloads have intervals. A percentile rests on fewer samples, and a utilization on more.
func (l Limit) noise(prediction *v1alpha1.Prediction) float64 {
	throughput, response := uncertainty(prediction)
	for _, w := range prediction.Workloads {
		if l.Target == (Target{Workload, w.Name}) {
			throughput, response = w.ThroughputHalfWidth, w.ResponseTimeHalfWidth
		}
	}
	switch {
	case l.Percentile != 0:
		return 2 * response
	case l.Metric == ResponseTime:
		return response
	}
	return max(throughput, min(response, probePrecision)/2)
}

// withLosses also counts lost requests as a limit. A loss rises by about the fourth
// power of the load in a pool of ten, and by less or more in a smaller or a larger one.
func withLosses(read gauge, allowed map[string]allowance) gauge {
	excess := func(share, most float64) float64 { return math.Sqrt(math.Sqrt(share/max(most, rarestLoss))) - 1 }
	return func(p prober, m Explainer, factor float64) reading {
		r := read(p, m, factor)
		for _, loss := range m.Figures().Losses {
			most := allowed[loss.Entry]
			lost := reading{factor: factor, excess: excess(loss.Share, most.share), limitedBy: cmp.Or(most.objective, loss.Task), sort: lossLimit}
			lost.noise = excess(loss.High, most.share) - lost.excess
			lost.event = fmt.Sprintf("%s drops more than %s of its requests", loss.Entry, lostPercent(max(most.share, rarestLoss)))
			if most.objective != "" {
				lost.event += ", which is what the objective for " + most.objective + " allows"
			}
			// An objective that is missed by drops alone has no figure to go by.
			if loss.Share > 0 && lost.excess > r.excess || lost.excess > 0 && r.level && !r.unbounded && r.sort == objectiveLimit {
				r = lost
			}
		}
		return r
	}
}

// deadlocked is the reading of a load at which the model can deadlock.
func deadlocked(d v1alpha1.Deadlock, factor float64) reading {
	return reading{factor: factor, excess: 1, level: true, limitedBy: d.Task, sort: deadlockLimit, event: d.Task + " can deadlock"}
}
