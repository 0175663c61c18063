package layered

import (
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// builder turns a spec into the plain model: it fills in the defaults, reads
// the units and spells out the shorthands. It reports what only a spec can get
// wrong, and leaves the rest to the model's own validation.
type builder struct {
	*resource.Reader
	warnings fault.List
	// taken has the names of the present task's activities, once parallelCalls need them.
	taken map[string]bool
}

func (b *builder) network(spec *v1alpha1.LayeredModelSpec) *model.Model {
	network := &model.Model{
		Processors: make([]model.Processor, 0, len(spec.Processors)+len(spec.Tasks)),
		Tasks:      make([]model.Task, len(spec.Tasks)),
	}
	if len(spec.Tasks) == 0 {
		b.Faults.Addf(fault.Place{Path: "spec.tasks"}, "the model has no tasks; list them, or give a source")
	}
	taken := make(map[string]bool, len(spec.Processors))
	for i := range spec.Processors {
		network.Processors = append(network.Processors, b.processor(&spec.Processors[i], fault.Place{Path: "spec.processors"}.Item(i)))
		taken[spec.Processors[i].Name] = true
	}
	for i := range spec.Tasks {
		declared, task := &spec.Tasks[i], &network.Tasks[i]
		b.task(declared, task, fault.Place{Path: "spec.tasks"}.Item(i))
		switch {
		case declared.Cores == "":
			b.warnOfFreeCores(task)
		case declared.Processor != "":
			b.Faults.Addf(task.At.Field("cores"), "give either cores, for a processor of the task's own, or processor, not both")
		case taken[task.Name]:
			b.Faults.Addf(task.At.Field("cores"), "cores would make a second processor named %q; rename one, or write processor: %s", task.Name, task.Name)
		default:
			task.Processor = task.Name
			network.Processors = append(network.Processors, model.Processor{
				At: task.At, Name: task.Name, Cores: b.Count(declared.Cores, task.At, "cores"),
				Replicas: task.Replicas, Speed: 1, Scheduling: model.ProcessorSharing,
			})
		}
	}
	b.warnOfCaps(network)
	return network
}

func (b *builder) warnOfFreeCores(task *model.Task) {
	if task.Processor != "" || task.Kind == model.Client || task.Threads == 1 && len(task.Precedences) == 0 {
		return
	}
	if hasWork(task, func(a model.Activity) bool { return a.DemandSeconds > 0 }) {
		b.warnings.Addf(task.At, "task %q has neither cores nor a processor, so its demand never waits for a core; write cores: Unlimited if that is meant", task.Name)
	}
}

func (b *builder) processor(declared *v1alpha1.Processor, at fault.Place) model.Processor {
	processor := model.Processor{
		At: at, Name: declared.Name, Cores: b.Count(declared.Cores, at, "cores"),
		Replicas: int(resource.Or(declared.Replicas, 1)), Speed: resource.Or(declared.Speed, 1),
		Scheduling: model.ProcessorScheduling(b.Choice(declared.Scheduling, processorSchedulings, int(model.ProcessorSharing), at, "scheduling")),
	}
	for i, group := range declared.Groups {
		processor.Groups = append(processor.Groups, model.Group{At: at.Field("groups").Item(i), Name: group.Name, Share: group.Share, Cap: group.Cap})
	}
	return processor
}

func (b *builder) task(declared *v1alpha1.Task, task *model.Task, at fault.Place) {
	*task = model.Task{
		At: at, Name: declared.Name, Processor: declared.Processor, Group: declared.Group,
		Priority: int(declared.Priority), Replicas: int(resource.Or(declared.Replicas, 1)),
		ThinkSeconds: b.Seconds(declared.ThinkTime, at, "thinkTime"), QueueLimit: int(resource.Or(declared.QueueLimit, 0)),
		Slices:     model.SliceShape(b.Choice(declared.DemandDistribution, sliceShapes, int(model.ByVariability), at, "demandDistribution")),
		QueueOrder: model.QueueOrder(b.Choice(declared.Scheduling, queueOrders, int(model.ByArrival), at, "scheduling")),
		Entries:    make([]model.Entry, len(declared.Entries)),
	}
	b.part(declared, task)
	if declared.QueueLimit != nil && task.QueueLimit == 0 {
		b.Faults.Addf(at.Field("queueLimit"), "a queue with no room is not supported; write a limit from 1 up, or leave it out for none")
	}
	for i, fanOut := range declared.FanOut {
		task.FanOuts = append(task.FanOuts, model.FanOut{At: at.Field("fanOut").Item(i), Task: fanOut.To, Replicas: int(fanOut.Replicas)})
	}
	task.Activities = slices.Grow(task.Activities, len(declared.Activities))
	for i := range declared.Activities {
		activity := b.work(&declared.Activities[i].Work, at.Field("activities").Item(i))
		activity.Name, activity.RepliesTo = declared.Activities[i].Name, declared.Activities[i].RepliesTo
		task.Activities = append(task.Activities, activity)
	}
	task.Precedences = slices.Grow(task.Precedences, len(declared.Flow))
	for i := range declared.Flow {
		task.Precedences = append(task.Precedences, b.precedence(&declared.Flow[i], at.Field("flow").Item(i)))
	}
	entries := at.Field("entries")
	b.taken = nil
	for i := range declared.Entries {
		task.Entries[i] = b.entry(&declared.Entries[i], entries.Item(i))
		b.parallelCalls(&declared.Entries[i], &task.Entries[i], task)
		b.warnOfFullQuorum(&declared.Entries[i], entries.Item(i))
	}
}

// part sets the part that a task plays, and its count of threads, clients, tokens or readers.
func (b *builder) part(declared *v1alpha1.Task, task *model.Task) {
	var given []string
	task.Threads = 1
	if declared.Threads != "" {
		given, task.Threads = append(given, "threads"), b.Count(declared.Threads, task.At, "threads")
	}
	if semaphore := declared.Semaphore; semaphore != nil {
		given, task.Kind = append(given, "semaphore"), model.Semaphore
		task.Threads, task.StartsEmpty = b.Count(semaphore.Tokens, task.At, "semaphore.tokens"), semaphore.StartsEmpty
	}
	if lock := declared.ReadWriteLock; lock != nil {
		given, task.Kind = append(given, "readWriteLock"), model.ReadWriteLock
		task.Threads = b.Count(lock.Readers, task.At, "readWriteLock.readers")
	}
	if declared.Clients != nil {
		given, task.Kind, task.Threads = append(given, "clients"), model.Client, int(*declared.Clients)
		if task.Threads < 0 {
			b.Faults.Addf(task.At.Field("clients"), "the number of clients cannot be negative")
		}
	}
	if len(given) > 1 {
		b.Faults.Addf(task.At.Field(given[0]), "%s exclude each other; keep one", strings.Join(given, " and "))
	}
}

func (b *builder) entry(declared *v1alpha1.Entry, at fault.Place) model.Entry {
	entry := model.Entry{
		At: at, Name: declared.Name, Start: declared.Start, Priority: int(declared.Priority),
		ArrivalsPerSecond: b.PerSecond(declared.ArrivalRate, at, "arrivalRate"),
		Role:              model.LockRole(b.Choice(declared.Role, lockRoles, int(model.NoRole), at, "role")),
	}
	for i, forward := range declared.Forward {
		entry.Forwards = append(entry.Forwards, model.Forward{At: at.Field("forward").Item(i), To: forward.To, Probability: resource.Or(forward.Probability, 1)})
	}
	if declared.Start != "" {
		if work := declared.Work; work.Demand != "" || work.Delay != "" || work.Variability != nil || work.CallOrder != "" ||
			len(work.Calls)+len(declared.ParallelCalls)+len(declared.AfterReply) > 0 {
			b.Faults.Addf(at.Field("start"), "an entry with a start has no work of its own; move its demand, delay and calls to activities")
		}
		return entry
	}
	entry.Phases = append(make([]model.Activity, 0, 1+len(declared.AfterReply)), b.work(&declared.Work, at))
	for i := range declared.AfterReply {
		if i == 2 {
			b.Faults.Addf(at.Field("afterReply"), "at most two phases follow the reply, not %d", len(declared.AfterReply))
			break
		}
		entry.Phases = append(entry.Phases, b.work(&declared.AfterReply[i], at.Field("afterReply").Item(i)))
	}
	return entry
}

func (b *builder) work(declared *v1alpha1.Work, at fault.Place) model.Activity {
	activity := model.Activity{
		At: at, DemandSeconds: b.Seconds(declared.Demand, at, "demand"), DelaySeconds: b.Seconds(declared.Delay, at, "delay"),
		CV2:   resource.Or(declared.Variability, 1),
		Order: model.CallOrder(b.Choice(declared.CallOrder, callOrders, int(model.Deterministic), at, "callOrder")),
	}
	if activity.Order == model.Stochastic && len(declared.Calls) == 0 {
		b.warnings.Addf(at.Field("callOrder"), "the call order has no effect, since there are no calls here; it does not apply to parallelCalls")
	}
	if len(declared.Calls) > 0 {
		activity.Calls = make([]model.Call, len(declared.Calls))
		calls := at.Field("calls")
		for i, call := range declared.Calls {
			activity.Calls[i] = model.Call{At: calls.Item(i), To: call.To, Mean: resource.Or(call.Mean, 1), Async: call.Async}
		}
	}
	return activity
}

func (b *builder) precedence(flow *v1alpha1.Flow, at fault.Place) model.Precedence {
	precedence := model.Precedence{At: at, From: slices.Concat(flow.AfterAny, flow.AfterAll), Quorum: int(flow.Quorum)}
	if flow.After != "" {
		precedence.From = append(precedence.From, flow.After)
	}
	if len(flow.AfterAll) > 0 {
		precedence.Join = model.JoinAll
	}
	if countTrue(flow.After != "", len(flow.AfterAny) > 0, len(flow.AfterAll) > 0) != 1 {
		b.Faults.Addf(at, "give exactly one of after, afterAny and afterAll")
	}
	if countTrue(flow.Then != "" || len(flow.Repeat) > 0, len(flow.Fork) > 0, len(flow.Choose) > 0) > 1 {
		b.Faults.Addf(at, "give only one of then, fork, choose and repeat; then may go with repeat")
	}
	for _, name := range flow.Fork {
		precedence.Split, precedence.To = model.SplitAll, append(precedence.To, model.Branch{Activity: name, Weight: 1})
	}
	for _, choice := range flow.Choose {
		precedence.To = append(precedence.To, model.Branch{Activity: choice.To, Weight: resource.Or(choice.Probability, 1)})
	}
	for _, loop := range flow.Repeat {
		precedence.Split, precedence.To = model.SplitLoop, append(precedence.To, model.Branch{Activity: loop.To, Weight: loop.Mean})
	}
	if precedence.Split == model.SplitLoop {
		precedence.Exit = flow.Then
	} else if flow.Then != "" {
		precedence.To = append(precedence.To, model.Branch{Activity: flow.Then, Weight: 1})
	}
	return precedence
}

func countTrue(conditions ...bool) int {
	count := 0
	for _, condition := range conditions {
		if condition {
			count++
		}
	}
	return count
}
