package deadlock

// The work of an entry, as steps that are marked by when they run: before the
// reply, after it, or beside other steps.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

// work has the steps that a request to an entry can run, each before those that follow it.
type work []*step

// step is a phase or an activity.
type step struct {
	*model.Activity
	number int
	// then is the link that leads on to next. Phases have none.
	then *model.Precedence
	next []*step
	// inputs counts the steps of this entry that lead to then.
	inputs  int
	replies bool
	// awaited steps can hold up the reply, and late ones can be under way when the caller has gone on.
	awaited, late bool
	// parallel steps can run beside others of the same request.
	parallel bool
}

func (s *step) forks() bool { return s.then != nil && s.then.Split == model.SplitAll }

func (s *step) loops() bool { return s.then != nil && s.then.Split == model.SplitLoop }

// repeats reports whether next begins the body of a loop after the step.
func (s *step) repeats(next *step) bool { return s.loops() && next.Name != s.then.Exit }

// joinsAll reports whether the step ends at a join of parallel branches.
func (s *step) joinsAll() bool { return s.then != nil && s.then.Join == model.JoinAll }

// atBarrier reports whether the step ends at a join that needs requests to other entries.
func (s *step) atBarrier() bool { return s.joinsAll() && s.inputs < len(s.then.From) }

// atQuorum reports whether the request can go on past the join after this step without it.
func (s *step) atQuorum() bool {
	return s.joinsAll() && s.then.Quorum > 0 && s.then.Quorum < len(s.then.From)
}

// joined is how many branches of the request become one after the step.
func (s *step) joined() int {
	switch {
	case !s.joinsAll() || s.atBarrier():
		return 1
	case s.atQuorum():
		return s.then.Quorum
	}
	return s.inputs
}

func (n *names) workOf(e declared) work {
	var w work
	if e.Start == "" {
		w = phases(e.Entry)
		w[0].replies = n.tasks[e.task].Kind != model.Client
	} else if w = n.activities(e); n.outOfRoom() {
		return work{{Activity: &model.Activity{}}} // what is built on this is not used
	}
	for i, s := range w {
		s.number = i
	}
	w.markParallel()
	w.markReply()
	return w
}

func phases(entry *model.Entry) work {
	w := make(work, len(entry.Phases))
	for i := range slices.Backward(w) {
		w[i] = &step{Activity: &entry.Phases[i], next: w[i+1 : min(i+2, len(w))]}
	}
	return w
}

// link is an activity with the precedence that follows it, if any.
type link struct {
	activity *model.Activity
	then     *model.Precedence
}

func (n *names) linksOf(t int) map[string]link {
	if n.links[t] == nil {
		task := &n.tasks[t]
		links := make(map[string]link, len(task.Activities))
		for a := range task.Activities {
			links[task.Activities[a].Name] = link{activity: &task.Activities[a]}
		}
		for p := range task.Precedences {
			for _, name := range task.Precedences[p].From {
				links[name] = link{links[name].activity, &task.Precedences[p]}
			}
		}
		n.links[t] = links
	}
	return n.links[t]
}

// Entries can share activities, and each step of a wide join leads to each of a wide fork, so the
// work of all entries can be the square of the model. It gets room for the model several times over.
const (
	roomPerPart = 4
	spareRoom   = 200_000
)

func roomFor(task *model.Task) (room int) {
	for a := range task.Activities {
		room += roomPerPart * (2 + len(task.Activities[a].Calls)) // with the link that leads to it
	}
	return room
}

func (n *names) outOfRoom() bool { return n.room < 0 }

func (n *names) activities(entry declared) work {
	var w work
	links := n.linksOf(entry.task)
	steps, inputs := map[string]*step{}, map[*model.Precedence]int{}
	var visit func(name string) *step
	visit = func(name string) *step {
		if known := steps[name]; known != nil {
			return known
		}
		s := &step{Activity: links[name].activity, then: links[name].then}
		steps[name], s.replies = s, slices.Contains(s.RepliesTo, entry.Name)
		if !n.outOfRoom() {
			n.room, n.crowded = n.room-1-len(s.Calls), entry.task
		}
		if p := s.then; p != nil && !n.outOfRoom() {
			inputs[p]++
			n.room -= len(p.To)
			for _, branch := range p.To {
				if branch.Weight > 0 || s.forks() {
					s.next = append(s.next, visit(branch.Activity))
				}
			}
			if p.Exit != "" {
				s.next = append(s.next, visit(p.Exit))
			}
		}
		w = append(w, s)
		return s
	}
	visit(entry.Start)
	slices.Reverse(w)
	for _, s := range w {
		s.inputs = inputs[s.then]
	}
	return w
}

// markParallel follows the part of the request that each step has: a fork divides it, and a join adds it up again.
func (w work) markParallel() {
	const whole = 1 - 1e-12 // but for rounding
	parts := make([]float64, len(w))
	parts[0] = 1
	for _, s := range w {
		part := parts[s.number]
		s.parallel = part < whole
		if s.forks() {
			part /= float64(len(s.next))
		}
		for _, next := range s.next {
			if s.joinsAll() && !s.atQuorum() {
				parts[next.number] += part
			} else if parts[next.number] == 0 || part < parts[next.number] {
				parts[next.number] = part
			}
		}
	}
}

// markReply sorts the steps by the reply. With no step that replies, the caller waits for all of them.
func (w work) markReply() {
	if !slices.ContainsFunc(w, func(s *step) bool { return s.replies }) {
		for _, s := range w {
			s.awaited = true
		}
		return
	}
	// The reply cannot leave while a needed step is under way. A quorum awaits its branches, and needs none of them.
	needed := make([]bool, len(w))
	for _, s := range slices.Backward(w) {
		s.awaited, needed[s.number] = s.replies, s.replies
		for _, next := range s.next {
			s.awaited = s.awaited || next.awaited
			needed[s.number] = needed[s.number] || needed[next.number] && !s.atQuorum()
		}
	}
	// The body of a loop comes before the loop's exit.
	inLoop, overlaps := make([]bool, len(w)), false
	for _, s := range w {
		for _, next := range s.next {
			if inLoop[s.number] || s.repeats(next) && !s.replies {
				inLoop[next.number] = true
				next.awaited, needed[next.number] = s.awaited, needed[s.number] || s.awaited && !s.parallel
			}
		}
		s.late = !s.awaited || s.parallel && !needed[s.number]
		overlaps = overlaps || s.late && s.parallel
	}
	// A thread with one late call under way is counted with all that it has under way.
	for _, s := range w {
		s.late = s.late || overlaps && s.parallel
	}
}

// hasBarrier reports whether a task joins requests to different entries.
func (n *names) hasBarrier(t int) bool {
	task := &n.tasks[t]
	joins := slices.ContainsFunc(task.Precedences, func(p model.Precedence) bool { return p.Join == model.JoinAll })
	return joins && len(task.Entries) > 1 && slices.ContainsFunc(task.Entries, func(e model.Entry) bool {
		return e.Start != "" && slices.ContainsFunc(n.workOf(declared{&e, t}), (*step).atBarrier)
	})
}
