package model

// The rules for the call graph as a whole: it has a workload and no cycle, and
// each client's cycle takes some time.

import (
	"slices"

	"lqn.dev/operator/solver/fault"
)

// node is an entry in the call graph.
type node struct {
	entry *Entry
	task  *Task
	// activities are those that a request to the entry can reach from its Start.
	activities []*Activity
	state      visitState
	// takesTime is true if the entry, or one that it waits for, has a demand or a delay.
	takesTime bool
	// visits is the most requests to any one entry that a request to this one leads to, along one path.
	visits float64
}

type visitState int8

const (
	unvisited visitState = iota
	onPath
	visited
)

// eachActivity visits the phases or the activities of the entry.
func (n *node) eachActivity(visit func(*Activity)) {
	for p := range n.entry.Phases {
		visit(&n.entry.Phases[p])
	}
	for _, a := range n.activities {
		visit(a)
	}
}

// eachRequest visits the entry's calls, and its forwards as if they were calls.
func (n *node) eachRequest(visit func(Call)) {
	n.eachActivity(func(a *Activity) {
		for _, c := range a.Calls {
			visit(c)
		}
	})
	for _, f := range n.entry.Forwards {
		visit(Call{At: f.At, To: f.To, Mean: f.Probability})
	}
}

func (n *node) isWorkload() bool { return n.task.Kind == Client || n.entry.ArrivalsPerSecond != 0 }

func (v *validator) callGraph() {
	path := make([]string, 0, 16)
	for i := range v.nodes {
		if v.nodes[i].state == unvisited {
			v.descend(&v.nodes[i], path)
		}
	}
	if !slices.ContainsFunc(v.nodes, func(n node) bool { return n.isWorkload() }) {
		var at fault.Place
		if len(v.model.Tasks) > 0 {
			at = v.model.Tasks[0].At
		}
		v.faultf(at, "the model has no workload; give a task clients (a reference task), or an entry an arrival rate")
	}
	if len(v.faults) > 0 {
		return // what follows could be a mere consequence
	}
	first := 0
	for t := range v.model.Tasks {
		task := &v.model.Tasks[t]
		nodes := v.nodes[first : first+len(task.Entries)]
		first += len(nodes)
		if task.Kind == Client && task.Threads > 0 && task.ThinkSeconds == 0 && !slices.ContainsFunc(nodes, func(n node) bool { return n.takesTime }) {
			v.faultf(task.At, "a cycle of the clients of %q takes no time, so their throughput has no bound; give them a think time or a demand", task.Name)
		}
		for _, n := range nodes {
			if n.isWorkload() && n.visits > maxVisits {
				v.faultf(n.entry.At, "one request to %q leads to more than the limit of %g calls; check the means of the calls beneath it", n.entry.Name, maxVisits)
			}
		}
	}
}

// descend searches depth first from n, which the entries on path lead to.
func (v *validator) descend(n *node, path []string) {
	n.state, n.visits, path = onPath, 1, append(path, n.entry.Name)
	n.eachActivity(func(a *Activity) { n.takesTime = n.takesTime || a.DemandSeconds > 0 || a.DelaySeconds > 0 })
	n.eachRequest(func(c Call) {
		i, ok := v.entries[c.To]
		if !ok || v.nodes[i].task == n.task && n.task.Kind != Server || v.nodes[i].task.Kind == Client {
			return // already reported
		}
		callee := &v.nodes[i]
		if callee.state == unvisited {
			v.descend(callee, path)
		}
		if callee.state == onPath && len(v.faults) <= maxFaults {
			cycle := slices.Concat(path[slices.Index(path, c.To):], []string{c.To})
			v.faultf(c.At.Field("to"), "the calls form a cycle: %s; a request cannot lead back to its own entry", chain(cycle))
		}
		n.takesTime = n.takesTime || callee.takesTime && !c.Async && c.Mean > 0
		if c.Mean > 0 {
			n.visits = max(n.visits, c.Mean*callee.visits)
		}
	})
	n.state = visited
}
