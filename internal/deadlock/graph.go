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
	// count is how many threads or tokens it holds.
	count float64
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
	// requests has the entries that a workload reaches, and order has them with callees first.
	requests map[string]*request
	order    []*request
	// holders lists, by task, the nodes that hold it.
	holders [][]int
	locks   []lockUse
	// crowds bounds the requests at each node.
	crowds []float64
	// steps counts the nodes that the analysis has visited.
	steps int
}

// request is a request to an entry.
type request struct {
	declared
	ledger
	// node is where its caller waits for it.
	node int
	// callees are those that it calls, sends or forwards to.
	callees []*request
	// barriers are its steps that end at one.
	barriers []*step
}

// names finds the entries and the activities of a model.
type names struct {
	tasks   []model.Task
	entries map[string]declared
	// links has the activities of each task, once they are needed.
	links []map[string]link
	// fanOuts has those that are given, by caller and server.
	fanOuts map[fan]int
	// room is how many more steps, calls and links workOf may list, and crowded is the task at which it ran out.
	room, crowded int
}

type fan struct {
	caller int
	server string
}

type declared struct {
	*model.Entry
	task int
}

func newNames(m *model.Model) *names {
	n := &names{tasks: m.Tasks, entries: make(map[string]declared, 2*len(m.Tasks)), links: make([]map[string]link, len(m.Tasks))}
	n.fanOuts, n.room = map[fan]int{}, spareRoom
	for t := range m.Tasks {
		for _, f := range m.Tasks[t].FanOuts {
			n.fanOuts[fan{t, f.Task}] = f.Replicas
		}
		n.room += roomFor(&m.Tasks[t])
		for e := range m.Tasks[t].Entries {
			n.entries[m.Tasks[t].Entries[e].Name] = declared{&m.Tasks[t].Entries[e], t}
		}
	}
	return n
}

func (n *names) isWorkload(e declared) bool {
	return e.ArrivalsPerSecond > 0 || n.tasks[e.task].Kind == model.Client && n.tasks[e.task].Threads > 0
}

func newGraph(n *names) *graph {
	g := &graph{names: n, requests: map[string]*request{}, holders: make([][]int, len(n.tasks)), locks: make([]lockUse, len(n.tasks))}
	for t := range g.tasks {
		for e := range g.tasks[t].Entries {
			entry := declared{&g.tasks[t].Entries[e], t}
			if !g.isWorkload(entry) {
				continue
			}
			r := g.request(entry.Name)
			g.unpair(r.net)
			g.unpair(r.lowest)
			if entry.ArrivalsPerSecond > 0 {
				g.start(r.node, arrivals)
			} else {
				g.start(r.node, clients)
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

// holding returns a node that holds threads or tokens of a task while it waits for a child, if there is one.
func (g *graph) holding(e declared, task int, count float64, child int) int {
	if child == none {
		return none
	}
	n := at(e, child)
	n.holds, n.count = task, count
	return g.add(n)
}

// request adds the request to an entry, after those that it leads to.
func (g *graph) request(name string) *request {
	if known := g.requests[name]; known != nil {
		return known
	}
	r := &request{declared: g.entries[name]}
	w := g.workOf(r.declared)
	for _, s := range w {
		for _, c := range s.Calls {
			if c.Mean > 0 {
				r.callees = append(r.callees, g.request(c.To))
			}
		}
		if s.atBarrier() {
			r.barriers = append(r.barriers, s)
		}
	}
	for _, f := range r.Forwards {
		if f.Probability > 0 {
			r.callees = append(r.callees, g.request(f.To))
		}
	}
	g.account(r, w)
	g.addDetached(r, w)
	r.node = g.addAwaited(r, w)
	g.requests[name], g.order = r, append(g.order, r)
	return r
}

// addAwaited adds what a caller waits for: a thread or a token, then the work
// before the reply, and then any entry that the request is forwarded to.
func (g *graph) addAwaited(r *request, w work) int {
	children := []int{g.holding(r.declared, r.task, 1, g.waits(r, w, nil, func(s *step) bool { return s.awaited }))}
	for _, f := range r.Forwards {
		if f.Probability > 0 {
			g.overcount(r.atReply)
			children = append(children, g.carrying(r.declared, r.atReply, g.requests[f.To].node))
		}
	}
	n := at(r.declared, children...)
	if g.tasks[r.task].Kind == model.Server || len(roleBalance(r.declared).taken()) > 0 {
		n.asks = r.task
	}
	return g.add(n)
}

// addDetached adds the work that nobody waits for, with the tokens that it has yet to return.
func (g *graph) addDetached(r *request, w work) {
	if late := g.holding(r.declared, r.task, 1, g.waits(r, w, r.lowestLate, func(s *step) bool { return s.late })); late != none {
		g.start(late, afterReply)
	}
	for _, s := range w {
		for _, c := range s.Calls {
			if c.Async && c.Mean > 0 {
				message := g.requests[c.To]
				g.start(g.carrying(message.declared, message.net.returned(), message.node), messages)
			}
		}
	}
}

// waits returns the node for the synchronous calls of the chosen steps, or none if they make none.
// They hold the tokens by which their balance is above floor.
func (g *graph) waits(r *request, w work, floor balance, chosen func(*step) bool) int {
	e, from := r.declared, make([]int, len(w))
	for i, s := range slices.Backward(w) {
		var children []int
		for _, next := range s.next {
			children = append(children, from[next.number])
		}
		then := at(e, children...)
		then.together, then.share = s.forks(), 1/float64(s.joined())
		children = []int{g.addUnlessPlain(then)}
		for k := range s.Calls {
			if c := &s.Calls[k]; chosen(s) && !c.Async && c.Mean > 0 {
				children = append(children, g.carrying(e, r.atCall[c].plus(-1, floor), g.requests[c.To].node))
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
