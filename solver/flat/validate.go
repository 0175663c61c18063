package flat

import (
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// The ranges within which no method overflows, or runs out of memory.
const (
	leastNumber = 1e-15
	mostSeconds = 1e12
	mostRate    = 1e12
	mostClients = 1e9
	mostVisits  = 1e9
	mostWeight  = 1e9
	mostServers = 100_000
	// mostCells bounds the classes times the stations' replicas.
	mostCells = 2_000_000
)

// validator collects a model's faults.
type validator struct {
	*Model
	faults            fault.List
	stations, classes names
	// lastLimit has, by class, the latest limit that listed it.
	lastLimit []*Limit
}

// names numbers the parts of one sort.
type names struct {
	sort   string
	list   []string
	number map[string]int
}

// Validate returns a fault.List of everything that is wrong with the model, or nil.
func (m *Model) Validate() error {
	v := validator{Model: m, stations: names{sort: "station"}, classes: names{sort: "class"}}
	if len(m.Classes) == 0 {
		v.faults.Addf(fault.Place{}, "the model has no classes; add one with clients or an arrivalRate")
	}
	replicas := 0
	for k := range m.Stations {
		v.station(&m.Stations[k])
		replicas += m.Stations[k].Replicas
	}
	if replicas*len(m.Classes) > mostCells {
		v.faults.Addf(fault.Place{}, "%d classes at %d stations and replicas are too many; their product may be at most %d", len(m.Classes), replicas, mostCells)
		return v.faults
	}
	for r := range m.Classes {
		v.class(&m.Classes[r])
	}
	limits := names{sort: "limit"}
	v.lastLimit = make([]*Limit, len(m.Classes))
	for i := range m.Limits {
		v.declare(&limits, m.Limits[i].Name, m.Limits[i].At)
		v.limit(&m.Limits[i])
	}
	return v.faults.Err()
}

func (v *validator) declare(n *names, name string, at fault.Place) {
	if n.number == nil {
		n.number = map[string]int{}
	}
	if _, taken := n.number[name]; name == "" {
		v.faults.Addf(at.Field("name"), "a %s needs a name", n.sort)
	} else if taken {
		v.faults.Addf(at.Field("name"), "there is already a %s %q; give each its own name", n.sort, name)
	}
	n.number[name] = len(n.list)
	n.list = append(n.list, name)
}

func (v *validator) find(n *names, name string, at fault.Place) (int, bool) {
	number, ok := n.number[name]
	if !ok {
		v.faults.Addf(at, "there is no %s %q%s", n.sort, name, suggest.Among(name, n.list))
	}
	return number, ok
}

// number checks that a value is zero, or positive and within the range that the methods handle.
func (v *validator) number(value, most float64, at fault.Place, what string) {
	switch {
	case value < 0:
		v.faults.Addf(at, "%s cannot be negative", what)
	case value != 0 && !(value >= leastNumber && value <= most):
		v.faults.Addf(at, "%s is out of range at %g; write 0, or from %g to %g", what, value, leastNumber, most)
	}
}

func (v *validator) positive(value, most float64, at fault.Place, what string) {
	if value == 0 {
		v.faults.Addf(at, "%s must be above zero", what)
	}
	v.number(value, most, at, what)
}

func (v *validator) station(s *Station) {
	v.declare(&v.stations, s.Name, s.At)
	switch {
	case s.Servers != model.Unlimited && (s.Servers < 1 || s.Servers > mostServers):
		v.faults.Addf(s.At.Field("servers"), "station %q has %d servers; write from 1 to %d, or Unlimited", s.Name, s.Servers, mostServers)
	case s.Servers > 1 && s.Scheduling >= Delay:
		v.faults.Addf(s.At.Field("servers"), "station %q is a delay, which serves everyone at once; leave out servers or scheduling", s.Name)
	}
	if s.Replicas < 1 || s.Replicas > mostCells {
		v.faults.Addf(s.At.Field("replicas"), "station %q has %d replicas; write from 1 to %d", s.Name, s.Replicas, mostCells)
	}
	if len(s.Speeds) > 0 && (s.Servers != 1 || s.Scheduling != ProcessorSharing) {
		v.faults.Addf(s.At.Field("speeds"), "speeds take the place of servers, and need ProcessorSharing")
	}
	for i, speed := range s.Speeds {
		v.positive(speed, mostWeight, s.At.Field("speeds").Item(i), "a speed")
	}
}

func (v *validator) class(c *Class) {
	v.declare(&v.classes, c.Name, c.At)
	v.number(c.Clients, mostClients, c.At.Field("clients"), "the number of clients")
	v.number(c.ThinkSeconds, mostSeconds, c.At.Field("thinkTime"), "the think time")
	v.number(c.ArrivalsPerSecond, mostRate, c.At.Field("arrivalRate"), "the arrival rate")
	v.positive(c.Share, mostWeight, c.At.Field("share"), "the share")
	switch {
	case c.Open && c.Clients > 0, !c.Open && c.ArrivalsPerSecond > 0:
		v.faults.Addf(c.At, "class %q has both clients and an arrivalRate; keep one", c.Name)
	case c.Open && c.ThinkSeconds > 0:
		v.faults.Addf(c.At.Field("thinkTime"), "only clients think; for a pause within a request, use a Delay station")
	}
	if c.MaxConcurrent < 0 {
		v.faults.Addf(c.At.Field("maxConcurrent"), "maxConcurrent cannot be negative")
	}
	locks := names{sort: "lock"}
	for _, lock := range c.Locks {
		v.declare(&locks, lock.Name, c.At.Field("locks"))
	}
	before := v.faults.Count()
	v.work(c)
	v.routing(c)
	if v.faults.Count() == before {
		v.journey(c)
	}
}

func (v *validator) work(c *Class) {
	seen := make(map[string]bool, len(c.Work))
	for _, w := range c.Work {
		if seen[w.Station] {
			v.faults.Addf(w.At, "class %q has two times for station %q; give a demand or a service time", c.Name, w.Station)
		}
		seen[w.Station] = true
		v.number(w.Seconds, mostSeconds, w.At, "a time")
		v.number(w.Visits, mostVisits, c.At.Field("visits").Field(w.Station), "the number of visits")
		if !(w.Overlap >= 0 && w.Overlap <= 1) {
			v.faults.Addf(c.At.Field("overlap").Field(w.Station), "an overlap is a fraction from 0 to 1, not %g", w.Overlap)
		}
		k, ok := v.find(&v.stations, w.Station, w.At)
		if !ok || !c.Open || w.Seconds == 0 {
			continue
		}
		if s := v.Stations[k].Scheduling; s == FairShare || s == Think {
			v.faults.Addf(w.At, "class %q is open, and the scheduling of station %q is for clients only", c.Name, w.Station)
		}
	}
}

func (v *validator) routing(c *Class) {
	if len(c.Routing) == 0 {
		return
	}
	total, worksAt := map[string]float64{}, make(map[string]bool, len(c.Work))
	for _, w := range c.Work {
		worksAt[w.Station] = true
	}
	for _, move := range c.Routing {
		if move.From != "" {
			v.find(&v.stations, move.From, move.At.Field("from"))
		}
		if _, ok := v.find(&v.stations, move.To, move.At.Field("to")); ok && !worksAt[move.To] {
			v.faults.Addf(move.At.Field("to"), "class %q has no time at station %q; add one to its serviceTimes", c.Name, move.To)
		}
		before := total[move.From]
		total[move.From] += move.Probability
		if !(move.Probability >= 0 && move.Probability <= 1) {
			v.faults.Addf(move.At.Field("probability"), "a probability is from 0 to 1, not %g", move.Probability)
		} else if before <= 1+rounding && total[move.From] > 1+rounding && move.From != "" {
			v.faults.Addf(move.At, "the moves from %q have probabilities that add up to more than 1", move.From)
		}
	}
	if first := total[""]; first < 1-rounding || first > 1+rounding {
		v.faults.Addf(c.At.Field("routing"), "the first moves, which have no from, have probabilities that add up to %.6g; they must add up to 1", first)
	}
	if len(c.Work) > mostRouted {
		v.faults.Addf(c.At.Field("routing"), "a routing may join at most %d stations; give visits instead", mostRouted)
	}
}

// journey checks that a request ends, and takes some time.
func (v *validator) journey(c *Class) {
	if len(c.Routing) > 0 {
		if i := matrixRoute(c).trap(); i >= 0 {
			v.faults.Addf(c.At.Field("routing"), "a request that reaches %q never ends; leave some station's probabilities short of 1", c.Work[i].Station)
			return
		}
	}
	visited, busy := c.visited(), false
	for i, w := range c.Work {
		if w.Seconds > 0 && !w.PerVisit && !visited[i] {
			v.faults.Addf(w.At, "class %q has a demand at station %q, but never visits it", c.Name, w.Station)
			return
		}
		busy = busy || w.Seconds > 0 && visited[i] && v.Stations[v.stations.number[w.Station]].Scheduling != Think
	}
	if !busy {
		v.faults.Addf(c.At, "class %q needs no service; give it demands, such as {cpu: 10ms}", c.Name)
	}
}

func (v *validator) limit(l *Limit) {
	if r, ok := v.classes.number[l.Name]; ok && v.Classes[r].MaxConcurrent > 0 {
		v.faults.Addf(l.At.Field("name"), "%q already names that class's own maxConcurrent; give the limit another name", l.Name)
	}
	if l.Size < 1 {
		v.faults.Addf(l.At.Field("maxConcurrent"), "limit %q needs a maxConcurrent of at least 1", l.Name)
		return
	}
	for _, holder := range l.Holders {
		r, known := v.find(&v.classes, holder.Class, holder.At)
		if known && v.lastLimit[r] == l {
			v.faults.Addf(holder.At, "class %q is listed twice", holder.Class)
		} else if holder.Units < 1 || holder.Units > l.Size {
			v.faults.Addf(l.At.Field("units").Field(holder.Class), "class %q holds %d units; write from 1 to the limit's %d", holder.Class, holder.Units, l.Size)
		}
		if known {
			v.lastLimit[r] = l
		}
	}
}
