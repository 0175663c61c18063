package deadlock

// A deadlock is a knot: a set of tasks, each with a replica whose threads are all
// held by requests that wait for a task of the set. So a set is no knot if one of
// its tasks, or all of them together, have more threads than such requests can hold.

import (
	"math/bits"
	"slices"

	"lqn.dev/operator/solver/model"
)

const (
	// maxSubsetTasks is the size of a circle up to which each subset is tried as a knot. There are 2^n of them.
	maxSubsetTasks = 6
	// maxPruningSteps leaves steps for the sizes of the tasks that are not dropped from a large circle.
	maxPruningSteps = maxSteps / 2
)

// finding is a task that is part of a possible knot.
type finding struct {
	task int
	knot []int
	// most is the largest size at which it may be part of one.
	most int64
}

// exhaustedBy is how many waiting holders leave a replica of the task with nothing to give.
// One reader is enough to stop a writer, and the writer stops all who come later.
func (g *graph) exhaustedBy(task int) int {
	switch lock := g.locks[task]; {
	case lock.unpaired:
		return model.Unlimited
	case lock.written:
		return 1
	}
	return g.tasks[task].Threads
}

// stuck returns the nodes of the circle that can be waiting for one of the tasks.
func (g *graph) stuck(c circle, tasks []int) map[int]bool {
	stuck := make(map[int]bool, len(c.nodes))
	for _, n := range c.nodes {
		g.steps += 1 + len(g.nodes[n].children)/linksPerStep
		if _, asks := slices.BinarySearch(tasks, g.nodes[n].asks); asks || slices.ContainsFunc(g.nodes[n].children, func(child int) bool { return stuck[child] }) {
			stuck[n] = true
		}
	}
	return stuck
}

// stuckHolders lists the stuck nodes that hold one of the tasks.
func (g *graph) stuckHolders(stuck map[int]bool, tasks ...int) (nodes []int) {
	for _, t := range tasks {
		for _, n := range g.holders[t] {
			if stuck[n] {
				nodes = append(nodes, n)
			}
		}
	}
	return nodes
}

// fills reports whether stuck requests can exhaust a task, whatever the size of resized.
func (g *graph) fills(stuck map[int]bool, task, resized int) bool {
	return g.most(g.stuckHolders(stuck, task), resized, true) >= int64(g.exhaustedBy(task))
}

// findings returns the tasks of a circle that can be in a knot, up to about a number.
func (g *graph) findings(whole circle, wanted int) (found []finding) {
	if len(whole.tasks) <= maxSubsetTasks {
		return g.smallestKnots(whole)
	}
	// A larger size can bring a pruned task back, so the sizes come from the whole circle.
	stuck := g.stuck(whole, whole.tasks)
	add := func(task int, knot []int) {
		if len(found) < wanted {
			if most := g.most(g.stuckHolders(stuck, task), task, true); most >= int64(g.exhaustedBy(task)) {
				found = append(found, finding{task, knot, most})
			}
		}
	}
	for pending := []circle{whole}; len(pending) > 0 && len(found) < wanted && !g.overBudget(); pending = pending[1:] {
		c := pending[0]
		if len(c.tasks) <= maxSubsetTasks {
			for _, f := range g.smallestKnots(c) {
				add(f.task, f.knot)
			}
			continue
		}
		rest, alone := g.prune(c)
		for _, t := range alone {
			add(t, []int{t})
		}
		if len(rest) < len(c.tasks) {
			pending = append(pending, g.circles(circle{rest, c.nodes})...)
			continue
		}
		for _, t := range rest {
			add(t, rest)
		}
	}
	return found
}

// prune drops some tasks that cannot be exhausted, and some that are knots alone. It begins with the outermost,
// to which calls come back, and stops soon after a drop, since the circle has then most likely come apart.
func (g *graph) prune(c circle) (rest, alone []int) {
	if rest = g.exhaustible(c); len(rest) < len(c.tasks) {
		return rest, nil
	}
	rest = nil
	outermost := func(t int) int { return g.holders[t][len(g.holders[t])-1] }
	order := slices.SortedFunc(slices.Values(c.tasks), func(a, b int) int { return outermost(b) - outermost(a) })
	stuck, end := g.stuck(c, c.tasks), len(order)
	for i, t := range order {
		switch {
		case i >= end || g.steps > maxPruningSteps:
			rest = append(rest, t)
			continue
		case !g.fills(stuck, t, t):
		case g.fills(g.stuck(c, []int{t}), t, t):
			alone = append(alone, t)
		default:
			rest = append(rest, t)
			continue
		}
		end = min(end, 2*i+maxSubsetTasks)
	}
	slices.Sort(rest)
	return rest, alone
}

// smallestKnots finds the knots among a few tasks that hold no smaller knot. A
// task that is stuck only because another is deadlocked is not to blame.
func (g *graph) smallestKnots(c circle) (found []finding) {
	tasks, sets := c.tasks, g.closedSets(c)
	var knots []uint
	holdsKnot := func(set uint) bool { return slices.ContainsFunc(knots, func(k uint) bool { return k&^set == 0 }) }
	for _, set := range sets {
		knot := pick(tasks, set)
		if !holdsKnot(set) && g.largest(c, knot, knot[0], none) >= int64(g.exhaustedBy(knot[0])) {
			knots = append(knots, set)
		}
	}
	for i, t := range tasks {
		if !slices.ContainsFunc(knots, func(k uint) bool { return k>>i&1 == 1 }) {
			continue
		}
		f := finding{task: t}
		for _, set := range sets {
			if set>>i&1 == 0 || holdsKnot(set&^(1<<i)) {
				continue
			}
			if most := g.largest(c, pick(tasks, set), t, t); most > f.most {
				f.knot, f.most = pick(tasks, set), most
			}
		}
		if f.most >= int64(g.exhaustedBy(t)) {
			found = append(found, f)
		}
	}
	return found
}

// closedSets lists, as bits, the subsets of the tasks in which all wait for each other. A set comes after its own subsets.
func (g *graph) closedSets(c circle) (sets []uint) {
	tasks := c.tasks
	waitsFor := make([][]int, len(tasks))
	for j, other := range tasks {
		stuck := g.stuck(c, []int{other})
		for i, t := range tasks {
			if len(g.stuckHolders(stuck, t)) > 0 {
				waitsFor[i] = append(waitsFor[i], j)
			}
		}
	}
	for set := uint(1); set < 1<<len(tasks); set++ {
		within := make([][]int, len(tasks))
		for i := range tasks {
			if set>>i&1 == 1 {
				within[i] = waitsFor[i]
			}
		}
		if found := cycles(within); len(found) == 1 && len(found[0]) == bits.OnesCount(set) {
			sets = append(sets, set)
		}
	}
	return sets
}

func pick(tasks []int, set uint) (picked []int) {
	for i, t := range tasks {
		if set>>i&1 == 1 {
			picked = append(picked, t)
		}
	}
	return picked
}

// largest bounds the threads of one task that can be held in a knot of the given tasks. It is zero if they form none.
func (g *graph) largest(c circle, knot []int, task, resized int) int64 {
	stuck := g.stuck(c, knot)
	var others int64
	for _, t := range knot {
		if t == task {
			continue
		}
		if !g.fills(stuck, t, resized) {
			return 0
		}
		others += int64(g.exhaustedBy(t))
	}
	most := g.most(g.stuckHolders(stuck, task), task, true)
	if len(knot) > 1 {
		if all := g.most(g.stuckHolders(stuck, knot...), resized, g.aligned(c)); all < endless {
			most = min(most, max(all-others, 0))
		}
	}
	return most
}

// aligned reports whether a request stays with replicas of one number all round the circle.
func (g *graph) aligned(c circle) bool {
	for _, n := range c.nodes {
		from := &g.nodes[n]
		if from.holds != none && g.tasks[from.holds].Kind != model.Server {
			return false
		}
		for _, child := range from.children {
			if _, within := slices.BinarySearch(c.nodes, child); within && g.fanOut(from.task, g.nodes[child].task) > 1 {
				return false
			}
		}
	}
	return true
}
