package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/search"
)

// A search's effort is a number of solves, so that it repeats exactly. The time
// of a solve grows with the model, whose size is taken as that of its spec.
const (
	effortBytes            = 20_000_000
	leastEffort, maxEffort = 1000, 10_000
	// simulatedEffort is for a model that the analytic method refuses.
	simulatedEffort = 128
	// bytesPerPart is about what a task with one entry, or a station, takes of a spec.
	bytesPerPart = 150
)

// searcher poses a plan as a search.Problem, and keeps the figures of each point that is tried.
type searcher struct {
	*Plan
	options resource.Options
	// guide is the method of the estimates.
	guide  v1alpha1.Method
	effort int
	// firstEvents is the length of a point's first simulation.
	firstEvents int64
	// ranked lists, for each dimension, the indices of its values from the cheapest.
	ranked [][]int

	mutex sync.Mutex
	found map[string]*finding
}

// finding is what is known of a point.
type finding struct {
	point v1alpha1.Point
	// estimate is nil if the point has none.
	estimate *evidence
	// basis says what its check made of it.
	basis             string
	deadlockUndecided bool
}

// note makes the point's verdict that of its check, which may rest on more than the point's figures.
func (f *finding) note(outcome search.Outcome, basis string) {
	f.basis = basis
	switch {
	case outcome == search.Likely || outcome == search.Unlikely:
		f.point.ObjectivesMet = nil
	case outcome == search.Passed && len(f.point.Missed) > 0:
		f.point.ObjectivesMet, f.point.Missed = new(true), nil
	}
}

func (p *Plan) search(ctx context.Context, options resource.Options) (*v1alpha1.ModelSweepStatus, error) {
	spec, err := json.Marshal(p.subject.model.Spec())
	if err != nil {
		return nil, err
	}
	parts := len(spec) / bytesPerPart
	s := &searcher{
		Plan: p, options: options, found: map[string]*finding{},
		guide: v1alpha1.MethodAnalytic, effort: min(max(effortBytes/len(spec), leastEffort), maxEffort),
		firstEvents: max(leastEvents, eventsPerPart*int64(parts)),
	}
	problem := search.Problem{
		Costs: s.rank(), Budget: resource.Or(p.sweep.object.Spec.Budget, math.Inf(1)),
		Maximize: p.goal == v1alpha1.MaximizeThroughput, Estimate: s.estimate, Check: s.check,
		CheckEffort: proofEvents * manyParts / int64(min(max(parts, manyParts), 4*manyParts)),
	}
	dearest := make(search.Point, len(s.ranked))
	for d := range dearest {
		dearest[d] = len(s.ranked[d]) - 1
	}
	if _, err := p.predict(ctx, s.setting(dearest), s.guide); isRefusal(err) {
		s.guide, s.effort = v1alpha1.MethodSimulation, simulatedEffort
	}
	problem.Effort = s.effort
	result, err := search.Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	var verification *v1alpha1.Verification
	if result.Confirmed {
		verification = s.publish(ctx, result.Best)
	}
	status := s.status(result)
	status.Solver.Verification = verification
	return status, ctx.Err()
}

// rank orders each dimension's values by cost, and returns the costs.
func (s *searcher) rank() [][]float64 {
	var all [][]float64
	add := func(count int, cost, number func(int) float64) {
		order, costs := make([]int, count), make([]float64, count)
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(cost(a), cost(b)), cmp.Compare(number(a), number(b))) })
		for position, i := range order {
			costs[position] = cost(i)
		}
		s.ranked, all = append(s.ranked, order), append(all, costs)
	}
	add(len(s.scenarios), func(i int) float64 { return s.scenarios[i].cost }, func(int) float64 { return 0 })
	for _, a := range s.axes {
		add(a.count(), a.cost, func(i int) float64 { return a.numbers()[i] })
	}
	return all
}

func (s *searcher) setting(point search.Point) setting {
	at := make(setting, len(point))
	for d, position := range point {
		at[d] = s.ranked[d][position]
	}
	return at
}

func (s *searcher) finding(point search.Point) *finding {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	key := fmt.Sprint(point)
	if s.found[key] == nil {
		s.found[key] = &finding{}
		if s.options.Progress != nil {
			// How long a search takes is not known beforehand, so the bar slows as it fills.
			s.options.Progress("searching "+s.sweep.object.Name, float64(len(s.found))/float64(len(s.found)+s.effort))
		}
	}
	return s.found[key]
}

func (s *searcher) estimate(ctx context.Context, point search.Point) search.Estimate {
	at, found := s.setting(point), s.finding(point)
	m, err := s.guideAt(ctx, at)
	if err != nil {
		found.point = s.record(at, m, err)
		return search.Estimate{Failed: true, Certain: !isRefusal(err) || found.point.CanDeadlock, PerSecond: search.Figure{Most: math.Inf(1)}}
	}
	e := s.evidenceOf(at, m)
	found.point, found.estimate = e.point, e
	estimate := search.Estimate{
		Unfit: e.overloaded || e.point.CanDeadlock, Certain: e.surely || e.point.CanDeadlock,
		Approximate: s.guide == v1alpha1.MethodAnalytic && !e.exact,
		Strains:     e.strains, PerSecond: e.perSecond, ResponseSeconds: responseSeconds(&e.point),
	}
	for i, a := range s.axes {
		if b := e.point.Bottleneck; b != nil && strings.Contains(a.path, "."+b.Name+".") ||
			slices.ContainsFunc(m.Deadlocks(), func(d v1alpha1.Deadlock) bool { return d.Path == a.path }) {
			estimate.Relieving = append(estimate.Relieving, i+1)
		}
	}
	return estimate
}

// guideAt solves a point by the method of the estimates.
func (s *searcher) guideAt(ctx context.Context, at setting) (resource.Explainer, error) {
	if s.guide == v1alpha1.MethodSimulation {
		return s.simulate(ctx, at, min(s.firstEvents, s.longestRun()))
	}
	return s.predict(ctx, at, s.guide)
}

// publish gives the winner the figures that lqn solve would, unless their shorter simulation puts it on the wrong side of a limit.
func (s *searcher) publish(ctx context.Context, point search.Point) *v1alpha1.Verification {
	at := s.setting(point)
	m, err := s.modelAt(at, v1alpha1.MethodAuto)
	if err != nil || m.Predict(ctx, s.options) != nil {
		return nil
	}
	if e := s.evidenceOf(at, m); e.converged && e.leansToMeeting() {
		s.finding(point).point = e.point
		return m.Status().Solver.Verification
	}
	return nil
}
