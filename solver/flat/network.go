package flat

import (
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// network is a valid model with numbers for names. Times are in seconds.
type network struct {
	stations []Station
	classes  []class
	pools    []pool
	lines    []line
	skipping bool
}

type class struct {
	name string
	open bool
	// think includes the time at Think stations.
	clients, think, rate float64
	priority             int
	share                float64
	// demand, visits and overlap are by station, over all its replicas. With no
	// demand there are no visits, and overlap is nil if there is none.
	demand, visits, overlap []float64
	// matrix is nil unless the class has a routing matrix.
	matrix *route
	// limit is the class's own, or 0. holds lists every pool that it draws on.
	limit int
	holds []hold
}

func compile(m *Model) *network {
	n := &network{stations: slices.Clone(m.Stations), skipping: m.Skipping}
	number := make(map[string]int, len(m.Stations))
	for k := range n.stations {
		s := &n.stations[k]
		number[s.Name] = k
		if s.Servers == model.Unlimited && s.Scheduling != Think {
			s.Scheduling = Delay
		}
	}
	for r := range m.Classes {
		n.classes = append(n.classes, n.compileClass(&m.Classes[r], number))
	}
	n.addPools(m)
	n.formLines()
	return n
}

func (n *network) compileClass(from *Class, number map[string]int) class {
	stations := len(n.stations)
	c := class{
		name: from.Name, open: from.Open, clients: from.Clients, think: from.ThinkSeconds, rate: from.ArrivalsPerSecond,
		priority: from.Priority, share: from.Share, limit: from.MaxConcurrent,
		demand: make([]float64, stations), visits: make([]float64, stations),
	}
	visits := meanVisits(from)
	overlap, overlapping := make([]float64, stations), 0
	for i, w := range from.Work {
		if w.Seconds == 0 || visits[i] == 0 {
			continue
		}
		k := number[w.Station]
		c.demand[k], c.visits[k] = w.Seconds, visits[i]
		if w.PerVisit {
			c.demand[k] *= visits[i]
		}
		if n.stations[k].Scheduling == Think {
			c.think += c.demand[k]
		} else if w.Overlap > 0 {
			overlap[k] = w.Overlap
			overlapping++
		}
	}
	if overlapping > 1 {
		c.overlap = overlap
	}
	if len(from.Routing) > 0 {
		c.matrix = matrixRoute(from)
		for i := range c.matrix.steps {
			c.matrix.steps[i].station = number[from.Work[i].Station]
		}
	}
	return c
}

// cell numbers a class at a station.
func (n *network) cell(k, r int) int { return k*len(n.classes) + r }

// work returns a class's demand at a station, unless that is think time.
func (n *network) work(k, r int) float64 {
	if n.stations[k].Scheduling == Think {
		return 0
	}
	return n.classes[r].demand[k]
}

// totalWork returns a class's demand over all stations.
func (n *network) totalWork(r int) float64 {
	total := 0.0
	for k := range n.stations {
		total += n.work(k, r)
	}
	return total
}

func (n *network) totalVisits(r int) float64 {
	total := 0.0
	for _, visits := range n.classes[r].visits {
		total += visits
	}
	return total
}

// rank returns a class's priority at a station, which is 0 unless it serves by priority.
func (n *network) rank(k, r int) int {
	if s := n.stations[k].Scheduling; s == Priority || s == PreemptivePriority {
		return n.classes[r].priority
	}
	return 0
}

// route returns a class's path, on which steps that need no work are skipped.
func (n *network) route(r int) (*route, error) {
	c := &n.classes[r]
	var path *route
	if c.matrix != nil {
		path = &route{first: c.matrix.first, steps: slices.Clone(c.matrix.steps), loops: true}
	} else if path = countedRoute(c.visits); path == nil {
		return nil, fault.Refusef("a request of class %q makes over %d visits, too many to follow; give fewer and longer ones", c.name, mostSteps)
	}
	for i := range path.steps {
		if n.work(path.steps[i].station, r) == 0 {
			path.steps[i].chance = 0
		}
	}
	return path, nil
}

// withClasses returns a network like n but for its classes, which may be changed freely.
func (n *network) withClasses(change func(classes []class) []class) *network {
	changed := *n
	changed.classes = change(slices.Clone(n.classes))
	changed.formLines()
	return &changed
}

func (c *class) active() bool { return c.clients > 0 || c.rate > 0 }

// serviceTime returns the mean length of a visit to a station.
func (c *class) serviceTime(k int) float64 { return ratio(c.demand[k], c.visits[k]) }

func (s *Station) queues() bool { return s.Scheduling < Delay }

// capacity returns the work that a station does in a second when its queue is long.
func (s *Station) capacity() float64 {
	switch {
	case !s.queues():
		return math.Inf(1)
	case len(s.Speeds) > 0:
		return float64(s.Replicas) * s.Speeds[len(s.Speeds)-1]
	}
	return float64(s.Replicas) * float64(s.Servers)
}

// peak returns the most work that a station can do in a second.
func (s *Station) peak() float64 {
	if len(s.Speeds) > 0 {
		return float64(s.Replicas) * slices.Max(s.Speeds)
	}
	return s.capacity()
}

// speed returns the work that one replica does in a second with some requests present.
func (s *Station) speed(present int) float64 {
	switch {
	case !s.queues():
		return float64(present)
	case len(s.Speeds) > 0:
		return s.Speeds[min(present, len(s.Speeds))-1]
	}
	return float64(min(present, s.Servers))
}

// ratio is a/b, or 0 if b is.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// bisect returns where a condition that holds at low stops holding, on the way to high.
func bisect(low, high float64, holds func(float64) bool) float64 {
	const halvings = 48
	for range halvings {
		if middle := (low + high) / 2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}
