package layered

import (
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/model"
)

// describe is the inverse of building: it gives the processors and tasks that
// declare a valid model, with every default left out.
func describe(network *model.Model) ([]v1alpha1.Processor, []v1alpha1.Task) {
	var processors []v1alpha1.Processor
	for i := range network.Processors {
		processors = append(processors, describeProcessor(&network.Processors[i]))
	}
	var tasks []v1alpha1.Task
	for i := range network.Tasks {
		tasks = append(tasks, describeTask(&network.Tasks[i]))
	}
	return processors, tasks
}

func describeProcessor(processor *model.Processor) v1alpha1.Processor {
	declared := v1alpha1.Processor{
		Name: processor.Name, Cores: count(processor.Cores),
		Replicas: unlessOne(int32(processor.Replicas)), Speed: unlessOne(processor.Speed),
	}
	// An infinite processor of an LQNS file has FCFS only for want of any scheduling.
	if processor.Scheduling != model.ProcessorSharing && (processor.Cores != model.Unlimited || processor.Scheduling != model.FCFS) {
		declared.Scheduling = processorSchedulings[processor.Scheduling]
	}
	for _, group := range processor.Groups {
		declared.Groups = append(declared.Groups, v1alpha1.Group{Name: group.Name, Share: group.Share, Cap: group.Cap})
	}
	return declared
}

func describeTask(task *model.Task) v1alpha1.Task {
	declared := v1alpha1.Task{
		Name: task.Name, Processor: task.Processor, Group: task.Group, Priority: int32(task.Priority),
		Replicas: unlessOne(int32(task.Replicas)), ThinkTime: duration(task.ThinkSeconds),
		DemandDistribution: sliceShapes[task.Slices],
	}
	switch task.Kind {
	case model.Server:
		declared.Threads = count(task.Threads)
	case model.Client:
		declared.Clients = new(int32(task.Threads))
	case model.Semaphore:
		declared.Semaphore = &v1alpha1.Semaphore{Tokens: count(task.Threads), StartsEmpty: task.StartsEmpty}
	case model.ReadWriteLock:
		declared.ReadWriteLock = &v1alpha1.ReadWriteLock{Readers: count(task.Threads)}
	}
	if task.QueueLimit > 0 {
		declared.QueueLimit = new(int32(task.QueueLimit))
	}
	if task.QueueOrder != model.ByArrival {
		declared.Scheduling = queueOrders[task.QueueOrder]
	}
	for _, fanOut := range task.FanOuts {
		declared.FanOut = append(declared.FanOut, v1alpha1.FanOut{To: fanOut.Task, Replicas: int32(fanOut.Replicas)})
	}
	for i := range task.Entries {
		declared.Entries = append(declared.Entries, describeEntry(&task.Entries[i]))
	}
	for i := range task.Activities {
		activity := &task.Activities[i]
		declared.Activities = append(declared.Activities, v1alpha1.Activity{Name: activity.Name, Work: describeWork(activity), RepliesTo: activity.RepliesTo})
	}
	for i := range task.Precedences {
		declared.Flow = append(declared.Flow, describeFlow(&task.Precedences[i]))
	}
	return declared
}

func describeEntry(entry *model.Entry) v1alpha1.Entry {
	declared := v1alpha1.Entry{Name: entry.Name, Start: entry.Start, Priority: int32(entry.Priority), Role: lockRoles[entry.Role]}
	if entry.ArrivalsPerSecond != 0 {
		declared.ArrivalRate = v1alpha1.Rate(units.ExactPerSecond(entry.ArrivalsPerSecond))
	}
	for i := range entry.Phases {
		if work := describeWork(&entry.Phases[i]); i == 0 {
			declared.Work = work
		} else {
			declared.AfterReply = append(declared.AfterReply, work)
		}
	}
	for _, forward := range entry.Forwards {
		declared.Forward = append(declared.Forward, v1alpha1.Branch{To: forward.To, Probability: unlessOne(forward.Probability)})
	}
	return declared
}

func describeWork(activity *model.Activity) v1alpha1.Work {
	work := v1alpha1.Work{Demand: duration(activity.DemandSeconds), Delay: duration(activity.DelaySeconds), Variability: unlessOne(activity.CV2)}
	for _, call := range activity.Calls {
		work.Calls = append(work.Calls, v1alpha1.Call{To: call.To, Mean: unlessOne(call.Mean), Async: call.Async})
	}
	if len(work.Calls) > 0 && activity.Order != model.Deterministic {
		work.CallOrder = callOrders[activity.Order]
	}
	return work
}

func describeFlow(precedence *model.Precedence) v1alpha1.Flow {
	flow := v1alpha1.Flow{Quorum: int32(precedence.Quorum), Then: precedence.Exit}
	switch {
	case precedence.Join == model.JoinAll:
		flow.AfterAll = precedence.From
	case len(precedence.From) == 1:
		flow.After = precedence.From[0]
	default:
		flow.AfterAny = precedence.From
	}
	for _, branch := range precedence.To {
		switch {
		case precedence.Split == model.SplitAll:
			flow.Fork = append(flow.Fork, branch.Activity)
		case precedence.Split == model.SplitLoop:
			flow.Repeat = append(flow.Repeat, v1alpha1.Loop{To: branch.Activity, Mean: branch.Weight})
		case len(precedence.To) == 1 && branch.Weight == 1:
			flow.Then = branch.Activity
		default:
			flow.Choose = append(flow.Choose, v1alpha1.Branch{To: branch.Activity, Probability: new(branch.Weight)})
		}
	}
	return flow
}

func count(n int) v1alpha1.Count {
	switch n {
	case 1:
		return ""
	case model.Unlimited:
		return v1alpha1.Unlimited
	}
	return v1alpha1.Count(strconv.Itoa(n))
}

func duration(seconds float64) v1alpha1.Duration {
	if seconds == 0 {
		return ""
	}
	return v1alpha1.Duration(units.ExactSeconds(seconds))
}

func unlessOne[T int32 | float64](value T) *T {
	if value == 1 {
		return nil
	}
	return &value
}
