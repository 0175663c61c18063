package analytic

import (
	"cmp"
	"slices"

	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

// Routing follows the calls down from the workloads once. It sorts each flow into
// a stream of its station, and notes which clients, threads and branches it holds.

// stationBuilder gives the nodes their streams.
type stationBuilder struct {
	*network
	// pools has the station of each task, and cores that of each processor or those of its groups; nil where no one waits.
	pools []*station
	cores [][]*station
	// threads is the holder of each task.
	threads []*holder
	streams map[stationStream]*stream
	// sent is scratch for the holds of one flow.
	sent []hold
}

type stationStream struct {
	station *station
	key     streamKey
}

// addStations makes the stations, streams and holders, from the flows without waiting.
func (n *network) addStations() {
	b := stationBuilder{network: n, streams: make(map[stationStream]*stream, 2*len(n.nodes))}
	b.makeStations()
	for _, s := range n.sources {
		if s.clients == 0 {
			b.route(&s.visits[0], streamKey{task: none, chain: detached, tie: free}, s.rate, nil)
		}
	}
	for _, node := range n.nodes {
		b.addNode(node)
	}
	for _, node := range n.nodes {
		node.addHandoffs()
	}
	for _, s := range slices.Concat(b.cores...) {
		if len(s.streams) > 0 {
			n.stations = append(n.stations, s)
		}
	}
	for _, s := range n.stations {
		s.addClaims()
	}
}

func (b *stationBuilder) makeStations() {
	m := b.model
	b.pools, b.cores, b.threads = make([]*station, len(m.Tasks)), make([][]*station, len(m.Processors)), make([]*holder, len(m.Tasks))
	poolReach, coreReach := b.reaches()
	for t := range m.Tasks {
		task := &m.Tasks[t]
		if task.Kind == model.Client || task.Threads == model.Unlimited || poolReach[t] <= float64(task.Threads) {
			continue
		}
		b.pools[t] = &station{task: t, processor: none, servers: float64(task.Threads), replicas: float64(task.Replicas), reach: poolReach[t], nesting: b.nestingOf(t)}
		if task.QueueOrder == model.ByPriority || task.QueueOrder == model.ByPreemption {
			b.pools[t].order = headOfLine
		}
	}
	for p := range m.Processors {
		processor := &m.Processors[p]
		capped := slices.ContainsFunc(processor.Groups, func(g model.Group) bool { return g.Cap })
		if processor.Cores == model.Unlimited || coreReach[p] <= float64(processor.Cores) && !capped {
			continue
		}
		s := &station{
			task: none, processor: p, servers: float64(processor.Cores), replicas: float64(processor.Replicas),
			order: disciplineOf(processor.Scheduling), reach: coreReach[p],
		}
		if b.cores[p] = []*station{s}; processor.Scheduling == model.FairShare {
			b.cores[p] = s.divide(processor.Groups)
		}
	}
}

// disciplineOf maps a processor's scheduling. Random order has the mean waits of FCFS.
func disciplineOf(scheduling model.ProcessorScheduling) discipline {
	switch scheduling {
	case model.ProcessorSharing, model.FairShare:
		return sharing
	case model.HeadOfLine:
		return headOfLine
	case model.Preemptive:
		return preemptive
	default:
		return inOrder
	}
}

// addNode routes all that a node sends. Its callers have been routed already.
func (b *stationBuilder) addNode(n *node) {
	n.holds = normalized(n.holds, n.rate)
	if n.pool = b.pools[n.task]; n.pool != nil && n.pool.pool == nil {
		n.pool.first = n
	}
	own := b.holderOf(n.task)
	b.addBranches(n)
	for i := range n.work {
		s, w := &n.plan.steps[i], &n.work[i]
		key := streamKey{task: n.task, chain: n.chain, tie: blocking}
		b.sent = append(b.sent[:0], n.holds...)
		if s.late {
			key.chain, key.tie, b.sent = detached, afterReply, detach(b.sent[:0], n.holds)
		}
		if own != nil {
			b.sent = append(b.sent, hold{holder: own, chance: 1, spread: 1})
		}
		for at := s.branch; at != none; at = n.plan.branches[at].outer {
			b.sent = append(b.sent, hold{holder: n.branches[at], chance: 1, spread: 1})
		}
		if s.branch != none {
			key.branch = n.branches[s.branch]
		}
		b.addWork(w, key, n.rate*s.runs)
	}
	b.routeForwards(n)
}

func (b *stationBuilder) addWork(w *work, key streamKey, runs float64) {
	for c := range w.calls {
		if call := &w.calls[c]; call.async {
			b.route(call, streamKey{task: key.task, chain: detached, tie: free}, runs, detach(nil, b.sent))
		} else {
			b.route(call, key, runs, b.sent)
		}
	}
	p := b.index.ProcessorOf[key.task]
	if p == index.NoProcessor || b.cores[p] == nil || w.burst.mean == 0 {
		return
	}
	task, s := &b.model.Tasks[key.task], b.cores[p][0]
	if s.group != nil {
		s = b.cores[p][slices.IndexFunc(b.model.Processors[p].Groups, func(g model.Group) bool { return g.Name == task.Group })]
	}
	if s.order.ranks() {
		key.priority = task.Priority
	}
	w.core = b.join(s, key, runs*w.bursts, b.sent, float64(task.Replicas)/s.replicas)
}

// route gives a visit its stream, and passes on what its requests hold.
func (b *stationBuilder) route(v *visit, key streamKey, runs float64, holds []hold) {
	fanIn := 1.0
	if key.task != none {
		fanIn = fanInOf(&b.model.Tasks[key.task], &b.model.Tasks[v.to.task])
	}
	v.to.holds = gather(v.to.holds, holds, runs*v.mean, fanIn)
	s := b.pools[v.to.task]
	if s == nil {
		return
	}
	s.first = nil
	if s.order == headOfLine {
		key.priority = b.index.Entries[v.to.entry].Priority
	}
	v.queue = b.join(s, key, runs*v.mean, holds, fanIn)
}

// mostStreams bounds the streams that a station tells apart, since it compares
// them in pairs. Each of so many is a small part of the load, and further ones
// are pooled by chain, and in the end all together.
const mostStreams = 24

// join adds a flow to its stream at a station.
func (b *stationBuilder) join(s *station, key streamKey, rate float64, holds []hold, fanIn float64) *stream {
	a := b.streams[stationStream{s, key}]
	if a == nil && len(s.streams) >= mostStreams {
		key.task, key.branch = none, nil
		if a = b.streams[stationStream{s, key}]; a == nil && len(s.streams) >= 2*mostStreams {
			key.chain = detached
			a = b.streams[stationStream{s, key}]
		}
	}
	if a == nil {
		a = &stream{station: s, key: key, sees: s.servers}
		b.streams[stationStream{s, key}] = a
		s.streams = append(s.streams, a)
		if !slices.Contains(s.priorities, key.priority) {
			s.priorities = append(s.priorities, key.priority)
		}
	}
	a.nominal += rate
	a.held = gather(a.held, holds, rate, fanIn)
	return a
}

// holderOf returns the holder that a task's threads are, or nil if they never run out.
func (b *stationBuilder) holderOf(t int) *holder {
	task := &b.model.Tasks[t]
	if b.threads[t] != nil || task.Kind != model.Client && b.pools[t] == nil {
		return b.threads[t]
	}
	h := b.addHolder(task.Replicas)
	b.threads[t] = h
	if s := b.pools[t]; s != nil {
		h.station, s.pool = s, h
		b.stations = append(b.stations, s)
	} else {
		h.content, h.missing, h.blocked = float64(task.Threads)*h.replicas, 1/float64(task.Threads), 1
	}
	h.offspring = b.addHolder(task.Replicas)
	h.offspring.parent = h
	return h
}

func (b *stationBuilder) addHolder(replicas int) *holder {
	h := &holder{rank: len(b.holders), replicas: float64(replicas)}
	b.holders = append(b.holders, h)
	return h
}

// addBranches makes the holders of a node's parallel branches.
func (b *stationBuilder) addBranches(n *node) {
	first := len(b.forks)
	for _, branch := range n.plan.branches {
		at := slices.IndexFunc(b.forks[first:], func(f *fork) bool { return f.term == branch.fork })
		if at == none {
			at = len(b.forks) - first
			b.forks = append(b.forks, &fork{node: n, term: branch.fork, runs: branch.runs})
		}
		h := b.addHolder(b.model.Tasks[n.task].Replicas)
		h.fork, h.term = b.forks[first+at], branch.term
		h.fork.branches = append(h.fork.branches, h)
		n.branches = append(n.branches, h)
	}
}

// addClaims lists the holders of a station's requests, and the chance that each stream holds each.
func (s *station) addClaims() {
	var all []hold
	count := 0
	for _, a := range s.streams {
		a.held = normalized(a.held, a.nominal)
		all, count = gather(all, a.held, 1, 1), count+len(a.held)
	}
	all = heaviest(all, 2*mostHolds)
	slices.SortFunc(all, func(x, y hold) int { return cmp.Compare(x.holder.rank, y.holder.rank) })
	s.claims = make([]claim, len(all))
	for j, h := range all {
		s.claims[j] = claim{holder: h.holder, offspring: none}
		if h.holder.parent != nil && j > 0 && all[j-1].holder == h.holder.parent {
			s.claims[j-1].offspring = j
		}
	}
	chances := make([]float64, 2*len(s.streams)*len(all))
	for _, a := range s.streams {
		a.holds, a.mine, chances = chances[:len(all)], chances[len(all):2*len(all)], chances[2*len(all):]
		for _, h := range a.held {
			if j, ok := slices.BinarySearchFunc(all, h.holder.rank, func(x hold, rank int) int { return x.holder.rank - rank }); ok {
				a.holds[j], a.mine[j] = h.chance, 1/max(h.spread, 1)
			}
		}
		a.held = nil
	}
	members := make([]member, 0, count)
	for j := range s.claims {
		for i, a := range s.streams {
			if a.holds[j] > 0 {
				members = append(members, member{i, a.holds[j]})
			}
		}
		s.claims[j].members, members = members, members[len(members):]
	}
}
