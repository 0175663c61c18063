package model

// Settings that the rest of a model gives no effect. Each warning names the field, the
// reason, and what would have the effect. A setting at its default gets none, and nor
// does a size that is merely never reached, since more load would reach it.

import (
	"slices"

	"lqn.dev/operator/solver/fault"
)

// inYAML reports whether a part was declared in fields. LQNS's formats have other
// defaults, and fill gaps with zeros, so some values mean nothing when they come from there.
func inYAML(at fault.Place) bool { return at.Path != "" }

// eachWork visits the task's phases and activities.
func (t *Task) eachWork(visit func(*Activity)) {
	for e := range t.Entries {
		for p := range t.Entries[e].Phases {
			visit(&t.Entries[e].Phases[p])
		}
	}
	for a := range t.Activities {
		visit(&t.Activities[a])
	}
}

func (t *Task) hasDemand() (has bool) {
	t.eachWork(func(a *Activity) { has = has || a.DemandSeconds > 0 })
	return has
}

func (v *validator) ineffectiveAtProcessors() (warnings fault.List) {
	hosted := make(map[string][]*Task, len(v.model.Processors))
	for t := range v.model.Tasks {
		task := &v.model.Tasks[t]
		hosted[task.Processor] = append(hosted[task.Processor], task)
	}
	for _, t := range hosted[""] {
		warnOfPriority(&warnings, t, "it has no processor; put it on one whose scheduling is Priority or PreemptivePriority")
	}
	for i := range v.model.Processors {
		p := &v.model.Processors[i]
		if tasks := hosted[p.Name]; len(tasks) > 0 { // one with none has its own warning
			working := slices.DeleteFunc(slices.Clone(tasks), func(t *Task) bool { return !t.hasDemand() })
			p.ineffective(&warnings, tasks, working)
			p.ineffectivePriorities(&warnings, tasks, working)
		}
	}
	return warnings
}

// ineffective is given the processor's tasks, and those of them that have a demand.
func (p *Processor) ineffective(warnings *fault.List, tasks, working []*Task) {
	warn := func(field, reason string) {
		warnings.Addf(p.At.Field(field), "the %s setting of processor %q has no effect, since %s", field, p.Name, reason)
	}
	const noDemand, noQueue = "nothing on it has a demand; a delay takes no core", "its cores are Unlimited, so nothing waits; give it a number of cores"
	scheduled := p.Scheduling != ProcessorSharing && (p.Scheduling != FCFS || inYAML(p.At) && p.Cores == Unlimited)
	switch {
	case len(working) == 0:
		if ownedByTask := p.At == tasks[0].At; inYAML(p.At) && (p.Cores > 1 || p.Cores == 1 && ownedByTask) {
			warn("cores", noDemand)
		}
		if p.Speed != 1 {
			warn("speed", noDemand+", and is not divided by the speed")
		}
		if scheduled && p.Scheduling != FCFS {
			warn("scheduling", noDemand)
		}
	case p.Cores == Unlimited:
		if scheduled {
			warn("scheduling", noQueue)
		}
		if len(p.Groups) > 0 {
			warn("groups", noQueue)
		}
		if p.Replicas > 1 && inYAML(p.At) && p.At != tasks[0].At {
			warn("replicas", noQueue)
		}
	default:
		p.ineffectiveGroups(warnings, working)
	}
}

func (p *Processor) ineffectiveGroups(warnings *fault.List, working []*Task) {
	if len(p.Groups) == 0 {
		return
	}
	used := map[string]bool{}
	for _, t := range working {
		used[t.Group] = true
	}
	for _, g := range p.Groups {
		switch {
		case !used[g.Name]:
			warnings.Addf(g.At.Field("share"), "the share of group %q has no effect, since no task in it has a demand; the other groups use its cores", g.Name)
		case len(used) == 1 && !g.Cap && g.Share < 1:
			warnings.Addf(g.At.Field("share"), "the share of group %q has no effect, since no other group competes for the cores; cap: true holds it to its share", g.Name)
		case g.Cap && g.Share == 1:
			warnings.Addf(g.At.Field("cap"), "the cap of group %q has no effect, since its share is all the cores", g.Name)
		}
	}
}

func (p *Processor) ineffectivePriorities(warnings *fault.List, tasks, working []*Task) {
	ranks := p.Scheduling == HeadOfLine || p.Scheduling == Preemptive
	differ := slices.ContainsFunc(working, func(t *Task) bool { return t.Priority != working[0].Priority })
	if ranks && !differ && len(working) > 0 && p.Cores != Unlimited {
		warnings.Addf(p.At.Field("scheduling"), "scheduling by priority has no effect at processor %q, which serves as FCFS does, "+
			"since no two of its tasks differ in priority; it goes by each task's priority, not each entry's", p.Name)
	}
	for _, t := range tasks {
		switch {
		case t.Priority == 0:
		case !ranks:
			warnOfPriority(warnings, t, "its processor is not scheduled by priority; put it on one whose scheduling is Priority or PreemptivePriority")
		case p.Cores == Unlimited:
			warnOfPriority(warnings, t, "its processor's cores are Unlimited, so nothing waits")
		case !t.hasDemand():
			warnOfPriority(warnings, t, "it has no demand, and a delay takes no core")
		case len(working) == 1:
			warnOfPriority(warnings, t, "no other task has a demand on its processor")
		}
	}
}

func warnOfPriority(warnings *fault.List, t *Task, reason string) {
	if t.Priority != 0 {
		warnings.Addf(t.At.Field("priority"), "the priority of task %q has no effect, since %s", t.Name, reason)
	}
}

func (v *validator) ineffectiveAtTasks() (warnings fault.List) {
	type pair struct{ from, to *Task }
	getsMessages, calls := map[*Task]bool{}, map[pair]bool{}
	anyFanOut := slices.ContainsFunc(v.model.Tasks, func(t Task) bool { return len(t.FanOuts) > 0 })
	for i := range v.nodes {
		n := &v.nodes[i]
		if n.entry.ArrivalsPerSecond > 0 {
			getsMessages[n.task] = true
		}
	}
	for i := range v.model.Tasks {
		t := &v.model.Tasks[i]
		t.eachRequest(func(c Call) {
			if to, ok := v.entries[c.To]; ok {
				if c.Async {
					getsMessages[v.nodes[to].task] = true
				}
				if len(t.FanOuts) > 0 {
					calls[pair{t, v.nodes[to].task}] = true
				}
			}
		})
	}
	for i := range v.model.Tasks {
		t := &v.model.Tasks[i]
		t.ineffectiveOrder(&warnings)
		noQueue := t.Kind == Server && t.Threads == Unlimited
		switch {
		case t.QueueLimit == 0:
		case !getsMessages[t]:
			warnings.Addf(t.At.Field("queueLimit"), "the queue limit of task %q has no effect, since it bounds only asynchronous messages and open arrivals; "+
				"a caller that waits for a reply is never turned away", t.Name)
		case noQueue:
			warnings.Addf(t.At.Field("queueLimit"), "the queue limit of task %q has no effect, since its threads are Unlimited, so nothing waits; give it a number of threads", t.Name)
		}
		if noQueue && t.Replicas > 1 && t.Processor == "" && len(t.Precedences) == 0 && !anyFanOut {
			warnings.Addf(t.At.Field("replicas"), "the replicas of task %q have no effect, since its threads are Unlimited and it has no cores to wait for", t.Name)
		}
		for _, f := range t.FanOuts {
			switch server := v.tasks[f.Task]; {
			case !inYAML(f.At) && f.Replicas == 1:
			case server == t:
				warnings.Addf(f.At, "the fan-out to %q has no effect, since a call within a task stays at its replica", f.Task)
			case !calls[pair{t, server}]:
				warnings.Addf(f.At, "the fan-out to %q has no effect, since task %q never calls it; parallelCalls make several calls at once", f.Task, t.Name)
			case server.Replicas == 1:
				warnings.Addf(f.At, "the fan-out to %q has no effect, since that task has one replica; parallelCalls make several calls at once", f.Task)
			}
		}
	}
	return warnings
}

// ineffectiveOrder looks at the order in which the task's requests get a thread.
func (t *Task) ineffectiveOrder(warnings *fault.List) {
	const preempts = "what preempts is a processor with scheduling: PreemptivePriority, by the priority of its tasks; " +
		"put the urgent work in a task of its own on such a processor, and write each time as a demand"
	ranks, reason := t.QueueOrder == ByPriority || t.QueueOrder == ByPreemption, ""
	allEqual := false
	switch {
	case t.Kind == Client:
		reason = "each client has its own thread, so none waits; a task's priority ranks it on its processor"
	case t.Kind == Server && t.Threads == Unlimited:
		reason = "the task's threads are Unlimited, so no request waits for one; a task's priority ranks it on its processor"
	case !ranks && t.QueueOrder != ByPolling:
		reason = "its task is not scheduled by priority; give the task scheduling: Priority"
	case len(t.Entries) == 1:
		reason = "the task has one entry, whose requests are served in order of arrival"
	case ranks && !slices.ContainsFunc(t.Entries, func(e Entry) bool { return e.Priority != t.Entries[0].Priority }):
		reason, allEqual = "all the task's entries have the same priority; give the urgent ones a larger one", true
	}
	switch at := t.At.Field("scheduling"); {
	case t.QueueOrder == ByPreemption && reason != "":
		warnings.Addf(at, "the scheduling of task %q has no effect, since %s. A task never preempts: %s", t.Name, reason, preempts)
	case t.QueueOrder == ByPreemption:
		warnings.Addf(at, "task %q never preempts a request that has a thread, so PreemptivePriority has no effect beyond Priority; %s", t.Name, preempts)
	case t.QueueOrder != ByArrival && reason != "":
		warnings.Addf(at, "the scheduling of task %q has no effect, since %s", t.Name, reason)
	case t.QueueOrder == ByPolling:
		reason = "its task polls its entries in turn; give the task scheduling: Priority"
	}
	if reason == "" || allEqual { // among equals each counts, since without it that entry would differ
		return
	}
	for e := range t.Entries {
		if entry := &t.Entries[e]; entry.Priority != 0 {
			warnings.Addf(entry.At.Field("priority"), "the priority of entry %q has no effect, since %s", entry.Name, reason)
		}
	}
}
