package deadlock

// A census visits all that leads to a circle, so one for each of many nested circles
// would cost the square of the model. One pass gives a cruder bound that clears most of them.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

// findCrowds bounds the requests that can be at each node at once, over all replicas.
// Each comes from one at a parent, and no more can hold a task than it has threads.
func (g *graph) findCrowds() {
	crowds := make([]float64, len(g.nodes))
	for n := range slices.Backward(g.nodes) {
		at := &g.nodes[n]
		if at.origin != called {
			crowds[n] = endless
		}
		if at.holds != none {
			if t := &g.tasks[at.holds]; (t.Kind == model.Server || t.Kind == model.Client) && t.Threads != model.Unlimited {
				crowds[n] = min(crowds[n], float64(t.Threads)*float64(t.Replicas))
			}
		}
		for _, child := range at.children {
			crowds[child] = min(crowds[child]+crowds[n], endless)
		}
	}
	g.crowds = crowds
}

// exhaustible returns the tasks of a circle that the crowds there are large enough to exhaust.
func (g *graph) exhaustible(c circle) []int {
	held := map[int]float64{}
	for _, n := range c.nodes {
		held[g.nodes[n].holds] += g.nodes[n].count * g.crowds[n]
	}
	return slices.DeleteFunc(slices.Clone(c.tasks), func(t int) bool { return held[t] < float64(g.exhaustedBy(t)) })
}
