package layered

import (
	"math"
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

const (
	// maxParallelCalls bounds the branches that one entry's parallelCalls make.
	maxParallelCalls = 1000
	// maxBranches bounds those of a whole model, since a few bytes ask for 1,000 and each takes memory.
	maxBranches = 2_000_000
)

// checkBranches reports whether the model's parallelCalls are few enough to spell out.
func (b *builder) checkBranches(tasks []v1alpha1.Task) bool {
	branches := 0
	for t := range tasks {
		for e := range tasks[t].Entries {
			own := 0.0
			for _, call := range tasks[t].Entries[e].ParallelCalls {
				own += max(math.Ceil(resource.Or(call.Mean, 1)), 1)
			}
			branches += int(min(own, maxParallelCalls))
		}
	}
	if branches > maxBranches {
		b.Faults.Addf(fault.Place{Path: "spec.tasks"}, "the parallelCalls of all entries make %d calls; the limit is %d", branches, maxBranches)
	}
	return branches <= maxBranches
}

// parallelCalls spells out an entry's parallelCalls as an activity graph of its
// task: the first phase, a fork with a branch for each call, a join that
// replies, and then the later phases.
func (b *builder) parallelCalls(declared *v1alpha1.Entry, entry *model.Entry, task *model.Task) {
	calls := b.branchCalls(declared, entry)
	if len(calls) == 0 || entry.Start != "" {
		return
	}
	if b.taken == nil {
		b.taken = make(map[string]bool, len(task.Activities))
		for i := range task.Activities {
			b.taken[task.Activities[i].Name] = true
		}
	}
	add := func(suffix string, activity model.Activity) string {
		for activity.Name = entry.Name + "_" + suffix; b.taken[activity.Name]; {
			activity.Name += "_"
		}
		task.Activities, b.taken[activity.Name] = append(task.Activities, activity), true
		return activity.Name
	}
	sequence := func(from, to string) model.Precedence {
		return model.Precedence{At: entry.At, From: []string{from}, To: []model.Branch{{Activity: to, Weight: 1}}}
	}
	step := model.Activity{At: entry.At, CV2: 1, Order: model.Deterministic}

	entry.Start = add("start", entry.Phases[0])
	fork := model.Precedence{At: entry.At, From: []string{entry.Start}}
	join := model.Precedence{At: entry.At}
	for i, call := range calls {
		branch := step
		branch.Calls = []model.Call{call}
		name := add("call"+strconv.Itoa(i+1), branch)
		fork.To, join.From = append(fork.To, model.Branch{Activity: name, Weight: 1}), append(join.From, name)
	}
	if len(calls) > 1 {
		fork.Split, join.Join = model.SplitAll, model.JoinAll
	}
	if int(declared.Quorum) < len(calls) {
		join.Quorum = int(declared.Quorum)
	}
	if task.Kind != model.Client {
		step.RepliesTo = []string{entry.Name}
	}
	last := add("reply", step)
	join.To = []model.Branch{{Activity: last, Weight: 1}}
	task.Precedences = append(task.Precedences, fork, join)
	for i, phase := range entry.Phases[1:] {
		next := add("phase"+strconv.Itoa(i+2), phase)
		task.Precedences, last = append(task.Precedences, sequence(last, next)), next
	}
	entry.Phases = nil
}

// branchCalls returns one call for each branch. A mean of 2.5 is two branches
// that always call, and one that does so half of the time.
func (b *builder) branchCalls(declared *v1alpha1.Entry, entry *model.Entry) []model.Call {
	var calls []model.Call
	for i, call := range declared.ParallelCalls {
		at, mean := entry.At.Field("parallelCalls").Item(i), resource.Or(call.Mean, 1)
		switch {
		case !(mean >= 0):
			b.Faults.Addf(at.Field("mean"), "the number of calls cannot be negative")
			continue
		case float64(len(calls))+mean > maxParallelCalls:
			b.Faults.Addf(at.Field("mean"), "an entry makes at most %d calls in parallel", maxParallelCalls)
			return nil
		case declared.Quorum > 0 && (call.Async || mean != math.Trunc(mean)):
			b.Faults.Addf(at, "a quorum counts replies, so each of its calls is synchronous and has a whole mean")
		}
		for left := mean; left > 0 || left == mean; left-- {
			calls = append(calls, model.Call{At: at, To: call.To, Mean: min(left, 1), Async: call.Async})
		}
	}
	if declared.Quorum < 0 || int(declared.Quorum) > len(calls) {
		b.Faults.Addf(entry.At.Field("quorum"), "a quorum of %d does not fit the entry's %d parallelCalls", declared.Quorum, len(calls))
		return nil
	}
	return calls
}
