package flat

import (
	"lqn.dev/operator/solver/internal/calendar"
	"lqn.dev/operator/solver/internal/histogram"
	"lqn.dev/operator/solver/internal/variate"
)

// Both simulations follow each request from its arrival, through its line, to its
// end. They differ in what happens between: the full one follows it through every
// station, and the hierarchical one lets it end at the flow-equivalent rate.

type request struct {
	class int
	// ticket numbers the requests in the order of their arrival.
	ticket            uint64
	arrived, admitted float64

	// step is the visit under way, since when, and its mean length.
	step        int
	since, mean float64
	// whole is the request that an overlapping part belongs to, and parts counts those unfinished.
	whole *request
	parts int
}

// event is an arrival of a class if index is negative, and otherwise the interior's.
type event struct {
	index, server int32
}

// interior is the network that admitted requests enter.
type interior interface {
	enter(r *request)
	fire(e event) error
	// rebase subtracts the present time from every time that it keeps. It holds no request.
	rebase()
	// reset forgets what it has measured.
	reset()
	// visits returns, by visitor, the visits that have ended and the time that they took, if it follows them.
	visits() (served, stayed []float64)
	// stall all but stops some stations, or lets them go on.
	stall(stations []int, stalled bool)
}

type simulation struct {
	*network
	inside   interior
	random   *variate.Source
	calendar calendar.Calendar[event]
	// now counts from the last rebase, and before is the time up to that.
	now, before float64
	// fine is the time beyond which the clock is rebased, so that it can still tell short visits.
	fine float64

	sources  []classState
	admitted []int
	// changed is, by pool, when its holders last changed, and held the time with each number.
	changed []float64
	held    *solution

	tickets   uint64
	requests  int
	spare     []*request
	admitting bool
}

// classState is one class's source, its place in line, and its tallies.
type classState struct {
	timer calendar.Timer
	// followed is false for a class that stays inside the flow-equivalent server.
	followed bool
	present  int
	line     *line
	waiting  fifo

	finished, responseSum, waitSum float64
	responses                      histogram.Histogram
}

func (n *network) newSimulation(seed uint64, follows func(r int) bool) *simulation {
	const histogramBits, clockRange = 7, 1e7
	s := &simulation{
		network: n, random: variate.NewSource(seed, 0), fine: unbounded, held: &solution{},
		sources: make([]classState, len(n.classes)), admitted: make([]int, len(n.classes)), changed: make([]float64, len(n.pools)),
	}
	for i := range n.lines {
		for _, r := range n.lines[i].classes {
			s.sources[r].line = &n.lines[i]
		}
	}
	for r := range n.classes {
		if source := &s.sources[r]; n.classes[r].active() && follows(r) {
			source.followed, source.responses = true, histogram.New(histogramBits)
			source.timer = s.calendar.Add(event{index: int32(-1 - r)})
			s.fine = min(s.fine, clockRange*n.totalWork(r))
			s.scheduleArrival(r)
		}
	}
	return s
}

// scheduleArrival draws the next arrival anew, which exponential times allow.
func (s *simulation) scheduleArrival(r int) {
	c, source := &s.classes[r], &s.sources[r]
	switch thinking := c.clients - float64(source.present); {
	case c.open:
		s.calendar.Set(source.timer, s.now+s.random.ExpFloat64()/c.rate)
	case thinking > 0:
		s.calendar.Set(source.timer, s.now+s.random.ExpFloat64()*c.think/thinking)
	default:
		s.calendar.Cancel(source.timer)
	}
}

// advance runs some events.
func (s *simulation) advance(events int64) error {
	for ; events > 0; events-- {
		timer, due, ok := s.calendar.Next()
		if !ok {
			return nil
		}
		s.now = due
		if e := s.calendar.Value(timer); e.index < 0 {
			s.arrive(int(-1 - e.index))
		} else if err := s.inside.fire(e); err != nil {
			return err
		}
	}
	return nil
}

func (s *simulation) arrive(class int) {
	if s.requests == 0 && s.now > s.fine {
		s.rebase()
	}
	source, r := &s.sources[class], s.newRequest()
	s.tickets++
	*r = request{class: class, ticket: s.tickets, arrived: s.now, admitted: s.now}
	source.present++
	s.scheduleArrival(class)
	if source.line == nil {
		s.inside.enter(r)
		return
	}
	source.waiting.push(r)
	s.admit(source.line)
}

func (s *simulation) rebase() {
	s.countAllHeld()
	s.inside.rebase()
	s.calendar.Shift(s.now)
	clear(s.changed)
	s.before, s.now = s.before+s.now, 0
}

// admit lets in the oldest request that may go, for as long as there is one.
func (s *simulation) admit(l *line) {
	if s.admitting { // a request that needed no visit has ended at once
		return
	}
	s.admitting = true
	for {
		var oldest *request
		for _, class := range l.classes {
			head := s.sources[class].waiting.head()
			if head != nil && (oldest == nil || head.ticket < oldest.ticket) &&
				s.belowOwnLimit(s.admitted, class) && (!s.skipping || s.fits(s.admitted, class)) {
				oldest = head
			}
		}
		if oldest == nil || !s.fits(s.admitted, oldest.class) {
			s.admitting = false
			return
		}
		s.sources[oldest.class].waiting.pop()
		s.changeAdmitted(oldest.class, 1)
		oldest.admitted = s.now
		s.inside.enter(oldest)
	}
}

func (s *simulation) changeAdmitted(class, change int) {
	for _, h := range s.classes[class].holds {
		s.countHeld(h.pool)
	}
	s.admitted[class] += change
}

func (s *simulation) countHeld(p int) {
	s.held.countHolders(p, s.pools[p].holders(s.admitted), s.now-s.changed[p])
	s.changed[p] = s.now
}

func (s *simulation) countAllHeld() {
	for p := range s.pools {
		s.countHeld(p)
	}
}

// finish ends a request.
func (s *simulation) finish(r *request) {
	class, source := r.class, &s.sources[r.class]
	source.present--
	source.finished++
	source.responseSum += s.now - r.arrived
	source.waitSum += r.admitted - r.arrived
	source.responses.Add(s.now - r.arrived)
	s.release(r)
	if !s.classes[class].open {
		s.scheduleArrival(class)
	}
	if source.line != nil {
		s.changeAdmitted(class, -1)
		s.admit(source.line)
	}
}

func (s *simulation) newRequest() *request {
	s.requests++
	if last := len(s.spare) - 1; last >= 0 {
		r := s.spare[last]
		s.spare = s.spare[:last]
		return r
	}
	return new(request)
}

func (s *simulation) release(r *request) {
	s.requests--
	s.spare = append(s.spare, r)
}

// fifo is a queue in a ring, whose length is a power of two.
type fifo struct {
	ring        []*request
	first, size int
}

func (q *fifo) head() *request {
	if q.size == 0 {
		return nil
	}
	return q.ring[q.first]
}

func (q *fifo) pop() *request {
	r := q.ring[q.first]
	q.first, q.size = (q.first+1)&(len(q.ring)-1), q.size-1
	return r
}

func (q *fifo) push(r *request) {
	q.makeRoom()
	q.ring[(q.first+q.size)&(len(q.ring)-1)] = r
	q.size++
}

func (q *fifo) pushFront(r *request) {
	q.makeRoom()
	q.first, q.size = (q.first-1)&(len(q.ring)-1), q.size+1
	q.ring[q.first] = r
}

func (q *fifo) makeRoom() {
	if q.size == len(q.ring) {
		ring := make([]*request, max(4, 2*q.size))
		copy(ring[copy(ring, q.ring[q.first:]):], q.ring[:q.first])
		q.ring, q.first = ring, 0
	}
}
