package flat

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
)

// Open classes that bring a station more work than it can do have no steady state,
// but their flows do. The station lets a fraction of their visits through, and the
// stations after it see only those. In order of arrival that fraction is the same
// for all; under processor sharing it is 1/(1 + pressure × service time), so short
// visits fare better. Clients who must join such a queue are in the end starved.
// What remains is a stable network, in which the flows are a background load.

// atCapacity is how near to its capacity a load counts as reaching it.
const atCapacity = 1e-9

// overload is the flows of the open classes that need no admission.
type overload struct {
	*network
	// routes is by class, and nil for any other.
	routes []*route
	// passes, arrivals and foreign are by cell: the fraction of visits served, the visits
	// that arrive a second, and the work done a second for any other class.
	passes, arrivals, foreign []float64
	// finished is by class, a second.
	finished []float64
	// stuck is by station: the highest priority whose queue grows, if any does.
	stuck map[int]int
}

// withOverload solves a network by an algorithm that needs its stations to be stable.
func (n *network) withOverload(ctx context.Context, solve func(*network) (*solution, error)) (*solution, error) {
	const mostRounds, tolerance = 50, 1e-6
	var overloaded *overloadError
	if !n.overloaded() {
		if s, err := solve(n); !errors.As(err, &overloaded) {
			return s, err
		}
	}
	o, err := newOverload(n)
	if err != nil {
		return nil, err
	}
	for round := 1; round <= mostRounds; round++ {
		if err := o.balance(ctx); err != nil {
			return nil, err
		}
		stable, err := o.stablePart()
		if err != nil {
			return nil, err
		}
		part, err := solve(stable)
		if errors.As(err, &overloaded) && o.yield(overloaded.station) {
			continue
		} else if err != nil {
			return nil, err
		}
		if change := o.learnForeign(stable, part); change < tolerance || round == mostRounds {
			s := o.restore(stable, part)
			s.unsettled = s.unsettled || change >= tolerance
			return s, nil
		}
	}
	return nil, fault.Refusef("the flows through the saturated stations do not settle; try the Simulation method")
}

func (n *network) flowsFreely(r int) bool { return n.classes[r].rate > 0 && !n.limited(r) }

func (n *network) overloaded() bool {
	for k := range n.stations {
		load := 0.0
		for r, c := range n.classes {
			if n.flowsFreely(r) {
				load += c.rate * c.demand[k]
			}
		}
		if load >= n.stations[k].capacity()*(1-atCapacity) {
			return true
		}
	}
	return false
}

func newOverload(n *network) (*overload, error) {
	cells := len(n.stations) * len(n.classes)
	o := &overload{
		network: n, routes: make([]*route, len(n.classes)), finished: make([]float64, len(n.classes)), stuck: map[int]int{},
		passes: slices.Repeat([]float64{1}, cells), arrivals: make([]float64, cells), foreign: make([]float64, cells),
	}
	for r := range n.classes {
		if n.flowsFreely(r) {
			var err error
			if o.routes[r], err = n.route(r); err != nil {
				return nil, err
			}
			o.follow(r)
		}
	}
	return o, nil
}

func (o *overload) follow(r int) {
	arrivals, finished := o.routes[r].flow(len(o.stations), func(k int) float64 { return o.passes[o.cell(k, r)] })
	for k, visits := range arrivals {
		o.arrivals[o.cell(k, r)] = o.classes[r].rate * visits
	}
	o.finished[r] = o.classes[r].rate * finished
}

func (o *overload) served(k, r int) float64 { return o.arrivals[o.cell(k, r)] * o.passes[o.cell(k, r)] }

// levels returns the free classes that visit a station, by priority from the highest.
func (o *overload) levels(k int) (levels [][]int) {
	var visitors []int
	for r := range o.classes {
		if o.routes[r] != nil && o.work(k, r) > 0 {
			visitors = append(visitors, r)
		}
	}
	slices.SortStableFunc(visitors, func(a, b int) int { return cmp.Compare(o.rank(k, b), o.rank(k, a)) })
	for i, r := range visitors {
		if i == 0 || o.rank(k, r) != o.rank(k, visitors[i-1]) {
			levels = append(levels, nil)
		}
		levels[len(levels)-1] = append(levels[len(levels)-1], r)
	}
	return levels
}

// balance throttles one station at a time until the flows settle.
func (o *overload) balance(ctx context.Context) error {
	const mostSweeps, tolerance = 500, 1e-10
	for range mostSweeps {
		before := slices.Clone(o.passes)
		for k := range o.stations {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, level := range o.levels(k) {
				o.throttle(k, level)
			}
		}
		if slices.EqualFunc(before, o.passes, func(a, b float64) bool { return math.Abs(a-b) < tolerance }) {
			o.markStuck()
			return nil
		}
	}
	return fault.Refusef("the flows through the saturated stations do not settle; try the Simulation method")
}

// spare returns what the priorities above a class's leave of a station.
func (o *overload) spare(k, r int) float64 {
	spare := o.stations[k].capacity()
	for other := range o.classes {
		if o.rank(k, other) > o.rank(k, r) {
			spare -= o.foreign[o.cell(k, other)] + o.served(k, other)*o.classes[other].serviceTime(k)
		}
	}
	return spare
}

func (o *overload) load(k int, level []int) float64 {
	load := 0.0
	for _, r := range level {
		load += o.served(k, r) * o.classes[r].serviceTime(k)
	}
	return load
}

// throttle lets as much of one priority through a station as there is room for.
func (o *overload) throttle(k int, level []int) {
	spare := o.spare(k, level[0])
	if o.passes[o.cell(k, level[0])] == 1 && o.load(k, level) <= spare {
		return
	}
	fits := func(passes float64) bool { // of the first class
		for _, r := range level {
			length := 1.0
			if o.stations[k].Scheduling == ProcessorSharing {
				length = o.classes[r].serviceTime(k) / o.classes[level[0]].serviceTime(k)
			}
			o.passes[o.cell(k, r)] = passes / (passes + (1-passes)*length)
			o.follow(r)
		}
		return o.load(k, level) <= spare
	}
	if spare < atCapacity {
		fits(0)
	} else if !fits(1) {
		fits(bisect(0, 1, fits))
	}
}

func (o *overload) markStuck() {
	for k := range o.stations {
		for _, level := range o.levels(k) {
			if o.load(k, level) >= o.spare(k, level[0])-o.stations[k].capacity()*atCapacity || o.passes[o.cell(k, level[0])] < 1-atCapacity {
				if rank, ok := o.stuck[k]; !ok || rank < o.rank(k, level[0]) {
					o.stuck[k] = o.rank(k, level[0])
				}
			}
		}
	}
}

func (o *overload) isStuck(k, r int) bool {
	rank, ok := o.stuck[k]
	return ok && o.rank(k, r) <= rank && o.work(k, r) > 0
}

// yield marks the lowest priority that still flows at a station as stuck, since other
// classes above it leave it too little. It reports whether there was one.
func (o *overload) yield(k int) bool {
	for _, level := range slices.Backward(o.levels(k)) {
		if !o.isStuck(k, level[0]) {
			o.stuck[k] = o.rank(k, level[0])
			return true
		}
	}
	return false
}

// starvedAt returns the first station at which a class is stuck, or -1.
func (o *overload) starvedAt(r int) int {
	for k := range o.stations {
		if o.isStuck(k, r) {
			return k
		}
	}
	return -1
}

// stablePart returns the network without the queues that grow, and without the
// classes that they starve.
func (o *overload) stablePart() (*network, error) {
	for _, l := range o.lines {
		starved := slices.IndexFunc(l.classes, func(r int) bool { return o.starvedAt(r) >= 0 })
		if starved >= 0 && slices.ContainsFunc(l.classes, func(r int) bool { return o.starvedAt(r) < 0 }) {
			r := l.classes[starved]
			return nil, fault.Refusef("class %q holds a shared limit or a lock while stuck at saturated station %q; try the Simulation method",
				o.classes[r].name, o.stations[o.starvedAt(r)].Name)
		}
	}
	return o.withClasses(func(classes []class) []class {
		for r := range classes {
			if c := &classes[r]; o.routes[r] != nil {
				o.thin(c, r)
			} else if o.starvedAt(r) >= 0 {
				c.clients, c.rate = 0, 0
			}
		}
		for k, s := range o.stations {
			if _, ok := o.stuck[k]; ok && s.Scheduling == Priority {
				classes = append(classes, o.filler(k))
			}
		}
		return classes
	}), nil
}

// thin leaves a free class the visits that are served without a growing queue.
func (o *overload) thin(c *class, r int) {
	c.demand, c.visits = make([]float64, len(o.stations)), make([]float64, len(o.stations))
	for k := range o.stations {
		if !o.isStuck(k, r) {
			c.visits[k] = o.served(k, r) / c.rate
			c.demand[k] = c.visits[k] * o.classes[r].serviceTime(k)
		}
	}
}

// filler stands for the growing queue at a station that does not interrupt, where
// the higher priorities always find one of its visits in service. It is a stream that
// just fits or, where what it is left depends on it, a client for each server.
func (o *overload) filler(k int) class {
	c := class{
		clients: o.stations[k].capacity(), priority: o.stuck[k], share: 1,
		demand: make([]float64, len(o.stations)), visits: make([]float64, len(o.stations)),
	}
	const justFits = 1 - 1e-5
	work, known := 0.0, true
	for r := range o.classes {
		if time := o.classes[r].serviceTime(k); o.routes[r] != nil && o.rank(k, r) == c.priority {
			weight := max(o.served(k, r), leastNumber) * time
			work, c.demand[k] = work+weight, c.demand[k]+weight*time
		} else if o.routes[r] == nil && time > 0 && !o.isStuck(k, r) {
			known = false
		}
	}
	c.demand[k], c.visits[k] = c.demand[k]/work, 1
	if known {
		c.open, c.clients, c.rate = true, 0, justFits*work/c.demand[k]
	}
	return c
}

// learnForeign records the work done for the other classes, and returns how far
// that moved at the stations where it takes room from the flows.
func (o *overload) learnForeign(stable *network, part *solution) (change float64) {
	for k := range o.stuck {
		for r := range o.classes {
			if o.routes[r] == nil {
				busy := stable.busy(part, k, r)
				change = max(change, math.Abs(busy-o.foreign[o.cell(k, r)])/o.stations[k].capacity())
				o.foreign[o.cell(k, r)] = busy
			}
		}
	}
	return change
}

// restore turns the solution of the stable part into that of the whole.
func (o *overload) restore(stable *network, part *solution) *solution {
	s := o.newSolution()
	s.served = make([]float64, len(s.queue))
	s.held, s.maxRate, s.sampled, s.widths = part.held, part.maxRate, part.sampled, part.widths
	if len(stable.classes) > len(o.classes) { // its cells are numbered differently
		s.widths.visits, s.widths.residence = nil, nil
	}
	s.algorithm, s.unsettled, s.iterations, s.notes = part.algorithm, part.unsettled, part.iterations, part.notes
	s.roughRates, s.roughWait, s.events = part.roughRates, part.roughWait, part.events
	for r, c := range o.classes {
		s.throughput[r], s.admitted[r], s.waiting[r] = part.throughput[r], part.admitted[r], part.waiting[r]
		for k := range o.stations {
			s.queue[o.cell(k, r)], s.served[o.cell(k, r)] = part.queue[stable.cell(k, r)], stable.visitRate(part, k, r)
			if o.routes[r] != nil && o.isStuck(k, r) {
				s.queue[o.cell(k, r)], s.served[o.cell(k, r)] = unbounded, o.served(k, r)
				s.throughput[r], s.admitted[r] = o.finished[r], unbounded
			}
		}
		if k := o.starvedAt(r); k >= 0 && o.routes[r] == nil && c.active() {
			s.admitted[r], s.waiting[r] = c.clients, unbounded
			if o.limited(r) {
				s.admitted[r] = float64(o.most(r))
				if !c.open { // most rounds fractional clients up
					s.admitted[r] = min(s.admitted[r], c.clients)
				}
			}
			s.queue[o.cell(k, r)] = s.admitted[r]
		}
	}
	s.note("Requests pile up without bound, so the figures are those of the flows that get through.")
	return s
}
