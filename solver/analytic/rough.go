package analytic

// The features for which the approximation can put a time out by more than
// one and a half times. A search rules no point out on such an answer.

import (
	"cmp"
	"math"
	"slices"
)

const (
	// noticeable is the share of a time under which a part of it, however wrong, cannot put it far out.
	noticeable = 0.25
	// poorFactor is the error in a wait from which an answer is rough.
	poorFactor = 1.5
	// erraticCV2 is the variability beyond which a pool's wait no longer grows in step with it.
	erraticCV2 = 10
	// manyBranches is how many branches of one fork at one queue put their join out by poorFactor.
	manyBranches = 3
)

// overstatement returns a note on the first such feature of a solved network that makes times too long, if it has one.
func (n *network) overstatement() []string {
	var cause string
	switch {
	case n.relaysBursts():
		cause = "A burst of messages sets off further messages."
	case n.smoothsArrivals():
		cause = "Nearly constant times may space out the requests that come to a queue."
	case slices.ContainsFunc(n.stations, (*station).queuesOneFork):
		cause = "Several parallel branches of a request wait in one queue."
	case slices.ContainsFunc(n.stations, (*station).erratic):
		cause = "A few requests hold a thread or a core for far longer than the rest."
	default:
		return nil
	}
	return []string{cause + " The analytic times there are rough, and more often too long; use the Simulation method."}
}

// hardToOrder reports whether it is hard to say whom a station serves next.
func (s *station) hardToOrder() bool {
	return s.group != nil || s.nesting > 1 || len(s.priorities) > 1 && s.busy >= s.servers/2
}

func (s *station) averageService() timing {
	var all mixture
	for _, a := range s.streams {
		all.merge(1, a.service)
	}
	return all.average()
}

// congested reports whether the waits at a station matter.
func (s *station) congested() bool {
	if s.order.shares() {
		return slices.ContainsFunc(s.streams, func(a *stream) bool { return a.wait > noticeable })
	}
	return s.meanWait > noticeable*s.averageService().mean
}

// erratic reports whether several servers have rare long services, which other requests get round more easily than the formulas allow.
func (s *station) erratic() bool {
	return s.servers > 1 && !s.order.shares() && s.congested() && s.averageService().cv2() > erraticCV2
}

// queuesOneFork reports whether many branches of a fork queue together. Their waits are then nearly equal, and the join takes them to be independent.
func (s *station) queuesOneFork() bool {
	if s.order.shares() {
		return false
	}
	branches := map[*fork]int{}
	for _, c := range s.claims {
		queued := 0.0
		for _, m := range c.members {
			queued += m.chance * s.streams[m.stream].service.weight * s.streams[m.stream].wait
		}
		if f := c.holder.fork; f != nil && queued > noticeable*f.node.rate*f.runs*f.node.times[c.holder.term].mean {
			if branches[f]++; branches[f] >= manyBranches {
				return true
			}
		}
	}
	return false
}

// relaysBursts reports whether a burst of messages sets off further ones, which then wait several times too long.
func (n *network) relaysBursts() bool {
	// relays counts the times, on the way to a node, that work is set off and not waited for.
	relays, found := map[*node]int{}, false
	arrive := func(a *stream, count int) {
		found = found || count > 1 && a.meetsItsBurst()
	}
	send := func(v *visit, count int) {
		if v.async {
			count++
		}
		if arrive(v.queue, count); count > relays[v.to] {
			relays[v.to] = count
		}
	}
	for _, node := range n.nodes {
		for i := range node.work {
			count := relays[node]
			if node.plan.steps[i].late {
				count++
			}
			arrive(node.work[i].core, count)
			for c := range node.work[i].calls {
				send(&node.work[i].calls[c], count)
			}
		}
		for i := range node.forwards {
			send(&node.forwards[i], relays[node])
		}
	}
	return found
}

// meetsItsBurst reports whether work that set out with a stream's request is a noticeable part of what it finds.
func (a *stream) meetsItsBurst() bool {
	s := a.station
	return a.past.left.count > 0 && a.past.left.count/s.servers > noticeable*(1+a.wait/s.unit)
}

// pacer is a busy station, or a few clients, whose requests leave more evenly than random ones.
type pacer struct {
	// station is nil for clients.
	station *station
	// cv2 is that of the time between two departures.
	cv2 float64
}

// steadiest returns the pacers with the most even departures, by the formula of Whitt, "The Queueing Network Analyzer".
func (n *network) steadiest() (pacers []pacer) {
	const most = 8 // each is compared with every station
	offer := func(p pacer, service timing, busy, servers float64) {
		utilization := min(busy/servers, 1)
		if p.cv2 = 1 + utilization*utilization*(service.cv2()-1)/math.Sqrt(servers); poorFactor*p.cv2 < 1 {
			pacers = append(pacers, p)
		}
	}
	for _, s := range n.stations {
		if !s.order.shares() {
			offer(pacer{station: s}, s.averageService(), s.busy, s.servers)
		}
	}
	for _, s := range n.sources {
		if s.clients > 0 {
			var work mixture
			for i := range s.visits {
				work.add(1, s.visits[i].response())
			}
			offer(pacer{}, work.average().plus(timing{s.think, s.think * s.think}), s.clients, s.clients)
		}
	}
	slices.SortStableFunc(pacers, func(a, b pacer) int { return cmp.Compare(a.cv2, b.cv2) })
	return pacers[:min(len(pacers), most)]
}

// smoothsArrivals reports whether even departures may come to a station, which takes its arrivals to be
// random. By Kingman's formula, its wait goes with the sum of their variability and that of its service.
func (n *network) smoothsArrivals() bool {
	for _, from := range n.steadiest() {
		for _, s := range n.stations {
			if cv2 := s.averageService().cv2(); s != from.station && 1+cv2 > poorFactor*(from.cv2+cv2) && s.congested() && from.mayFeed(s) {
				return true
			}
		}
	}
	return false
}

// mayFeed reports whether some requests at a station can have left the pacer. Those that it still waits for are counted rightly.
func (p pacer) mayFeed(s *station) bool {
	if p.station == nil {
		return slices.ContainsFunc(s.streams, func(a *stream) bool { return a.key.chain == detached })
	}
	beneath := func(inner, outer *station) bool {
		j := slices.IndexFunc(inner.claims, func(c claim) bool { return c.holder == outer.pool })
		return j != none && !slices.ContainsFunc(inner.streams, func(a *stream) bool { return a.holds[j] < 0.5 })
	}
	return !beneath(s, p.station) && !beneath(p.station, s)
}
