package model

// The shape of a task's activity graph: names resolve, an activity has one way
// in and one way out, all can be reached, and none leads back to itself.

import (
	"math"
	"slices"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/fault"
)

// graph is one task's activities, linked by its precedences.
type graph struct {
	*validator
	task  *Task
	steps map[string]*step
	// all has the steps in the order of the task's activities.
	all []step
	conditions
}

// step is an activity in its graph.
type step struct {
	*Activity
	// starts is the entry that begins here, if any.
	starts *Entry
	// before leads to the step, and after leads on from it.
	before *Precedence
	after  *junction
	state  visitState
	flow
}

// junction has the steps that can follow a precedence. Any number of entries can lead to one.
type junction struct {
	next []*step
	search
}

// graph links the activities of a task, and gives each of its nodes its first step.
// It returns nil if the task has no activities, or if their links are at fault.
func (v *validator) graph(t *Task, nodes []node) *graph {
	if len(t.Activities) == 0 && len(t.Precedences) == 0 && !slices.ContainsFunc(t.Entries, func(e Entry) bool { return e.Start != "" }) {
		return nil
	}
	if len(t.Activities) > maxActivities {
		v.faultf(t.At.Field("activities"), "task %q has %d activities; the limit is %d", t.Name, len(t.Activities), maxActivities)
		return nil
	}
	before := v.faults.Count()
	g := &graph{validator: v, task: t, steps: make(map[string]*step, len(t.Activities)), all: make([]step, len(t.Activities))}
	for a := range g.all {
		s := &g.all[a]
		s.Activity = &t.Activities[a]
		declare(v, g.steps, s.At, "activity", s.Name, s)
	}
	for e := range t.Entries {
		g.start(&nodes[e])
	}
	for p := range t.Precedences {
		g.link(&t.Precedences[p])
	}
	if v.faults.Count() > before {
		return nil
	}
	return g
}

// check looks at a linked graph as a whole.
func (g *graph) check() {
	before := g.faults.Count()
	if order := g.sort(); g.faults.Count() == before && !g.tangled {
		g.follow(order)
	}
}

func (g *graph) lookUp(at fault.Place, name string) *step {
	s := g.steps[name]
	if s == nil {
		g.faultf(at, "task %q has no activity %q%s", g.task.Name, name, suggest.AmongKeys(name, g.steps))
	}
	return s
}

func (g *graph) start(n *node) {
	e := n.entry
	if e.Start == "" {
		return
	}
	switch s := g.lookUp(e.At.Field("start"), e.Start); {
	case s == nil:
	case s.starts != nil:
		g.faultf(e.At.Field("start"), "activity %q already starts entry %q; give entry %q an activity of its own, and join the two", s.Name, s.starts.Name, e.Name)
	default:
		s.starts, n.start = e, s
	}
}

func (g *graph) link(p *Precedence) {
	if len(p.From) == 0 {
		g.faultf(p.At, "the link does not say which activity it comes after")
	}
	if p.Join == JoinAll {
		g.count(p.At, "quorum", "the quorum", p.Quorum, 0, len(p.From))
	} else if p.Quorum != 0 {
		g.faultf(p.At.Field("quorum"), "a quorum needs a join of parallel activities (afterAll)")
	}
	j := new(junction)
	for _, name := range p.From {
		switch s := g.lookUp(p.At, name); {
		case s == nil:
		case s.after != nil:
			g.faultf(p.At, "activity %q leads on to other activities twice; say all that follows it in one link, as a fork or a choice", name)
		default:
			s.after = j
		}
	}
	p.eachNext(func(name string) {
		switch s := g.lookUp(p.At, name); {
		case s == nil:
		case s.starts != nil:
			g.faultf(p.At, "activity %q starts entry %q, so it cannot also follow another activity", name, s.starts.Name)
		case s.before != nil:
			g.faultf(p.At, "activity %q follows other activities twice; say all that comes before it in one link, as a join", name)
		default:
			s.before, j.next = p, append(j.next, s)
		}
	})
	g.weights(p)
}

// eachNext visits the activities that can follow p.
func (p *Precedence) eachNext(visit func(name string)) {
	for _, b := range p.To {
		visit(b.Activity)
	}
	if p.Exit != "" {
		visit(p.Exit)
	}
}

func (g *graph) weights(p *Precedence) {
	if p.Exit != "" && p.Split != SplitLoop {
		g.faultf(p.At, "only a loop can have an exit")
	}
	if p.Split == SplitAll || len(p.To) == 0 || len(p.To) == 1 && p.To[0].Weight == 1 {
		return
	}
	list, field := "choose", probabilityField
	if p.Split == SplitLoop {
		list, field = "repeat", repeatsField
	}
	total, sound := 0.0, true
	for i, b := range p.To {
		total += b.Weight
		sound = g.amount(p.At.Field(list).Item(i), field, b.Weight) && sound
	}
	if sound && p.Split == SplitChoice && math.Abs(total-1) > probabilitySlack {
		g.faultf(p.At.Field(list), "the probabilities of the choice add up to %.6g; they must add up to 1", total)
	}
}

// sort returns the steps with each after all that come before it, and reports
// cycles and steps that nothing leads to.
func (g *graph) sort() []*step {
	order := make([]*step, 0, len(g.all))
	var path []string
	var visit func(s *step)
	visit = func(s *step) {
		switch s.state {
		case onPath:
			g.faultf(s.before.At, "the activities form a cycle: %s; use a loop to repeat work", chain(func() []string {
				cycle := slices.Concat(path[slices.Index(path, s.Name):], []string{s.Name})
				slices.Reverse(cycle)
				return cycle
			}))
		case unvisited:
			s.state, path = onPath, append(path, s.Name)
			if s.before != nil {
				for _, name := range s.before.From {
					visit(g.steps[name])
				}
			} else if s.starts == nil {
				g.faultf(s.At, "activity %q cannot be reached: no entry starts with it, and it follows no other activity", s.Name)
			}
			s.state, order, path = visited, append(order, s), path[:len(path)-1]
		case visited:
		}
	}
	for i := range g.all {
		visit(&g.all[i])
	}
	return order
}
