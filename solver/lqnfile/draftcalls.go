package lqnfile

// The calls of a draft. LQNS wants each mean for one replica of its target, one
// call to a target in an activity, and whole numbers where calls are deterministic.

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

func (d *draft) perReplica() {
	l := callLowerer{draft: d, owner: owners(d.Model), scatters: map[string]bool{}}
	l.findScatterers()
	for i := range d.Tasks {
		t := &d.Tasks[i]
		l.fanOut = d.fanOuts(t, l.owner)
		for j := range t.Entries {
			e := &t.Entries[j]
			e.ArrivalsPerSecond /= float64(t.Replicas)
			e.Forwards = mergeForwards(e.Forwards)
			for f := range e.Forwards {
				e.Forwards[f].Probability /= l.fanOut[l.owner[e.Forwards[f].To]]
			}
			for p := range e.Phases {
				l.lower(&e.Phases[p], notePhaseCalls, e.Name, strconv.Itoa(p+1))
			}
		}
		for a := range t.Activities {
			l.lower(&t.Activities[a], noteActivityCalls, t.Name, t.Activities[a].Name)
		}
	}
	if l.inexact > 0 {
		d.warnings.Addf(fault.Place{}, "LQNS has no deterministic calls that come to a fraction for each replica, so it will take them as stochastic, "+
			"with the same means (%d of the model's phases and activities); lqn reads them back as they were", l.inexact)
	}
}

type callLowerer struct {
	*draft
	owner map[string]*model.Task
	// fanOut holds the present task's.
	fanOut map[*model.Task]float64
	// scatters marks the entries that pass on a fraction of their requests to
	// some replica. lqns counts that as a call by their callers.
	scatters map[string]bool
	inexact  int
}

func (l *callLowerer) findScatterers() {
	forwards := map[string][]model.Forward{}
	for _, t := range l.Tasks {
		for _, e := range t.Entries {
			forwards[e.Name] = e.Forwards
		}
	}
	var scatters func(entry string) bool
	scatters = func(entry string) bool {
		if _, known := l.scatters[entry]; !known {
			l.scatters[entry] = slices.ContainsFunc(forwards[entry], func(f model.Forward) bool {
				return f.Probability != 1 || l.owner[f.To].Replicas > 1 || scatters(f.To)
			})
		}
		return l.scatters[entry]
	}
	for entry := range forwards {
		scatters(entry)
	}
}

// lower leaves a with one call to each target, and with an order that LQNS takes.
func (l *callLowerer) lower(a *model.Activity, verb string, where ...string) {
	original := slices.DeleteFunc(a.Calls, func(c model.Call) bool { return c.Mean == 0 })
	a.Calls = mergeCalls(original)
	whole, called := true, map[string]bool{}
	for i, c := range a.Calls {
		a.Calls[i].Mean /= l.fanOut[l.owner[c.To]]
		whole = whole && a.Calls[i].Mean == math.Trunc(a.Calls[i].Mean) && (c.Async || !l.scatters[c.To])
		if called[c.To] {
			l.warnings.Addf(c.At, "LQNS keeps only one of a call and a message to the same entry, %q; lqn reads back both", c.To)
		}
		called[c.To] = true
	}
	if a.Order != model.Deterministic {
		return
	}
	l.originalCalls[a] = original
	if !whole || len(a.Calls) < len(original) {
		l.noteCalls(verb, where, original)
	}
	if !whole {
		a.Order = model.Stochastic
		l.inexact++
	}
}

// fanOuts gives t a fan-out to each task that it calls, and returns their sizes.
func (d *draft) fanOuts(t *model.Task, owner map[string]*model.Task) map[*model.Task]float64 {
	declared, sizes := map[string]int{}, map[*model.Task]float64{}
	for _, f := range t.FanOuts {
		declared[f.Task] = f.Replicas
	}
	t.FanOuts = nil
	warned := false
	eachRequest(t, func(c model.Call) {
		server := owner[c.To]
		if server == t && !c.Async && !warned {
			d.warnings.Addf(c.At, "task %q calls its own entry %q, which lqns refuses as a cycle; lqn reads it back", t.Name, c.To)
			warned = true
		}
		if sizes[server] > 0 {
			return
		}
		if server == t {
			sizes[server] = 1 // the call stays at its replica
			return
		}
		out := cmp.Or(declared[server.Name], server.Replicas)
		if sizes[server] = float64(out); t.Replicas == 1 && server.Replicas == 1 {
			return
		}
		t.FanOuts = append(t.FanOuts, model.FanOut{Task: server.Name, Replicas: out})
		d.fanIns[server.Name] = append(d.fanIns[server.Name], model.FanOut{Task: t.Name, Replicas: t.Replicas * out / server.Replicas})
		if declared[server.Name] == 0 && server.Replicas > 1 {
			d.notef(noteAnyReplica, t.Name, server.Name)
		}
	})
	return sizes
}

func mergeForwards(forwards []model.Forward) []model.Forward {
	var calls []model.Call
	for _, f := range forwards {
		calls = append(calls, model.Call{To: f.To, Mean: f.Probability})
	}
	forwards = forwards[:0]
	for _, c := range mergeCalls(calls) {
		forwards = append(forwards, model.Forward{To: c.To, Probability: c.Mean})
	}
	return forwards
}

func (d *draft) noteCalls(verb string, arguments []string, calls []model.Call) {
	for _, c := range calls {
		kind := "call"
		if c.Async {
			kind = "send"
		}
		arguments = append(arguments, kind, c.To, number64(c.Mean))
	}
	d.notef(verb, arguments...)
}
