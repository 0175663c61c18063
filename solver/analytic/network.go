package analytic

import (
	"math"
	"slices"

	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

// The engine does not cut a model into layers. It sees one network, whose
// stations are the processors and the thread pools, and whose nodes are the
// entries, each once for every population of clients that can be waiting for it.

// network is a model, ready to be solved, with the current estimate of its solution.
type network struct {
	model *model.Model
	index *index.Index
	plans []*plan
	// nodes has callers before the nodes that they call.
	nodes   []*node
	sources []*source
	// stations has pools before the stations that their threads use.
	stations []*station
	holders  []*holder
	forks    []*fork
	// nesting is, by task, how many of its threads one request can hold or ask for
	// at once, forks aside. It is nil unless tasks call each other in a circle.
	nesting []float64
	// horizon is a time so long that only an overloaded queue makes anyone wait for it.
	horizon float64
	// unhindered stands for the stream at a station where no one ever waits.
	unhindered *stream
	scratch    scratch
}

// detached is the chain of the requests that no client waits for: open
// arrivals, asynchronous messages, and the calls of a second phase.
const detached = -1

// node is an entry, as one chain uses it.
type node struct {
	entry, task, processor int
	// chain is the task of the clients that wait for the node, or detached.
	chain int
	plan  *plan
	// work follows the plan's steps.
	work     []work
	forwards []visit
	// pool is the station of the node's task, if requests can wait there.
	pool *station
	// holds lists what a request holds already when it comes.
	holds  []hold
	trails []trail
	// branches follows the plan's.
	branches []*holder

	// rate is in requests a second, over all replicas.
	rate float64
	// times is by term of the plan.
	times []timing
	// answer runs from getting a thread to the reply, through any forwarding.
	answer timing
	// unloaded is the time that a thread is held when nothing waits anywhere.
	unloaded timing
	coreWait float64
}

func (n *node) service() timing { return n.times[n.plan.reply] }
func (n *node) holding() timing { return n.times[n.plan.hold] }

// work is what a step asks of the stations.
type work struct {
	core *stream
	// bursts is the number of times that a run asks for a core, and burst the time that each needs.
	bursts float64
	burst  timing
	// keepsCore says that a burst goes on across an asynchronous send, as it does unless the processor is shared.
	keepsCore bool
	// slice is the demand between two calls.
	slice timing
	calls []visit
	// time is that of one run, and lost what each burst loses to other users of the processor.
	time timing
	lost float64
}

// visit is a flow of requests to a node.
type visit struct {
	to    *node
	queue *stream
	mean  float64
	async bool
	// ways is the number of replicas among which the requests are spread.
	ways float64
}

// response returns the time from a request to its reply.
func (v *visit) response() timing { return v.queue.waiting().plus(v.to.answer) }

// source is a workload.
type source struct {
	task int
	// visits has an open stream's entry, or each entry of a client.
	visits []visit
	// clients is the population over all replicas; an open stream has none.
	clients, think float64
	arrivals       float64

	rate, response float64
}

// newNetwork builds the network of a valid model.
func newNetwork(m *model.Model) (*network, error) {
	if err := refuseUnsupported(m); err != nil {
		return nil, err
	}
	n := &network{model: m, index: index.New(m), unhindered: &stream{}, horizon: math.Inf(1)}
	n.plans = make([]*plan, len(n.index.Entries))
	b := nodeBuilder{network: n, byEntry: make([][]*node, len(n.plans))}
	for t := range m.Tasks {
		if err := b.addSources(t); err != nil {
			return nil, err
		}
	}
	slices.Reverse(n.nodes)
	n.sortByLayer()
	n.addTimes()
	n.addFlows()
	longest := 0.0
	for _, node := range n.nodes {
		node.unloaded = node.holding()
		longest = max(longest, node.unloaded.mean)
	}
	for _, s := range n.sources {
		longest = max(longest, s.think, ratio(1, s.arrivals))
	}
	n.horizon = horizonFactor * longest
	n.addStations()
	n.addFlows()
	return n, nil
}

// horizonFactor is the horizon, as a multiple of the longest time in the model.
const horizonFactor = 1e14

// nodeBuilder makes the nodes that the workloads reach.
type nodeBuilder struct {
	*network
	byEntry [][]*node
	err     error
}

func (b *nodeBuilder) addSources(t int) error {
	task := &b.model.Tasks[t]
	first := b.index.FirstEntry[t]
	if task.Kind == model.Client {
		s := &source{task: t, clients: float64(task.Threads) * float64(task.Replicas), think: task.ThinkSeconds}
		for e := range task.Entries {
			s.visits = append(s.visits, b.visit(none, first+e, t, 1/float64(len(task.Entries))))
		}
		b.sources = append(b.sources, s)
	}
	for e := range task.Entries {
		if rate := task.Entries[e].ArrivalsPerSecond; rate > 0 {
			b.sources = append(b.sources, &source{task: t, arrivals: rate, visits: []visit{b.visit(none, first+e, detached, 1)}})
		}
	}
	return b.err
}

// visit returns a flow from a task, or from none, to an entry.
func (b *nodeBuilder) visit(from, entry, chain int, mean float64) visit {
	server := &b.model.Tasks[b.index.TaskOf[entry]]
	v := visit{to: b.node(entry, chain), queue: b.unhindered, mean: mean, ways: float64(server.Replicas)}
	if from != none {
		v.ways = fanOutOf(&b.model.Tasks[from], server)
	}
	return v
}

// node returns the node of an entry and a chain, which it lists after all that it calls.
func (b *nodeBuilder) node(entry, chain int) *node {
	for _, known := range b.byEntry[entry] {
		if known.chain == chain {
			return known
		}
	}
	t := b.index.TaskOf[entry]
	if b.plans[entry] == nil && b.err == nil {
		b.plans[entry], b.err = newPlan(&b.model.Tasks[t], b.index.Entries[entry])
	}
	if b.err != nil {
		return nil
	}
	p := b.plans[entry]
	n := &node{entry: entry, task: t, processor: b.index.ProcessorOf[t], chain: chain, plan: p, work: make([]work, len(p.steps)), times: make([]timing, len(p.terms))}
	b.byEntry[entry] = append(b.byEntry[entry], n)
	for i := range p.steps {
		n.work[i] = b.work(n, &p.steps[i])
	}
	for _, forward := range b.index.Entries[entry].Forwards {
		if forward.Probability > 0 {
			n.forwards = append(n.forwards, b.visit(t, b.index.Entry[forward.To], chain, forward.Probability))
		}
	}
	b.nodes = append(b.nodes, n)
	return n
}

func (b *nodeBuilder) work(n *node, s *step) work {
	activity := s.activity
	w := work{core: b.unhindered, bursts: 1, calls: make([]visit, 0, len(activity.Calls))}
	pieces, demand := 1.0, activity.DemandSeconds
	if n.processor != index.NoProcessor {
		processor := &b.model.Processors[n.processor]
		demand, w.keepsCore = demand/processor.Speed, !disciplineOf(processor.Scheduling).shares()
	}
	for _, call := range activity.Calls {
		if call.Mean == 0 {
			continue
		}
		chain := n.chain
		if call.Async || s.late {
			chain = detached
		}
		v := b.visit(n.task, b.index.Entry[call.To], chain, call.Mean)
		v.async = call.Async
		w.calls = append(w.calls, v)
		pieces += call.Mean
		if !call.Async || !w.keepsCore {
			w.bursts += call.Mean
		}
	}
	cv2 := sliceVariability(&b.model.Tasks[n.task], activity)
	w.slice = timing{demand / pieces, cv2 * (demand / pieces) * (demand / pieces)}
	joined := pieces / w.bursts
	w.burst = timing{joined * w.slice.mean, joined * w.slice.variance}
	if activity.Order == model.Stochastic {
		w.burst.variance += joined * (joined - 1) * w.slice.mean * w.slice.mean
	}
	return w
}

// sliceVariability returns the squared coefficient of variation of an activity's slices.
func sliceVariability(task *model.Task, activity *model.Activity) float64 {
	if task.Slices == model.Uniform {
		return 1.0 / 3
	}
	return activity.CV2
}
