package lqnfile

// LQNS describes one replica: a call's mean is to each of the fan-out replicas
// that it reaches, and callers times fan-out equals servers times fan-in (Franks,
// "Performance Analysis of Distributed Server Systems"). The model wants totals,
// so each mean is multiplied by its fan-out.

import (
	"cmp"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/model"
)

// link is a calling and a called task.
type link struct{ caller, server *model.Task }

// fans holds what a file says of a link. Zero is not given.
type fans struct{ in, out, inLine, outLine int }

// eachActivity visits the phases and the activities of a task.
func eachActivity(t *model.Task, visit func(*model.Activity)) {
	for e := range t.Entries {
		for p := range t.Entries[e].Phases {
			visit(&t.Entries[e].Phases[p])
		}
	}
	for a := range t.Activities {
		visit(&t.Activities[a])
	}
}

// owners gives the task of each entry.
func owners(m *model.Model) map[string]*model.Task {
	owner := map[string]*model.Task{}
	for t := range m.Tasks {
		for e := range m.Tasks[t].Entries {
			owner[m.Tasks[t].Entries[e].Name] = &m.Tasks[t]
		}
	}
	return owner
}

func tasksByName(m *model.Model) map[string]*model.Task {
	tasks := make(map[string]*model.Task, len(m.Tasks))
	for t := range m.Tasks {
		tasks[m.Tasks[t].Name] = &m.Tasks[t]
	}
	return tasks
}

func (b builder) replicate(m *model.Model) {
	owner := owners(m)
	given := b.givenFans(m, owner)
	factors := map[link]int{}
	for t := range m.Tasks {
		caller := &m.Tasks[t]
		total := func(mean float64, to string, line int) float64 {
			l := link{caller, owner[to]}
			if l.server == nil || l.server.Replicas < 1 || caller.Replicas < 1 {
				return mean
			}
			if factors[l] == 0 {
				factors[l] = b.fanOut(l, given[l], line)
			}
			if factors[l] == 1 {
				return mean
			}
			return tidy(mean * float64(factors[l]))
		}
		eachActivity(caller, func(a *model.Activity) {
			for i, c := range a.Calls {
				a.Calls[i].Mean = total(c.Mean, c.To, c.At.Line)
			}
		})
		for _, e := range caller.Entries {
			for i, f := range e.Forwards {
				e.Forwards[i].Probability = total(f.Probability, f.To, f.At.Line)
			}
		}
	}
}

func (b builder) givenFans(m *model.Model, owner map[string]*model.Task) map[link]fans {
	tasks := tasksByName(m)
	given := map[link]fans{}
	for _, f := range b.doc.fans {
		l := link{tasks[f.caller], cmp.Or(tasks[f.server], owner[f.serverEntry])}
		if l.caller == nil || l.server == nil && f.server != "" {
			name := f.server
			if l.caller == nil {
				name = f.caller
			}
			b.doc.faultf(f.line, "task %q is not declared%s", name, suggest.AmongKeys(name, tasks))
		}
		if l.caller == nil || l.server == nil {
			continue
		}
		known := given[l]
		what, count, line := "the fan-out", &known.out, &known.outLine
		if f.in {
			what, count, line = "the fan-in", &known.in, &known.inLine
		}
		switch n := b.whole(f.count, what, 1); {
		case n < 0:
			b.doc.faultf(f.line, "%s is %d; it cannot be negative", what, n)
		case *count != 0 && *count != n:
			b.doc.faultf(f.line, "%s from %q to %q is %d here and %d on line %d; two tasks can have only one", what, l.caller.Name, l.server.Name, n, *count, *line)
		default:
			*count, *line = n, f.line
		}
		given[l] = known
	}
	return given
}

// fanOut records the link's fan-out in its caller, and returns what turns a mean into a total.
func (b builder) fanOut(l link, f fans, callLine int) int {
	if l.caller == l.server {
		if f.in > 1 || f.out > 1 {
			b.doc.warnf(cmp.Or(f.outLine, f.inLine), "the fan from %q to itself has no effect, since such a call stays at its replica", l.caller.Name)
		}
		return 1
	}
	callers, servers := l.caller.Replicas, l.server.Replicas
	if f.in == 0 && f.out == 0 && callers != servers {
		if servers > 1 {
			b.doc.warnf(callLine, "no fan-out is given from %q to the %d replicas of %q, so each call goes to any one of them", l.caller.Name, servers, l.server.Name)
		}
		return 1
	}
	out := cmp.Or(f.out, max(1, servers*f.in/callers))
	if f.in > 0 && callers*out != servers*f.in {
		b.doc.faultf(f.inLine, "the %d replicas of %q times the fan-out of %d must equal the %d replicas of %q times the fan-in of %d",
			callers, l.caller.Name, out, servers, l.server.Name, f.in)
		return 1
	}
	if servers > 1 || out > 1 {
		l.caller.FanOuts = append(l.caller.FanOuts, model.FanOut{At: at(cmp.Or(f.outLine, f.inLine, callLine)), Task: l.server.Name, Replicas: out})
	}
	return out
}
