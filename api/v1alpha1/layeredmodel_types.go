package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// LayeredModel is a system of services, with pools of threads, that call each
// other and share processors. Its status predicts throughput, response time and
// the bottleneck.
//
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
// +kubebuilder:resource:shortName=lqn,categories=capacity
// +kubebuilder:printcolumn:name="Throughput",type=string,JSONPath=`.status.summary.throughput`
// +kubebuilder:printcolumn:name="Response",type=string,JSONPath=`.status.summary.responseTime`
// +kubebuilder:printcolumn:name="Bottleneck",type=string,JSONPath=`.status.summary.bottleneck`
// +kubebuilder:printcolumn:name="Headroom",type=number,JSONPath=`.status.headroom.loadFactor`,priority=1
// +kubebuilder:printcolumn:name="Method",type=string,JSONPath=`.status.solver.method`,priority=1
// +kubebuilder:printcolumn:name="Objectives",type=string,JSONPath=`.status.conditions[?(@.type=="ObjectivesMet")].status`
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].reason`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type LayeredModel struct {
	metav1.TypeMeta `json:",inline"`
	// metadata is the standard object metadata.
	// +optional
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec is the system and its objectives.
	Spec LayeredModelSpec `json:"spec"`
	// status is the prediction.
	// +optional
	// +kubebuilder:default={}
	Status LayeredModelStatus `json:"status,omitzero"`
}

// LayeredModelList is a list of LayeredModel.
// +kubebuilder:object:root=true
type LayeredModelList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`

	Items []LayeredModel `json:"items"`
}

// LayeredModelSpec is a layered queueing network and its objectives.
type LayeredModelSpec struct {
	// processors lists those that tasks share, or that need more than a task's cores field can say.
	// +optional
	// +kubebuilder:validation:MaxItems=20000
	Processors []Processor `json:"processors,omitempty"`
	// tasks are the services, the populations of clients, and the locks.
	// +optional
	// +kubebuilder:validation:MaxItems=20000
	Tasks []Task `json:"tasks,omitempty"`
	// source takes the place of processors and tasks with a model in LQNS's text, XML or JSON format.
	// +optional
	Source *Source `json:"source,omitempty"`
	// objectives are the targets that the ObjectivesMet condition reports on.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Objectives []Objective `json:"objectives,omitempty"`
	// solver chooses how the model is solved.
	// +optional
	Solver SolverSpec `json:"solver,omitzero"`

	Control `json:",inline"`
}

// Processor is a set of identical cores with one queue.
type Processor struct {
	// name is what a task's processor field refers to.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// cores is the number of cores of each replica, or Unlimited. The default is 1.
	// +optional
	Cores Count `json:"cores,omitempty"`
	// replicas is the number of copies. It must divide the replicas of each of
	// its tasks, which are spread evenly over the copies. The default is 1.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000
	Replicas *int32 `json:"replicas,omitempty"`
	// speed divides every demand on the processor. The default is 1.
	// +optional
	Speed *float64 `json:"speed,omitempty"`
	// scheduling is how the cores are shared. ProcessorSharing, the default, is
	// time slicing. FCFS and Random run each slice of work to its end, in order of
	// arrival or at random. Priority takes the task with the highest priority next;
	// PreemptivePriority also interrupts a lower one. FairShare follows groups.
	// +optional
	// +kubebuilder:validation:Enum=ProcessorSharing;FCFS;Random;Priority;PreemptivePriority;FairShare
	Scheduling string `json:"scheduling,omitempty"`
	// groups divide a FairShare processor among its tasks.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Groups []Group `json:"groups,omitempty"`
}

// Group is a share of a FairShare processor.
type Group struct {
	// name is what a task's group field refers to.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// share is the fraction of the cores, up to 1, that the group is guaranteed, like a CPU request.
	Share float64 `json:"share"`
	// cap forbids the group more than its share at every instant, even when cores are idle. Below
	// one core it slows even a lone request. A Kubernetes CPU limit differs: it runs work
	// at full speed until the quota of each 100ms is spent.
	// +optional
	Cap bool `json:"cap,omitempty"`
}

// Task is a service with a pool of threads, a population of clients, or a lock.
type Task struct {
	// name identifies the task.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// clients makes the task a closed workload: so many users, each of whom thinks,
	// runs one of the entries chosen at random, and starts again.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000
	Clients *int32 `json:"clients,omitempty"`
	// thinkTime is a client's mean pause between cycles.
	// +optional
	ThinkTime Duration `json:"thinkTime,omitempty"`
	// demandDistribution draws a client's demand from a Pareto distribution, which is
	// bursty and has the demand's variability, or from a Uniform one, which takes none.
	// +optional
	// +kubebuilder:validation:Enum=Pareto;Uniform
	DemandDistribution string `json:"demandDistribution,omitempty"`
	// threads is how many requests each replica works on at once, or Unlimited.
	// A thread stays taken while it waits for a call. The default is 1.
	// +optional
	Threads Count `json:"threads,omitempty"`
	// semaphore makes the task a semaphore, with one entry whose role is Wait and one whose role is Signal.
	// +optional
	Semaphore *Semaphore `json:"semaphore,omitempty"`
	// readWriteLock makes the task a lock, with entries whose roles are ReadLock,
	// ReadUnlock, WriteLock and WriteUnlock.
	// +optional
	ReadWriteLock *ReadWriteLock `json:"readWriteLock,omitempty"`
	// replicas is the number of copies, each with its own queue, threads and any
	// cores. Calls are spread over them evenly, at random. The default is 1.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000
	Replicas *int32 `json:"replicas,omitempty"`
	// cores gives each replica a processor-sharing processor of its own, named as
	// the task. With neither cores nor processor, demand never waits for a core.
	// +optional
	Cores Count `json:"cores,omitempty"`
	// processor names the one of spec.processors that the task runs on.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Processor string `json:"processor,omitempty"`
	// group names the task's group on a FairShare processor.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Group string `json:"group,omitempty"`
	// priority ranks the task on a processor scheduled by priority. Larger is more urgent.
	// +optional
	// +kubebuilder:validation:Minimum=-1000000
	// +kubebuilder:validation:Maximum=1000000
	Priority int32 `json:"priority,omitempty"`
	// scheduling is the order in which waiting requests get a thread: FCFS, the
	// default; Priority, by the priority of their entries; or Polling, which takes one
	// request from each entry in turn. PreemptivePriority is the same as Priority, since
	// a request keeps its thread; only a processor preempts.
	// +optional
	// +kubebuilder:validation:Enum=FCFS;Priority;PreemptivePriority;Polling
	Scheduling string `json:"scheduling,omitempty"`
	// queueLimit is how many asynchronous messages and open arrivals may wait at a
	// replica. More are dropped. The default is no limit.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000000
	QueueLimit *int32 `json:"queueLimit,omitempty"`
	// fanOut limits which replicas of other tasks each replica of this one calls.
	// The default is all of them.
	// +optional
	// +kubebuilder:validation:MaxItems=10000
	FanOut []FanOut `json:"fanOut,omitempty"`
	// entries are the kinds of request that the task serves.
	// +kubebuilder:validation:MaxItems=10000
	Entries []Entry `json:"entries"`
	// activities are the steps of entries that have a start, for work with choices, loops or forks.
	// +optional
	// +kubebuilder:validation:MaxItems=10000
	Activities []Activity `json:"activities,omitempty"`
	// flow says which activities follow which.
	// +optional
	// +kubebuilder:validation:MaxItems=10000
	Flow []Flow `json:"flow,omitempty"`
}

// Semaphore is a pool of tokens that one request takes and another may return.
type Semaphore struct {
	// tokens is the size of the pool. The default is 1.
	// +optional
	Tokens Count `json:"tokens,omitempty"`
	// startsEmpty makes every token begin as taken.
	// +optional
	StartsEmpty bool `json:"startsEmpty,omitempty"`
}

// ReadWriteLock admits one writer or several readers.
type ReadWriteLock struct {
	// readers is how many readers may hold the lock at once. The default is 1.
	// +optional
	Readers Count `json:"readers,omitempty"`
}

// FanOut partitions the replicas of a called task among its callers.
type FanOut struct {
	// to names the called task.
	// +kubebuilder:validation:MaxLength=253
	To string `json:"to"`
	// replicas is how many of its replicas each caller reaches. Each is then reached
	// by the same number of callers, the fan-in, which must come out whole.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000000
	Replicas int32 `json:"replicas"`
}
