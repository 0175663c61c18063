package deadlock

// Only tasks that wait for each other in a cycle can deadlock.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

// layered reports whether the tasks can be ordered so that each waits only for later ones, and none is a lock or a barrier.
func (n *names) layered() bool {
	callees := make([][]int, len(n.tasks))
	for t := range n.tasks {
		if task := &n.tasks[t]; task.Kind == model.Semaphore || task.Kind == model.ReadWriteLock || n.hasBarrier(t) {
			return false
		}
		add := func(activities []model.Activity) {
			for a := range activities {
				for _, c := range activities[a].Calls {
					if !c.Async {
						callees[t] = append(callees[t], n.entries[c.To].task)
					}
				}
			}
		}
		add(n.tasks[t].Activities)
		for e := range n.tasks[t].Entries {
			entry := &n.tasks[t].Entries[e]
			add(entry.Phases)
			for _, f := range entry.Forwards {
				callees[t] = append(callees[t], n.entries[f.To].task)
			}
		}
	}
	return len(cycles(callees)) == 0
}

// circle is a largest set of limited tasks that all wait for each other, with the nodes through which they do. Both lists are sorted.
type circle struct {
	tasks, nodes []int
}

// everything has all the nodes and the limited tasks.
func (g *graph) everything() (all circle) {
	for n := range g.nodes {
		all.nodes = append(all.nodes, n)
	}
	for t := range g.tasks {
		if g.exhaustedBy(t) != model.Unlimited {
			all.tasks = append(all.tasks, t)
		}
	}
	return all
}

// circles finds the cycles among some nodes and tasks. A request that asks for one of the tasks waits for its holders.
func (g *graph) circles(within circle) []circle {
	first := len(within.nodes)
	waitsFor := make([][]int, first+len(within.tasks))
	for i, n := range within.nodes {
		g.steps += 1 + len(g.nodes[n].children)/linksPerStep
		for _, child := range g.nodes[n].children {
			if j, ok := slices.BinarySearch(within.nodes, child); ok {
				waitsFor[i] = append(waitsFor[i], j)
			}
		}
		if j, ok := slices.BinarySearch(within.tasks, g.nodes[n].asks); ok {
			waitsFor[i] = append(waitsFor[i], first+j)
		}
		if j, ok := slices.BinarySearch(within.tasks, g.nodes[n].holds); ok {
			waitsFor[first+j] = append(waitsFor[first+j], i)
		}
	}
	var found []circle
	for _, members := range cycles(waitsFor) {
		var c circle
		for _, member := range slices.Sorted(slices.Values(members)) {
			if member < first {
				c.nodes = append(c.nodes, within.nodes[member])
			} else {
				c.tasks = append(c.tasks, within.tasks[member-first])
			}
		}
		found = append(found, c)
	}
	slices.SortFunc(found, func(a, b circle) int { return a.tasks[0] - b.tasks[0] })
	return found
}

// cycles returns the strongly connected components that have an edge, as in
// Tarjan, "Depth-First Search and Linear Graph Algorithms".
func cycles(edges [][]int) (found [][]int) {
	// low is zero before a visit, and above every place on the stack after the vertex has left it.
	low, left := make([]int, len(edges)), len(edges)+1
	var stack []int
	var visit func(v int)
	visit = func(v int) {
		stack = append(stack, v)
		place := len(stack)
		low[v] = place
		for _, next := range edges[v] {
			if low[next] == 0 {
				visit(next)
			}
			low[v] = min(low[v], low[next])
		}
		if low[v] < place {
			return
		}
		members := stack[place-1:]
		if len(members) > 1 || slices.Contains(edges[v], v) {
			found = append(found, slices.Clone(members))
		}
		for _, member := range members {
			low[member] = left
		}
		stack = stack[:place-1]
	}
	for v := range edges {
		if low[v] == 0 {
			visit(v)
		}
	}
	return found
}
