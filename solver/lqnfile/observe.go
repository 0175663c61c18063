package lqnfile

// SPEX observations, from an engine's result. A result has an entry's times up
// to its reply and in all, so a single phase is known where it is the only one
// with work on its side of the reply. What is not known is NaN, with a warning.

import (
	"math"
	"slices"

	"lqn.dev/operator/solver/model"
)

type observer struct {
	*File
	result *model.Result
	// log takes the warnings.
	log        *document
	processors map[string]int
	tasks      map[string]int
	entries    map[string]solvedEntry
	// callers counts the workloads, calls and forwards that reach each entry.
	callers map[string]int
}

type solvedEntry struct {
	*model.EntryResult
	entry *model.Entry
	task  *model.Task
}

func newObserver(f *File, result *model.Result, log *document) *observer {
	o := &observer{
		File: f, result: result, log: log,
		processors: map[string]int{}, tasks: map[string]int{}, entries: map[string]solvedEntry{}, callers: map[string]int{},
	}
	for p, processor := range f.Model.Processors {
		o.processors[processor.Name] = p
	}
	for t := range f.Model.Tasks {
		task := &f.Model.Tasks[t]
		o.tasks[task.Name] = t
		eachRequest(task, func(c model.Call) { o.callers[c.To]++ })
		for e := range task.Entries {
			entry := &task.Entries[e]
			o.entries[entry.Name] = solvedEntry{&result.Entries[len(o.entries)], entry, task}
			if entry.ArrivalsPerSecond > 0 {
				o.callers[entry.Name]++
			}
		}
	}
	return o
}

func (o *observer) value(asked observation) float64 {
	realName := o.document.realNames.of
	value, known := 0.0, false
	switch {
	case asked.callTo != "":
		value, known = o.ofCall(asked, realName(kindEntry, asked.callTo))
	case asked.activity != "":
	case asked.entry != "":
		// The entries of a client may have been merged.
		if e, solved := o.entries[realName(kindEntry, asked.entry)]; solved {
			value, known = o.ofEntry(asked.key, asked.phase, e)
		}
	case asked.task != "":
		value, known = o.ofTask(asked.key, asked.phase, o.tasks[realName(kindTask, asked.task)])
	case asked.processor != "" && asked.key == "u":
		value, known = o.ofProcessor(realName(kindProcessor, asked.processor), realName(kindGroup, asked.group))
	case asked.key == "i":
		value, known = float64(o.result.Iterations), true
	}
	if !known {
		o.log.warnf(asked.line, "the results do not hold what $%s observes, so the columns that use it are empty", asked.variable)
		return math.NaN()
	}
	return value
}

func (o *observer) ofProcessor(name, group string) (value float64, known bool) {
	p, known := o.processors[name]
	if !known {
		return 0, false
	}
	busy := o.result.Processors[p].BusyCores
	for t, task := range o.Model.Tasks {
		if group != "" && task.Processor == name && task.Group != group {
			busy -= o.result.Tasks[t].BusyCores
		}
	}
	return max(busy, 0) / float64(o.Model.Processors[p].Replicas), true
}

func (o *observer) ofTask(key string, phase, t int) (value float64, known bool) {
	task, result := &o.Model.Tasks[t], &o.result.Tasks[t]
	switch replicas := float64(task.Replicas); {
	case key == "f":
		return result.PerSecond * o.secondsPerUnit / replicas, true
	case key == "pu":
		return result.BusyCores / replicas, true
	case key == "u" && phase == 0:
		return result.BusyThreads / replicas, true
	case key != "u":
		return 0, false
	}
	for _, e := range task.Entries {
		part, known := o.ofEntry(key, phase, o.entries[e.Name])
		if value += part; !known {
			return 0, false
		}
	}
	return value, true
}

func (o *observer) ofEntry(key string, phase int, e solvedEntry) (value float64, known bool) {
	perSecond := e.PerSecond / float64(e.task.Replicas)
	switch key {
	case "f":
		return perSecond * o.secondsPerUnit, true
	case "s":
		seconds, known := e.phaseSeconds(phase)
		return seconds / o.secondsPerUnit, known
	case "u":
		seconds, known := e.phaseSeconds(phase)
		return perSecond * seconds, known
	case "pu":
		if len(e.task.Entries) == 1 {
			return o.ofTask(key, 0, o.tasks[e.task.Name])
		}
		for _, a := range e.entry.Phases {
			value += perSecond * a.DemandSeconds
		}
		if p, placed := o.processors[e.task.Processor]; placed {
			value /= o.Model.Processors[p].Speed
		}
		return value, e.entry.Start == ""
	case "pw":
		seconds, known := e.coreWaitSeconds(phase)
		return seconds / o.secondsPerUnit, known
	case "w":
		return unlessSaturated(e, e.WaitSeconds+e.ServiceSeconds) / o.secondsPerUnit, e.entry.ArrivalsPerSecond > 0
	}
	return 0, false
}

func (o *observer) ofCall(asked observation, to string) (value float64, known bool) {
	e, declared := o.entries[to]
	if asked.key != "w" || !declared {
		return 0, false
	}
	if o.callers[to] > 1 {
		o.log.warnf(asked.line, "$%s is the mean wait of all requests to entry %q, not only of this call", asked.variable, to)
	}
	return unlessSaturated(e, e.WaitSeconds) / o.secondsPerUnit, true
}

func unlessSaturated(e solvedEntry, seconds float64) float64 {
	if e.Saturated {
		return math.NaN()
	}
	return seconds
}

// working lists the entry's phases that have work, by number.
func (e solvedEntry) working() []int {
	var phases []int
	for p := range e.entry.Phases {
		if !isIdle(&e.entry.Phases[p]) {
			phases = append(phases, p+1)
		}
	}
	return phases
}

// phaseSeconds is how long a phase holds the thread, or all of them do for phase 0.
func (e solvedEntry) phaseSeconds(phase int) (seconds float64, known bool) {
	working := e.working()
	switch {
	case phase == 0:
		return e.HoldSeconds, true
	case e.entry.Start != "": // a graph's first phase ends at its reply, and its second has the rest
		return [...]float64{e.ServiceSeconds, e.HoldSeconds - e.ServiceSeconds, 0}[phase-1], true
	case !slices.Contains(working, phase):
		return 0, true
	case e.task.Kind == model.Client:
		return e.HoldSeconds, len(working) == 1
	case phase == 1:
		return e.ServiceSeconds, true
	default:
		return e.HoldSeconds - e.ServiceSeconds, !slices.Contains(working, 2) || !slices.Contains(working, 3)
	}
}

// coreWaitSeconds is what a phase loses to other users of its processor, or all phases do for phase 0.
func (e solvedEntry) coreWaitSeconds(phase int) (seconds float64, known bool) {
	working := e.working()
	if phase > 0 && e.entry.Start == "" && !slices.Contains(working, phase) {
		return 0, true
	}
	if e.task.Kind == model.Client {
		return e.CoreWaitSeconds, phase == 0 || len(working) <= 1
	}
	return e.CoreWaitSeconds, phase == 1 || phase == 0 && len(e.entry.Phases) == 1
}
