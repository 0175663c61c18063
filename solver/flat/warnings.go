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
	stations, exclusive := make(map[string]*Station, len(m.Stations)), map[string]bool{}
	for k := range m.Stations {
		stations[m.Stations[k].Name] = &m.Stations[k]
	}
	inCommon := slices.ContainsFunc(m.Limits, func(l Limit) bool { return len(l.Holders) > 1 })
	for _, p := range lockPools(m) {
		exclusive[p.name], inCommon = true, inCommon || len(p.members) > 1
	}
	warnings, ranked, shared := m.stationWarnings()
	for r := range m.Classes {
		c := &m.Classes[r]
		if c.Priority != 0 && !ranked[r] {
			warnings.Addf(c.At.Field("priority"), "the priority of class %q has no effect, since it meets no other class "+
				"at a station with Priority or PreemptivePriority scheduling", c.Name)
		}
		if c.Share != 1 && !shared[r] {
			warnings.Addf(c.At.Field("share"), "the share of class %q has no effect, since it meets no other class at a station with FairShare scheduling", c.Name)
		}
		c.ineffectiveWork(&warnings, stations)
		for _, lock := range c.Locks {
			if !exclusive[lock.Name] {
				warnings.Addf(c.At.Field("locks").Field(lock.Name), "lock %q has no effect, since no class takes it as Exclusive", lock.Name)
			}
		}
	}
	if m.Skipping && !inCommon {
		warnings.Addf(fault.Place{Path: "spec.admissionOrder"}, "Skipping has no effect, since no two classes have a limit or a lock in common")
	}
	return warnings
}

// stationWarnings also says, by class, whether it meets another class where its priority or its share counts.
func (m *Model) stationWarnings() (warnings fault.List, ranked, shared []bool) {
	ranked, shared = make([]bool, len(m.Classes)), make([]bool, len(m.Classes))
	visitorsOf := make(map[string][]int, len(m.Stations))
	for r := range m.Classes {
		for i, visited := range m.Classes[r].visited() {
			if w := &m.Classes[r].Work[i]; visited && w.Seconds > 0 {
				visitorsOf[w.Station] = append(visitorsOf[w.Station], r)
			}
		}
	}
	for k := range m.Stations {
		s := &m.Stations[k]
		visitors := visitorsOf[s.Name]
		if len(visitors) == 0 {
			warnings.Addf(s.At, "no class visits station %q", s.Name)
			continue
		}
		s.ineffective(&warnings)
		if s.Servers == model.Unlimited {
			continue
		}
		scheduling := s.Scheduling
		ranks := scheduling == Priority || scheduling == PreemptivePriority
		if ranks && !slices.ContainsFunc(visitors, func(r int) bool { return m.Classes[r].Priority != m.Classes[visitors[0]].Priority }) {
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

func (c *Class) ineffectiveWork(warnings *fault.List, stations map[string]*Station) {
	visited, overlapping := c.visited(), 0
	served := func(i int) bool {
		return visited[i] && c.Work[i].Seconds > 0 && stations[c.Work[i].Station].Scheduling != Think
	}
	for i, w := range c.Work {
		if w.Overlap > 0 && served(i) {
			overlapping++
		}
	}
	reached, overlaps := map[string]bool{"": true}, false
	for i, w := range c.Work {
		reached[w.Station], overlaps = visited[i], overlaps || w.Overlap > 0
		switch {
		case w.Seconds > 0 && !visited[i]:
			warnings.Addf(w.At, "this time has no effect, since class %q never visits station %q; give it visits, or a move there in its routing", c.Name, w.Station)
		case w.Seconds == 0 && w.Visits != 1 && w.Visits != 0:
			warnings.Addf(c.At.Field("visits").Field(w.Station), "the visits have no effect, since class %q takes no time at station %q", c.Name, w.Station)
		}
		if w.Overlap > 0 && overlapping > 1 && !served(i) {
			warnings.Addf(c.At.Field("overlap").Field(w.Station), "this overlap has no effect, since no part of a request is served at station %q", w.Station)
		}
	}
	if overlaps && overlapping < 2 {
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
