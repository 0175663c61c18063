package flat

import "slices"

// Accuracy is how far a result can be trusted, apart from any simulation's intervals.
type Accuracy int

const (
	// Approximate figures are usually within a few percent.
	Approximate Accuracy = iota
	// Exact figures are those of the model.
	Exact
	// Rough figures rest on an approximation that is known to be poor for this model.
	Rough
)

// accuracy grades a solution. The grades follow the errors that BenchmarkError measures.
func (n *network) accuracy(s *solution) Accuracy {
	switch {
	case s.unsettled:
		return Rough
	case s.algorithm == FullSimulation:
		return Approximate
	case s.algorithm.Exact():
		return Exact
	case s.algorithm == BirthDeath && n.oneVisit() && !s.roughRates:
		return Exact
	case s.roughRates || s.roughWait:
		return Rough
	}
	return Approximate
}

// oneVisit reports whether the model is one class that makes one visit to one queue.
// The network is then its own flow-equivalent server, and decomposition loses nothing.
func (n *network) oneVisit() bool {
	c := &n.classes[0]
	k := slices.Index(c.visits, 1)
	return len(n.classes) == 1 && c.matrix == nil && k >= 0 && n.totalVisits(0) == 1 && n.stations[k].Replicas == 1
}

// roughBy reports whether an algorithm's mean values are known to be poor for the network.
func (m *meanValues) roughBy(algorithm Algorithm) bool {
	switch {
	case algorithm.Exact():
		return false
	case algorithm == Schweitzer || algorithm == Bard:
		return true
	}
	return !m.form.ProductForm() || m.slows()
}

// roughDecomposition reports whether the wait for admission is known to be poorly
// approximated: under a lock, where the order of a line or its mix is simplified, and
// where a station's spells of slowness are averaged away.
func (n *network) roughDecomposition(algorithm Algorithm) bool {
	return n.blocks() && (algorithm == EquilibriumPoint || len(n.fragileStations()) > 0 ||
		slices.ContainsFunc(n.lines, func(l line) bool { return n.hasLocks(&l) || !l.strict }))
}
