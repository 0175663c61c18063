package lqnfile

// Files that people have edited, or that other tools wrote, hold leftovers:
// activities whose connections are commented out, and entries with nothing in
// them. Where a leftover cannot change the answer it is tidied away here, and
// otherwise it is left for validation to report.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

func (b builder) tidyUp(m *model.Model) {
	called, awaited := map[string]bool{}, map[string]bool{}
	for t := range m.Tasks {
		b.dropUnconnected(&m.Tasks[t])
		eachRequest(&m.Tasks[t], func(c model.Call) {
			called[c.To], awaited[c.To] = true, awaited[c.To] || !c.Async
		})
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		answered := map[string]bool{}
		for _, a := range t.Activities {
			for _, entry := range a.RepliesTo {
				answered[entry] = true
			}
		}
		for j := range t.Entries {
			e := &t.Entries[j]
			used := called[e.Name] || e.ArrivalsPerSecond > 0 || t.Kind == model.Client
			if e.Start == "" && e.Phases == nil && !used {
				e.Phases = []model.Activity{{At: e.At, CV2: 1}}
			}
			if e.Start != "" && awaited[e.Name] && !answered[e.Name] {
				b.doc.warnf(e.At.Line, "no activity replies to entry %q, so it replies when its last activity ends", e.Name)
			}
		}
	}
}

// dropIdleGroups takes away the groups of processors that are not scheduled by fair share, as LQNS does.
func (b builder) dropIdleGroups(m *model.Model) {
	dropped := map[[2]string]bool{}
	for i := range m.Processors {
		p := &m.Processors[i]
		if p.Scheduling == model.FairShare {
			continue
		}
		for _, g := range p.Groups {
			b.doc.warnf(g.At.Line, "group %q has no effect, since processor %q is not scheduled by fair share", g.Name, p.Name)
			dropped[[2]string{p.Name, g.Name}] = true
		}
		p.Groups = nil
	}
	for i := range m.Tasks {
		if t := &m.Tasks[i]; dropped[[2]string{t.Processor, t.Group}] {
			t.Group = ""
		}
	}
}

// eachRequest visits a task's calls, and its forwards as if they were calls.
func eachRequest(t *model.Task, visit func(model.Call)) {
	eachActivity(t, func(a *model.Activity) {
		for _, c := range a.Calls {
			visit(c)
		}
	})
	for _, e := range t.Entries {
		for _, f := range e.Forwards {
			visit(model.Call{At: f.At, To: f.To, Mean: f.Probability})
		}
	}
}

// dropUnconnected removes the activities that no chain of connections, in either
// direction, ties to a start or a reply.
func (b builder) dropUnconnected(t *model.Task) {
	neighbours := map[string][]string{}
	for _, p := range t.Precedences {
		if len(p.From) == 0 {
			return // a fault
		}
		for _, name := range slices.Concat(p.From, following(p)) {
			neighbours[name], neighbours[p.From[0]] = append(neighbours[name], p.From[0]), append(neighbours[p.From[0]], name)
		}
	}
	var pending []string
	for _, e := range t.Entries {
		pending = append(pending, e.Start)
	}
	declared := map[string]bool{}
	for _, a := range t.Activities {
		if declared[a.Name] = true; len(a.RepliesTo) > 0 {
			pending = append(pending, a.Name)
		}
	}
	connected := map[string]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; !connected[name] {
			connected[name], pending = true, append(pending, neighbours[name]...)
		}
	}
	t.Precedences = slices.DeleteFunc(t.Precedences, func(p model.Precedence) bool { return !connected[p.From[0]] && declared[p.From[0]] })
	t.Activities = slices.DeleteFunc(t.Activities, func(a model.Activity) bool {
		if !connected[a.Name] {
			b.doc.warnf(a.At.Line, "no entry of task %q leads to activity %q, so it is left out", t.Name, a.Name)
		}
		return !connected[a.Name]
	})
}

// following lists the activities that can come after a precedence.
func following(p model.Precedence) []string {
	var names []string
	for _, branch := range p.To {
		names = append(names, branch.Activity)
	}
	if p.Exit != "" {
		names = append(names, p.Exit)
	}
	return names
}
