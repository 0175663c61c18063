package sweep

// What one solve of a point shows, and what several show together.

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/search"
)

// evidence is what a search needs of one solve of a point.
type evidence struct {
	point     v1alpha1.Point
	strains   []search.Figure
	perSecond search.Figure
	// overloaded says that a queue grows without bound where the goal does not allow that,
	// and surely that the method's error cannot explain it.
	overloaded, surely bool
	converged, exact   bool
	// deadlockUndecided says that the point may be able to deadlock, though none was found.
	deadlockUndecided bool
	// utilization is that of the fullest resource.
	utilization float64
}

func (s *searcher) evidenceOf(at setting, m resource.Explainer) *evidence {
	e := &evidence{
		point: s.record(at, m, nil), converged: m.Status().Solver.Converged, exact: resource.IsExact(m), utilization: m.Occupancy().Utilization,
		deadlockUndecided: m.Figures().DeadlockUndecided,
	}
	strains := resource.Strains(m)
	if s.goal == v1alpha1.MaximizeThroughput {
		e.perSecond = search.Figure(resource.TotalThroughput(m))
	} else {
		e.perSecond.Value = resource.Or(e.point.Throughput, 0)
	}
	if s.goal == v1alpha1.MaximizeThroughput && len(m.Limits()) == 0 { // throughput is all that was asked for
		return e
	}
	for _, strain := range strains {
		e.strains = append(e.strains, search.Figure(strain))
	}
	e.surely = resource.SurelyOverloaded(m)
	e.overloaded = e.surely || e.point.Saturated
	return e
}

// leansToMeeting reports whether the figures, taken as they are, meet every objective.
func (e *evidence) leansToMeeting() bool {
	return !e.overloaded && len(e.point.Missed) == 0 && !slices.ContainsFunc(e.strains, func(f search.Figure) bool { return f.Value > 1 })
}

// side is the side of a limit that a figure is clearly on, if any.
type side int

const (
	within side = iota
	unclear
	past
)

func sideOf(strain search.Figure) side {
	switch {
	case strain.Least > 1:
		return past
	case strain.Most <= 1:
		return within
	}
	return unclear
}

// together is the side that a simulation and an exact solve show between them. Where they contradict each other, neither is believed.
func together(simulated, exact side) side {
	switch {
	case simulated == unclear:
		return exact
	case exact == unclear || exact == simulated:
		return simulated
	}
	return unclear
}

// brimming is the utilization at which a queue may be overloaded too slightly for a run to show it.
const brimming = 0.98

// stability is the side of overload that a simulation shows a point to be on. Only a long one overrules the estimate, which may be nil.
func (e *evidence) stability(estimate *evidence, long bool) side {
	suspected := estimate != nil && estimate.overloaded
	switch {
	case e.surely, e.overloaded && (long || suspected):
		return past
	case e.overloaded, !e.converged, suspected && e.utilization > brimming:
		return unclear
	}
	return within
}

// weigh returns the side that a point is on, over all its limits, by a simulation and by an exact solve. Either may be nil.
func weigh(estimate, simulated, exact *evidence, long bool) side {
	bySimulation, byExact := []side{unclear}, []side{unclear}
	if simulated != nil {
		bySimulation = append(sides(simulated.strains), simulated.stability(estimate, long))
	}
	if exact != nil {
		byExact = append(sides(exact.strains), exact.stability(nil, true))
	}
	worst := within
	for j := range max(len(bySimulation), len(byExact)) {
		worst = max(worst, together(bySimulation[min(j, len(bySimulation)-1)], byExact[min(j, len(byExact)-1)]))
	}
	return worst
}

func sides(strains []search.Figure) []side {
	var all []side
	for _, strain := range strains {
		all = append(all, sideOf(strain))
	}
	return all
}
