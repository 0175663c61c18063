package deadlock

// Only tasks that wait for each other in a cycle can deadlock.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

// layered reports whether the tasks can be ordered so that each calls only later ones.
func (n *names) layered() bool {
	callees := make([][]int, len(n.tasks))
	for t := range n.tasks {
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

// circle is a largest set of limited tasks that all wait for each other, with the nodes through which they do.
type circle struct {
	tasks, nodes []int
}

// circles finds the cycles in which a request that asks for a limited task waits for its holders.
func (g *graph) circles() []circle {
	first := len(g.nodes)
	waitsFor := make([][]int, first, first+len(g.tasks))
	for i := range g.nodes {
		n := &g.nodes[i]
		if waitsFor[i] = n.children; n.asks != none && g.exhaustedBy(n.asks) != model.Unlimited {
			waitsFor[i] = append(slices.Clip(n.children), first+n.asks)
		}
	}
	var found []circle
	for _, members := range cycles(append(waitsFor, g.holders...)) {
		slices.Sort(members)
		nodes, _ := slices.BinarySearch(members, first)
		c := circle{nodes: members[:nodes]}
		for _, member := range members[nodes:] {
			c.tasks = append(c.tasks, member-first)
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
