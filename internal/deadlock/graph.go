package deadlock

// The wait graph says what each request holds and what it waits for meanwhile.
// It has only what a workload reaches, and no cycle, since no entry leads back to itself.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

const none = -1

// node is a point at which a request can be waiting for the nodes beneath it.
type node struct {
	// entry is where the request is, and task is the entry's.
	entry *model.Entry
	task  int
	// asks is the task that the request queues for here, and holds the task of which it has a thread or a token.
	asks, holds int
	// together says that the request waits for all the children at once, and not for one at a time.
	together bool
	// share is one over the number of parallel branches that must all come here.
	share             float64
	children, parents []int
	origin            origin
}

// origin says why requests can be at a node with nothing waiting for them.
type origin int8

const (
	called origin = iota
	clients
	arrivals
	messages
	afterReply
)

// graph lists children before their parents.
type graph struct {
	*names
	nodes []node
	// requests has the node of a request to each entry, once that is built.
	requests map[*model.Entry]int
	// holders lists, by task, the nodes that hold it.
	holders [][]int
}

// names finds the entries of a model.
type names struct {
	tasks   []model.Task
	entries map[string]declared
}

type declared struct {
	*model.Entry
	task int
}

func newNames(m *model.Model) *names {
	n := &names{tasks: m.Tasks, entries: make(map[string]declared, 2*len(m.Tasks))}
	for t := range m.Tasks {
		for e := range m.Tasks[t].Entries {
			n.entries[m.Tasks[t].Entries[e].Name] = declared{&m.Tasks[t].Entries[e], t}
		}
	}
	return n
}

func newGraph(n *names) *graph {
	g := &graph{names: n, requests: map[*model.Entry]int{}, holders: make([][]int, len(n.tasks))}
	for t := range g.tasks {
		task := &g.tasks[t]
		for e := range task.Entries {
			switch entry := (declared{&task.Entries[e], t}); {
			case task.Kind == model.Client && task.Threads > 0:
				g.start(g.request(entry), clients)
			case entry.ArrivalsPerSecond > 0:
				g.start(g.request(entry), arrivals)
			}
		}
	}
	return g
}

func (g *graph) start(n int, why origin) {
	if g.nodes[n].origin == called {
		g.nodes[n].origin = why
	}
}

// at returns a node of an entry that only waits for its children.
func at(e declared, children ...int) node {
	children = slices.DeleteFunc(children, func(c int) bool { return c == none })
	return node{entry: e.Entry, task: e.task, asks: none, holds: none, share: 1, children: children}
}

func (g *graph) add(n node) int {
	number := len(g.nodes)
	for _, c := range n.children {
		g.nodes[c].parents = append(g.nodes[c].parents, number)
	}
	if n.holds != none {
		g.holders[n.holds] = append(g.holders[n.holds], number)
	}
	g.nodes = append(g.nodes, n)
	return number
}

// holding returns a node that holds a thread or a token of a task while it waits for a child, if there is one.
func (g *graph) holding(e declared, task, child int) int {
	if child == none {
		return none
	}
	n := at(e, child)
	n.holds = task
	return g.add(n)
}

// request returns the node of a request to an entry. Its caller waits for a thread,
// then for the work before the reply, and then for any entry that it is forwarded to.
func (g *graph) request(e declared) int {
	if known, ok := g.requests[e.Entry]; ok {
		return known
	}
	w := newWork(&g.tasks[e.task], e.Entry)
	children := []int{g.holding(e, e.task, g.waits(e, w, func(s *step) bool { return s.awaited }))}
	if late := g.holding(e, e.task, g.waits(e, w, func(s *step) bool { return s.late })); late != none {
		g.start(late, afterReply)
	}
	for _, s := range w {
		for _, c := range s.Calls {
			if c.Async && c.Mean > 0 {
				g.start(g.request(g.entries[c.To]), messages)
			}
		}
	}
	for _, f := range e.Forwards {
		if f.Probability > 0 {
			children = append(children, g.request(g.entries[f.To]))
		}
	}
	n := at(e, children...)
	if g.tasks[e.task].Kind == model.Server {
		n.asks = e.task
	}
	g.requests[e.Entry] = g.add(n)
	return g.requests[e.Entry]
}

// waits returns the node for the synchronous calls of the chosen steps, or none if they make none.
func (g *graph) waits(e declared, w work, chosen func(*step) bool) int {
	from := make([]int, len(w))
	for i, s := range slices.Backward(w) {
		var children []int
		for _, next := range s.next {
			children = append(children, from[next.number])
		}
		then := at(e, children...)
		then.together, then.share = s.forks(), 1/float64(s.joined())
		children = []int{g.addUnlessPlain(then)}
		for _, c := range s.Calls {
			if chosen(s) && !c.Async && c.Mean > 0 {
				children = append(children, g.request(g.entries[c.To]))
			}
		}
		from[i] = g.addUnlessPlain(at(e, children...))
	}
	return from[0]
}

// addUnlessPlain leaves out a node that would only stand for its one child, or for nothing.
func (g *graph) addUnlessPlain(n node) int {
	switch {
	case len(n.children) == 0:
		return none
	case len(n.children) == 1 && n.share == 1:
		return n.children[0]
	}
	return g.add(n)
}
