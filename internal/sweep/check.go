package sweep

// A check simulates a point for longer and longer, until each figure is clearly on
// one side of its limit or the effort is spent. Exact figures, where a point has
// them, settle what is too close for a simulation.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/search"
)

const (
	// A point that is far past a limit shows it within leastEvents, or eventsPerPart for each part of a larger model.
	leastEvents, eventsPerPart = 500_000, 20_000
	// growth is the ratio of each run's events to the last's, so that the runs before the last add a seventh.
	growth = 8
	// proofEvents is what all checks of a search may spend: about a minute of one core. A model of over
	// manyParts, whose events are slower, gets less, down to a quarter.
	proofEvents, manyParts = 1_200_000_000, 100
	// firstPrecision is that of a workflow's first simulation. That of its second is then about the default, 1%.
	firstPrecision = 0.03
	// chainStates is the largest Markov chain that a close call gets, which takes under a second.
	chainStates = 50_000
	// throughputSpread is how narrow the range of a throughput must be for two equal ones to come within the search's tolerance.
	throughputSpread = 0.49 * search.ThroughputTolerance
)

// checker holds what is known of one point while it is checked. Each piece of evidence may be nil.
type checker struct {
	*searcher
	search.Request
	at                         setting
	estimate, simulated, exact *evidence
	// long is true once a simulation has run for long enough to pass a point, or to overrule its estimate.
	long bool
}

func (s *searcher) check(ctx context.Context, request search.Request) search.Verdict {
	found := s.finding(request.Point)
	c := &checker{searcher: s, Request: request, at: s.setting(request.Point), estimate: found.estimate}
	if c.estimate != nil && c.estimate.exact {
		c.exact = c.estimate
	}
	spent, err := c.simulateUntilClear(ctx)
	if err != nil && !isRefusal(err) {
		found.point = s.record(c.at, nil, err)
		return search.Verdict{Outcome: search.Lost, Spent: spent}
	}
	verdict := c.verdict()
	verdict.Spent = spent
	if best := c.best(); best != nil {
		found.point, found.deadlockUndecided = best.point, best.deadlockUndecided
	}
	found.note(verdict.Outcome, c.basis(verdict.Outcome))
	return verdict
}

// simulateUntilClear returns the events that it spent.
func (c *checker) simulateUntilClear(ctx context.Context) (spent int64, err error) {
	longest := c.longestRun()
	for events, triedChain := min(c.firstEvents, longest), false; ; {
		next := min(growth*events, longest, c.Effort-spent-events)
		last := next < 2*events
		m, err := c.simulate(ctx, c.at, events)
		if spent += events; err != nil {
			return spent, err
		}
		c.simulated, c.long = c.evidenceOf(c.at, m), events > c.firstEvents || last
		if c.long && !c.clear() && c.exact == nil && !triedChain {
			triedChain, c.exact = true, c.solveChain(ctx)
		}
		if last || c.clear() {
			return spent, nil
		}
		events = next
	}
}

func (s *searcher) ofWorkflow() bool { return resource.KindOf(s.subject.model) == "WorkflowModel" }

// longestRun is the most events that simulate may be given. A workflow's simulation applies maxEvents itself.
func (s *searcher) longestRun() int64 {
	if most := s.subject.model.Solver().MaxEvents; most > 0 && !s.ofWorkflow() {
		return most
	}
	return math.MaxInt64
}

// simulate runs a point for a number of events. What a workflow's event costs depends on how many steps run,
// and its simulation converges only at its precision. So it gets the precision that takes as many times the work.
func (s *searcher) simulate(ctx context.Context, at setting, events int64) (resource.Explainer, error) {
	m, err := s.modelAt(at, v1alpha1.MethodSimulation)
	if err != nil {
		return nil, err
	}
	if s.ofWorkflow() {
		m.Solver().Precision = firstPrecision * math.Sqrt(float64(s.firstEvents)/float64(max(events, s.firstEvents)))
	} else {
		m.Solver().Precision, m.Solver().MaxEvents = resource.UnreachablePrecision, events
	}
	return m, m.Predict(ctx, resource.Options{})
}

// solveChain returns nil if the exact method cannot answer.
func (c *checker) solveChain(ctx context.Context) *evidence {
	m, err := c.modelAt(c.at, v1alpha1.MethodExact)
	if err != nil {
		return nil
	}
	m.Solver().MaxStates = cmp.Or(m.Solver().MaxStates, chainStates)
	if m.Predict(ctx, resource.Options{}) != nil || !resource.IsExact(m) {
		return nil
	}
	return c.evidenceOf(c.at, m)
}

func (c *checker) side() side { return weigh(c.estimate, c.simulated, c.exact, c.long) }

// perSecond is the best that is known of the throughput.
func (c *checker) perSecond() search.Figure {
	if e := cmp.Or(c.exact, c.simulated, c.estimate); e != nil {
		return e.perSecond
	}
	return search.Figure{Most: math.Inf(1)}
}

func (c *checker) lost() bool { return c.side() == past || c.perSecond().Most < c.ToBeatPerSecond }

// clear reports whether more simulation would add nothing.
func (c *checker) clear() bool {
	perSecond := c.perSecond()
	return c.lost() || c.long && c.side() == within && perSecond.Most <= perSecond.Least*(1+throughputSpread)
}

// best is the evidence whose figures stand for the point. Only a simulation has percentiles.
func (c *checker) best() *evidence {
	if c.exact != nil && (c.exact.point.ObjectivesMet != nil || c.simulated == nil) {
		return c.exact
	}
	if c.simulated != nil && (c.simulated.converged || c.lost()) {
		return c.simulated
	}
	return cmp.Or(c.estimate, c.simulated)
}

func (c *checker) verdict() search.Verdict {
	verdict := search.Verdict{Outcome: search.Unlikely, PerSecond: c.perSecond()}
	switch best := c.best(); {
	case c.lost():
		verdict.Outcome = search.Lost
	case c.side() == within:
		verdict.Outcome = search.Passed
	case best != nil && best.leansToMeeting():
		verdict.Outcome = search.Likely
	}
	if c.simulated != nil {
		verdict.Strains = slices.Clone(c.simulated.strains)
	}
	for j := range verdict.Strains {
		if c.exact != nil && sideOf(c.exact.strains[j]) != unclear {
			verdict.Strains[j] = c.exact.strains[j]
		}
	}
	return verdict
}

// basis says in a sentence why a point can be the winner.
func (c *checker) basis(outcome search.Outcome) string {
	switch {
	case outcome == search.Passed && weigh(c.estimate, c.simulated, nil, c.long) == within:
		return "A simulation confirms it."
	case outcome == search.Passed:
		return "Exact figures confirm it, where a simulation could not tell."
	case c.simulated == nil:
		return "Not confirmed: the model is too large to simulate."
	case !c.simulated.converged:
		return "Not confirmed: its simulation did not settle."
	}
	return "Not confirmed: it is too close to a limit for the simulations to tell."
}
