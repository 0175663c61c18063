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
	// start is the step at the entry's Start, if any.
	start *step
	search
}

// search is what a depth-first search knows of an entry, or of all that follows a precedence.
// Entries can share activities, so each of those is searched once too.
type search struct {
	state visitState
	// takesTime is true if this work, or an entry that it waits for, has a demand or a delay.
	takesTime bool
	// depth is the length of the path on which the search came here.
	depth int
	// visits is the most requests to any one entry that this work leads to, along one path.
	visits float64
}

type visitState int8

const (
	unvisited visitState = iota
	onPath
	visited
)

// eachRequest visits the calls of a task's phases and activities, and its forwards as if they were calls.
func (t *Task) eachRequest(visit func(Call)) {
	t.eachWork(func(a *Activity) {
		for _, c := range a.Calls {
			visit(c)
		}
	})
	for e := range t.Entries {
		for _, f := range t.Entries[e].Forwards {
			visit(f.asCall())
		}
	}
}

func (f Forward) asCall() Call { return Call{At: f.At, To: f.To, Mean: f.Probability} }

func (n *node) isWorkload() bool { return n.task.Kind == Client || n.entry.ArrivalsPerSecond != 0 }

func (v *validator) callGraph() {
	for i := range v.nodes {
		v.descend(&v.nodes[i])
	}
	if !slices.ContainsFunc(v.nodes, func(n node) bool { return n.isWorkload() }) {
		var at fault.Place
		if len(v.model.Tasks) > 0 {
			at = v.model.Tasks[0].At
		}
		v.faultf(at, "the model has no workload; give a task clients (a reference task), or an entry an arrival rate")
	}
	if v.faults.Count() > 0 {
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

// descend searches depth first from n, unless the search has been there.
func (v *validator) descend(n *node) {
	if n.state != unvisited {
		return
	}
	n.search, v.path = search{state: onPath, depth: len(v.path), visits: 1}, append(v.path, n.entry.Name)
	for p := range n.entry.Phases {
		v.descendWork(n, &n.entry.Phases[p], &n.search)
	}
	if n.start != nil {
		v.descendSteps(n, n.start, &n.search)
	}
	for _, f := range n.entry.Forwards {
		v.descendCall(n, f.asCall(), &n.search)
	}
	n.state, v.path = visited, v.path[:n.depth]
}

// descendSteps searches a step of n and all that can follow it, and adds what it finds to found.
func (v *validator) descendSteps(n *node, s *step, found *search) {
	v.descendWork(n, s.Activity, found)
	j := s.after
	switch {
	case j == nil:
		return
	case j.state == unvisited:
		j.state, j.depth = onPath, len(v.path)
		for _, next := range j.next {
			v.descendSteps(n, next, &j.search)
		}
		j.state = visited
	case j.state == onPath && j.depth < len(v.path): // a call from the steps that n shares has led to n
		v.cycle(n.entry.At.Field("start"), func() []string { return slices.Concat([]string{n.entry.Name}, v.path[j.depth:]) })
	}
	found.takesTime, found.visits = found.takesTime || j.takesTime, max(found.visits, j.visits)
}

func (v *validator) descendWork(n *node, a *Activity, found *search) {
	found.takesTime = found.takesTime || a.DemandSeconds > 0 || a.DelaySeconds > 0
	for _, c := range a.Calls {
		v.descendCall(n, c, found)
	}
}

func (v *validator) descendCall(n *node, c Call, found *search) {
	i, ok := v.entries[c.To]
	if !ok || v.nodes[i].task == n.task && n.task.Kind != Server || v.nodes[i].task.Kind == Client {
		return // already reported
	}
	callee := &v.nodes[i]
	if v.descend(callee); callee.state == onPath {
		v.cycle(c.At.Field("to"), func() []string { return slices.Concat(v.path[callee.depth:], []string{callee.entry.Name}) })
	}
	found.takesTime = found.takesTime || callee.takesTime && !c.Async && c.Mean > 0
	if c.Mean > 0 {
		found.visits = max(found.visits, c.Mean*callee.visits)
	}
}

func (v *validator) cycle(at fault.Place, entries chain) {
	v.faultf(at, "the calls form a cycle: %s; a request cannot lead back to its own entry", entries)
}

// reach marks n as visited, and all the entries that it leads to.
func (v *validator) reach(n *node) {
	if n.state == visited {
		return
	}
	n.state = visited
	for p := range n.entry.Phases {
		v.reachFrom(&step{Activity: &n.entry.Phases[p]})
	}
	if n.start != nil {
		v.reachFrom(n.start)
	}
	for _, f := range n.entry.Forwards {
		v.reachEntry(f.To)
	}
}

func (v *validator) reachFrom(s *step) {
	for _, c := range s.Calls {
		v.reachEntry(c.To)
	}
	if j := s.after; j != nil && j.state != visited {
		j.state = visited
		for _, next := range j.next {
			v.reachFrom(next)
		}
	}
}

func (v *validator) reachEntry(name string) {
	if i, ok := v.entries[name]; ok {
		v.reach(&v.nodes[i])
	}
}
