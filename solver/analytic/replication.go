package analytic

import "lqn.dev/operator/solver/model"

// Replicas are alike, so the engine solves one of each and never expands them.
// Flows are totals, and a station divides them by its number of replicas. Beyond
// that, a request meets the traces of its last visit only if it comes to the same
// replica, and interlock is diluted: of the requests at one replica of a
// station, only those from an arrival's own replica of a holder compete with it
// for that holder's threads. A hold's spread counts the replicas that they come from.

// fanOutOf returns the number of a server's replicas that one replica of a caller reaches.
func fanOutOf(caller, server *model.Task) float64 {
	if caller == server {
		return 1
	}
	for _, out := range caller.FanOuts {
		if out.Task == server.Name {
			return float64(out.Replicas)
		}
	}
	return float64(server.Replicas)
}

// fanInOf returns the number of a caller's replicas that reach one replica of a server.
func fanInOf(caller, server *model.Task) float64 {
	return float64(caller.Replicas) * fanOutOf(caller, server) / float64(server.Replicas)
}

// chanceAt returns the chance that a visit goes to a given replica of a station,
// if that is the pool or the processor of its task. For any other it returns 1.
func (v *visit) chanceAt(s *station) float64 {
	if v.ways > 1 && (v.queue.station == s || s.pool == nil && s.processor == v.to.processor) {
		return 1 / min(v.ways, s.replicas)
	}
	return 1
}
