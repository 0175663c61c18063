package flat

// Warnings are for what is valid but probably not meant: parts that nothing uses, and
// settings with no effect. A limit that is merely never reached gets none, since more load would reach it.

import (
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// Warnings lists what a valid model allows, and its author may not mean.
func (m *Model) Warnings() fault.List {
	n := compile(m)
	warnings, ranked, shared := m.stationWarnings(n)
	number := make(map[string]int, len(m.Stations))
	for k := range m.Stations {
		number[m.Stations[k].Name] = k
	}
	for r := range m.Classes {
		c := &m.Classes[r]
		if c.Priority != 0 && !ranked[r] {
			warnings.Addf(c.At.Field("priority"), "the priority of class %q has no effect, since it meets no other class "+
				"at a station with Priority or PreemptivePriority scheduling", c.Name)
		}
		if c.Share != 1 && !shared[r] {
			warnings.Addf(c.At.Field("share"), "the share of class %q has no effect, since it meets no other class at a station with FairShare scheduling", c.Name)
		}
		c.ineffectiveWork(&warnings, &n.classes[r], func(name string) *Station { return &n.stations[number[name]] })
		for _, lock := range c.Locks {
			if !slices.ContainsFunc(n.pools, func(p pool) bool { return p.kind == lockPool && p.name == lock.Name }) {
				warnings.Addf(c.At.Field("locks").Field(lock.Name), "lock %q has no effect, since no class takes it as Exclusive", lock.Name)
			}
		}
	}
	if m.Skipping && !slices.ContainsFunc(n.pools, func(p pool) bool { return len(p.members) > 1 }) {
		warnings.Addf(fault.Place{Path: "spec.admissionOrder"}, "Skipping has no effect, since no two classes have a limit or a lock in common")
	}
	return warnings
}

// stationWarnings also says, by class, whether it meets another class where its priority or its share counts.
func (m *Model) stationWarnings(n *network) (warnings fault.List, ranked, shared []bool) {
	ranked, shared = make([]bool, len(m.Classes)), make([]bool, len(m.Classes))
	var visitors []int
	for k := range m.Stations {
		s := &m.Stations[k]
		visitors = visitors[:0]
		for r := range n.classes {
			if n.classes[r].demand[k] > 0 {
				visitors = append(visitors, r)
			}
		}
		if len(visitors) == 0 {
			warnings.Addf(s.At, "no class visits station %q", s.Name)
			continue
		}
		s.ineffective(&warnings)
		scheduling := n.stations[k].Scheduling
		ranks := scheduling == Priority || scheduling == PreemptivePriority
		if ranks && !slices.ContainsFunc(visitors, func(r int) bool { return n.classes[r].priority != n.classes[visitors[0]].priority }) {
			warnings.Addf(s.At.Field("scheduling"), "scheduling by priority has no effect at station %q, which serves as FCFS does, "+
				"since no two classes there differ in priority; give the urgent class a larger one", s.Name)
		}
		for _, r := range visitors {
			ranked[r] = ranked[r] || len(visitors) > 1 && ranks
			shared[r] = shared[r] || len(visitors) > 1 && scheduling == FairShare
		}
	}
	return warnings, ranked, shared
}

func (s *Station) ineffective(warnings *fault.List) {
	if s.Servers == model.Unlimited && s.Scheduling != ProcessorSharing && s.queues() {
		warnings.Addf(s.At.Field("scheduling"), "the scheduling of station %q has no effect, since its servers are Unlimited, so nothing waits; "+
			"give it a number of servers", s.Name)
	}
	if s.Replicas > 1 && (s.Servers == model.Unlimited || !s.queues()) {
		warnings.Addf(s.At.Field("replicas"), "the replicas of station %q have no effect, since it serves everyone at once", s.Name)
	}
}

func (c *Class) ineffectiveWork(warnings *fault.List, compiled *class, station func(name string) *Station) {
	visits, _ := meanVisits(c)
	reached, overlaps := map[string]bool{"": true}, false
	for i, w := range c.Work {
		reached[w.Station], overlaps = visits[i] > 0, overlaps || w.Overlap > 0
		switch {
		case w.Seconds > 0 && visits[i] == 0:
			warnings.Addf(w.At, "this time has no effect, since class %q never visits station %q; give it visits, or a move there in its routing", c.Name, w.Station)
		case w.Seconds == 0 && w.Visits != 1 && w.Visits != 0:
			warnings.Addf(c.At.Field("visits").Field(w.Station), "the visits have no effect, since class %q takes no time at station %q", c.Name, w.Station)
		}
		if w.Overlap > 0 && compiled.overlap != nil && (w.Seconds*visits[i] == 0 || station(w.Station).Scheduling == Think) {
			warnings.Addf(c.At.Field("overlap").Field(w.Station), "this overlap has no effect, since no part of a request is served at station %q", w.Station)
		}
	}
	if overlaps && compiled.overlap == nil {
		warnings.Addf(c.At.Field("overlap"), "the overlap of class %q has no effect, since it takes two stations", c.Name)
	}
	for _, move := range c.Routing {
		if move.Probability == 0 {
			warnings.Addf(move.At.Field("probability"), "the move to %q has no effect, since its probability is 0", move.To)
		} else if !reached[move.From] {
			warnings.Addf(move.At.Field("from"), "this move has no effect, since no request of class %q reaches station %q", c.Name, move.From)
		}
	}
}
