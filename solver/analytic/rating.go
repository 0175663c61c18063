package analytic

// How far an answer can be trusted follows from the stations at which requests
// can wait. A feature of the model that never makes anyone wait costs no accuracy.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

// Rating says how far a result can be trusted. With neither field set, it is an ordinary approximation.
type Rating struct {
	// Exact says that no approximation went into the result.
	Exact bool
	// Rough says that the approximation is known to be poor for some feature of the model.
	Rough bool
}

// rate judges a solved network, and adds to its notes. Recursed says that the exact recursion solved it.
func (n *network) rate(result *model.Result, recursed bool) Rating {
	switch {
	case !result.Converged || slices.ContainsFunc(n.stations, n.polls):
		return Rating{Rough: true}
	case recursed && n.exponentialInOrder() || n.isSingleQueue(result):
		return Rating{Exact: true}
	}
	doubts := n.overstatement()
	result.Notes = append(result.Notes, doubts...)
	return Rating{Rough: len(doubts) > 0 || slices.ContainsFunc(n.stations, (*station).hardToOrder)}
}

// polls reports whether a station is a pool that takes its entries in turn, which is solved as order of arrival.
func (n *network) polls(s *station) bool {
	return s.pool != nil && n.model.Tasks[s.task].QueueOrder == model.ByPolling && len(n.model.Tasks[s.task].Entries) > 1
}

// exponentialInOrder reports whether each service at a station that is not shared is one exponential
// stage. The recursion takes any time for exponential that has the first two moments of one.
func (n *network) exponentialInOrder() bool {
	for _, node := range n.nodes {
		task := &n.model.Tasks[node.task]
		for i := range node.work {
			activity, core := node.plan.steps[i].activity, node.work[i].core.station
			exponential := activity.CV2 == 1 && task.Slices == model.ByVariability
			if core != nil && !core.order.shares() && !exponential {
				return false
			}
			oneStage := activity.DemandSeconds == 0 || activity.DelaySeconds == 0 && exponential
			if node.pool != nil && (len(node.work) > 1 || len(node.work[i].calls) > 0 || !oneStage) {
				return false
			}
		}
	}
	return true
}

// isSingleQueue reports whether one open stream meets one pool and waits nowhere else. With one
// thread, that is Pollaczek and Khinchine's M/G/1 queue. Overloaded, any pool serves as fast as it can.
func (n *network) isSingleQueue(result *model.Result) bool {
	if len(n.sources) != 1 || len(n.stations) != 1 || len(n.nodes) != 1 || n.sources[0].arrivals == 0 {
		return false
	}
	pool, task := n.nodes[0].pool, &n.model.Tasks[n.nodes[0].task]
	return pool != nil && len(task.Precedences) == 0 && (pool.servers == 1 || result.Workloads[0].Saturated)
}
