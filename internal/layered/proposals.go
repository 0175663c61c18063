package layered

// Two things point to a change worth solving. The bottleneck says what limits
// throughput. The breakdown says what a response time is made of, which in a
// system with room to spare may have nothing to do with the bottleneck.

import (
	"cmp"
	"fmt"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/diagnosis"
	"lqn.dev/operator/solver/model"
)

// Proposals implements resource.Explainer.
func (m *Model) Proposals() []resource.Proposal {
	const most, least, entriesInAll = 10, 4, 12_000
	p := m.newProposer()
	var first, runnersUp []resource.Proposal
	if finding := diagnosis.Bottleneck(m.network, m.result); finding != nil {
		first = p.relieve(finding.Resource)
		for _, next := range finding.Next[:min(len(finding.Next), 2)] {
			runnersUp = append(runnersUp, firstOf(p.relieve(next), 1)...)
		}
	}
	proposals := slices.Concat(p.forDeadlocks(), firstOf(p.forLosses(), 3), firstOf(first, 3), firstOf(p.forMissedLimits(), 2))
	slow := p.forResponseTime()
	proposals = slices.Concat(proposals, firstOf(slow, 2), runnersUp, first, slow)
	return resource.FirstDistinct(proposals, min(most, max(least, entriesInAll/len(m.result.Entries))))
}

func firstOf(proposals []resource.Proposal, few int) []resource.Proposal {
	return proposals[:min(len(proposals), few)]
}

// proposer writes paths into the spec, whose tasks are the network's in the same order.
type proposer struct {
	*Model
	spec v1alpha1.LayeredModelSpec
	// taskNumber and perSecond give a task's index and an entry's throughput by name.
	taskNumber map[string]int
	perSecond  map[string]float64
}

func (m *Model) newProposer() proposer {
	p := proposer{Model: m, spec: m.expandedSpec(), taskNumber: map[string]int{}, perSecond: map[string]float64{}}
	for t := range m.network.Tasks {
		p.taskNumber[m.network.Tasks[t].Name] = t
	}
	for _, entry := range m.result.Entries {
		p.perSecond[entry.Name] = entry.PerSecond
	}
	return p
}

func (p proposer) taskPath(t int) string {
	return "tasks." + resource.PathStep(p.network.Tasks[t].Name, t)
}

// relieve proposes more of a resource, less work for it, and more replicas of it.
func (p proposer) relieve(r diagnosis.Resource) []resource.Proposal {
	if r.Kind == diagnosis.Threads {
		t := p.taskNumber[r.Name]
		return slices.Concat(p.moreThreads(t), firstOf(longest(p.times(t, "")), 1), p.moreReplicas(t))
	}
	var demands []timeField
	var replicas []resource.Proposal
	for t := range p.network.Tasks {
		if task := &p.network.Tasks[t]; task.Processor == r.Name && (r.Group == "" || task.Group == r.Group) {
			demands = append(demands, slices.DeleteFunc(p.times(t, ""), func(f timeField) bool { return f.delay })...)
			replicas = append(replicas, p.moreReplicas(t)...)
		}
	}
	return slices.Concat(p.higherCap(r.Name, r.Group), p.moreCores(r.Name), replicas, firstOf(longest(demands), 2))
}

// moreThreads leaves a lock of one token alone, since a second would break what it guards.
func (p proposer) moreThreads(t int) []resource.Proposal {
	task := &p.network.Tasks[t]
	if task.Kind == model.Client || task.Threads == model.Unlimited || task.Kind == model.Semaphore && task.Threads == 1 {
		return nil
	}
	more := resource.Double(p.taskPath(t)+"."+sizeFields[task.Kind], task.Threads)
	more.Enlarges = resource.Target{Part: resource.Task, Name: task.Name}
	return []resource.Proposal{more}
}

func (p proposer) moreCores(name string) []resource.Proposal {
	i := p.processorNumber(name)
	if i < 0 || p.network.Processors[i].Cores == model.Unlimited {
		return nil
	}
	path := "processors." + resource.PathStep(name, i)
	if i >= len(p.spec.Processors) {
		path = p.taskPath(p.taskNumber[name])
	}
	more := resource.Double(path+".cores", p.network.Processors[i].Cores)
	more.Enlarges = resource.Target{Part: resource.Processor, Name: name}
	return []resource.Proposal{more}
}

// higherCap doubles a capped group's share, as far as the other groups leave room. Where they leave next to none, it lifts the cap.
func (p proposer) higherCap(processor, group string) []resource.Proposal {
	if group == "" {
		return nil
	}
	i := p.processorNumber(processor)
	groups := p.network.Processors[i].Groups
	g := slices.IndexFunc(groups, func(g model.Group) bool { return g.Name == group })
	share, free := groups[g].Share, 1.0
	if !groups[g].Cap || share >= 1 {
		return nil
	}
	for _, other := range groups {
		free -= other.Share
	}
	path := "processors." + resource.PathStep(processor, i) + ".groups." + resource.PathStep(group, g)
	const leastGrowth, digits = 0.1, 12
	if free < leastGrowth*share {
		return []resource.Proposal{{Path: path + ".cap", From: "true", To: "false"}}
	}
	raised := units.Significant(share+min(share, free), digits)
	return []resource.Proposal{{Path: path + ".share", From: units.ExactNumber(share), To: units.ExactNumber(raised)}}
}

// moreReplicas is for a service whose replicas bring their own cores. Others would only bring threads.
func (p proposer) moreReplicas(t int) []resource.Proposal {
	if task := &p.network.Tasks[t]; task.Kind == model.Server && p.spec.Tasks[t].Cores != "" {
		return []resource.Proposal{resource.Double(p.taskPath(t)+".replicas", task.Replicas)}
	}
	return nil
}

// timeField is a demand or a delay in the spec.
type timeField struct {
	resource.Proposal
	delay bool
	// load is about how many threads it keeps busy.
	load float64
}

// times lists the demands and delays of a task, or of one of its entries.
func (p proposer) times(t int, onlyEntry string) []timeField {
	var fields []timeField
	add := func(path string, work *v1alpha1.Work, perSecond float64) {
		var reader resource.Reader
		for _, field := range [...]struct {
			name string
			text v1alpha1.Duration
		}{{"demand", work.Demand}, {"delay", work.Delay}} {
			if seconds := reader.Seconds(field.text, p.network.Tasks[t].At, field.name); seconds*perSecond > 0 {
				fields = append(fields, timeField{resource.Halve(path+"."+field.name, seconds), field.name == "delay", seconds * perSecond})
			}
		}
	}
	task, graphRate := &p.spec.Tasks[t], 0.0
	for e := range task.Entries {
		entry := &task.Entries[e]
		if onlyEntry != "" && entry.Name != onlyEntry {
			continue
		}
		path := "entries." + entry.Name
		if step := resource.PathStep(entry.Name, e); step != entry.Name {
			path = p.taskPath(t) + ".entries." + step
		}
		add(path, &entry.Work, p.perSecond[entry.Name])
		for i := range entry.AfterReply {
			add(fmt.Sprintf("%s.afterReply.%d", path, i), &entry.AfterReply[i], p.perSecond[entry.Name])
		}
		if entry.Start != "" {
			graphRate += p.perSecond[entry.Name]
		}
	}
	for a := range task.Activities {
		add(p.taskPath(t)+".activities."+resource.PathStep(task.Activities[a].Name, a), &task.Activities[a].Work, graphRate)
	}
	return fields
}

func longest(fields []timeField) []resource.Proposal {
	slices.SortStableFunc(fields, func(a, b timeField) int { return cmp.Compare(b.load, a.load) })
	var proposals []resource.Proposal
	for _, field := range fields {
		proposals = append(proposals, field.Proposal)
	}
	return proposals
}

// forDeadlocks gives each pool that can deadlock its least safe size.
func (p proposer) forDeadlocks() []resource.Proposal {
	var proposals []resource.Proposal
	for _, d := range p.Deadlocks() {
		if d.LeastSafeSize != nil {
			proposals = append(proposals, resource.Proposal{Path: d.Path, From: fmt.Sprint(d.Size), To: fmt.Sprint(*d.LeastSafeSize)})
		}
	}
	return proposals
}

// forLosses gives more threads, less work or a longer queue to the task that drops the largest share of some entry's requests.
func (p proposer) forLosses() []resource.Proposal {
	losses := slices.DeleteFunc(p.losses(), func(loss resource.Loss) bool { return loss.Share == 0 })
	if len(losses) == 0 {
		return nil
	}
	t := p.taskNumber[slices.MaxFunc(losses, func(a, b resource.Loss) int { return cmp.Compare(a.Share, b.Share) }).Task]
	longerQueue := resource.Double(p.taskPath(t)+".queueLimit", p.network.Tasks[t].QueueLimit)
	return append(firstOf(p.relieve(diagnosis.Resource{Kind: diagnosis.Threads, Name: p.network.Tasks[t].Name}), 2), longerQueue)
}

// forMissedLimits relieves each resource that is busier than an objective allows.
func (p proposer) forMissedLimits() []resource.Proposal {
	var proposals []resource.Proposal
	for i, limit := range p.limits {
		switch met := resource.Or(p.Prediction().Objectives[i].Met, true); {
		case !met && limit.Target.Part == resource.Task:
			proposals = append(proposals, p.moreThreads(p.taskNumber[limit.Target.Name])...)
		case !met && limit.Target.Part == resource.Processor:
			proposals = append(proposals, p.moreCores(limit.Target.Name)...)
		}
	}
	return proposals
}

// forResponseTime goes for the longest pieces of the response times, and first those of a workload that misses an objective.
func (p proposer) forResponseTime() []resource.Proposal {
	const minShare, urgency = 0.02, 1000
	var found []resource.Proposal
	saving := map[string]float64{}
	note := func(proposals []resource.Proposal, seconds float64) {
		if len(proposals) > 0 && seconds > 0 {
			found = append(found, proposals[0])
			saving[proposals[0].Path] += seconds
		}
	}
	var walk func(part diagnosis.Part, weight float64)
	walk = func(part diagnosis.Part, weight float64) {
		if t, ok := p.taskNumber[part.Task]; ok {
			own, times := part.Own, p.times(t, part.Name)
			if part.Name == part.Task && p.network.Tasks[t].Kind == model.Client { // a workload stands for its one entry
				times = p.times(t, "")
			}
			note(p.moreThreads(t), weight*own.ThreadWaitSeconds)
			note(p.higherCap(p.network.Tasks[t].Processor, p.network.Tasks[t].Group), weight*own.CoreWaitSeconds)
			note(p.moreCores(p.network.Tasks[t].Processor), weight*own.CoreWaitSeconds)
			note(longest(slices.DeleteFunc(slices.Clone(times), func(f timeField) bool { return f.delay })), weight*(own.RunningSeconds+own.CoreWaitSeconds)/2)
			note(longest(slices.DeleteFunc(times, func(f timeField) bool { return !f.delay })), weight*own.DelaySeconds/2)
		}
		for _, callee := range part.Parts {
			walk(callee, weight)
		}
	}
	for _, root := range p.Breakdown(minShare) {
		target := resource.Target{Part: resource.Workload, Name: root.Name}
		weight := p.requests(target).PerSecond
		if p.misses(target) {
			weight *= urgency
		}
		walk(root, weight)
	}
	slices.SortStableFunc(found, func(a, b resource.Proposal) int { return cmp.Compare(saving[b.Path], saving[a.Path]) })
	return resource.FirstDistinct(found, len(found))
}

func (p proposer) misses(target resource.Target) bool {
	for i, limit := range p.limits {
		if limit.Target == target && !resource.Or(p.Prediction().Objectives[i].Met, true) {
			return true
		}
	}
	return false
}
