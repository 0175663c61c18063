package analytic

import "slices"

// Franks (chapter 3) cuts a model into submodels in several ways, by loose,
// strict, squashed or batched layers, and solves them in turn. Here there are no
// submodels, so no result depends on the cut. The layers only give the order of a
// pass: each task comes after all its callers, as with batched layers.

// sortByLayer orders the nodes, which have callers first already, by the depth of
// their tasks. It leaves them as they are if tasks call each other in a circle.
func (n *network) sortByLayer() {
	tasks := len(n.model.Tasks)
	called, callers := make([][]int, tasks), make([]int, tasks)
	add := func(from *node, visits []visit) {
		for _, v := range visits {
			called[from.task] = append(called[from.task], v.to.task)
			callers[v.to.task]++
		}
	}
	for _, node := range n.nodes {
		for i := range node.work {
			add(node, node.work[i].calls)
		}
		add(node, node.forwards)
	}
	order, depth := make([]int, 0, tasks), make([]int, tasks)
	for t, count := range callers {
		if count == 0 {
			order = append(order, t)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, t := range called[order[i]] {
			depth[t] = max(depth[t], depth[order[i]]+1)
			if callers[t]--; callers[t] == 0 {
				order = append(order, t)
			}
		}
	}
	if len(order) == tasks {
		slices.SortStableFunc(n.nodes, func(x, y *node) int { return depth[x.task] - depth[y.task] })
	} else {
		n.nesting = n.findNesting()
	}
}
