package deadlock

// A lock's token is held from the call that takes it to the call that returns
// it. Those may be in different entries, so each entry has a ledger of what a
// request to it takes and returns. A lock whose calls do not pair up within each
// request of a workload is unpaired, and is left to meetings.go.

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"lqn.dev/operator/solver/model"
)

// token is what a semaphore or a lock hands out.
type token struct {
	task    int
	takenBy model.LockRole
}

// balance counts the tokens that are taken, less those that are returned. It has no zeros, and is never changed.
type balance map[token]float64

// combine applies f to the counts of each token.
func combine(a, b balance, f func(x, y float64) float64) balance {
	if len(a)+len(b) == 0 {
		return nil
	}
	c := balance{}
	for _, counts := range []balance{a, b} {
		for t := range counts {
			if count := f(a[t], b[t]); count != 0 {
				c[t] = count
			}
		}
	}
	return c
}

func (a balance) plus(times float64, b balance) balance {
	return combine(a, b, func(x, y float64) float64 { return x + times*y })
}

func (a balance) taken() balance { return combine(a, nil, math.Max) }

func (a balance) returned() balance { return balance{}.plus(-1, a).taken() }

func (a balance) tokens() []token {
	return slices.SortedFunc(maps.Keys(a), func(x, y token) int { return cmp.Or(x.task-y.task, cmp.Compare(x.takenBy, y.takenBy)) })
}

// ledger is what one request to an entry does to tokens, counted from its start.
type ledger struct {
	// net is the balance at the end of all its work, and lowest the least on the way.
	net, lowest balance
	// atReply is the highest balance with which it can reply, and lowestLate the least after that.
	atReply, lowestLate balance
	// atCall is the highest balance with which it makes each call.
	atCall map[*model.Call]balance
}

// lockUse is what the ledgers say about one lock.
type lockUse struct {
	unpaired bool
	// overcounted says that one token can be at several nodes, so the tokens do not bound the requests there.
	overcounted bool
	written     bool
}

func (g *graph) unpair(b balance) {
	for t := range b {
		g.locks[t.task].unpaired = true
	}
}

// maxTokens bounds the kinds of token that are followed at once, since each adds a node to every call.
const maxTokens = 16

// followed gives up on a balance with too many kinds of token.
func (g *graph) followed(b balance) balance {
	if len(b) <= maxTokens {
		return b
	}
	g.unpair(b)
	return nil
}

func (g *graph) lower(a, b balance) balance { return g.followed(combine(a, b, math.Min)) }

func (g *graph) overcount(b balance) {
	for t := range b {
		g.locks[t.task].overcounted = true
	}
}

// roleBalance is what a request to an entry of a lock takes or returns by its role.
func roleBalance(e declared) balance {
	switch e.Role {
	case model.Wait, model.ReadLock, model.WriteLock:
		return balance{{e.task, e.Role}: 1}
	case model.Signal:
		return balance{{e.task, model.Wait}: -1}
	case model.ReadUnlock:
		return balance{{e.task, model.ReadLock}: -1}
	case model.WriteUnlock:
		return balance{{e.task, model.WriteLock}: -1}
	default:
		return nil
	}
}

// account fills in the ledger of a request, from those of its callees.
func (g *graph) account(r *request, w work) {
	if r.Role != model.NoRole {
		g.accountForRole(r)
	} else if slices.ContainsFunc(r.callees, func(c *request) bool { return len(c.net)+len(c.lowest) > 0 }) {
		r.atCall = map[*model.Call]balance{}
		g.accountForWork(r, w)
		g.accountForForwards(r)
		g.checkReplicas(r)
	}
}

func (g *graph) accountForRole(r *request) {
	r.net = roleBalance(r.declared)
	r.lowest = combine(r.net, nil, math.Min)
	lock := &g.locks[r.task]
	lock.written = lock.written || r.Role == model.WriteLock
	// A lock that makes calls of its own can also hold up the requests that return its tokens.
	lock.unpaired = lock.unpaired || g.tasks[r.task].StartsEmpty || len(r.callees) > 0
	for _, callee := range r.callees {
		g.unpair(callee.net)
		g.unpair(callee.lowest)
	}
}

// accountForWork follows the balance through the steps. All ways to one place must bring the same.
func (g *graph) accountForWork(r *request, w work) {
	end := len(w)
	before, seen := make([]balance, end+1), make([]bool, end+1)
	arrive := func(place int, b balance) {
		if seen[place] {
			g.unpair(b.plus(-1, before[place]))
		}
		before[place], seen[place] = b, true
	}
	// round has, for a step in a loop, the first step of the loop's body, where the balance must come back to.
	round := make([]int, end)
	round[0] = end
	meets, anyLate := slices.ContainsFunc(w, (*step).atBarrier), false
	for _, s := range w {
		after, lowest := g.accountForStep(r, s, before[s.number])
		if r.lowest = g.lower(r.lowest, lowest); s.parallel || meets {
			g.unpair(after.plus(-1, before[s.number]))
			g.unpair(before[s.number].plus(-1, lowest))
			g.overcount(before[s.number])
		}
		if s.replies || len(s.next) == 0 && s.awaited {
			r.atReply = g.followed(combine(r.atReply, after, math.Max))
		}
		if s.late {
			if !anyLate {
				r.lowestLate, anyLate = lowest, true
			}
			r.lowestLate = g.lower(r.lowestLate, lowest)
		}
		for _, next := range s.next {
			arrive(next.number, after)
			if round[next.number] = round[s.number]; s.repeats(next) {
				round[next.number] = next.number
			}
		}
		if len(s.next) == 0 || s.loops() && s.then.Exit == "" {
			arrive(round[s.number], after)
		}
	}
	if r.net = before[end]; anyLate {
		// The caller would count on a token that is not taken yet.
		g.unpair(r.net.plus(-1, r.lowestLate))
	}
}

// accountForStep returns the balance after a step's calls, and the lowest during them.
func (g *graph) accountForStep(r *request, s *step, b balance) (after, lowest balance) {
	lowest = b
	for i := range s.Calls {
		c := &s.Calls[i]
		if c.Mean == 0 {
			continue
		}
		callee := g.requests[c.To]
		if s.Order == model.Stochastic || c.Mean != math.Trunc(c.Mean) {
			g.unpair(callee.net)
			g.unpair(callee.lowest)
		}
		if c.Async {
			// A message can return tokens, unless it is dropped. It takes none for its sender.
			g.unpair(callee.net.plus(-1, callee.lowest))
			if g.tasks[callee.task].QueueLimit > 0 {
				g.unpair(callee.net)
			}
		}
		last := b.plus(math.Ceil(c.Mean)-1, callee.net)
		r.atCall[c] = combine(b, last, math.Max)
		least := combine(b, last, math.Min)
		g.overcount(least.returned())
		lowest = g.lower(lowest, least.plus(1, callee.lowest))
		b = g.followed(last.plus(1, callee.net))
	}
	return b, lowest
}

// accountForForwards adds what the entry that takes the request over does, which must be the same whichever that is.
func (g *graph) accountForForwards(r *request) {
	const certain = 1 - 1e-9
	var outcomes []balance
	total := 0.0
	for _, f := range r.Forwards {
		if total += f.Probability; f.Probability > 0 {
			next := g.requests[f.To]
			outcomes = append(outcomes, next.net)
			r.lowest = g.lower(r.lowest, r.net.plus(1, next.lowest))
			g.overcount(r.net.returned())
		}
	}
	if total < certain {
		outcomes = append(outcomes, nil)
	}
	for _, other := range outcomes[1:] {
		g.unpair(other.plus(-1, outcomes[0]))
	}
	r.net = g.followed(r.net.plus(1, outcomes[0]))
}

// checkReplicas unpairs a replicated lock, unless a token is sure to go back to the replica that it came from.
func (g *graph) checkReplicas(r *request) {
	for _, callee := range r.callees {
		for t := range roleBalance(callee.declared) {
			if g.tasks[t.task].Replicas > 1 && (g.fanOut(r.task, t.task) > 1 || r.net[t] != 0 || r.lowest[t] != 0) {
				g.locks[t.task].unpaired = true
			}
		}
	}
}

// carrying returns a node that holds the taken tokens of a balance while it waits for a child.
func (g *graph) carrying(e declared, b balance, child int) int {
	for _, t := range b.taken().tokens() {
		child = g.holding(e, t.task, b[t], child)
	}
	return child
}
