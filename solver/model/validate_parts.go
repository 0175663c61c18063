package model

// The rules for each part of a model on its own: processors, tasks, entries and
// their work. Places name the fields of the YAML form.

import (
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/fault"
)

var (
	speedField       = quantity{"speed", "the processor's speed", "", maxValue}
	shareField       = quantity{"share", "the group's share", "", 1}
	thinkField       = quantity{"thinkTime", "the think time", "s", maxValue}
	arrivalsField    = quantity{"arrivalRate", "the arrival rate", "/s", maxValue}
	demandField      = quantity{"demand", "the demand", "s", maxValue}
	delayField       = quantity{"delay", "the delay", "s", maxValue}
	variabilityField = quantity{"variability", "the variability", "", maxCV2}
	callsField       = quantity{"mean", "the mean number of calls", "", maxMean}
	repeatsField     = quantity{"mean", "the mean number of repeats", "", maxMean}
	probabilityField = quantity{"probability", "the probability", "", 1}

	roleNames = [...]string{"none", "Wait", "Signal", "ReadLock", "ReadUnlock", "WriteLock", "WriteUnlock"}
)

func (v *validator) processor(p *Processor) {
	if p.Cores != Unlimited {
		v.count(p.At, "cores", "the number of cores", p.Cores, 1, maxCount)
	}
	v.count(p.At, "replicas", "the number of replicas", p.Replicas, 1, maxReplicas)
	if p.Speed <= 0 {
		v.faultf(p.At.Field("speed"), "the speed of processor %q is %g; it must be above zero", p.Name, p.Speed)
	} else {
		v.amount(p.At, speedField, p.Speed)
	}
	if len(p.Groups) == 0 {
		return
	}
	if p.Scheduling != FairShare {
		v.faultf(p.At.Field("groups"), "processor %q has groups, so its scheduling must be fair share", p.Name)
	}
	names, total := map[string]bool{}, 0.0
	v.groups[p] = names
	for _, g := range p.Groups {
		declare(v, names, g.At, "group", g.Name, true)
		if g.Share == 0 {
			v.faultf(g.At.Field("share"), "the share of group %q must be above zero", g.Name)
		} else if v.amount(g.At, shareField, g.Share) {
			total += g.Share
		}
	}
	if total > 1+probabilitySlack {
		v.faultf(p.At.Field("groups"), "the shares of processor %q add up to %.6g; they can be at most 1", p.Name, total)
	}
}

func (v *validator) task(t *Task) {
	v.threads(t)
	v.count(t.At, "replicas", "the number of replicas", t.Replicas, 1, maxReplicas)
	v.count(t.At, "priority", "the priority", t.Priority, -maxPriority, maxPriority)
	v.count(t.At, "queueLimit", "the queue limit", t.QueueLimit, 0, maxCount)
	if t.Kind == Client {
		v.amount(t.At, thinkField, t.ThinkSeconds)
	} else if t.ThinkSeconds != 0 {
		v.faultf(t.At.Field("thinkTime"), "task %q has a think time but no clients; only a client (reference) task thinks, and an entry's delay holds a thread", t.Name)
	}
	if t.Kind != Client && t.Slices != ByVariability {
		v.faultf(t.At.Field("demandDistribution"), "task %q has no clients, so it cannot have a demand distribution; set its entries' variability", t.Name)
	}
	if len(t.Entries) == 0 {
		v.faultf(t.At.Field("entries"), "task %q has no entries; give it at least one", t.Name)
	}
	v.placement(t)
	v.fanOuts(t)
	v.roles(t)
	for e := range t.Entries {
		v.entry(t, &t.Entries[e])
	}
	for a := range t.Activities {
		v.work(t, &t.Activities[a])
	}
}

func (v *validator) threads(t *Task) {
	field, what, least := "threads", "the number of threads", 1
	switch t.Kind {
	case Client:
		field, what, least = "clients", "the number of clients", 0
	case Semaphore:
		field, what = "semaphore.tokens", "the number of tokens"
	case ReadWriteLock:
		field, what = "readWriteLock.readers", "the number of readers"
	case Server:
	}
	switch {
	case t.Threads != Unlimited:
		v.count(t.At, field, what, t.Threads, least, maxCount)
	case t.Kind == Client:
		v.faultf(t.At.Field(field), "client (reference) task %q cannot have a negative or unlimited number of clients; give a number, or an arrival rate in its place", t.Name)
	case t.Kind == Semaphore:
		v.faultf(t.At.Field(field), "semaphore %q cannot have unlimited tokens; give a number", t.Name)
	}
}

// placement checks a task's processor and group.
func (v *validator) placement(t *Task) {
	p := v.processors[t.Processor]
	switch {
	case p == nil && t.Processor != "":
		v.faultf(t.At.Field("processor"), "processor %q is not declared%s", t.Processor, suggest.AmongKeys(t.Processor, v.processors))
		return
	case p == nil || p.Scheduling != FairShare:
		if t.Group != "" {
			v.faultf(t.At.Field("group"), "task %q is in group %q, but not on a fair-share processor", t.Name, t.Group)
		}
	case !v.groups[p][t.Group]:
		groups := v.groups[p]
		if t.Group == "" {
			v.faultf(t.At.Field("group"), "task %q needs a group, since processor %q is scheduled by fair share%s", t.Name, p.Name, suggest.AmongKeys("", groups))
		} else {
			v.faultf(t.At.Field("group"), "processor %q has no group %q%s", p.Name, t.Group, suggest.AmongKeys(t.Group, groups))
		}
	}
	if p != nil && p.Replicas > 0 && t.Replicas > 0 && t.Replicas%p.Replicas != 0 {
		v.faultf(t.At.Field("replicas"), "the %d replicas of task %q cannot be spread evenly over the %d of processor %q; make them a multiple of %[3]d",
			t.Replicas, t.Name, p.Replicas, p.Name)
	}
}

func (v *validator) fanOuts(t *Task) {
	seen := map[string]bool{}
	for _, f := range t.FanOuts {
		switch server := v.tasks[f.Task]; {
		case server == nil:
			v.faultf(f.At.Field("to"), "task %q is not declared%s", f.Task, suggest.AmongKeys(f.Task, v.tasks))
		case seen[f.Task]:
			v.faultf(f.At.Field("to"), "the fan-out from %q to %q is given twice", t.Name, f.Task)
		case server.Replicas < 1:
		case f.Replicas < 1 || f.Replicas > server.Replicas:
			v.faultf(f.At.Field("replicas"), "the fan-out from %q to %q is %d; it must be from 1 to the %d replicas of %[2]q", t.Name, f.Task, f.Replicas, server.Replicas)
		case t.Replicas*f.Replicas%server.Replicas != 0:
			v.faultf(f.At.Field("replicas"), "%d replicas of %q with a fan-out of %d do not load the %d replicas of %q evenly; callers times fan-out must be a multiple of %[4]d",
				t.Replicas, t.Name, f.Replicas, server.Replicas, f.Task)
		}
		seen[f.Task] = true
	}
}

// roles checks that a lock has one entry for each of its roles, and other tasks none.
func (v *validator) roles(t *Task) {
	first, last, kind := NoRole, NoRole, ""
	switch t.Kind {
	case Semaphore:
		first, last, kind = Wait, Signal, "semaphore"
	case ReadWriteLock:
		first, last, kind = ReadLock, WriteUnlock, "read-write lock"
	case Server, Client:
	}
	var found [len(roleNames)]bool
	for i := range t.Entries {
		switch e := &t.Entries[i]; {
		case kind == "" && e.Role != NoRole:
			v.faultf(e.At.Field("role"), "entry %q has a role, but task %q is neither a semaphore nor a read-write lock", e.Name, t.Name)
		case kind == "":
		case e.Role < first || e.Role > last:
			v.faultf(e.At.Field("role"), "entry %q of %s %q needs one of the roles %v", e.Name, kind, t.Name, roleNames[first:last+1])
		case found[e.Role]:
			v.faultf(e.At.Field("role"), "%s %q has two entries with the role %s; it takes one for each of %v", kind, t.Name, roleNames[e.Role], roleNames[first:last+1])
		default:
			found[e.Role] = true
		}
	}
	if want := int(last-first) + 1; kind != "" && len(t.Entries) < want {
		v.faultf(t.At.Field("entries"), "%s %q needs %d entries, one for each of the roles %v, and has %d", kind, t.Name, want, roleNames[first:last+1], len(t.Entries))
	}
	if t.StartsEmpty && t.Kind != Semaphore {
		v.faultf(t.At, "task %q is not a semaphore, so it cannot start empty", t.Name)
	}
}

func (v *validator) entry(t *Task, e *Entry) {
	v.count(e.At, "priority", "the priority", e.Priority, -maxPriority, maxPriority)
	if v.amount(e.At, arrivalsField, e.ArrivalsPerSecond) && e.ArrivalsPerSecond > 0 && t.Kind == Client {
		v.faultf(e.At.Field("arrivalRate"), "entry %q of client (reference) task %q cannot have open arrivals; put them on a server's entry", e.Name, t.Name)
	}
	switch {
	case e.Start != "" && len(e.Phases) > 0:
		v.faultf(e.At.Field("start"), "entry %q has both phases of its own and a start activity; give one or the other", e.Name)
	case e.Start == "" && len(e.Phases) == 0:
		v.faultf(e.At, "entry %q has no work; give it a demand or a start activity", e.Name)
	case len(e.Phases) > MaxPhases:
		v.faultf(e.At.Field("afterReply"), "entry %q has %d phases; the limit is %d", e.Name, len(e.Phases), MaxPhases)
	}
	for p := range e.Phases {
		v.work(t, &e.Phases[p])
	}
	total := 0.0
	for _, f := range e.Forwards {
		v.target(t, f.At, f.To)
		if v.amount(f.At, probabilityField, f.Probability) {
			total += f.Probability
		}
	}
	if total > 1+probabilitySlack {
		v.faultf(e.Forwards[len(e.Forwards)-1].At, "the forwarding probabilities of entry %q add up to %.6g; they can be at most 1", e.Name, total)
	}
	if len(e.Forwards) > 0 && t.Kind == Client {
		v.faultf(e.Forwards[0].At, "entry %q of client (reference) task %q has no caller, so it cannot forward; make it a call", e.Name, t.Name)
	}
}

func (v *validator) work(t *Task, a *Activity) {
	v.amount(a.At, demandField, a.DemandSeconds)
	v.amount(a.At, delayField, a.DelaySeconds)
	v.amount(a.At, variabilityField, a.CV2)
	for _, c := range a.Calls {
		v.amount(c.At, callsField, c.Mean)
		if e := v.target(t, c.At, c.To); e != nil && c.Async && (e.Role == Wait || e.Role == ReadLock || e.Role == WriteLock) {
			v.faultf(c.At.Field("async"), "the call to %q is asynchronous, so it would not wait for the lock that it takes; make it synchronous", c.To)
		}
	}
}

// target checks the far end of a call or a forward, and returns it if it is sound.
func (v *validator) target(from *Task, at fault.Place, name string) *Entry {
	n, ok := v.entries[name]
	switch {
	case name == "":
		v.faultf(at.Field("to"), "name the entry that the request goes to")
	case !ok && v.tasks[name] != nil && len(v.tasks[name].Entries) > 0:
		v.faultf(at.Field("to"), "%q is a task, and a call goes to an entry; did you mean %q?", name, v.tasks[name].Entries[0].Name)
	case !ok:
		v.faultf(at.Field("to"), "entry %q is not declared%s", name, suggest.AmongKeys(name, v.entries))
	case v.nodes[n].task == from && from.Kind != Server:
		v.faultf(at.Field("to"), "task %q calls its own entry %q; clients and locks can call only other tasks", from.Name, name)
	case v.nodes[n].task.Kind == Client:
		v.faultf(at.Field("to"), "entry %q belongs to client (reference) task %q, which takes no requests", name, v.nodes[n].task.Name)
	default:
		return v.nodes[n].entry
	}
	return nil
}
