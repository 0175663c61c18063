package simulation

// The load on tasks and processors. Where an entry's rate is known, its part of the
// load is scaled from the requests that happened to come to those that do on average.
// That keeps Little's law among the figures, and takes out most of their noise.

import (
	"math"

	"lqn.dev/operator/solver/internal/batch"
	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

// load is a sum over entries, such as their busy threads, with its uncertainty.
type load struct {
	mean float64
	// noise has the batches of what was counted, and margin is the uncertainty of the known rates.
	noise  track
	margin float64
}

func (l *load) addCounted(t *track) {
	l.mean += t.Mean()
	l.noise.addScaled(t, 1)
}

// useKnownRate replaces an entry's counted rate, in a load to which each request adds a given amount.
func (l *load) useKnownRate(counted *track, known *model.EntryResult, each float64) {
	l.mean += each * (known.PerSecond - counted.Mean())
	l.noise.addScaled(counted, -each)
	l.margin += each * known.PerSecond * known.ThroughputHalfWidth
}

// estimate returns the load, which cannot pass a capacity, and its half-width.
func (l *load) estimate(capacity float64, requests int64) (mean, halfWidth float64) {
	mean = min(max(l.mean, 0), capacity)
	if requests < fewestResponses {
		return mean, 1
	}
	return mean, batch.Relative(l.noise.margin()+l.margin, mean)
}

func (x *experiment) fillTasks(r *model.Result, known []bool) {
	for t := range r.Tasks {
		var threads load
		var counted track
		var requests int64
		task, reached, rateMargin := &r.Tasks[t], false, 0.0
		threads.addCounted(&x.record.threads[t])
		for e := x.index.FirstEntry[t]; e < x.index.FirstEntry[t+1]; e++ {
			entry, rate, started := &r.Entries[e], &x.record.entries[e].throughput, x.tally(e).started
			task.PerSecond += entry.PerSecond
			requests, reached = requests+started, reached || x.flows.reached[e]
			if known[e] {
				threads.useKnownRate(rate, entry, ratio(x.threadSeconds(e), float64(started)))
				rateMargin += entry.PerSecond * entry.ThroughputHalfWidth
			} else if x.flows.reached[e] {
				counted.addScaled(rate, 1)
			}
		}
		if !reached {
			task.BusyThreads = x.busyThreads(t)
			continue
		}
		task.BusyThreads, task.BusyThreadsHalfWidth = threads.estimate(x.threads(t), requests)
		if counted.Series != nil {
			if rateMargin += counted.margin(); requests < fewestResponses {
				rateMargin = math.Inf(1)
			}
		}
		task.ThroughputHalfWidth = batch.Relative(rateMargin, task.PerSecond)
	}
}

// threadSeconds is the time for which an entry's requests have held threads.
func (x *experiment) threadSeconds(e int) float64 {
	area := 0.0
	for _, l := range x.lanes {
		area += l.entries[e].busy.area
	}
	return area
}

// fillCores divides each processor's busy cores among its tasks, by the work that they asked for.
func (x *experiment) fillCores(r *model.Result, known []bool) {
	asked := make([]float64, len(r.Processors))
	for e, t := range x.index.TaskOf {
		sum := x.tally(e)
		work := ratio(sum.work, x.record.seconds)
		if known[e] {
			work = r.Entries[e].PerSecond * ratio(sum.work, float64(sum.started))
		}
		r.Tasks[t].BusyCores += work
		if p := x.index.ProcessorOf[t]; p != index.NoProcessor {
			asked[p] += work
		}
	}
	for p := range r.Processors {
		r.Processors[p].BusyCores, r.Processors[p].BusyCoresHalfWidth = x.estimateCores(p, r.Entries, known)
	}
	for t, p := range x.index.ProcessorOf {
		if p != index.NoProcessor {
			r.Tasks[t].BusyCores = r.Processors[p].BusyCores * ratio(r.Tasks[t].BusyCores, asked[p])
		}
	}
}

func (x *experiment) estimateCores(p int, entries []model.EntryResult, known []bool) (busy, halfWidth float64) {
	var cores load
	var requests int64
	cores.addCounted(&x.record.cores[p])
	used := false
	for _, e := range x.record.hosted[p] {
		if !x.flows.reached[e] || !x.flows.untilEnd[e].core {
			continue
		}
		sum := x.tally(e)
		requests, used = requests+sum.started, true
		if known[e] {
			cores.useKnownRate(&x.record.entries[e].throughput, &entries[e], ratio(sum.work, float64(sum.started)))
		}
	}
	if !used {
		return 0, 0
	}
	return cores.estimate(x.cores(p), requests)
}

// busyThreads is as counted.
func (x *experiment) busyThreads(t int) float64 {
	return min(max(x.record.threads[t].Mean(), 0), x.threads(t))
}

func (x *experiment) threads(t int) float64 {
	task := &x.lanes[0].tasks[t]
	return float64(task.threads) * float64(len(task.replicas))
}

func (x *experiment) cores(p int) float64 {
	if spec := &x.model.Processors[p]; spec.Cores != model.Unlimited {
		return float64(spec.Cores) * float64(spec.Replicas)
	}
	return math.Inf(1)
}

func (x *experiment) threadUtilization(t int) float64 { return x.busyThreads(t) / x.threads(t) }

// coreUtilization is that of a task's processor, or zero if its cores are unlimited.
func (x *experiment) coreUtilization(t int) float64 {
	p := x.index.ProcessorOf[t]
	if p == index.NoProcessor {
		return 0
	}
	return min(x.record.cores[p].Mean()/x.cores(p), 1)
}
