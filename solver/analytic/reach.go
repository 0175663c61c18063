package analytic

import (
	"math"

	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

// No one waits at a station that has a server for every request that can be
// there at once. Two counts bound that number: the threads of the tasks that
// send the requests, and the clients that wait for them.

// crowd counts the requests that can be at one replica of a station.
type crowd struct {
	// senders has, for each task that sends requests, how many each of its threads can have there.
	senders []share
	// chains has the same for each population of clients.
	chains []share
	// unheld says that some requests hold no thread of their sender, and unchained no client.
	unheld, unchained bool
}

type share struct {
	task int
	each float64
}

func raise(shares []share, task int, each float64) []share {
	for i := len(shares) - 1; i >= 0; i-- {
		if shares[i].task == task {
			shares[i].each = max(shares[i].each, each)
			return shares
		}
	}
	return append(shares, share{task, each})
}

// addChain counts the clients of a node, each of which can be there width times.
func (c *crowd) addChain(n *node, width float64, late bool) {
	if n.chain == detached || late {
		c.unchained = true
	} else {
		c.chains = raise(c.chains, n.chain, width)
	}
}

// census finds the crowds of a network.
type census struct {
	*network
	pools, cores []crowd
	// lingers marks the tasks whose threads stay busy after the reply.
	lingers []bool
	// active is, by task, a bound on the busy threads of one replica; zero until known.
	active []float64
}

// reaches returns the bounds for the tasks and for the processors.
func (n *network) reaches() (pools, cores []float64) {
	tasks := len(n.model.Tasks)
	c := census{
		network: n, pools: make([]crowd, tasks), cores: make([]crowd, len(n.model.Processors)),
		lingers: make([]bool, tasks), active: make([]float64, tasks),
	}
	for _, s := range n.sources {
		if s.clients == 0 {
			c.pools[s.task].unheld = true
		}
	}
	widths := make(map[*node]float64)
	for _, node := range n.nodes {
		c.addNode(node, widths)
	}
	pools, cores = make([]float64, tasks), make([]float64, len(c.cores))
	for t := range pools {
		pools[t] = c.poolReach(t)
	}
	for p := range cores {
		cores[p] = c.count(&c.cores[p])
	}
	return pools, cores
}

// addNode counts what a node sends. Widths has, where it exceeds 1, the number
// of requests that one client can have at a node.
func (c *census) addNode(n *node, widths map[*node]float64) {
	task := &c.model.Tasks[n.task]
	width := max(widths[n], 1)
	c.pools[n.task].addChain(n, width*c.nestingOf(n.task), false)
	if width *= n.plan.width; width > 1 {
		// Other entries of the same task may run in the other branches.
		widths[n] = width
	}
	for i := range n.work {
		late := n.plan.steps[i].late
		c.lingers[n.task] = c.lingers[n.task] || late
		if p := c.index.ProcessorOf[n.task]; p != index.NoProcessor && n.work[i].burst.mean > 0 {
			c.cores[p].addChain(n, width, late)
			c.cores[p].senders = raise(c.cores[p].senders, n.task, n.plan.width*float64(task.Replicas/c.model.Processors[p].Replicas))
		}
		for _, call := range n.work[i].calls {
			to := &c.pools[call.to.task]
			to.unheld = to.unheld || call.async
			to.senders = raise(to.senders, n.task, n.plan.width*fanInOf(task, &c.model.Tasks[call.to.task]))
			if width > 1 {
				widths[call.to] = max(widths[call.to], width)
			}
		}
	}
	for _, forward := range n.forwards {
		c.pools[forward.to.task].unheld = true
		if width > 1 {
			widths[forward.to] = max(widths[forward.to], width)
		}
	}
}

// poolReach bounds the requests at a task. Each thread may also be busy with one that has had its reply.
func (c *census) poolReach(t int) float64 {
	reach := c.count(&c.pools[t])
	if c.lingers[t] {
		reach += threadsOf(&c.model.Tasks[t])
	}
	return reach
}

func (c *census) count(at *crowd) float64 {
	byThreads, byClients := math.Inf(1), math.Inf(1)
	if !at.unheld {
		byThreads = 0
		for _, s := range at.senders {
			byThreads += s.each * c.activeThreads(s.task)
		}
	}
	if !at.unchained {
		byClients = 0
		for _, s := range at.chains {
			byClients += s.each * float64(c.model.Tasks[s.task].Threads) * float64(c.model.Tasks[s.task].Replicas)
		}
	}
	return min(byThreads, byClients)
}

func (c *census) activeThreads(t int) float64 {
	if task := &c.model.Tasks[t]; c.active[t] == 0 {
		// The first bound stands for the task while its callers are counted, in case it is among them.
		if c.active[t] = threadsOf(task); task.Kind != model.Client {
			c.active[t] = min(c.active[t], c.poolReach(t))
		}
	}
	return c.active[t]
}

func threadsOf(task *model.Task) float64 {
	if task.Threads == model.Unlimited {
		return math.Inf(1)
	}
	return float64(task.Threads)
}
