package calibration

// A LayeredModel as a system. Every entry is a flow. Its parameters are each
// entry's demand and delay, and the mean of each call.

import (
	"fmt"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
)

func layeredOf(m resource.Model) *v1alpha1.LayeredModel {
	object, _ := m.Object().(*v1alpha1.LayeredModel)
	return object
}

type layeredSystem struct {
	system
	spec *v1alpha1.LayeredModelSpec
	// entries gives each entry's flow, by name.
	entries map[string]int
	// work has the terms of each processor's busy cores at speed 1, by name.
	work map[string][]term
	// threads has each task's pool.
	threads []*pool
}

func describeLayered(object *v1alpha1.LayeredModel) *system {
	s := &layeredSystem{spec: &object.Spec, entries: map[string]int{}, work: map[string][]term{}}
	for t := range s.spec.Tasks {
		s.addEntries(t)
	}
	for t := range s.spec.Tasks {
		s.addWork(t)
		s.addTaskSizes(t)
		s.addTaskFigures(t)
	}
	processors := s.spec.Processors[:len(s.spec.Processors):len(s.spec.Processors)]
	for _, task := range s.spec.Tasks {
		if task.Cores != "" {
			processors = append(processors, v1alpha1.Processor{Name: task.Name, Cores: task.Cores, Replicas: task.Replicas})
		}
	}
	for p, processor := range processors {
		s.addProcessor(p, processor)
	}
	s.tieOwnPools()
	return &s.system
}

func (s *layeredSystem) addEntries(t int) {
	task, clients := &s.spec.Tasks[t], none
	if task.Clients != nil {
		clients = s.addWorkload(workload{
			name: task.Name, path: "tasks." + task.Name, wholeClients: true,
			clients: float64(*task.Clients), copies: float64(resource.Or(task.Replicas, 1)), thinkSeconds: seconds(task.ThinkTime),
			setClients: func(m resource.Model, clients, thinkSeconds float64) {
				task := &layeredOf(m).Spec.Tasks[t]
				task.Clients, task.ThinkTime = new(int32(min(clients, 1e9))), duration(thinkSeconds)
			},
		})
	}
	for e, entry := range task.Entries {
		var inflows []term
		if clients != none {
			inflows = append(inflows, term{clients, none, 1 / float64(len(task.Entries))})
		} else if perSecond, _ := units.ParsePerSecond(string(entry.ArrivalRate)); perSecond > 0 {
			inflows = append(inflows, term{s.addWorkload(workload{
				name: entry.Name, path: "entries." + entry.Name,
				setRate: func(m resource.Model, perSecond float64) {
					layeredOf(m).Spec.Tasks[t].Entries[e].ArrivalRate = v1alpha1.Rate(units.ExactPerSecond(perSecond))
				},
			}), none, 1})
		}
		position, f := len(s.entries), s.addFlow(entry.Name)
		s.entries[entry.Name], s.flows[f].inflows = f, inflows
		status := func(m resource.Model) *v1alpha1.EntryStatus { return &layeredOf(m).Status.Entries[position] }
		path := "entries." + entry.Name
		s.addFigure(path+".throughput", measurements.PerSecond, figure{role: rate, flow: f, read: func(m resource.Model) *float64 { return &status(m).Throughput }})
		s.addFigure(path+".waitSeconds", measurements.Seconds, figure{role: compared, read: func(m resource.Model) *float64 { return status(m).WaitSeconds }})
		s.addResponseTimes(path, func(m resource.Model) *v1alpha1.ResponseTimes { return &status(m).ResponseTimes })
	}
}

func (s *layeredSystem) addTaskFigures(t int) {
	task := &s.spec.Tasks[t]
	path, all := "tasks."+task.Name, s.addFlow(task.Name)
	status := func(m resource.Model) *v1alpha1.TaskStatus { return &layeredOf(m).Status.Tasks[t] }
	threads := figure{role: congestion, atMost: task.Clients == nil, read: func(m resource.Model) *float64 { return &status(m).BusyThreads }}
	repliesLast := task.Semaphore == nil && task.ReadWriteLock == nil
	for _, entry := range task.Entries {
		s.flows[all].inflows = append(s.flows[all].inflows, term{s.entries[entry.Name], none, 1})
		threads.stays = append(threads.stays, stay{s.entries[entry.Name], "entries." + entry.Name + ".responseTimeSeconds"})
		repliesLast = repliesLast && len(entry.AfterReply) == 0 && entry.Start == "" && entry.Quorum == 0
	}
	if !repliesLast {
		threads.stays = nil
	}
	if len(task.Entries) == 1 {
		all = s.entries[task.Entries[0].Name]
	}
	s.addFigure(path+".throughput", measurements.PerSecond, figure{role: rate, flow: all, read: func(m resource.Model) *float64 { return &status(m).Throughput }})
	s.addFigure(path+".busyThreads", measurements.Count, threads)
	if task.Clients != nil || capacity(task.Threads, task.Replicas) > 0 {
		s.addFigure(path+".utilization", measurements.Share, figure{role: congestion, pool: s.threads[t], read: func(m resource.Model) *float64 { return status(m).Utilization }})
	}
}

func (s *layeredSystem) addProcessor(p int, processor v1alpha1.Processor) {
	speed, work := resource.Or(processor.Speed, 1), s.work[processor.Name]
	for i := range work {
		work[i].factor /= speed
	}
	addLoad := func(m resource.Model, cores, secondsEach float64) {
		name, spec := backgroundName(processor.Name), &layeredOf(m).Spec
		replicas := replicasOf(spec, processor.Name)
		task := v1alpha1.Task{Name: name, Processor: processor.Name, Replicas: replicas, Threads: v1alpha1.Unlimited, Entries: []v1alpha1.Entry{{
			Name: name, ArrivalRate: v1alpha1.Rate(units.ExactPerSecond(cores / secondsEach)), Work: v1alpha1.Work{Demand: duration(secondsEach * speed)},
		}}}
		if len(processor.Groups) > 0 {
			task.Group = processor.Groups[0].Name
		}
		spec.Tasks = append(spec.Tasks, task)
	}
	cores := s.addProcessorSizes(p, processor)
	s.addBusy("processors."+processor.Name, "busyCores",
		figure{work: work, capacity: cores.servers, pool: cores, host: &host{processor.Name, addLoad}},
		func(m resource.Model) (float64, *float64) {
			status := &layeredOf(m).Status.Processors[p]
			return status.BusyCores, status.Utilization
		})
}

// stretch is a phase or an activity.
type stretch struct {
	// name is its path by names, and path that by indexes.
	name string
	path []string
	work func(*v1alpha1.LayeredModelSpec) *v1alpha1.Work
	// runs has a term for each entry that runs it, with the runs of one request as the factor.
	runs []term
}

func (s *layeredSystem) addWork(t int) {
	task := &s.spec.Tasks[t]
	graphs := s.activities(t)
	for e := range task.Entries {
		entry := &task.Entries[e]
		stretches, name := graphs[entry.Name], "entries."+entry.Name
		if entry.Start == "" {
			stretches = s.phases(t, e)
		}
		s.addStretches(task, name, stretches)
		once := []term{{s.entries[entry.Name], none, 1}}
		for _, forward := range entry.Forward {
			s.addInflow(forward.To, once, none, resource.Or(forward.Probability, 1))
		}
		if entry.Quorum > 0 { // which needs whole means
			for _, call := range entry.ParallelCalls {
				s.addInflow(call.To, once, none, resource.Or(call.Mean, 1))
			}
			continue
		}
		s.addCalls(name+".parallelCalls.", pathOf(nil, "tasks", t, "entries", e, "parallelCalls"), once,
			func(spec *v1alpha1.LayeredModelSpec) []v1alpha1.Call { return spec.Tasks[t].Entries[e].ParallelCalls })
	}
	for _, shared := range graphs[""] {
		s.addStretches(task, shared.name, []stretch{shared})
	}
}

func (s *layeredSystem) phases(t, e int) []stretch {
	entry := &s.spec.Tasks[t].Entries[e]
	first := stretch{
		name: "entries." + entry.Name, path: pathOf(nil, "tasks", t, "entries", e), runs: []term{{s.entries[entry.Name], none, 1}},
		work: func(spec *v1alpha1.LayeredModelSpec) *v1alpha1.Work { return &spec.Tasks[t].Entries[e].Work },
	}
	phases := []stretch{first}
	for i := range entry.AfterReply {
		phases = append(phases, stretch{
			name: fmt.Sprint(first.name, ".afterReply.", i), path: pathOf(first.path, "afterReply", i), runs: first.runs,
			work: func(spec *v1alpha1.LayeredModelSpec) *v1alpha1.Work { return &spec.Tasks[t].Entries[e].AfterReply[i] },
		})
	}
	return phases
}

// addStretches adds the parameters of work that always runs together.
func (s *layeredSystem) addStretches(task *v1alpha1.Task, name string, stretches []stretch) {
	for _, st := range stretches {
		s.addCalls(st.name+".calls.", pathOf(st.path, "calls"), st.runs, func(spec *v1alpha1.LayeredModelSpec) []v1alpha1.Call { return st.work(spec).Calls })
	}
	if len(stretches) == 0 {
		return
	}
	if p := s.total(name, "delay", stretches, false, func(w *v1alpha1.Work) *v1alpha1.Duration { return &w.Delay }); len(p.parts) > 0 {
		p.sort = delay
		s.addParameter(p)
	}
	processor := task.Processor
	if task.Cores != "" {
		processor = task.Name
	}
	// A service on a processor has a demand to fit even if it declares none.
	p := s.total(name, "demand", stretches, processor != "" && task.Clients == nil, func(w *v1alpha1.Work) *v1alpha1.Duration { return &w.Demand })
	if len(p.parts) == 0 {
		return
	}
	index := s.addParameter(p)
	for _, run := range stretches[0].runs {
		if len(stretches[0].runs) == 1 {
			run.factor = 1 // the total is for one request
		}
		s.work[processor] = append(s.work[processor], term{run.flow, index, run.factor})
	}
}

// total returns the parameter that is the total of one field over some stretches. It
// has no parts if none of them declares the field, unless it is wanted anyway.
func (s *layeredSystem) total(name, key string, stretches []stretch, anyway bool, field func(*v1alpha1.Work) *v1alpha1.Duration) parameter {
	p := parameter{name: name + "." + key}
	add := func(st stretch, share float64) {
		p.parts = append(p.parts, part{pathOf(st.path, key), share, func(m resource.Model, value float64) {
			*field(st.work(&layeredOf(m).Spec)) = duration(value)
		}})
	}
	for _, st := range stretches {
		p.declared += st.weight() * seconds(*field(st.work(s.spec)))
	}
	for _, st := range stretches {
		text := *field(st.work(s.spec))
		if value := seconds(text); value > 0 {
			add(st, value/p.declared)
		} else if p.declared == 0 && text != "" && len(p.parts) == 0 {
			add(st, 1/st.weight())
		}
	}
	if len(p.parts) == 0 && anyway {
		add(stretches[0], 1/stretches[0].weight())
	}
	return p
}

// weight is how often the stretch counts in its parameter: as often as a request runs it, or once if entries share it.
func (st stretch) weight() float64 {
	if len(st.runs) == 1 {
		return st.runs[0].factor
	}
	return 1
}

func (s *layeredSystem) addCalls(name string, path []string, runs []term, calls func(*v1alpha1.LayeredModelSpec) []v1alpha1.Call) {
	for c, call := range calls(s.spec) {
		mean := part{pathOf(path, c, "mean"), 1, func(m resource.Model, value float64) { calls(&layeredOf(m).Spec)[c].Mean = &value }}
		p := s.addParameter(parameter{name: name + call.To + ".mean", sort: count, declared: resource.Or(call.Mean, 1), parts: []part{mean}})
		s.addInflow(call.To, runs, p, 1)
	}
}

func (s *layeredSystem) addInflow(to string, runs []term, parameter int, factor float64) {
	target := &s.flows[s.entries[to]]
	for _, run := range runs {
		target.inflows = append(target.inflows, term{run.flow, parameter, run.factor * factor})
	}
}
