package deadlock

// At a barrier, or at a semaphore that one request takes and another returns, a
// request waits for a partner and not for a holder. Whether the partner always
// comes is hard to decide in general. Here it is refuted in two cases: nothing
// sends the partner, or the partner needs a pool that the waiting requests can
// fill. It is proven if each side has workloads of its own, which the others cannot
// hold up. Any other meeting is reported as undecided.

import (
	"math/bits"
	"slices"

	"lqn.dev/operator/solver/model"
)

// sides is a set of the sides of all meetings, as bits.
type sides uint64

const (
	maxSides = 63
	// bystander stands for a workload that comes to no side.
	bystander sides = 1 << maxSides
)

// meeting is a barrier or an unpaired lock.
type meeting struct {
	task int
	// parties has, for each side, the requests that come to it. There are none at a side that no workload reaches.
	parties [][]*request
	// needsAll is false for a quorum, and for a read-write lock, whose sides meet in pairs.
	needsAll bool
	all      sides
}

// meetings lists those that a workload reaches.
func (g *graph) meetings() (found []meeting) {
	barriers := map[*model.Precedence]int{}
	for _, r := range g.order {
		for _, s := range r.barriers {
			if _, known := barriers[s.then]; !known {
				barriers[s.then] = len(found)
				found = append(found, meeting{task: r.task, parties: make([][]*request, len(s.then.From)), needsAll: !s.atQuorum()})
			}
			party := &found[barriers[s.then]].parties[slices.Index(s.then.From, s.Name)]
			*party = append(*party, r)
		}
	}
	for t := range g.tasks {
		if !g.locks[t].unpaired {
			continue
		}
		m := meeting{task: t, parties: make([][]*request, len(g.tasks[t].Entries)), needsAll: g.tasks[t].Kind == model.Semaphore}
		for e := range m.parties {
			if r := g.requests[g.tasks[t].Entries[e].Name]; r != nil {
				m.parties[e] = []*request{r}
			}
		}
		found = append(found, m)
	}
	return found
}

// partners traces the sides of the meetings through the graph.
type partners struct {
	*graph
	// leadsTo has the sides that each request comes to or sets off a request to, and waitsAt those where each node can wait.
	leadsTo map[*request]sides
	waitsAt []sides
	// users has, by task, the sides to which the workloads that use it come.
	users []sides
	// separate says that no workload comes to more than one side.
	separate bool
}

// checkMeetings returns the risks at meetings, and the tasks of those that are neither at risk nor proven safe.
func (g *graph) checkMeetings(anyCircle bool) (risks []Risk, undecided []int) {
	meetings, count := g.meetings(), 0
	for _, m := range meetings {
		count += len(m.parties)
	}
	var p *partners
	if count > 0 && count <= maxSides {
		p = g.newPartners(meetings)
	}
	proven := p != nil && p.separate && !anyCircle && !p.fillsSharedTask(meetings) && !g.overBudget()
	for _, m := range meetings {
		var found []Risk
		if m.needsAll && slices.ContainsFunc(m.parties, func(party []*request) bool { return party == nil }) {
			found = []Risk{g.describeAbsent(m)}
		} else if m.needsAll && p != nil {
			found = p.shutOut(m)
		}
		if risks = append(risks, found...); found == nil && (!proven || !m.needsAll || g.tasks[m.task].Replicas > 1) {
			undecided = append(undecided, m.task)
		}
	}
	return risks, slices.Compact(undecided)
}

func (g *graph) newPartners(meetings []meeting) *partners {
	p := &partners{graph: g, leadsTo: map[*request]sides{}, waitsAt: make([]sides, len(g.nodes)), users: make([]sides, len(g.tasks)), separate: true}
	side := sides(1)
	for i := range meetings {
		for _, party := range meetings[i].parties {
			for _, r := range party {
				p.leadsTo[r] |= side
				p.waitsAt[r.node] |= side
			}
			meetings[i].all |= side
			side <<= 1
		}
	}
	// The entries of a client task are one workload.
	ofClients := make([]sides, len(g.tasks))
	for _, r := range g.order {
		for _, callee := range r.callees {
			p.leadsTo[r] |= p.leadsTo[callee]
		}
		ofClients[r.task] |= p.leadsTo[r]
	}
	users := map[*request]sides{}
	for _, r := range slices.Backward(g.order) {
		if own := p.leadsTo[r]; g.isWorkload(r.declared) {
			if g.tasks[r.task].Kind == model.Client {
				own = ofClients[r.task]
			}
			if users[r] |= own; own == 0 {
				users[r] |= bystander
			}
			p.separate = p.separate && bits.OnesCount64(uint64(own)) <= 1
		}
		p.users[r.task] |= users[r]
		for _, callee := range r.callees {
			users[callee] |= users[r]
		}
	}
	for n := range g.nodes {
		// To wait for a task that only one side's workloads use may be to wait for that side.
		if t := g.nodes[n].asks; t != none && !p.shared(t) && g.tasks[t].Threads != model.Unlimited {
			p.waitsAt[n] |= p.users[t] &^ bystander
		}
		for _, child := range g.nodes[n].children {
			p.waitsAt[n] |= p.waitsAt[child]
		}
	}
	return p
}

func (p *partners) shared(task int) bool { return bits.OnesCount64(uint64(p.users[task])) > 1 }

// waiters lists the holders of a task that can be waiting at one of some sides.
func (p *partners) waiters(task int, at sides) []int {
	return slices.DeleteFunc(slices.Clone(p.holders[task]), func(n int) bool { return p.waitsAt[n]&at == 0 })
}

// each visits the sides one by one, in the order of the meeting's parties.
func (s sides) each(visit func(party int, side sides)) {
	for party := 0; s != 0; party, s = party+1, s&(s-1) {
		visit(party, s&-s)
	}
}

// fillsSharedTask reports whether requests that wait at meetings can exhaust a task that other workloads need.
func (p *partners) fillsSharedTask(meetings []meeting) bool {
	for t := range p.tasks {
		if !p.shared(t) || p.exhaustedBy(t) == model.Unlimited {
			continue
		}
		var held int64
		for _, m := range meetings {
			// While requests wait at a meeting, one of its sides has none.
			var most int64
			m.all.each(func(_ int, empty sides) { most = max(most, p.most(p.waiters(t, m.all&^empty), t, true)) })
			held += most
		}
		if held >= int64(p.exhaustedBy(t)) {
			return true
		}
	}
	return false
}

// shutOut finds the pools that all requests to one side must pass, and that those who wait for them can fill.
func (p *partners) shutOut(m meeting) (risks []Risk) {
	for t := range p.tasks {
		if p.tasks[t].Kind != model.Server || p.tasks[t].Threads == model.Unlimited || t == m.task || len(risks) == MaxRisks || len(p.exhaustible(circle{[]int{t}, p.holders[t]})) == 0 {
			continue
		}
		m.all.each(func(party int, missing sides) {
			waiters := slices.DeleteFunc(p.waiters(t, m.all&^missing), func(n int) bool { return p.leadsTo[p.requests[p.nodes[n].entry.Name]]&missing != 0 })
			if most := p.most(waiters, t, true); most >= int64(p.tasks[t].Threads) && !p.reachedWithout(t, m.parties[party]) {
				risks = append(risks, p.describeShutOut(t, waiters, most, m, party))
			}
		})
	}
	return risks
}

// reachedWithout reports whether a workload leads to one of some requests by a way that avoids a task.
func (g *graph) reachedWithout(task int, requests []*request) bool {
	g.steps += len(g.order)
	reached := map[*request]bool{}
	for _, r := range slices.Backward(g.order) {
		if reached[r] = r.task != task && (reached[r] || g.isWorkload(r.declared)); reached[r] {
			for _, callee := range r.callees {
				reached[callee] = true
			}
		}
	}
	return slices.ContainsFunc(requests, func(r *request) bool { return reached[r] })
}
