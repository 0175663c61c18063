package diagnosis

// Two limits hold whatever the scheduling and the other workloads (Denning and
// Buzen, The Operational Analysis of Queueing Network Models): a request is no
// quicker than with nothing in its way, and requests finish no faster than the
// resource that each holds longest can be handed on.

import (
	"slices"

	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

// Bound is a workload with its asymptotic bounds.
type Bound struct {
	Workload string
	// Clients and ThinkSeconds describe a closed workload, and ArrivalsPerSecond an open one.
	Clients                         int
	ThinkSeconds, ArrivalsPerSecond float64
	// LeastSeconds is a floor on the response time: its length when nothing waits.
	LeastSeconds float64
	// MostPerSecond is a ceiling on the throughput, or zero if no resource sets one.
	MostPerSecond float64
}

// At returns the most throughput and the least response time that the workload
// can have when it is multiplied by a factor.
func (b Bound) At(loadFactor float64) (perSecond, seconds float64) {
	clients := float64(b.Clients) * loadFactor
	perSecond, seconds = b.ArrivalsPerSecond*loadFactor, b.LeastSeconds
	if b.Clients > 0 {
		perSecond = ratio(clients, b.ThinkSeconds+b.LeastSeconds, b.MostPerSecond)
	}
	if b.MostPerSecond > 0 {
		perSecond, seconds = min(perSecond, b.MostPerSecond), max(seconds, clients/b.MostPerSecond-b.ThinkSeconds)
	}
	return perSecond, seconds
}

// Bounds returns those of each workload, in the order of a result's.
func Bounds(m *model.Model) []Bound {
	b := newBounder(m)
	var bounds []Bound
	for _, w := range b.result.Workloads {
		bound, visits := Bound{Workload: w.Name}, make([]float64, len(b.Entries))
		if t := b.Task[w.Name]; w.Closed {
			task := &m.Tasks[t]
			bound.Clients, bound.ThinkSeconds = task.Threads*task.Replicas, task.ThinkSeconds
			for e := b.FirstEntry[t]; e < b.FirstEntry[t+1]; e++ {
				visits[e] = 1 / float64(len(task.Entries))
				bound.LeastSeconds += visits[e] * b.least[e]
			}
		} else {
			e := b.Entry[w.Name]
			visits[e], bound.LeastSeconds, bound.ArrivalsPerSecond = 1, b.least[e], b.Entries[e].ArrivalsPerSecond
		}
		bound.MostPerSecond = ratio(1, b.longestHold(visits), 0)
		bounds = append(bounds, bound)
	}
	return bounds
}

type bounder struct {
	*network
	least   []float64
	started []bool
	// calleesFirst lists each entry after those that it calls.
	calleesFirst []int
}

func (b *bounder) leastSeconds(e int) float64 {
	if b.started[e] {
		return b.least[e]
	}
	b.started[e] = true
	b.whole[e].seconds(1, b.leastSeconds)
	seconds := withoutQuorums(b.untilReply[e]).seconds(1, b.leastSeconds)
	for _, forward := range b.Entries[e].Forwards {
		seconds += forward.Probability * b.leastSeconds(b.Entry[forward.To])
	}
	b.least[e], b.calleesFirst = seconds, append(b.calleesFirst, e)
	return seconds
}

// withoutQuorums leaves out the forks that end with their quickest branches, whose mean length has no simple floor.
func withoutQuorums(w *work) *work {
	kept := *w
	kept.forks = nil
	for _, f := range w.forks {
		if !f.quorum {
			whole := &fork{}
			for _, branch := range f.branches {
				whole.branches = append(whole.branches, withoutQuorums(branch))
			}
			kept.forks = append(kept.forks, whole)
		}
	}
	return &kept
}

// longestHold passes a request's visits down the calls, and returns the most
// time that it needs of any resource, for each of that resource's servers.
func (b *bounder) longestHold(visits []float64) float64 {
	threadSeconds, coreSeconds := make([]float64, len(b.model.Tasks)), make([]float64, len(b.model.Processors))
	longest := 0.0
	for _, e := range slices.Backward(b.calleesFirst) {
		if visits[e] == 0 {
			continue
		}
		t, w := b.TaskOf[e], b.whole[e]
		if b.threads(t) == 0 { // work after the reply can fall behind without holding anyone back
			w = withoutQuorums(b.untilReply[e])
		}
		threadSeconds[t] += visits[e] * w.seconds(1, b.leastSeconds)
		longest = max(longest, ratio(threadSeconds[t], b.threads(t), 0))
		if p := b.ProcessorOf[t]; p != index.NoProcessor {
			coreSeconds[p] += visits[e] * w.totalDemand()
			longest = max(longest, ratio(coreSeconds[p], b.cores(p), 0))
		}
		w.each(func(part *work) {
			for _, c := range part.calls {
				visits[c.to] += visits[e] * c.mean
			}
		})
		for _, forward := range b.Entries[e].Forwards {
			visits[b.Entry[forward.To]] += visits[e] * forward.Probability
		}
	}
	return longest
}
