package flat

import (
	"context"
	"math"
	"slices"
)

// A station that slows down can have two regimes, each of which outlasts any
// simulation: a short queue that is served fast, and a long one that is served slowly.
// A run that starts empty would see the first alone, and report it with narrow intervals.
//
// An open stream above the sustained rate ends in the long queue for good, so that
// station is simulated at its last speed. Where clients or limits decide, the model is
// run twice: from empty, and from a stall that has let the queue build up.

// stalledPace is the share of its speed that a stalled station keeps.
const stalledPace = 1e-3

// simulator runs one simulation of a network, after a stall of some stations if any are given.
type simulator func(n *network, ctx context.Context, settings *Settings, stalled []int) (*solution, error)

// simulateRegimes runs a simulator from each start that may lead to another regime.
func (n *network) simulateRegimes(ctx context.Context, settings *Settings, simulate simulator) (*solution, error) {
	lasting, err := n.withCollapsedStations(ctx)
	if err != nil {
		return nil, err
	}
	fragile := lasting.fragileStations()
	if len(fragile) == 0 {
		return simulate(lasting, ctx, settings, nil)
	}
	var runs [2]*solution
	for i, stalled := range [...][]int{nil, fragile} {
		half := *settings
		half.MaxEvents = max(1, settings.budget().events/2)
		if settings.Progress != nil {
			half.Progress = func(share float64) { settings.Progress((float64(i) + share) / 2) }
		}
		if runs[i], err = simulate(lasting, ctx, &half, stalled); err != nil {
			return nil, err
		}
	}
	runs[0].events += runs[1].events
	runs[1].events = runs[0].events
	return n.lastingRegime(ctx, runs[0], runs[1])
}

// withCollapsedStations returns the network with only the last speed left to each
// station at which the open streams pile up without bound.
func (n *network) withCollapsedStations(ctx context.Context) (*network, error) {
	if !n.slows() || !n.overloaded() {
		return n, nil
	}
	flows, err := newOverload(n)
	if err != nil {
		return nil, err
	}
	if err := flows.balance(ctx); err != nil {
		return nil, err
	}
	collapsed := *n
	collapsed.stations = slices.Clone(n.stations)
	for k := range flows.stuck {
		if s := &collapsed.stations[k]; s.slows() {
			s.Speeds = s.Speeds[len(s.Speeds)-1:]
		}
	}
	return &collapsed, nil
}

// fragileStations lists those that their longest queue slows down, to less than they may be offered.
func (n *network) fragileStations() []int {
	var fragile []int
	for k := range n.stations {
		s := &n.stations[k]
		if !s.slows() {
			continue
		}
		reached, offered := s.Speeds[:max(1, min(len(s.Speeds), n.longestQueue(k)))], 0.0
		for r, c := range n.classes {
			offered += (c.rate + ratio(c.clients, c.think+n.demandsOf(r).shortest)) * n.work(k, r)
		}
		if slowest := reached[len(reached)-1]; slowest < slices.Max(reached) && offered > float64(s.Replicas)*slowest {
			fragile = append(fragile, k)
		}
	}
	return fragile
}

// lastingRegime chooses between a run from empty and one from a stall. A backlog that
// never clears settles it, since sooner or later a burst starts one. Otherwise only the
// analytic steady state can tell in which regime the model spends its time.
func (n *network) lastingRegime(ctx context.Context, fromEmpty, fromStall *solution) (*solution, error) {
	if n.backlogs(fromStall) > n.backlogs(fromEmpty) {
		fromStall.note("The model keeps up from an empty start, but never recovers once a queue is long. These are the figures after that.")
		return fromStall, nil
	}
	steady, err := n.solve(ctx, &Settings{analyticOnly: true})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	known := err == nil && !steady.unsettled && !steady.roughRates
	// Two runs may share a regime by chance, and yet the model spend much of its time in the other.
	if n.alike(fromEmpty, fromStall) && (!known || n.accuracy(steady) != Exact || n.alike(fromEmpty, steady)) {
		return fromEmpty, nil
	}
	const twoRegimes = "The model has two lasting regimes, one with a short queue and one with a long queue at a station that slows down. "
	for _, run := range [...]*solution{fromEmpty, fromStall} {
		if known && n.alike(run, steady) {
			run.note(twoRegimes + "These are the figures of the one in which, by " + string(steady.algorithm) + ", it spends nearly all its time.")
			return run, nil
		}
	}
	fromStall.unsettled, fromStall.twoRegimes = true, true
	fromStall.note(twoRegimes + "A simulation cannot tell how the time divides between them; these figures are from a run that began with a long queue.")
	return fromStall, nil
}

// backlogs counts the open classes that pile up.
func (n *network) backlogs(s *solution) (count int) {
	for r, c := range n.classes {
		if c.open && s.admitted[r]+s.waiting[r] == unbounded {
			count++
		}
	}
	return count
}

// alike reports whether two solutions are of one regime: whether each class has about as many requests present.
func (n *network) alike(a, b *solution) bool {
	const near = 0.1 // regimes differ by far more, and a fair approximation by less
	for r := range n.classes {
		allowed := near
		for _, s := range [...]*solution{a, b} {
			if r < len(s.sampled) {
				allowed += s.sampled[r].ResponseHalfWidth
			}
		}
		if one, other := a.admitted[r]+a.waiting[r], b.admitted[r]+b.waiting[r]; one != other && math.Abs(math.Log(one/other)) > allowed {
			return false
		}
	}
	return true
}

// buildUp stalls some stations until every client is present and any open classes
// have a backlog, or half the warm-up's events have run.
func (x *experiment) buildUp(stalled []int) error {
	// A line that is overloaded by 1% clears a backlog of this length once in 20,000 times.
	const backlog, stride = 1000, 16
	wanted := 0.0
	for r, c := range x.classes {
		if x.sources[r].followed {
			wanted += c.clients
		}
	}
	if slices.ContainsFunc(x.classes, func(c class) bool { return c.rate > 0 }) {
		wanted += backlog
		for _, k := range stalled {
			wanted += float64(x.stations[k].Replicas * len(x.stations[k].Speeds))
		}
	}
	x.inside.stall(stalled, true)
	for ; float64(x.requests) < wanted && x.spent < min(x.warmUp, x.most/2)/2; x.spent += stride {
		if err := x.advance(stride); err != nil {
			return err
		}
	}
	x.inside.stall(stalled, false)
	return nil
}

func (s *stations) stall(which []int, stalled bool) {
	for _, k := range which {
		station := s.stations[k]
		if stalled {
			station.Speeds = []float64{stalledPace * station.Speeds[len(station.Speeds)-1]}
		}
		for i := range station.Replicas {
			at := &s.replicas[s.first[k]+i]
			s.updateVirtual(at)
			at.Station = &station
			s.scheduleSharing(at)
		}
	}
}

// stall slows the whole flow-equivalent server, which has no stations.
func (e *equivalentServer) stall(_ []int, stalled bool) {
	if e.pace = 1; stalled {
		e.pace = stalledPace
	}
	e.changeMix()
}
