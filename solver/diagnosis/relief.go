package diagnosis

// A thread is held while it waits for whatever is below it, so a queue anywhere
// makes every pool above look busy. A relief takes some of those waits out of
// the solved times, at the same throughputs, and works out how busy each pool
// would then be. It scales the engine's times instead of rebuilding them, so
// what it does not model (a join's delay, a second phase's overtaking) stays in.

import (
	"math"

	"lqn.dev/operator/solver/model"
)

// site is a resource by its number among the tasks or the processors.
type site struct {
	kind  Kind
	index int
}

// cut says what to take out of the times.
type cut int

const (
	// waitsAtSite takes out the waiting for one resource, as if it were unlimited.
	waitsAtSite cut = iota
	// timeAtSite also takes out the time spent holding it.
	timeAtSite
	// allWaits takes out the waiting for every resource.
	allWaits
)

type relief struct {
	*network
	cut  cut
	site site
	// response is each entry's response time, and busy each task's busy threads as a share of those in the result.
	response, busy []float64
	// wait is the share that is left of the wait for each task's threads.
	wait []float64
	// started is by task, and known by entry.
	started, known []bool
}

func (n *network) relieve(c cut, at site) *relief {
	tasks := len(n.model.Tasks)
	r := &relief{
		network: n, cut: c, site: at, started: make([]bool, tasks), known: make([]bool, len(n.Entries)),
		response: make([]float64, len(n.Entries)), busy: make([]float64, tasks), wait: make([]float64, tasks),
	}
	for t := range n.model.Tasks {
		r.visit(t)
	}
	r.shortenLocks()
	return r
}

func (r *relief) responseOf(e int) float64 {
	t := r.TaskOf[e]
	if r.visit(t); r.known[e] {
		return r.response[e]
	}
	// The solved time stands in meanwhile, for another entry of a task beneath that calls this one.
	r.known[e], r.response[e] = true, r.measuredResponse(e)
	solved := &r.result.Entries[e]
	response := r.wait[t]*solved.WaitSeconds + r.shorten(e, r.untilReply[e], solved.ServiceSeconds)
	for _, forward := range r.Entries[e].Forwards {
		response += forward.Probability * r.responseOf(r.Entry[forward.To])
	}
	if r.cut == timeAtSite && r.site == (site{Threads, t}) {
		response = 0
	}
	r.response[e] = response
	return response
}

func (r *relief) applies(at site) bool { return r.cut == allWaits || r.site == at }

// visit works out how busy a task is from the times below it. A call that comes
// back to the task meanwhile waits for a thread as if the task were no less busy.
func (r *relief) visit(t int) {
	if r.started[t] {
		return
	}
	r.started[t], r.busy[t] = true, 1
	r.wait[t] = r.waitFactor(t)
	first, end := r.FirstEntry[t], r.FirstEntry[t+1]
	before, after := 0.0, 0.0
	for e := first; e < end; e++ {
		solved := &r.result.Entries[e]
		before += solved.PerSecond * solved.HoldSeconds
		after += solved.PerSecond * r.shorten(e, r.whole[e], solved.HoldSeconds)
	}
	r.busy[t] = ratio(after, before, 1)
	r.wait[t] = r.waitFactor(t)
	clear(r.known[first:end])
}

// shorten scales the solved length of some of an entry's work.
func (r *relief) shorten(e int, w *work, solvedSeconds float64) float64 {
	return solvedSeconds * min(1, ratio(w.seconds(r.relievedStretch(e), r.responseOf), w.seconds(r.stretch(e), r.measuredResponse), 1))
}

func (r *relief) relievedStretch(e int) float64 {
	switch {
	case !r.applies(site{Cores, r.ProcessorOf[r.TaskOf[e]]}):
		return r.stretch(e)
	case r.cut == timeAtSite:
		return 0
	}
	return 1
}

// waitFactor is the share of the wait for a task's threads that is left once they are held for less long.
func (r *relief) waitFactor(t int) float64 {
	if r.applies(site{Threads, t}) {
		return 0
	}
	before := min(ratio(r.result.Tasks[t].BusyThreads, r.threads(t), 0), nearlyFull)
	if r.busy[t] == 1 || before == 0 {
		return 1
	}
	servers := float64(r.model.Tasks[t].Threads)
	return ratio(queueLength(before*r.busy[t], servers), queueLength(before, servers), 0)
}

// nearlyFull stands in for a higher utilization, at which a queue is set by its callers and not by a formula.
const nearlyFull = 0.98

// queueLength is that of an M/M/m queue, by Sakasegawa's approximation.
func queueLength(utilization, servers float64) float64 {
	return math.Pow(utilization, math.Sqrt(2*(servers+1))) / (1 - utilization)
}

// shortenLocks lets each lock be held for less long as the tasks that take it are.
func (r *relief) shortenLocks() {
	var weights, shares map[int]float64
	for e, whole := range r.whole {
		whole.each(func(w *work) {
			for _, c := range w.calls {
				if role := r.Entries[c.to].Role; role != model.Wait && role != model.ReadLock && role != model.WriteLock {
					continue
				}
				if weights == nil {
					weights, shares = map[int]float64{}, map[int]float64{}
				}
				rate := r.result.Entries[e].PerSecond * c.mean
				weights[r.TaskOf[c.to]] += rate
				shares[r.TaskOf[c.to]] += rate * r.whileHolding(e)
			}
		})
	}
	for t, weight := range weights {
		r.busy[t] = ratio(shares[t], weight, 1)
	}
}

// whileHolding is the share that is left of an entry's time, apart from its calls to locks.
func (r *relief) whileHolding(e int) float64 {
	outsideLocks := func(response func(int) float64) func(int) float64 {
		return func(to int) float64 {
			if r.Entries[to].Role != model.NoRole {
				return 0
			}
			return response(to)
		}
	}
	after := r.whole[e].seconds(r.relievedStretch(e), outsideLocks(r.responseOf))
	return min(1, ratio(after, r.whole[e].seconds(r.stretch(e), outsideLocks(r.measuredResponse)), 1))
}
