package analytic

import "math"

// An arrival waits for the work in the queue, and if every server is busy, for
// the first of them to finish. That is the equation of mean value analysis, with
// the contents as interlock lets the arrival see them. Open and closed flows mix
// freely: an open arrival holds no client, so it sees the mean contents whole.

// finding is what the arrivals of a stream find at a station.
type finding struct {
	// wait is the new estimate for the stream.
	wait float64
	// longWait is E[wait²]/2E[wait], which for an exponential tail is the mean wait of those who wait.
	longWait float64
	// fromQueue is the growth of wait with the waits of the others.
	fromQueue float64
	// servers and left are the busy servers that they find, and their own leftovers.
	servers occupancy
	left    leftovers
	// swell is the elasticity of the queue length in the load.
	swell float64
	// pull is the fall in the station's throughput with each second of wait, as a share.
	pull float64
}

// view sums the contents that an arrival sees.
type view struct {
	// queued counts the waiting requests that go first, and queuedWork is their service.
	queued, queuedWork float64
	// feeding is the number of servers kept busy by those of the same priority.
	feeding float64
	// service and unloaded describe the requests in service.
	service, unloaded mixture
	// late counts those that have replied.
	late float64
	// urgent is the number of servers kept busy by requests that go first even if they come later.
	urgent float64
	// own is the rate of the visits that the arrival's own thread or client makes.
	own float64
	// present is the mean number of those that are here.
	present float64
}

// addWaits finds the next estimate of every wait at a station.
func (n *network) addWaits(s *station, pace pace) {
	if s.group != nil {
		s.allot()
	}
	w := &n.scratch
	w.contents = s.count(w.contents)
	w.sights, w.found = resized(w.sights, len(s.streams)), resized(w.found, len(s.streams))
	s.addStuck(w.contents)
	crowded := crowdingAt(s.servers, s.busy)
	for i, a := range s.streams {
		s.look(a, w.contents, w.sights, crowded)
		w.found[i] = s.find(i, w.contents, w.sights)
	}
	s.settle(w.contents, w.found, n.horizon, pace)
}

// view sums what an arrival of stream a sees.
func (s *station) view(a *stream, contents []content, sights []sight) view {
	var v view
	for i, b := range s.streams {
		content, sight := &contents[i], &sights[i]
		v.own += (1 - sight.other) * content.rate
		v.present += (1 - sight.other) * (content.queued + content.busy - content.late)
		ahead := s.order.precedence(a, b)
		if ahead < 0 && s.order == preemptive {
			continue
		}
		v.service.merge(sight.busy/s.replicas, b.service)
		v.unloaded.merge(sight.busy/s.replicas, b.unloaded)
		v.late += sight.busy * content.late
		if ahead < 0 {
			continue
		}
		v.queued += sight.queued * content.queued
		v.queuedWork += sight.queued * content.queued * content.service
		if ahead > 0 {
			v.urgent += min(sight.busy, 1) * content.busy * (1 - b.followsBelow(a.key.priority))
		} else {
			v.feeding += sight.queued * content.busy
		}
	}
	return v
}

// occupancy returns the distribution of the busy servers that an arrival of stream a finds.
func (s *station) occupancy(a *stream, v *view, sights []sight, contents []content, left float64) occupancy {
	o := occupancy{servers: s.servers, busy: v.service.mean}
	if s.servers <= 1 {
		return o
	}
	// apart is the chance that two of the busy servers are not kept by rivals for one client, thread or branch.
	apart := 1.0
	for j := range s.claims {
		c, held := &s.claims[j], 0.0
		if c.holder.missing == 0 {
			if c.met > 0 {
				part := min(ratio(c.met, o.busy), 1)
				apart *= 1 - part*part
			}
			continue
		}
		for _, m := range c.members {
			i := m.stream
			held += m.chance * (sights[i].busy - sights[i].sibling) * (contents[i].busy - contents[i].late)
		}
		part := ratio(held, o.busy)
		apart *= 1 - part*part*c.mine*min(ratio(c.holder.missing, 1-a.holds[j]*c.mine*c.holder.missing), 1)
	}
	o.thinning = 1 - apart
	if h := s.pool; h != nil {
		// Each customer can keep several threads, and none waits for the one that it holds.
		o.thinning /= s.nesting
		o.servers -= s.kept(a)
		o.company = min(o.busy*(1-h.missing), s.servers-1)
		o.own = min(left*(1-h.blocked), s.servers-1-o.company)
		o.slowing = ratio(1-1/h.swell, max(o.company+o.own, h.swell-1))
		// However many threads are busy, they finish no faster than their busiest station serves.
		needed := min(h.strain, 1)*ratio(s.servers, s.busy) - 1
		o.slowing = max(o.slowing, min(needed/(s.servers-1-o.company-o.own+1e-9), 1/(1+o.company+o.own)))
	}
	return o
}

// find returns what the arrivals of stream i find.
func (s *station) find(i int, contents []content, sights []sight) finding {
	a, own, m := s.streams[i], &contents[i], s.servers
	v := s.view(a, contents, sights)
	service, gone := v.service.average().mean, s.absence(a, &v)
	met := encounter{residual: service}
	if !s.order.shares() {
		met = s.encounter(i, contents, sights, &v, gone)
	}
	v.queuedWork -= met.cleared
	left := s.leftovers(a, contents, sights)
	if s.pool != nil {
		left.addOvertaking(s.overtaking(a, sights, gone))
	}
	o := s.occupancy(a, &v, sights, contents, left.count)
	full, near := s.fill(&o, &v, left.again())
	// blocking is the chance of waiting for a completion, and next the mean of that wait, times the servers.
	blocking := full * (1 - s.easing(contents, sights, &v))
	next := blocking * met.residual
	if left.count > 0 {
		left.addQueued(&v, &o, met.residual, full, near)
		// A leftover that takes the last idle server has only just begun.
		each, fills := left.work/left.count, left.any*near
		next += fills * (each + (m-1)*(o.busy*met.residual+each)/(o.busy+1)) / m
		full, blocking = full+fills, blocking+fills
	}
	slowdown := o.slowdown()
	f := finding{servers: o, left: left, pull: v.own, fromQueue: (v.feeding + met.shift) * slowdown / m}
	// behind is the queue that those who must wait find. Its bounds keep it finite as their number vanishes.
	behind := min(v.queued/(full+1e-4), v.queued+10*o.busy, max(s.reach-1-m, 0))
	f.swell = m - min(o.busy, m) + 1 + 2*min(o.busy*slowdown/m, 1)*(1+behind) - behind*full
	if s.order.shares() {
		f.wait, f.longWait = (v.queued+blocking)/m, (1+behind)/m
		return f
	}
	// A queue of customers that are nearly all here varies less than a geometric one.
	cv2 := 1 - own.stuck*behind/(1+behind)
	f.longWait = (behind*service + next/(full+1e-9)) * slowdown / m * (1 + cv2) / 2
	f.wait = max(v.queuedWork+next+met.refill, 0) * slowdown / m
	f.wait *= gone.bias(own, &v, &f)
	if a.handoffs != nil {
		share := s.handoffFactor(a, contents, sights, ratio(blocking, o.busy))
		f.wait, f.fromQueue = share*f.wait, share*f.fromQueue
	}
	f.wait = s.throughPools(i, contents, sights, &v, f.wait)
	s.yield(a, own, &v, &f)
	return f
}

// fill makes the queue and the busy servers that an arrival sees agree with each
// other, since interlock has changed them separately. It returns what o.full does.
func (s *station) fill(o *occupancy, v *view, again float64) (full, near float64) {
	m := s.servers
	full, near = o.full(again)
	if excess := o.busy - m; excess >= 0 {
		v.queued += excess
		v.queuedWork += excess * v.service.average().mean
		return full, near
	}
	room := max(min(1/o.thinning, s.reach-1)-m, 0)
	if m <= 1 || math.IsInf(room, 1) || v.queued <= room*full {
		return full, near
	}
	// So few can come that some of those in the queue must be in service instead.
	moved := min((v.queued-room*full)/(1+room*(1-full)/(m-o.busy)), m-o.busy)
	v.queuedWork *= 1 - moved/v.queued
	v.queued -= moved
	o.company += moved * o.company / max(o.busy, 1e-9)
	o.busy += moved
	return o.full(again)
}
