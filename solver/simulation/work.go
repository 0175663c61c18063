package simulation

// The work of a task, in the form that jobs run: phases and activities, their
// calls, and the precedences between them. Every random choice is a list of rising
// thresholds for one uniform number.

import (
	"math"
	"slices"

	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/internal/variate"
	"lqn.dev/operator/solver/model"
)

// activity is a phase, or a node of an activity graph.
type activity struct {
	delay               float64
	demands, stochastic bool
	slice               variate.Distribution
	calls               []call
	nextPhase           *activity

	repliesTo []*entry
	then      *precedence
	// input is the activity's position among those that lead to then.
	input int
}

// call is a call or a forward.
type call struct {
	// threshold is cumulative for stochastic calls and forwards. For a
	// deterministic call it is the chance of one more than whole.
	threshold float64
	whole     int
	async     bool
	to        *entry
	route
	// mean is the number of calls in one run of the activity.
	mean float64
}

// route says which replicas a caller reaches.
type route struct {
	replicas []replica
	reach    int
	// inTurn visits those in reach one after another, and not at random.
	inTurn bool
}

type precedence struct {
	// needed is how many of the inputs must arrive, or zero if there is no waiting.
	needed, inputs int32
	barrier        bool
	// number is the position among the task's joins, or among its barriers.
	number   int
	split    model.SplitKind
	branches []branch
	exit     *activity
}

type branch struct {
	threshold float64
	activity  *activity
}

func (b builder) addWork(t int) {
	spec, task := &b.model.Tasks[t], &b.tasks[t]
	named := make(map[string]*activity, len(spec.Activities))
	for i := range spec.Activities {
		named[spec.Activities[i].Name] = b.newActivity(t, &spec.Activities[i])
	}
	for e := range spec.Entries {
		entrySpec, entry := &spec.Entries[e], &task.entries[e]
		if entry.graph = entrySpec.Start != ""; entry.graph {
			entry.first = named[entrySpec.Start]
		} else {
			entry.first = b.newPhases(t, entrySpec.Phases)
		}
		threshold := 0.0
		for _, forward := range entrySpec.Forwards {
			threshold += forward.Probability
			c, _ := b.newCall(t, forward.To)
			c.threshold = threshold
			entry.forwards = append(entry.forwards, c)
		}
	}
	var barriers []int
	for i := range spec.Precedences {
		p := newPrecedence(&spec.Precedences[i], named)
		if p.needed > 0 {
			p.number = task.joins
			task.joins++
		}
	}
	for _, p := range findBarriers(spec, task, named) {
		p.barrier, p.number = true, len(barriers)
		barriers = append(barriers, int(p.inputs))
	}
	b.addGates(t, barriers)
}

// newPhases chains an entry's phases, less the empty ones that make no difference.
func (b builder) newPhases(t int, phases []model.Activity) *activity {
	var first *activity
	for i := range slices.Backward(phases) {
		a := b.newActivity(t, &phases[i])
		replies := i == 0 && b.model.Tasks[t].Kind != model.Client
		if replies || a.demands || a.delay > 0 || len(a.calls) > 0 {
			a.nextPhase, first = first, a
		}
	}
	if first == nil {
		return &activity{}
	}
	return first
}

func (b builder) newActivity(t int, spec *model.Activity) *activity {
	a := &activity{delay: spec.DelaySeconds, demands: spec.DemandSeconds > 0}
	slicesPerRun := 1.0
	for _, c := range spec.Calls {
		slicesPerRun += c.Mean
	}
	a.slice = b.sliceOf(t, spec.DemandSeconds/slicesPerRun, spec.CV2)
	a.stochastic = spec.Order == model.Stochastic && slicesPerRun > 1
	threshold := 0.0
	for _, callSpec := range spec.Calls {
		if callSpec.Mean == 0 {
			continue
		}
		c, fannedOut := b.newCall(t, callSpec.To)
		c.async, c.mean = callSpec.Async, callSpec.Mean
		if a.stochastic {
			threshold += callSpec.Mean / slicesPerRun
			c.threshold = threshold
		} else {
			whole, fraction := math.Modf(min(callSpec.Mean, 1<<53))
			c.whole, c.threshold = int(whole), fraction
			c.inTurn = fannedOut && fraction == 0 && c.whole%c.reach == 0
		}
		a.calls = append(a.calls, c)
	}
	if b.model.Tasks[t].Kind != model.Client {
		for _, name := range spec.RepliesTo {
			a.repliesTo = append(a.repliesTo, &b.entries[b.index.Entry[name]])
		}
	}
	return a
}

func (b builder) sliceOf(t int, seconds, cv2 float64) variate.Distribution {
	if p := b.index.ProcessorOf[t]; p != index.NoProcessor {
		seconds /= b.model.Processors[p].Speed
	}
	switch b.model.Tasks[t].Slices {
	case model.Pareto:
		return variate.Pareto(seconds, cv2)
	case model.Uniform:
		return variate.Uniform(seconds)
	default:
		return variate.New(seconds, cv2)
	}
}

// newCall returns a call from task t, and whether a FanOut limits its reach.
func (b builder) newCall(t int, to string) (c call, fannedOut bool) {
	e := b.index.Entry[to]
	server := b.index.TaskOf[e]
	c.to, c.replicas = &b.entries[e], b.tasks[server].replicas
	c.reach = len(c.replicas)
	for _, fanOut := range b.model.Tasks[t].FanOuts {
		if fanOut.Task == b.model.Tasks[server].Name {
			c.reach, fannedOut = fanOut.Replicas, true
		}
	}
	return c, fannedOut
}

func newPrecedence(spec *model.Precedence, named map[string]*activity) *precedence {
	p := &precedence{split: spec.Split, exit: named[spec.Exit]}
	for i, name := range spec.From {
		named[name].then, named[name].input = p, i
		p.inputs++
	}
	if spec.Join == model.JoinAll && p.inputs > 1 {
		if p.needed = p.inputs; spec.Quorum > 0 {
			p.needed = int32(min(spec.Quorum, len(spec.From)))
		}
	}
	total := 0.0
	for _, to := range spec.To {
		total += to.Weight
		p.branches = append(p.branches, branch{total, named[to.Activity]})
	}
	if spec.Split == model.SplitLoop {
		total++
	}
	for i := range p.branches {
		p.branches[i].threshold /= total
	}
	return p
}

// findBarriers returns the joins that no one entry's request can complete alone.
func findBarriers(spec *model.Task, task *task, named map[string]*activity) []*precedence {
	if task.joins == 0 || spec.Kind != model.Server {
		return nil
	}
	internal := map[*precedence]bool{}
	for e := range task.entries {
		reached := map[*precedence]int32{}
		for _, a := range task.entries[e].activities(false) {
			if p := a.then; p != nil {
				reached[p]++
				internal[p] = internal[p] || reached[p] == p.inputs
			}
		}
	}
	var barriers []*precedence
	for _, declared := range spec.Precedences {
		if p := named[declared.From[0]].then; p.needed > 0 && !internal[p] {
			barriers = append(barriers, p)
		}
	}
	return barriers
}

// activities lists those that a request to e may run, or only those that its reply must wait for.
func (e *entry) activities(untilReply bool) []*activity {
	list, seen := []*activity{e.first}, map[*activity]bool{nil: true, e.first: true}
	visit := func(a *activity) {
		if !seen[a] {
			list, seen[a] = append(list, a), true
		}
	}
	for done := 0; done < len(list); {
		a := list[done]
		done++
		if untilReply && e.task.clients == nil && (!e.graph || slices.Contains(a.repliesTo, e)) {
			continue
		}
		visit(a.nextPhase)
		if a.then != nil {
			for _, b := range a.then.branches {
				visit(b.activity)
			}
			visit(a.then.exit)
		}
	}
	return list
}
