package analytic

import (
	"cmp"
	"slices"

	"lqn.dev/operator/solver/model"
)

// trail is what a node keeps to carry the traces of one station that its requests come to.
type trail struct {
	station *station
	// effect is that of one request, up to its answer.
	effect trace
	// arrivals is the sum of the traces with which requests come, weighted by rate.
	arrivals trace
	// residence is the time that one request, with all that it sets off, spends at
	// the station, and late the part that is after the reply.
	residence, late presence
	// revisits says that a request may come to the station more than once, here or around this node.
	revisits bool
}

// fading says how quickly a station forgets a request.
type fading struct {
	// last is the rate at which the service in progress becomes that of a random
	// moment, and left the rate at which the work that a request sets off ends.
	last, left float64
	// survives is the share of that work that is still to come after the request has queued behind it.
	survives float64
	// lifetimes and residences average over the work that is set off, weighted by its content here.
	lifetimes, residences mixture
}

func (n *node) trail(s *station) *trail {
	for i := range n.trails {
		if n.trails[i].station == s {
			return &n.trails[i]
		}
	}
	return nil
}

// residence returns the time that a visit, with all that it sets off, spends at a station.
func (v *visit) residence(s *station) presence {
	if v.queue.station == s {
		return presence{}.plus(v.chanceAt(s)*(v.queue.wait+v.to.holding().mean), presence{1, v.to.holding().mean})
	}
	if inner := v.to.trail(s); inner != nil {
		return presence{}.plus(v.chanceAt(s), inner.residence)
	}
	return presence{}
}

// lifetime returns the time from a request to the end of its thread's work, or of the work that it is forwarded to.
func (v *visit) lifetime() float64 { return v.queue.wait + max(v.to.holding().mean, v.to.answer.mean) }

// mostTrails bounds the stations that a node traces, which keeps the cost linear.
// A node that reaches more spends little of its time at each of the others, so
// that its visits to them are far apart.
const mostTrails = 10

// addTrails chooses the stations that each node traces, and finds the share of
// each stream's requests that have been at their station before.
func (n *network) addTrails() {
	for _, s := range n.stations {
		n.scratch.contents = s.count(n.scratch.contents)
	}
	var found []trail
	for _, node := range slices.Backward(n.nodes) {
		found = node.candidates(found[:0])
		if len(found) > mostTrails {
			slices.SortStableFunc(found, func(x, y trail) int { return cmp.Compare(y.importance(), x.importance()) })
		}
		node.trails = slices.Clone(found[:min(len(found), mostTrails)])
	}
	for _, node := range n.nodes {
		node.trails = slices.DeleteFunc(node.trails, func(t trail) bool { return !t.revisits })
		node.eachVisit(func(v *visit, _ float64, _ bool) {
			for i := range v.to.trails {
				inner := &v.to.trails[i]
				inner.revisits = inner.revisits || node.trail(inner.station) != nil
			}
		})
	}
	n.sweepTraces()
	for _, s := range n.stations {
		for _, a := range s.streams {
			a.returning = min(a.past.last.weight, 1)
		}
	}
}

func (t *trail) importance() float64 {
	return t.residence.count * crowdingAt(t.station.servers, t.station.busy).perServer * min(t.station.busy, t.station.servers)
}

// eachVisit calls do with every call and forward, its mean count for one request, and whether it may be repeated.
func (n *node) eachVisit(do func(v *visit, count float64, repeats bool)) {
	for i := range n.work {
		s := &n.plan.steps[i]
		for c := range n.work[i].calls {
			call := &n.work[i].calls[c]
			do(call, s.runs*call.mean, s.looped || call.mean > 1 || s.activity.Order == model.Stochastic)
		}
	}
	for i := range n.forwards {
		do(&n.forwards[i], n.forwards[i].mean, false)
	}
}

// candidates lists the stations with a memory that a node's requests come to.
func (n *node) candidates(found []trail) []trail {
	add := func(s *station, seconds float64, repeats bool) {
		if s == nil || !s.remembers() {
			return
		}
		i := slices.IndexFunc(found, func(t trail) bool { return t.station == s })
		if i == none {
			found = append(found, trail{station: s, residence: presence{count: seconds}, revisits: repeats})
			return
		}
		found[i].residence.count += seconds
		found[i].revisits = true
	}
	for i := range n.work {
		s, w := &n.plan.steps[i], &n.work[i]
		add(w.core.station, s.runs*w.bursts*w.burst.mean, s.looped || w.bursts > 1)
	}
	n.eachVisit(func(v *visit, count float64, repeats bool) {
		add(v.queue.station, count*v.to.holding().mean, repeats)
		for _, inner := range v.to.trails {
			add(inner.station, count*inner.residence.count, repeats)
		}
	})
	return found
}

// remembers reports whether a request's earlier visits can matter at a station.
// At a shared processor only the work that is left behind does.
func (s *station) remembers() bool {
	if s.servers > 8+8*s.busy {
		return false
	}
	return !s.order.shares() || slices.ContainsFunc(s.streams, func(a *stream) bool { return a.key.chain == detached })
}

// addTraces finds the mean trace with which each stream arrives.
func (n *network) addTraces() {
	for _, s := range n.stations {
		s.fading = fading{}
	}
	for _, node := range slices.Backward(n.nodes) {
		for i := range node.trails {
			node.addResidence(&node.trails[i])
		}
	}
	for _, s := range n.stations {
		s.addFading()
	}
	n.sweepTraces()
	// The mean content includes what a client sets off, for the share of the time that it is not thinking.
	var all mixture
	thinking := map[int]float64{}
	for _, s := range n.sources {
		share := 1.0
		if s.clients > 0 {
			share = ratio(s.think, s.think+s.response)
			thinking[s.task] = share
		}
		all.add(s.rate, timing{mean: share})
	}
	thinking[detached] = all.average().mean
	for _, s := range n.stations {
		n.scratch.contents = s.count(n.scratch.contents)
		for _, a := range s.streams {
			// Waits that are a small part of a service count as equal.
			slight := 1e-3 * s.unit
			a.lastWait = (ratio(a.past.last.wait, a.past.last.weight) + slight) / (s.meanWait + slight)
			a.past.left = presence{}.plus(thinking[a.key.chain], a.past.left)
		}
	}
}

// addResidence finds a trail's residences, and tells its station about the work that is set off.
func (n *node) addResidence(t *trail) {
	s := t.station
	t.residence, t.late = presence{}, presence{}
	for i := range n.work {
		step, w := &n.plan.steps[i], &n.work[i]
		var run presence
		if w.core.station == s {
			seconds := w.bursts * (w.burst.mean + w.lost)
			run = presence{seconds, seconds * w.burst.mean}
		}
		for c := range w.calls {
			call := &w.calls[c]
			residence := call.residence(s)
			if run = run.plus(call.mean, residence); call.async {
				s.fading.setOff(n.rate*step.runs*call.mean, residence.count, call.lifetime())
			}
		}
		if t.residence = t.residence.plus(step.runs, run); !step.awaited {
			t.late = t.late.plus(step.runs, run)
		}
	}
	for i := range n.forwards {
		t.residence = t.residence.plus(n.forwards[i].mean, n.forwards[i].residence(s))
	}
	s.fading.setOff(n.rate, t.late.count, n.holding().mean-n.service().mean)
}

func (f *fading) setOff(rate, residence, lifetime float64) {
	f.lifetimes.add(rate*residence, timing{mean: lifetime})
	f.residences.add(rate*residence, timing{mean: residence})
}

func (s *station) addFading() {
	var service mixture
	waits := 0.0
	for _, a := range s.streams {
		service.merge(1, a.service)
		waits += a.service.weight * a.wait
	}
	f := &s.fading
	f.last = ratio(2*service.mean, service.square) * s.idle(service.mean/s.replicas)
	f.left = ratio(f.lifetimes.weight, f.lifetimes.mean)
	if f.survives = 1; !s.order.shares() {
		// A single server is done with a visit that was ahead in its queue.
		visits := ratio(f.residences.average().mean*service.weight, service.mean+waits)
		f.survives = 1 - 1/(s.servers*max(visits, 1))
	}
}

// idle returns roughly the mean number of idle servers, when there is one.
func (s *station) idle(busy float64) float64 {
	return 1 + (s.servers-1)*max(1-busy/s.servers, 0)
}

func (n *network) sweepTraces() {
	for _, s := range n.stations {
		for _, a := range s.streams {
			a.past = trace{}
		}
	}
	for _, node := range slices.Backward(n.nodes) {
		for i := range node.trails {
			t := &node.trails[i]
			t.effect, t.arrivals = tracer{t.station, node, n}.followNode(t, unchanged, 0), trace{}
		}
	}
	for _, node := range n.nodes {
		for i := range node.trails {
			t := &node.trails[i]
			tracer{t.station, node, n}.followNode(t, trace{}.plus(ratio(1, node.rate), t.arrivals), node.rate)
		}
	}
	for _, s := range n.stations {
		for _, a := range s.streams {
			a.past = trace{}.plus(ratio(1, a.service.weight), a.past)
		}
	}
}
