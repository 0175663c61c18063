package flat

import (
	"context"
	"slices"

	"lqn.dev/operator/solver/internal/calendar"
)

// The interior of the full simulation. Processor sharing keeps a virtual clock,
// the service that each request present has had, so that an arrival moves no
// other's finish. Any other station has a queue for each level of priority. Under
// fair share each class is a level, and the one whose clients have had the least
// service for their share goes first.
//
// Overlapping work comes after a request's other visits: its parts start together,
// and the request ends with the last.

type stations struct {
	*simulation
	routes   []*route
	replicas []replica
	// first is, by station, its first replica.
	first []int
	// present, served and stayed are by cell: the requests there now, the visits
	// ended, and the time that those took.
	present        []int
	served, stayed []float64
}

type replica struct {
	*Station
	station int

	// Under processor sharing, virtual was the virtual clock at the time updated.
	sharing          calendar.Heap[*request]
	virtual, updated float64
	timer            calendar.Timer

	// Otherwise level gives each class's queue, and servers holds those that have been needed.
	level   []int
	queues  []fifo
	servers []server
	idle    []int32
	// service is, by class, what a client has had for its share.
	service []float64
}

type server struct {
	request *request
	timer   calendar.Timer
	since   float64
}

// simulate runs the full simulation.
func (n *network) simulate(ctx context.Context, settings *Settings, stalled []int) (*solution, error) {
	cells := len(n.stations) * len(n.classes)
	s := &stations{
		simulation: n.newSimulation(settings.Seed, everyClass),
		present:    make([]int, cells), served: make([]float64, cells), stayed: make([]float64, cells),
	}
	s.inside = s
	for r := range n.classes {
		path, err := n.route(r)
		if err != nil {
			return nil, err
		}
		s.routes = append(s.routes, path)
	}
	for k := range n.stations {
		s.addReplicas(k)
	}
	x := newExperiment(s.simulation, settings, n.totalVisits)
	if err := x.run(ctx, stalled); err != nil {
		return nil, err
	}
	return s.measure(x), nil
}

func (s *stations) addReplicas(k int) {
	s.first = append(s.first, len(s.replicas))
	station := &s.stations[k]
	var level, ranks []int
	for r := range s.classes {
		ranks = append(ranks, -s.rank(k, r))
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(ranks)))
	for r, rank := range ranks {
		if level = append(level, r); station.Scheduling != FairShare {
			level[r], _ = slices.BinarySearch(distinct, rank)
		}
	}
	for range station.Replicas {
		at := replica{Station: station, station: k}
		if station.shares() {
			at.timer = s.calendar.Add(event{index: int32(len(s.replicas))})
		} else {
			at.level, at.queues, at.service = level, make([]fifo, slices.Max(level)+1), make([]float64, len(level))
		}
		s.replicas = append(s.replicas, at)
	}
}

// shares reports whether every request present is in service.
func (s *Station) shares() bool { return s.Scheduling == ProcessorSharing || !s.queues() }

func (s *stations) enter(r *request) { s.proceed(r, s.routes[r.class].first) }

// proceed takes a request to its next visit, by one of some branches, or to its end.
func (s *stations) proceed(r *request, branches []branch) {
	c, steps := &s.classes[r.class], s.routes[r.class].steps
	for {
		if r.step = s.pick(branches); r.step < 0 {
			s.fork(r)
			return
		}
		next := &steps[r.step]
		if next.chance == 1 || s.random.Float64() < next.chance {
			if r.mean = c.serviceTime(next.station); c.overlap != nil {
				r.mean *= 1 - c.overlap[next.station]
			}
			if r.mean > 0 {
				s.visit(r, next.station)
				return
			}
			s.served[s.cell(next.station, r.class)]++
		}
		branches = next.next
	}
}

func (s *stations) pick(branches []branch) int {
	if len(branches) == 1 && branches[0].chance == 1 {
		return branches[0].step
	}
	if len(branches) > 0 {
		draw := s.random.Float64()
		for _, b := range branches {
			if draw -= b.chance; draw < 0 {
				return b.step
			}
		}
	}
	return -1
}

// fork starts a request's overlapping parts, or ends it if it has none.
func (s *stations) fork(r *request) {
	c := &s.classes[r.class]
	for k, fraction := range c.overlap {
		if fraction > 0 {
			part := s.newRequest()
			*part = request{class: r.class, whole: r, mean: fraction * c.demand[k]}
			r.parts++
			s.visit(part, k)
		}
	}
	if r.parts == 0 {
		s.finish(r)
	}
}

func (s *stations) visit(r *request, k int) {
	i := s.first[k]
	if copies := s.stations[k].Replicas; copies > 1 {
		i += s.random.IntN(copies)
	}
	r.since = s.now
	s.present[s.cell(k, r.class)]++
	if at := &s.replicas[i]; at.shares() {
		s.updateVirtual(at)
		at.sharing.Push(at.virtual+r.mean*s.random.ExpFloat64(), r)
		s.scheduleSharing(at)
	} else {
		at.queues[at.level[r.class]].push(r)
		s.dispatch(i)
	}
}

func (s *stations) fire(e event) error {
	at := &s.replicas[e.index]
	var r *request
	if at.shares() {
		s.updateVirtual(at)
		r = at.sharing.Pop()
		s.scheduleSharing(at)
	} else {
		r = s.stop(at, e.server)
		s.dispatch(int(e.index))
	}
	cell := s.cell(at.station, r.class)
	s.present[cell]--
	s.stayed[cell] += s.now - r.since
	if r.whole == nil {
		s.served[cell]++
		s.proceed(r, s.routes[r.class].steps[r.step].next)
		return nil
	}
	whole := r.whole
	s.release(r)
	if whole.parts--; whole.parts == 0 {
		s.finish(whole)
	}
	return nil
}

func (s *stations) updateVirtual(at *replica) {
	if count := at.sharing.Len(); count > 0 {
		at.virtual += (s.now - at.updated) * at.speed(count) / float64(count)
	} else {
		at.virtual = 0
	}
	at.updated = s.now
}

func (s *stations) scheduleSharing(at *replica) {
	if count := at.sharing.Len(); count > 0 {
		s.calendar.Set(at.timer, s.now+max(0, at.sharing.Least()-at.virtual)*float64(count)/at.speed(count))
	} else {
		s.calendar.Cancel(at.timer)
	}
}

// lateness orders the levels of a station: the least goes first.
func (at *replica) lateness(level int) float64 {
	if at.Scheduling == FairShare {
		return at.service[level]
	}
	return float64(level)
}

// dispatch gives servers to the requests that wait, for as long as one is due a server.
func (s *stations) dispatch(i int) {
	for at := &s.replicas[i]; ; {
		next := -1
		for level := range at.queues {
			if at.queues[level].size > 0 && (next < 0 || at.lateness(level) < at.lateness(next)) {
				next = level
			}
		}
		if next < 0 || !s.freeServer(i, next) {
			return
		}
		free := &at.servers[at.idle[len(at.idle)-1]]
		at.idle = at.idle[:len(at.idle)-1]
		free.request, free.since = at.queues[next].pop(), s.now
		s.calendar.Set(free.timer, s.now+free.request.mean*s.random.ExpFloat64())
	}
}

// freeServer makes a server idle for a level, by interrupting a later one if need
// be, and reports whether it could. What is left of an exponential visit is like a new one.
func (s *stations) freeServer(i, level int) bool {
	at := &s.replicas[i]
	if count := int32(len(at.servers)); len(at.idle) == 0 && int(count) < at.Servers {
		at.servers, at.idle = append(at.servers, server{timer: s.calendar.Add(event{int32(i), count})}), append(at.idle, count)
	}
	if len(at.idle) > 0 || at.Scheduling == FCFS || at.Scheduling == Priority {
		return len(at.idle) > 0
	}
	victim := -1
	for j, busy := range at.servers {
		own := at.level[busy.request.class]
		if at.lateness(own) > at.lateness(level) && victim < 0 || victim >= 0 && at.yieldsBefore(busy.request, at.servers[victim].request) {
			victim = j
		}
	}
	if victim >= 0 {
		r := s.stop(at, int32(victim))
		at.queues[at.level[r.class]].pushFront(r)
	}
	return victim >= 0
}

// yieldsBefore reports whether a request has less claim to a server than another.
func (at *replica) yieldsBefore(r, other *request) bool {
	own, others := at.lateness(at.level[r.class]), at.lateness(at.level[other.class])
	return own > others || own == others && r.since > other.since
}

func (s *stations) stop(at *replica, j int32) *request {
	busy := &at.servers[j]
	if c := &s.classes[busy.request.class]; at.Scheduling == FairShare {
		at.service[busy.request.class] += (s.now - busy.since) / (c.clients * c.share)
	}
	s.calendar.Cancel(busy.timer)
	at.idle = append(at.idle, j)
	return busy.request
}

func (*stations) rebase() {}

func (s *stations) reset() {
	clear(s.served)
	clear(s.stayed)
}

func (s *stations) visits() (served, stayed []float64) {
	for k := range s.stations {
		for r := range s.classes {
			if cell := s.cell(k, r); s.classes[r].demand[k] > 0 {
				served, stayed = append(served, s.served[cell]), append(stayed, s.stayed[cell])
			}
		}
	}
	return served, stayed
}

func (s *stations) measure(x *experiment) *solution {
	mean := x.measure()
	mean.served = make([]float64, len(s.served))
	for r, c := range s.classes {
		for k := range s.stations {
			cell := s.cell(k, r)
			mean.served[cell], mean.queue[cell] = ratio(s.served[cell], x.seconds), ratio(s.stayed[cell], x.seconds)
			switch {
			case !x.saturated[r]:
			case !c.open:
				mean.served[cell], mean.queue[cell] = 0, float64(s.present[cell])
			case !s.limited(r) && s.stations[k].queues() && x.pilesUp(r, s.present[cell]):
				mean.queue[cell] = unbounded
			}
		}
	}
	x.sharpen(mean)
	x.admissionWidths(mean)
	x.stationWidths(mean)
	return mean
}
