package deadlock

// How many requests can be at some nodes at once. Each of them works for a chain
// of callers that goes up to a workload or to work that nobody waits for. Take any
// set of limited tasks that cuts all those chains: the count is at most the sum,
// over that set, of a task's threads times the most that one thread leads to.
// Every cut gives a true bound, and the cheapest gives the best.

import (
	"math"
	"slices"

	"lqn.dev/operator/solver/model"
)

const (
	// maxLevels is how many levels of nesting are counted one by one. Each costs a cut, and real nesting is shallow.
	maxLevels = 8
	// maxSteps bounds the nodes visited for one model, to a few seconds. A tree of 1,000 pools that all call themselves takes 30,000.
	maxSteps = 3_000_000
	// These many links between nodes, or arcs of a cut, are followed in about the time of one visit.
	linksPerStep, arcsPerStep = 4, 32
)

// overBudget reports whether counting has stopped, so that what is worked out from it means nothing.
func (g *graph) overBudget() bool { return g.steps > maxSteps }

// census is the part of the graph that leads to the nodes to be counted.
type census struct {
	*graph
	// members lists children before their parents.
	members []*member
	// resized is a task whose size is sought, and so limits nothing.
	resized int
}

type member struct {
	*node
	number  int
	below   []*member
	counted bool
	// leadsTo is the most counted requests that one request here can have beneath it, with itself.
	leadsTo float64
	// level is the most counted nodes on one chain from here down.
	level int
	// replicas is how many of the node's own can lead to the counted ones, and
	// pinned says that they do so by calls that each reach one replica.
	replicas int
	pinned   bool
}

// most bounds the requests that can be at the nodes at once, in one replica of each task that the nodes hold.
// If aligned is true, those replicas have the same number.
func (g *graph) most(nodes []int, resized int, aligned bool) int64 {
	if len(nodes) == 0 || g.overBudget() {
		return 0
	}
	c := g.newCensus(nodes, resized, aligned)
	// A limit between two levels of nesting bounds only the lower, which one cut for all cannot show.
	var levels [][]int
	for _, m := range c.members {
		if m.counted {
			if m.level > len(levels) {
				levels = append(levels, nil)
			}
			levels[m.level-1] = append(levels[m.level-1], m.number)
		}
	}
	whole := c.bound()
	if len(levels) == 1 || len(levels) > maxLevels {
		return whole
	}
	var sum int64
	for _, level := range levels {
		sum += g.newCensus(level, resized, aligned).bound()
	}
	return min(whole, sum)
}

func (g *graph) newCensus(nodes []int, resized int, aligned bool) *census {
	c := &census{graph: g, resized: resized}
	members := make(map[int]*member, 4*len(nodes))
	include := func(n int) *member {
		m := members[n]
		if m == nil {
			m = &member{node: &g.nodes[n], number: n}
			members[n], c.members = m, append(c.members, m)
		}
		return m
	}
	for _, n := range nodes {
		include(n).counted = true
	}
	for done := 0; done < len(c.members); {
		child := c.members[done]
		done++
		for _, n := range child.parents {
			parent := include(n)
			parent.below = append(parent.below, child)
		}
		g.steps += 1 + len(child.parents)/linksPerStep
	}
	slices.SortFunc(c.members, func(a, b *member) int { return a.number - b.number })
	for _, m := range c.members {
		m.addUp()
		c.findReplicas(m, g.tasks[g.nodes[nodes[0]].holds].Replicas, aligned)
	}
	return c
}

func (m *member) addUp() {
	for _, child := range m.below {
		if m.level = max(m.level, child.level); m.together {
			m.leadsTo += child.leadsTo
		} else {
			m.leadsTo = max(m.leadsTo, child.leadsTo)
		}
	}
	m.leadsTo = min(m.leadsTo*m.share, endless)
	if m.holds != none {
		const rounding = 1e-6 // of the shares of a join
		m.leadsTo = math.Floor(m.leadsTo + rounding)
	}
	if m.counted {
		m.leadsTo += m.count
		m.level++
	}
}

// findReplicas works out which replicas of a member lead to one given replica of the counted tasks, which have targets.
func (c *census) findReplicas(m *member, targets int, aligned bool) {
	task := &c.tasks[m.task]
	if m.pinned = aligned; m.counted {
		m.replicas, m.pinned = c.fanIn(m.task, m.holds), aligned && c.fanOut(m.task, m.holds) == 1
	}
	for _, child := range m.below {
		m.pinned = m.pinned && child.pinned && c.fanOut(m.task, child.task) == 1
		m.replicas = min(task.Replicas, m.replicas+child.replicas*c.fanIn(m.task, child.task))
	}
	if m.pinned {
		m.replicas = max(task.Replicas/targets, 1)
	}
}

// fanOut is how many replicas of the server one replica of the caller reaches.
func (n *names) fanOut(caller, server int) int {
	if caller == server {
		return 1
	}
	if replicas, given := n.fanOuts[fan{caller, n.tasks[server].Name}]; given {
		return replicas
	}
	return n.tasks[server].Replicas
}

// fanIn is how many replicas of the caller reach one replica of the server.
func (n *names) fanIn(caller, server int) int {
	return n.tasks[caller].Replicas * n.fanOut(caller, server) / n.tasks[server].Replicas
}

// limits reports whether the task that a node holds bounds the requests there.
func (c *census) limits(m *member) bool {
	if m.holds == none || m.holds == c.resized {
		return false
	}
	return c.tasks[m.holds].Threads != model.Unlimited && !c.locks[m.holds].unpaired && !c.locks[m.holds].overcounted
}

// bound is the cheaper of two cuts. One knows that a task's entries share its threads, and
// lets a request that comes in by one go out by another. The other keeps the entries apart.
func (c *census) bound() int64 {
	byTask, byNode := map[int][]*member{}, map[int][]*member{}
	for _, m := range c.members {
		if c.limits(m) {
			byTask[m.holds], byNode[m.number] = append(byTask[m.holds], m), []*member{m}
		}
	}
	least := c.cut(func(m *member) []*member { return byTask[m.holds] })
	if len(byTask) < len(byNode) {
		least = min(least, c.cut(func(m *member) []*member { return byNode[m.number] }))
	}
	return least
}

// cut finds the cheapest cut, where the members of a group are cut as one.
func (c *census) cut(groupOf func(*member) []*member) int64 {
	n := &network{out: make([][]int, sink+1, sink+1+2*len(c.members))}
	type ends struct{ in, out int }
	vertices := make(map[*member]ends, len(c.members))
	for _, m := range c.members {
		own, known := vertices[m]
		if !known {
			own.in = n.vertex()
			own.out = own.in
			if c.limits(m) {
				own.out = n.vertex()
				n.connect(own.in, own.out, c.price(groupOf(m)))
				for _, other := range groupOf(m) {
					vertices[other] = own
				}
			}
			vertices[m] = own
		}
		if m.origin != called {
			n.connect(source, own.in, endless)
		}
		if m.counted {
			n.connect(own.out, sink, endless)
		}
		for _, child := range m.below {
			n.connect(own.out, vertices[child].in, endless)
		}
	}
	cheapest := n.cheapestCut()
	c.steps += n.followed / arcsPerStep
	return cheapest
}

// price is the most counted requests that all the threads of one task lead to, through some of its nodes.
func (c *census) price(group []*member) int64 {
	task := &c.tasks[group[0].holds]
	leadsTo, replicas, pinned := 0.0, 0, true
	for _, m := range group {
		leadsTo, replicas, pinned = max(leadsTo, m.leadsTo), replicas+m.replicas, pinned && m.pinned
		if m.holds != m.task {
			replicas, pinned = task.Replicas, false
		}
	}
	if pinned {
		replicas = group[0].replicas
	}
	return int64(min(float64(task.Threads)*float64(min(replicas, task.Replicas))*leadsTo, endless))
}
