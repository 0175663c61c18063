package flat

import (
	"context"

	"lqn.dev/operator/solver/internal/calendar"
)

// Hierarchical simulation (Thomasian, section 4) follows the lines request by
// request, in their true order, and lets each class's admitted requests end at its
// flow-equivalent rate. His procedure draws a request's time once, when it is
// admitted, which disagrees with the chain; the time must be drawn anew whenever the
// mix changes.

// equivalentServer is the interior of the hierarchical simulation.
type equivalentServer struct {
	*simulation
	rates func(mix []int) (*solution, error)
	err   error
	timer calendar.Timer
	// pace multiplies the rates. It is 1 but in a stall.
	pace float64
	// running is by class.
	running [][]*request
	// current is the solution at the present mix, since when.
	current *solution
	since   float64
	// spent is the time at each mix, and visited lists those in order, so that sums repeat exactly.
	spent   map[*solution]float64
	visited []*solution
}

// simulateAdmission runs the hierarchical simulation.
func (n *network) simulateAdmission(ctx context.Context, settings *Settings, stalled []int) (*solution, error) {
	const usualMixes = 5000
	rates := newFlowEquivalent(n, min(n.mixes(), usualMixes), settings.budget().work)
	if _, err := rates.tabulate(ctx); err != nil {
		return nil, err
	}
	e := &equivalentServer{
		simulation: n.newSimulation(settings.Seed, n.limited), running: make([][]*request, len(n.classes)), spent: map[*solution]float64{},
		rates: func(mix []int) (*solution, error) { return rates.at(ctx, mix) },
	}
	e.inside, e.timer, e.pace = e, e.calendar.Add(event{}), 1
	e.changeMix()
	x := newExperiment(e.simulation, settings, func(int) float64 { return 1 })
	if err := x.run(ctx, stalled); err != nil {
		return nil, err
	}
	if e.err != nil {
		return nil, e.err
	}
	s := e.measure(x)
	rates.describe(s)
	return s, nil
}

func (e *equivalentServer) enter(r *request) {
	e.running[r.class] = append(e.running[r.class], r)
	e.changeMix()
}

// changeMix takes up the rates of the present mix. A failure ends the run at the next event here.
func (e *equivalentServer) changeMix() {
	e.countTime()
	if e.err != nil {
		return
	}
	if e.current, e.err = e.rates(e.admitted); e.err != nil {
		e.calendar.Set(e.timer, e.now)
	} else if total := e.totalRate(); total > 0 {
		e.calendar.Set(e.timer, e.now+e.random.ExpFloat64()/(e.pace*total))
	} else {
		e.calendar.Cancel(e.timer)
	}
}

func (e *equivalentServer) countTime() {
	if e.current != nil && e.now > e.since {
		if e.spent[e.current] == 0 {
			e.visited = append(e.visited, e.current)
		}
		e.spent[e.current] += e.now - e.since
	}
	e.since = e.now
}

func (e *equivalentServer) totalRate() float64 {
	total := 0.0
	for i := range e.lines {
		total += sumOver(e.current.throughput, e.lines[i].classes)
	}
	return total
}

// fire ends a request: of a class in proportion to its rate, and any of that class alike.
func (e *equivalentServer) fire(event) error {
	if e.err != nil {
		return e.err
	}
	class := 0
	for r, draw := 0, e.random.Float64()*e.totalRate(); r < len(e.running) && draw >= 0; r++ {
		if len(e.running[r]) > 0 {
			class, draw = r, draw-e.current.throughput[r]
		}
	}
	requests := e.running[class]
	i, last := e.random.IntN(len(requests)), len(requests)-1
	r := requests[i]
	requests[i], e.running[class] = requests[last], requests[:last]
	e.finish(r)
	e.changeMix()
	return nil
}

func (e *equivalentServer) rebase() {
	e.countTime()
	e.since = 0
}

func (e *equivalentServer) reset() {
	e.countTime()
	clear(e.spent)
	e.visited = nil
}

func (*equivalentServer) visits() (served, stayed []float64) { return nil, nil }

func (e *equivalentServer) measure(x *experiment) *solution {
	e.countTime()
	mean, inside := x.measure(), e.newSolution()
	for _, at := range e.visited {
		inside.add(e.spent[at]/x.seconds, at)
	}
	mean.queue, mean.unsettled, mean.roughRates = inside.queue, mean.unsettled || inside.unsettled, inside.roughRates
	for r := range e.classes {
		if !e.limited(r) {
			mean.throughput[r], mean.admitted[r] = inside.throughput[r], inside.admitted[r]
		}
	}
	x.sharpen(mean)
	x.admissionWidths(mean)
	x.stationWidths(mean)
	mean.widths.queue, mean.widths.allQueue = nil, nil // those are averages of the analytic rates' queues
	return mean
}
