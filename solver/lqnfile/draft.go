package lqnfile

// Writing has two steps, like reading. A draft is the model in LQNS's terms:
// every task on a processor, every figure for one replica, one call to each
// target, explicit replies, and names that the format allows. A printer for each
// format then spells it out.

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"lqn.dev/operator/internal/warnings"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

type draft struct {
	*model.Model
	notes    []note
	warnings warnings.Log
	// fanIns lists for each server its callers, with their fan-in as Replicas.
	fanIns map[string][]model.FanOut
	// quanta gives each time-sliced processor its quantum in seconds.
	quanta map[string]float64
	// originalCalls holds the model's calls for each activity that is deterministic.
	originalCalls map[*model.Activity][]model.Call
}

// newDraft lowers a copy of m. The format's spell gives the nearest name that it allows.
func newDraft(m *model.Model, spell func(name string) string) (*draft, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	d := &draft{
		Model: clone(m), fanIns: map[string][]model.FanOut{}, quanta: map[string]float64{},
		originalCalls: map[*model.Activity][]model.Call{},
	}
	for _, t := range d.Tasks {
		if t.Kind == model.Client && t.Threads == 0 {
			return nil, fault.List{{At: t.At.Field("clients"), Message: "an LQNS file cannot hold task " + strconv.Quote(t.Name) + ", which has no clients; give it some, or remove it"}}
		}
	}
	if err := addReplies(d.Model); err != nil {
		return nil, err
	}
	d.rename(spell)
	d.liftPriorities()
	d.moveDelays()
	d.place()
	d.perReplica()
	d.chooseQuanta()
	return d, nil
}

func clone(m *model.Model) *model.Model {
	c := &model.Model{Name: m.Name, Processors: slices.Clone(m.Processors), Tasks: slices.Clone(m.Tasks)}
	for p := range c.Processors {
		c.Processors[p].Groups = slices.Clone(c.Processors[p].Groups)
	}
	for i := range c.Tasks {
		t := &c.Tasks[i]
		t.FanOuts, t.Entries, t.Activities, t.Precedences = slices.Clone(t.FanOuts), slices.Clone(t.Entries), slices.Clone(t.Activities), slices.Clone(t.Precedences)
		for e := range t.Entries {
			t.Entries[e].Phases, t.Entries[e].Forwards = slices.Clone(t.Entries[e].Phases), slices.Clone(t.Entries[e].Forwards)
		}
		for p := range t.Precedences {
			t.Precedences[p].From, t.Precedences[p].To = slices.Clone(t.Precedences[p].From), slices.Clone(t.Precedences[p].To)
		}
		eachActivity(t, func(a *model.Activity) { a.Calls, a.RepliesTo = slices.Clone(a.Calls), slices.Clone(a.RepliesTo) })
	}
	return c
}

func (d *draft) notef(verb string, arguments ...string) {
	d.notes = append(d.notes, note{verb: verb, arguments: arguments})
}

// unusedName returns name, with a number after it if need be, and marks it as taken.
func unusedName(name string, taken map[string]bool) string {
	const room = 240 // for the number, within the limit on a name
	if runes := []rune(name); len(runes) > room {
		name = string(runes[:room])
	}
	candidate := name
	for n := 2; taken[candidate]; n++ {
		candidate = name + "_" + strconv.Itoa(n)
	}
	taken[candidate] = true
	return candidate
}

func (d *draft) rename(spell func(name string) string) {
	taken := map[string]map[string]bool{kindProcessor: {}, kindGroup: {}, kindTask: {}, kindEntry: {}, kindActivity: {}}
	eachName(d.Model, func(kind string, name *string) { taken[kind][*name] = true })
	names := renaming{}
	eachName(d.Model, func(kind string, name *string) {
		if spelt := spell(*name); spelt != *name && names[named{kind, *name}] == "" {
			names[named{kind, *name}] = unusedName(spelt, taken[kind])
			d.notef(noteName, kind, names.of(kind, *name), *name)
		}
	})
	names.apply(d.Model)
}

// liftPriorities keeps the order of priorities and makes none negative, since -1 ends a list.
func (d *draft) liftPriorities() {
	// Only parts that compete are lifted together: the tasks of a processor, or the entries of a task.
	lowest := map[string]int{}
	for _, t := range d.Tasks {
		lowest[t.Processor] = min(lowest[t.Processor], t.Priority)
	}
	for i := range d.Tasks {
		t, lowestEntry := &d.Tasks[i], 0
		t.Priority -= lowest[t.Processor]
		for _, e := range t.Entries {
			lowestEntry = min(lowestEntry, e.Priority)
		}
		for e := range t.Entries {
			t.Entries[e].Priority -= lowestEntry
		}
	}
}

// place gives each task that has no processor an unlimited one, and takes away
// the groups of unlimited processors, which have no effect.
func (d *draft) place() {
	taken, unlimited := map[string]bool{}, map[string]bool{}
	for i := range d.Processors {
		p := &d.Processors[i]
		if taken[p.Name] = true; p.Cores == model.Unlimited {
			unlimited[p.Name], p.Groups = true, nil
		}
	}
	for i := range d.Tasks {
		switch t := &d.Tasks[i]; {
		case t.Processor == "":
			t.Processor = unusedName(t.Name, taken)
			d.Processors = append(d.Processors, model.Processor{Name: t.Processor, Cores: model.Unlimited, Replicas: t.Replicas, Speed: 1})
			d.notef(noteNoProcessor, t.Processor)
		case unlimited[t.Processor]:
			t.Group = ""
		}
	}
}

// chooseQuanta picks time slices short enough for lqsim to come near ideal
// sharing: the power of ten at or below a tenth of the shortest demand.
func (d *draft) chooseQuanta() {
	shortest := map[string]float64{}
	for t := range d.Tasks {
		name := d.Tasks[t].Processor
		eachActivity(&d.Tasks[t], func(a *model.Activity) {
			if a.DemandSeconds > 0 {
				shortest[name] = min(a.DemandSeconds, cmp.Or(shortest[name], a.DemandSeconds))
			}
		})
	}
	for _, p := range d.Processors {
		if p.Cores != model.Unlimited && (p.Scheduling == model.ProcessorSharing || p.Scheduling == model.FairShare) {
			d.quanta[p.Name] = tidy(math.Pow10(int(math.Floor(math.Log10(cmp.Or(shortest[p.Name], 1)/p.Speed))) - 1))
		}
	}
}

// number64 spells a number with all the digits that it needs.
func number64(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// spelling returns the first keyword with a meaning.
func spelling[T comparable](keywords []keyword[T], meaning T) keyword[T] {
	return keywords[slices.IndexFunc(keywords, func(k keyword[T]) bool { return k.meaning == meaning })]
}

func processorKeyword(p *model.Processor) keyword[processorScheduling] {
	if p.Cores == model.Unlimited {
		return spelling(processorKeywords, processorScheduling{unlimited: true})
	}
	return spelling(processorKeywords, processorScheduling{scheduling: p.Scheduling})
}

func taskKeyword(t *model.Task) keyword[taskScheduling] {
	switch {
	case t.Kind != model.Server:
		return spelling(taskKeywords, taskScheduling{kind: t.Kind, slices: t.Slices})
	case t.Threads == model.Unlimited:
		return spelling(taskKeywords, taskScheduling{unlimited: true})
	default:
		return spelling(taskKeywords, taskScheduling{order: t.QueueOrder})
	}
}
