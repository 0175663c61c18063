package resource

// How long Auto simulates. A first, short run is precise enough for many models. For the
// others it shows how long the next must be, since an interval narrows as the square root of the events.

import (
	"cmp"
	"math"
)

// The budgets are in events, so that Auto repeats exactly.
const (
	firstEvents = 4_000_000
	mostEvents  = 150_000_000
	// modestShare of the budget is about a second.
	modestShare = 0.2
	// cachedParts is the size of model beyond which events get slower, so that it gets fewer, down to leastEvents.
	cachedParts = 200
	leastEvents = 30_000_000
	mostRuns    = 8
	// finePrecision is the aim of the first run, and of one that has no analytic figures to check.
	finePrecision = 0.01
	// fairPrecision is the workloads' aim in a later run, if that takes at most four times the first's events.
	fairPrecision = 0.02
	// A spare is the factor on the events that a figure seems to need, since its interval is itself
	// an estimate. Falling short costs more where a simulation has to start again.
	restartSpare, resumeSpare = 1.4, 1.12
)

// Effort is how far a simulation should go.
type Effort struct {
	Precision float64
	MaxEvents int64
}

// budget is the most events of all runs together.
func (a Auto) budget() int64 {
	return cmp.Or(a.Settings.MaxEvents, max(leastEvents, mostEvents*cachedParts/int64(max(a.Parts, cachedParts))))
}

func (a Auto) firstEffort() Effort {
	if a.Settings.Precision > 0 {
		return Effort{Precision: a.Settings.Precision, MaxEvents: a.budget()}
	}
	return Effort{Precision: finePrecision, MaxEvents: min(firstEvents, a.budget())}
}

// plan finds the events that the figures call for. One that is precise enough, or out of reach, calls for none.
type plan struct {
	// spent is the events behind the last answer, and left the most that can be behind the next.
	spent, left float64
	// modest is the most to spend on a figure that is already fit to publish.
	modest float64
	spare  float64
	// first says that no earlier answer had converged.
	first bool
}

// nextEffort returns that of another run, if the last calls for one and the budget lets it do better.
func (n plan) nextEffort(c comparison) (Effort, bool) {
	least := n.spare * n.spare * n.spent
	if n.left < least {
		return Effort{}, false
	}
	if !c.simulated.Converged { // its intervals say little of the length that it needs
		return Effort{Precision: workloadResponse.aim, MaxEvents: int64(n.left)}, true
	}
	events, slowest := 0.0, 0.0
	for _, w := range c.simulated.Workloads {
		slowest = max(slowest, w.ResponseSeconds)
	}
	for _, p := range alone(c.simulated).pairs {
		if p.Of.Part == Workload {
			events = max(events, n.forWorkload(&p))
		} else if c.publishesSimulation() {
			events = max(events, n.toPublish(p, slowest))
		}
	}
	if !c.publishesSimulation() {
		events = max(events, n.toDecideAll(c.pairs))
	}
	return Effort{Precision: UnreachablePrecision, MaxEvents: int64(min(max(n.spare*events, least), n.left))}, events > n.spent
}

// reaching returns the events that narrow a figure's interval to a target.
func (n plan) reaching(p *pair, halfWidth float64) float64 {
	shortfall := p.halfWidth() / halfWidth
	return n.spent * shortfall * shortfall
}

func (n plan) forWorkload(p *pair) float64 {
	if n.first {
		return max(n.reaching(p, p.aim), min(n.reaching(p, fairPrecision), 4*n.spent/n.spare))
	}
	// Another run is not worth it for an interval that has only just missed.
	if events := n.reaching(p, p.aim); events > n.spare*n.spare*n.spent {
		return events
	}
	return 0
}

// toPublish spends the whole budget only on a lag: a time that is longer than the slowest workload's.
func (n plan) toPublish(p pair, slowest float64) float64 {
	reach := min(2*n.modest, n.left)
	switch {
	case p.Sort == SortResponse && p.Value > slowest:
		reach = n.left
	case p.Sort == SortWait: // one under a twentieth of its response time is not worth measuring finely
		p.Floor, reach = p.Floor*0.05/waitFloor, min(n.modest, n.left)
	}
	needed := n.reaching(&p, p.rough)
	switch {
	case needed > reach:
		return 0
	case n.first:
		return max(needed, min(n.reaching(&p, p.aim), n.modest))
	}
	return needed
}

// toDecideAll goes no further than the first figure that looks like being refuted, since one is enough.
func (n plan) toDecideAll(pairs []pair) float64 {
	all, refuting := 0.0, math.Inf(1)
	for _, p := range pairs {
		events := n.toDecide(&p)
		if all = max(all, events); events > 0 && p.undecided() && p.distance() > p.gap {
			refuting = min(refuting, events)
		}
	}
	// The intervals of a short run are too unsure to plan a far longer one by.
	const mostGrowth = 8
	return min(all, refuting, mostGrowth*n.spent)
}

func (n plan) toDecide(p *pair) float64 {
	events := 0.0
	if limit, found := p.closeCall(); found && n.first {
		events = min(n.reaching(p, p.relative(math.Abs(p.Value-limit))), n.modest)
	}
	if !p.undecided() {
		return events
	}
	// Any figure is decided by an interval of bound/(1+stretch), and most by a wider one.
	needed := n.reaching(p, max(p.bound-p.distance(), p.distance()/p.stretch))
	if p.negligible() > max(p.Value, p.analytic.Value) {
		needed = min(needed, n.reaching(p, p.relative(p.negligible()-p.Value)))
	}
	if needed > n.left {
		return events
	}
	return max(events, needed)
}
