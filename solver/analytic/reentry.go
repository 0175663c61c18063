package analytic

// A request can come back to a pool of which it holds a thread already. One client
// then fills several threads, so a pool with a thread for each client still makes them wait.

import (
	"fmt"
	"slices"
)

// nestingOf returns how many of a task's threads one request can hold or ask for at once, forks aside.
func (n *network) nestingOf(task int) float64 {
	if n.nesting == nil {
		return 1
	}
	return n.nesting[task]
}

// findNesting returns, by task, the most of its nodes on one chain of calls.
func (n *network) findNesting() []float64 {
	most := make([]float64, len(n.model.Tasks))
	// beneath has the most nodes of the task on a chain from a node down, for the task named there.
	type count struct {
		task  int
		nodes float64
	}
	beneath := make(map[*node]count, len(n.nodes))
	var depth func(at *node, task int) float64
	depth = func(at *node, task int) float64 {
		if known, ok := beneath[at]; ok && known.task == task {
			return known.nodes
		}
		nodes := 0.0
		for i := range at.work {
			for _, call := range at.work[i].calls {
				if !call.async {
					nodes = max(nodes, depth(call.to, task))
				}
			}
		}
		if at.task == task {
			nodes++
		}
		for _, forward := range at.forwards {
			nodes = max(nodes, depth(forward.to, task))
		}
		beneath[at] = count{task, nodes}
		return nodes
	}
	for _, at := range slices.SortedStableFunc(slices.Values(n.nodes), func(x, y *node) int { return x.task - y.task }) {
		if most[at.task] = max(most[at.task], 1); len(n.model.Tasks[at.task].Entries) > 1 {
			most[at.task] = max(most[at.task], depth(at, at.task))
		}
	}
	return most
}

// kept returns the chance that a request of the stream holds a thread of the pool that it comes to.
func (s *station) kept(a *stream) float64 {
	if j := slices.IndexFunc(s.claims, func(c claim) bool { return c.holder == s.pool }); j != none {
		return a.holds[j] * a.mine[j]
	}
	return 0
}

// reentryDoubts names the pools at which requests often wait while they hold a thread there.
func (n *network) reentryDoubts() (notes []string) {
	for _, s := range n.stations {
		if s.nesting > 1 && s.pool.blocked > often {
			notes = append(notes, fmt.Sprintf("Requests wait for a thread of task %q while they hold another. "+
				"The analytic waits there are rough, and more often too short; use the Simulation method.", n.model.Tasks[s.task].Name))
		}
	}
	return notes
}

// refuseCollapse rejects a solution in which waits feed on each other round a circle of
// tasks. They then grow until a pool seems to have far more busy threads than it has.
func (n *network) refuseCollapse() error {
	const impossible = 1.5 // a utilization that no error of the approximation explains
	for _, s := range n.stations {
		if n.nesting != nil && s.pool != nil && s.busy > impossible*s.servers {
			return refusef("the analytic method finds no steady state at task %q, where calls go round in a circle", n.model.Tasks[s.task].Name)
		}
	}
	return nil
}
