package model

// The soundness of a task's activity graph: a join of parallel branches never
// waits for one that does not run, a join of alternatives never runs twice, and
// a caller gets one reply.

import "slices"

// flow says when an activity runs.
type flow struct {
	// runs holds for the requests that reach the activity, and origin for all
	// requests to the entries that can reach it.
	runs, origin condition
	// loop is the first activity of the innermost loop body around it, if any.
	loop *step
}

// follow works out the flow of each step, in an order that has causes first.
func (g *graph) follow(order []*step) {
	before := slices.Clone(g.faults)
	requests := g.alternatives(always, len(g.task.Entries))
	for e := range g.task.Entries {
		if s := g.steps[g.task.Entries[e].Start]; s != nil {
			s.flow = flow{runs: requests[e], origin: requests[e]}
		}
	}
	for _, s := range order {
		if s.runs == never && !g.exhausted() {
			g.split(s.before, g.join(s.before))
		}
	}
	for p := range g.task.Precedences {
		if last := &g.task.Precedences[p]; len(last.To) == 0 && last.Exit == "" {
			g.join(last)
		}
	}
	if g.faults.Count() == before.Count() {
		g.replies(order, requests)
	}
	if g.exhausted() {
		g.faults, g.tangled = before, true
		g.faultf(g.task.At.Field("flow"), "the choices and joins of task %q cross each other too often to be checked; nest them, or divide the task", g.task.Name)
	}
}

// join returns the flow after the activities of p.From.
func (g *graph) join(p *Precedence) flow {
	first := g.steps[p.From[0]]
	joined := first.flow
	earlier := map[condition]bool{first.runs: true}
	for _, name := range p.From[1:] {
		s := g.steps[name]
		switch {
		case s.loop != first.loop:
			g.faultf(p.At, "activities %q and %q cannot be joined, since one is in a loop that the other is not in; join the activity that follows the loop", first.Name, name)
		case p.Join == JoinAny && g.and(joined.runs, s.runs) != never:
			g.faultf(p.At, "activity %q runs in parallel with another of this join, so what follows would run twice; join them as parallel branches (afterAll, or &)", name)
		case p.Join == JoinAll && g.and(joined.origin, s.origin) != never && !earlier[s.runs]:
			g.faultf(p.At, "the join would wait for ever, since a choice can run one of %q and %q without the other; join them as alternatives (afterAny, or +)", first.Name, name)
		}
		earlier[s.runs] = true
		joined.runs, joined.origin = g.or(joined.runs, s.runs), g.or(joined.origin, s.origin)
	}
	return joined
}

// split gives their flows to the activities that follow p.
func (g *graph) split(p *Precedence, in flow) {
	p.eachNext(func(name string) { g.steps[name].flow = in })
	switch {
	case p.Split == SplitLoop:
		for _, b := range p.To {
			body := g.steps[b.Activity]
			body.loop = body
		}
	case p.Split == SplitChoice && len(p.To) > 1:
		for i, runs := range g.alternatives(in.runs, len(p.To)) {
			g.steps[p.To[i].Activity].runs = runs
		}
	}
}

// replies checks that an entry with any reply has exactly one on every path.
func (g *graph) replies(order []*step, requests []condition) {
	before := g.faults.Count()
	answered := make([]condition, len(requests))
	last, number := make([]*step, len(requests)), make(map[string]int, len(requests))
	for e := range slices.Backward(g.task.Entries) {
		number[g.task.Entries[e].Name] = e
	}
	for _, s := range order {
		for _, name := range s.RepliesTo {
			e, own := number[name]
			switch at := s.At; {
			case g.task.Kind == Client:
				g.faultf(at.Field("repliesTo"), "activity %q of client (reference) task %q has no caller to reply to", s.Name, g.task.Name)
			case !own:
				g.faultf(at.Field("repliesTo"), "activity %q replies to %q, which is not an entry of its task %q", s.Name, name, g.task.Name)
			case g.and(s.runs, requests[e]) == never:
				g.faultf(at.Field("repliesTo"), "activity %q replies to entry %q, whose requests never reach it", s.Name, name)
			case s.loop != nil:
				g.faultf(at.Field("repliesTo"), "activity %q is in a loop, so it would reply to entry %q many times or never; reply after the loop", s.Name, name)
			case g.and(s.runs, answered[e]) != never:
				g.faultf(at.Field("repliesTo"), "activity %q replies to entry %q a second time; a request takes one reply", s.Name, name)
			default:
				answered[e], last[e] = g.or(answered[e], g.and(s.runs, requests[e])), s
			}
		}
	}
	if g.faults.Count() > before {
		return
	}
	for e, s := range last {
		if s != nil && answered[e] != requests[e] {
			g.faultf(s.At.Field("repliesTo"), "activity %q replies to entry %q on only some branches of a choice; reply on every branch, or after they join", s.Name, g.task.Entries[e].Name)
		}
	}
}
