package simulation

// Overload is a queue that can grow without bound, and steadily does. Whatever
// waits behind it has no mean response time either, though its own numbers may not
// grow: a client just gets stuck. So overload is seen in the growing queues, and
// then spread to everything that depends on them.

import (
	"context"
	"fmt"
	"slices"

	"lqn.dev/operator/solver/internal/batch"
	"lqn.dev/operator/solver/model"
)

// allTaken is the utilization at which a pool counts as having no thread to spare.
const allTaken = 0.99

type overload struct {
	// queues marks the entries, and cores the tasks, whose backlog grows.
	queues, cores []bool
	// wait, hold and response mark the entries where that time grows without bound.
	wait, hold, response []bool
}

func (o overload) found() bool {
	return slices.Contains(o.queues, true) || slices.Contains(o.cores, true)
}

func (x *experiment) noOverload() overload {
	return overload{queues: make([]bool, len(x.index.Entries)), cores: make([]bool, len(x.model.Tasks))}
}

func (x *experiment) findOverload() overload {
	o := x.noOverload()
	for e, t := range x.index.TaskOf {
		if x.flows.unbounded[e] {
			task := &x.lanes[0].tasks[t]
			o.queues[e] = grows(x.record.entries[e].waiting.Series)
			o.cores[t] = task.threads == plenty && grows(x.record.computing[t].Series) &&
				(x.coreUtilization(t) > nearlyFull || x.rationed(t) && task.replicas[0].cpu != nil)
		}
	}
	return x.spread(o)
}

// grows says whether a level rises steadily, and shows no sign of levelling off.
func grows(changes batch.Series) bool {
	half := len(changes) / 2
	return changes.Drift() > 0 && changes[len(changes)-half:].Total().Sum > 0.6*changes[:half].Total().Sum
}

// spread works out which times the growing backlogs make unbounded.
func (x *experiment) spread(o overload) overload {
	count := len(o.queues)
	o.wait, o.hold, o.response = make([]bool, count), make([]bool, count), make([]bool, count)
	if !o.found() {
		return o
	}
	noCore := x.behindCores(o.cores)
	for changed := true; changed; {
		changed = false
		mark := func(flag *bool, value bool) {
			if value && !*flag {
				*flag, changed = true, true
			}
		}
		unanswered := func(e int) bool { return o.response[e] }
		for e, t := range x.index.TaskOf {
			stuck := func(n needs) bool { return n.core && noCore[t] || slices.ContainsFunc(n.replies, unanswered) }
			mark(&o.wait[e], x.behindQueue(e, o))
			mark(&o.hold[e], stuck(x.flows.untilEnd[e]))
			mark(&o.response[e], o.wait[e] || stuck(x.flows.untilReply[e]) || slices.ContainsFunc(x.flows.forwards[e], unanswered))
		}
	}
	return o
}

// behindCores marks the tasks whose slices wait behind a growing backlog.
func (x *experiment) behindCores(growing []bool) []bool {
	behind := make([]bool, len(growing))
	tasks := x.lanes[0].tasks
	for t, p := range x.index.ProcessorOf {
		if !growing[t] {
			continue
		}
		for u, q := range x.index.ProcessorOf {
			if q == p && tasks[u].rank >= tasks[t].rank && tasks[u].replicas[0].group == tasks[t].replicas[0].group {
				behind[u] = true
			}
		}
	}
	return behind
}

// behindQueue says whether requests to e wait behind a growing backlog, or for threads that are all stuck.
func (x *experiment) behindQueue(e int, o overload) bool {
	t := x.index.TaskOf[e]
	task, own := &x.lanes[0].tasks[t], &x.lanes[0].entries[e]
	if task.clients != nil {
		return false
	}
	for i := range task.entries {
		other := &task.entries[i]
		if o.queues[other.id] && (other == own || x.queuesWith(own, other)) ||
			o.hold[other.id] && x.flows.reached[other.id] && x.threadUtilization(t) > allTaken {
			return true
		}
	}
	return false
}

// queuesWith says whether requests to own wait for those that came earlier to other, an entry of the same task.
func (x *experiment) queuesWith(own, other *entry) bool {
	locks := func(e *entry) bool { return e.role == model.ReadLock || e.role == model.WriteLock }
	switch gate := own.task.replicas[0].gate; {
	case own.role != model.NoRole:
		return locks(own) && locks(other)
	case gate != nil && len(gate.barriers) > 0, own.task.order == model.ByPolling:
		return false
	}
	return own.priority <= other.priority
}

// saturated says whether a workload's response time grows without bound.
func (x *experiment) saturated(w int, o overload) bool {
	origin := x.origins[w]
	if !origin.closed {
		return o.response[origin.entry]
	}
	return slices.Contains(o.hold[x.index.FirstEntry[origin.task]:x.index.FirstEntry[origin.task+1]], true)
}

// starved says whether a workload is of clients that, in the long run, never get an answer.
func (x *experiment) starved(w int, o overload) bool {
	return x.origins[w].closed && (x.saturated(w, o) || slices.Contains(x.absent, x.origins[w].task))
}

// confirm says whether an overload will last. Clients that share a queue with
// messages can make it grow for a long time, until they are all in it. So if the
// overload starves clients, it must still be there in a run without them.
func (x *experiment) confirm(ctx context.Context, o overload) bool {
	var workloads, tasks []int
	for w, origin := range x.origins {
		if x.starved(w, o) {
			workloads, tasks = append(workloads, w), append(tasks, origin.task)
		}
	}
	if len(tasks) == 0 || x.absent != nil {
		return true
	}
	key := fmt.Sprint(tasks)
	if _, known := x.starvation[key]; !known {
		settings := Settings{Seed: x.Seed, MaxEvents: x.MaxEvents / 4, Precision: reliable / 2}
		v, err := newExperiment(x.model, settings, spareJobs, tasks).run(ctx)
		x.starvation[key] = err == nil
		if err == nil {
			without := x.spread(v.overload)
			x.starvation[key] = !slices.ContainsFunc(workloads, func(w int) bool { return !x.saturated(w, without) })
		}
	}
	return x.starvation[key]
}

// pilesUp says whether requests accumulate at a task.
func (x *experiment) pilesUp(t int, o overload) bool {
	for e := x.index.FirstEntry[t]; e < x.index.FirstEntry[t+1]; e++ {
		if o.queues[e] || x.flows.unbounded[e] && (o.wait[e] || o.hold[e] && x.model.Tasks[t].Threads == model.Unlimited) {
			return true
		}
	}
	return o.cores[t]
}
