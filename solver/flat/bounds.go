package flat

import "slices"

// Bounds need only the demands. At best a request never queues, and no station
// works beyond its capacity. At worst it finds every other client ahead of it at
// every station. Balanced bounds are tighter: a network does no better than one in
// which each station has the mean demand, and no worse than one in which each has the
// largest (Zahorjan, Sevcik, Eager and Galler's balanced job bounds).

// Bounds enclose a class's figures. A side that nothing bounds is 0.
type Bounds struct {
	MinPerSecond, MaxPerSecond             float64
	MinResponseSeconds, MaxResponseSeconds float64
}

// demands sums up a class's work.
type demands struct {
	// shortest is a request's time with every station at its best, and ceiling the
	// throughput at which the first one fills.
	shortest, ceiling float64
	// delay is the work at delays, and queued the rest, over so many replicas, the
	// busiest of which has largest.
	delay, queued, replicas, largest float64
}

func (n *network) demandsOf(r int) demands {
	d := demands{ceiling: unbounded}
	longestPart := 0.0
	for k, s := range n.stations {
		work := n.work(k, r)
		if work == 0 {
			continue
		}
		best := work
		for i, speed := range s.Speeds {
			if stretched := work * float64(i+1) / speed; i == 0 || stretched < best {
				best = stretched
			}
		}
		if overlap := n.classes[r].overlap; overlap != nil {
			longestPart, best = max(longestPart, best*overlap[k]/float64(s.Replicas)), best*(1-overlap[k])
		}
		d.shortest += best
		if !s.queues() {
			d.delay += work
			continue
		}
		d.queued, d.replicas = d.queued+work, d.replicas+float64(s.Replicas)
		most := s.peak()
		if n.classes[r].open && len(n.classes[r].holds) == 0 { // a faster stream makes the queue long
			most = s.capacity()
		}
		d.largest, d.ceiling = max(d.largest, work/float64(s.Replicas)), min(d.ceiling, most/work)
	}
	d.shortest += longestPart
	return d
}

func (n *network) addBounds(result *Result) {
	// The worst cases count on clients alone, whole ones, at stations that share evenly.
	clients := 0.0
	bounded := !n.blocks() && len(n.fractional(everyClass)) == 0 && newMeanValues(n).form.ProductForm() &&
		!slices.ContainsFunc(n.stations, func(s Station) bool { return len(s.Speeds) > 0 })
	for _, c := range n.classes {
		clients += c.clients
		bounded = bounded && c.rate == 0
	}
	for r, c := range n.classes {
		d, class := n.demandsOf(r), &result.Classes[r]
		if n.limited(r) {
			d.ceiling = min(d.ceiling, float64(n.most(r))/d.shortest)
		}
		class.ThinkSeconds, class.LeastSeconds, class.CeilingPerSecond = c.think, d.shortest, finite(d.ceiling)
		if c.open {
			class.Asymptotic = Bounds{MaxPerSecond: finite(d.ceiling), MinResponseSeconds: d.shortest}
		}
		if c.clients == 0 {
			continue
		}
		best := max(d.shortest, c.clients/d.ceiling-c.think)
		class.Asymptotic = c.between(best, 0)
		if !bounded {
			continue
		}
		class.Asymptotic = c.between(best, d.delay+clients*d.queued)
		if n.singleServers() {
			class.Balanced = c.balanced(d, best, clients)
		}
	}
}

// between returns the bounds that go with two response times, the worst being 0 if unknown.
func (c *class) between(best, worst float64) Bounds {
	b := Bounds{MaxPerSecond: c.clients / (c.think + best), MinResponseSeconds: best, MaxResponseSeconds: worst}
	if worst > 0 {
		b.MinPerSecond = c.clients / (c.think + worst)
	}
	return b
}

func (c *class) balanced(d demands, best, clients float64) Bounds {
	others, alone := clients-1, d.delay+d.queued
	if c.clients < clients || d.queued == 0 { // other classes may be anywhere
		return c.between(best, alone+others*d.largest)
	}
	away := c.think + d.delay
	return c.between(
		max(best, alone+others*d.queued/d.replicas/(1+away/d.queued)),
		alone+others*d.largest/(1+away/(clients*d.queued)))
}

// roomFor returns the rate at which an open class with no limit would fill a station,
// beside the other open classes there. It is 0 if that cannot be told from the
// demands: where it has no station to fill, or others may give way to it or overtake it.
func (n *network) roomFor(r int) float64 {
	most := unbounded
	for k, s := range n.stations {
		if n.work(k, r) == 0 {
			continue
		}
		spare := s.capacity()
		for other, c := range n.classes {
			if other == r || c.demand[k] == 0 || n.rank(k, other) < n.rank(k, r) {
				continue
			}
			if higher := n.rank(k, other) > n.rank(k, r); higher && c.clients > 0 || c.rate > 0 && n.limited(other) {
				return 0
			}
			spare -= c.rate * c.demand[k]
		}
		most = min(most, spare/n.work(k, r))
	}
	return max(0, finite(most))
}
