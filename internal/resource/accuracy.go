package resource

// How far a figure can be from the truth, given the method that it comes from.

import (
	"math"

	"lqn.dev/operator/api/v1alpha1"
)

// Accuracy is how far the figures of a method that does not simulate can be trusted.
type Accuracy int

const (
	// Approximate figures are usually within a few percent, and seldom more than a third off.
	Approximate Accuracy = iota
	// Exact figures are those of the model, to the digits that status shows.
	Exact
	// Rough figures come from an approximation that is known to be poor for some
	// feature of this model. They can be many times out, on either side.
	Rough
)

const (
	// clearHalfWidths widens a 95% interval to about four standard errors. Chance
	// passes that about once in 4,000 times on each side, with 16 to 32 batches.
	clearHalfWidths = 2
	// tooLittleData is the half-width of a figure that a simulation saw too few requests to estimate.
	tooLittleData = 1
	// timeLeeway and rateLeeway are the factors by which an Approximate time, and a throughput
	// or a utilization, may be off. They lie beyond the worst errors in docs/solver.md.
	timeLeeway, rateLeeway = 1.5, 1.15
)

// Range is a figure with the least and the most that it can truly be.
type Range struct{ Least, Value, Most float64 }

func exactly(value float64) Range { return Range{value, value, value} }

// anything is a figure that nothing vouches for.
func anything(value float64) Range { return Range{0, value, math.Inf(1)} }

// trust puts a range around the figures of one solved model.
type trust struct {
	simulated, converged bool
	accuracy             Accuracy
}

func trustIn(m Model) trust {
	solver := m.Status().Solver
	t := trust{simulated: solver.Method == v1alpha1.MethodSimulation, converged: solver.Converged, accuracy: Exact}
	if solver.Method == v1alpha1.MethodAnalytic {
		t.accuracy = m.Accuracy()
	}
	return t
}

// around gives the range of a figure, whose half-width is a simulation's 95% interval as a fraction of it.
func (t trust) around(metric Metric, value, halfWidth float64) Range {
	switch {
	case halfWidth >= tooLittleData:
		return anything(value)
	case t.simulated && t.converged:
		return Range{value * max(0, 1-clearHalfWidths*halfWidth), value, value * (1 + clearHalfWidths*halfWidth)}
	case t.simulated && metric != Throughput:
		// A simulation starts empty, so one that has not settled may yet get worse, and will not get better.
		return Range{value * max(0, 1-clearHalfWidths*halfWidth), value, math.Inf(1)}
	case !t.converged || t.accuracy == Rough:
		return anything(value)
	case t.accuracy == Exact:
		return exactly(value)
	case metric == ResponseTime:
		return Range{value / timeLeeway, value, value * timeLeeway}
	}
	return Range{value / rateLeeway, value, value * rateLeeway}
}

// TotalThroughput is the range of a solved model's throughput, over all its workloads.
func TotalThroughput(m Explainer) Range {
	halfWidth, _ := uncertainty(m.Prediction())
	total, ceiling := trustIn(m).around(Throughput, Or(m.Prediction().Throughput, 0), halfWidth), 0.0
	for _, bound := range m.Bounds() {
		perSecond, _ := bound.At(1)
		ceiling += perSecond
	}
	total.Most = max(total.Value, min(total.Most, ceiling))
	return total
}

// SurelyOverloaded reports whether some queue of a solved model grows without bound, whatever the method's error.
func SurelyOverloaded(m Explainer) bool {
	occupancy, t := m.Occupancy(), trustIn(m)
	if occupancy.OverCapacity || !occupancy.Unbounded {
		return occupancy.OverCapacity
	}
	figures := m.Figures()
	for _, bound := range m.Bounds() {
		if served := figures.Requests(Target{Workload, bound.Workload}); served.Saturated &&
			t.around(Throughput, served.PerSecond, served.ThroughputHalfWidth).Most < bound.ArrivalsPerSecond {
			return true
		}
	}
	return IsExact(m)
}

// IsExact reports whether a solved model's figures are free of both noise and approximation.
func IsExact(m Model) bool {
	t := trustIn(m)
	return t.converged && !t.simulated && t.accuracy == Exact
}
