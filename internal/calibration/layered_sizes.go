package calibration

// The sizes of a LayeredModel, and which of them change together.

import (
	"fmt"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

// addTaskSizes is called for each task in turn. Clients have none, since their column is their number.
func (s *layeredSystem) addTaskSizes(t int) {
	task := &s.spec.Tasks[t]
	in := func(m resource.Model) *v1alpha1.Task { return &layeredOf(m).Spec.Tasks[t] }
	threads := &pool{servers: capacity(task.Threads, task.Replicas)}
	if s.threads = append(s.threads, threads); task.Clients != nil {
		return
	}
	threads.sizes = []int{s.addReplicas("tasks", task.Name, task.Replicas, func(m resource.Model, n *int32) { in(m).Replicas = n })}
	if threads.servers > 0 && task.Semaphore == nil && task.ReadWriteLock == nil {
		threads.sizes = append(threads.sizes, s.addServers("tasks."+task.Name+".threads", task.Threads, func(m resource.Model, n v1alpha1.Count) { in(m).Threads = n }))
	}
}

// addProcessorSizes returns the pool of a processor's cores. Past the spec's own processors come those of tasks with cores.
func (s *layeredSystem) addProcessorSizes(p int, processor v1alpha1.Processor) *pool {
	cores := &pool{servers: capacity(processor.Cores, processor.Replicas)}
	if p >= len(s.spec.Processors) {
		s.addOwnCores(slices.IndexFunc(s.spec.Tasks, func(task v1alpha1.Task) bool { return task.Name == processor.Name }), cores)
		return cores
	}
	in := func(m resource.Model) *v1alpha1.Processor { return &layeredOf(m).Spec.Processors[p] }
	hosts := s.addReplicas("processors", processor.Name, processor.Replicas, func(m resource.Model, n *int32) { in(m).Replicas = n })
	if cores.sizes = []int{hosts}; cores.servers > 0 {
		cores.sizes = append(cores.sizes, s.addServers("processors."+processor.Name+".cores", processor.Cores, func(m resource.Model, n v1alpha1.Count) { in(m).Cores = n }))
	}
	// Each copy of a processor brings its share of its tasks.
	var guests []int
	for t, task := range s.spec.Tasks {
		if task.Processor == processor.Name && task.Clients == nil {
			replicas := s.threads[t].sizes[0]
			guests, s.sizes[replicas].leader, s.sizes[replicas].unless = append(guests, replicas), hosts, hosts
			s.sizes[replicas].caveat = fmt.Sprintf("The cores of %s are taken to be as declared; if they changed too, add a column %s.", processor.Name, s.sizes[hosts].Name)
		}
	}
	if len(guests) == 1 && s.sizes[hosts].declared > 1 && s.sizes[hosts].declared == s.sizes[guests[0]].declared {
		s.sizes[hosts].leader = guests[0]
	}
	return cores
}

func (s *layeredSystem) addOwnCores(t int, cores *pool) {
	task := &s.spec.Tasks[t]
	if task.Clients != nil {
		return
	}
	replicas := &s.sizes[s.threads[t].sizes[0]]
	replicas.Aliases, cores.sizes = append(replicas.Aliases, replicaNames("processors."+task.Name+".")...), []int{s.threads[t].sizes[0]}
	if cores.servers > 0 {
		each := s.addServers("tasks."+task.Name+".cores", task.Cores, func(m resource.Model, n v1alpha1.Count) { layeredOf(m).Spec.Tasks[t].Cores = n })
		s.sizes[each].Aliases, cores.sizes = []string{"processors." + task.Name + ".cores"}, append(cores.sizes, each)
	}
}

// tieOwnPools finds the tasks of which each replica of a caller has one to itself, such as a pool of connections.
func (s *layeredSystem) tieOwnPools() {
	for t, caller := range s.spec.Tasks {
		for _, fanOut := range caller.FanOut {
			to := slices.IndexFunc(s.spec.Tasks, func(task v1alpha1.Task) bool { return task.Name == fanOut.To })
			if caller.Clients != nil || fanOut.Replicas != 1 || len(s.threads[to].sizes) == 0 {
				continue
			}
			leader, own := s.threads[t].sizes[0], &s.sizes[s.threads[to].sizes[0]]
			if own.declared > 1 && own.declared == s.sizes[leader].declared && own.leader == none {
				own.leader = leader
			}
		}
	}
}

// replicasOf returns those of a processor, or of the task whose own cores it is.
func replicasOf(spec *v1alpha1.LayeredModelSpec, processor string) *int32 {
	if p := slices.IndexFunc(spec.Processors, func(p v1alpha1.Processor) bool { return p.Name == processor }); p >= 0 {
		return spec.Processors[p].Replicas
	}
	return spec.Tasks[slices.IndexFunc(spec.Tasks, func(task v1alpha1.Task) bool { return task.Name == processor })].Replicas
}
