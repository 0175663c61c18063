package v1alpha1

// LayeredModelStatus is the prediction for a LayeredModel. Throughputs and busy
// counts are totals over replicas.
type LayeredModelStatus struct {
	SolveStatus `json:",inline"`
	Prediction  `json:",inline"`

	// deadlocks lists the tasks at which requests can wait for each other for ever.
	// It follows from the calls and the sizes, however seldom that would happen, and
	// the figures hold only until it does. At most 20 are listed.
	// +optional
	// +listType=map
	// +listMapKey=task
	// +kubebuilder:validation:MaxItems=20
	Deadlocks []Deadlock `json:"deadlocks,omitempty"`
	// processors has the load on each processor, tasks' own cores included.
	// +optional
	Processors []ProcessorStatus `json:"processors,omitempty"`
	// tasks has the load on each task.
	// +optional
	Tasks []TaskStatus `json:"tasks,omitempty"`
	// entries has what a request to each entry experiences.
	// +optional
	Entries []EntryStatus `json:"entries,omitempty"`
}

// Deadlock is a task whose threads or tokens can all be held by requests that wait for each other.
type Deadlock struct {
	// task is the task's name.
	// +kubebuilder:validation:MaxLength=253
	Task string `json:"task"`
	// size is the task's threads, tokens or readers, for each replica. It is absent when they are unlimited.
	// +optional
	Size int64 `json:"size,omitempty"`
	// leastSafeSize is the size from which this deadlock cannot happen, with the
	// rest of the model as it is. It is absent when no size is enough.
	// +optional
	LeastSafeSize *int64 `json:"leastSafeSize,omitempty"`
	// path is the field that holds the size, as --set and a sweep's parameters name it.
	Path string `json:"path"`
	// entries is a chain of calls, from an entry that holds the task to the one that
	// it waits for. A chain of more than 16 has only its first and last 8.
	// +optional
	// +kubebuilder:validation:MaxItems=16
	Entries []string `json:"entries,omitempty"`
	// message says how the deadlock comes about, and what prevents it.
	Message string `json:"message"`
}

// ProcessorStatus is the load on a processor.
type ProcessorStatus struct {
	// name is the processor's name or, for a task's own cores, the task's.
	Name string `json:"name"`
	// utilization is the busy share of the cores, from 0 to 1. It is absent when they are unlimited.
	// +optional
	Utilization *float64 `json:"utilization,omitempty"`
	// busyCores is the mean number of cores in use.
	BusyCores float64 `json:"busyCores"`
}

// TaskStatus is the load on a task.
type TaskStatus struct {
	// name is the task's name.
	Name string `json:"name"`
	// throughput counts the requests served, or clients' cycles, a second.
	Throughput float64 `json:"throughput"`
	// utilization is the taken share of the threads, from 0 to 1. It is absent when they are unlimited.
	// +optional
	Utilization *float64 `json:"utilization,omitempty"`
	// busyThreads is the mean number of threads that hold a request, running or
	// waiting; of clients that are not thinking; or of tokens taken.
	BusyThreads float64 `json:"busyThreads"`
	// saturated marks a task at which requests or messages pile up without bound.
	// +optional
	Saturated bool `json:"saturated,omitempty"`
}

// EntryStatus is what a request to an entry experiences.
type EntryStatus struct {
	// name is the entry's name.
	Name string `json:"name"`
	// throughput counts the requests served, a second.
	Throughput float64 `json:"throughput"`
	// droppedPerSecond counts the messages that a full queue refuses.
	// +optional
	DroppedPerSecond float64 `json:"droppedPerSecond,omitempty"`
	// saturated marks an entry whose requests wait in a queue that grows without
	// bound. It has no wait and no response time.
	// +optional
	Saturated bool `json:"saturated,omitempty"`
	// waitSeconds is the mean wait for a thread, which is part of the response time.
	// Both are absent for an entry that a simulation happened never to reach.
	// +optional
	WaitSeconds *float64 `json:"waitSeconds,omitempty"`

	ResponseTimes `json:",inline"`

	// throughputHalfWidth is a simulation's 95% interval, as a fraction of throughput.
	// +optional
	ThroughputHalfWidth float64 `json:"throughputHalfWidth,omitempty"`
	// waitHalfWidth is a simulation's 95% interval, as a fraction of waitSeconds.
	// +optional
	WaitHalfWidth float64 `json:"waitHalfWidth,omitempty"`
	// responseTimeHalfWidth is a simulation's 95% interval, as a fraction of responseTimeSeconds.
	// +optional
	ResponseTimeHalfWidth float64 `json:"responseTimeHalfWidth,omitempty"`
}
