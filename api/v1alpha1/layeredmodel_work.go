package v1alpha1

// Entry is one kind of request to a task. Its work is either given in place or
// begins at the activity that start names.
type Entry struct {
	// name is what calls refer to. It is unique in the model.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// arrivalRate makes the entry an open workload: requests arrive at random at
	// this total rate, however slow the system is.
	// +optional
	ArrivalRate Rate `json:"arrivalRate,omitempty"`

	Work `json:",inline"`

	// parallelCalls are made all at once, after calls: a mean of 8 is eight in
	// parallel. The reply waits for them all, or for a quorum.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	ParallelCalls []Call `json:"parallelCalls,omitempty"`
	// quorum is how many of parallelCalls must finish before the reply. The thread
	// stays taken until the others do. The default is all.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000
	Quorum int32 `json:"quorum,omitempty"`
	// afterReply is the work of the second and third phases. It holds the thread, and the caller does not wait for it.
	// +optional
	// +kubebuilder:validation:MaxItems=2
	AfterReply []Work `json:"afterReply,omitempty"`
	// forward passes the request to another entry in place of the reply. The caller
	// goes on waiting, and this task's thread does not.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Forward []Branch `json:"forward,omitempty"`
	// start names the first of the task's activities to run.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Start string `json:"start,omitempty"`
	// priority ranks the entry's requests at a task scheduled by priority. Larger is more urgent.
	// +optional
	// +kubebuilder:validation:Minimum=-1000000
	// +kubebuilder:validation:Maximum=1000000
	Priority int32 `json:"priority,omitempty"`
	// role is what the entry does to its task: Wait takes a semaphore's token and
	// Signal returns one; the other four take and release a readWriteLock.
	// +optional
	// +kubebuilder:validation:Enum=Wait;Signal;ReadLock;ReadUnlock;WriteLock;WriteUnlock
	Role string `json:"role,omitempty"`
}

// Work is a stretch of sequential work: a delay, then CPU time with calls spread through it.
type Work struct {
	// demand is the mean CPU time.
	// +optional
	Demand Duration `json:"demand,omitempty"`
	// variability is the squared coefficient of variation of the CPU time between
	// two calls: 0 is constant, 1 (the default) exponential, and more is burstier.
	// It does not apply to delay.
	// +optional
	Variability *float64 `json:"variability,omitempty"`
	// delay is the mean of an exponential wait that holds the thread and uses no CPU, such as disk or network time.
	// +optional
	Delay Duration `json:"delay,omitempty"`
	// calls are requests to other entries, one after another.
	// +optional
	// +kubebuilder:validation:MaxItems=10000
	Calls []Call `json:"calls,omitempty"`
	// callOrder says how the number of calls varies. Deterministic, the default,
	// makes them in order: a mean of 2 is exactly two calls, and 0.3 is one call in
	// 30% of requests. Stochastic draws each next call at random, so that a mean of 1 may be none or three.
	// +optional
	// +kubebuilder:validation:Enum=Deterministic;Stochastic
	CallOrder string `json:"callOrder,omitempty"`
}

// Call is a request to another entry. A call within one task takes a further thread of the same replica.
type Call struct {
	// to names the entry.
	// +kubebuilder:validation:MaxLength=253
	To string `json:"to"`
	// mean is the number of calls, in total over the target's replicas. The default is 1.
	// +optional
	Mean *float64 `json:"mean,omitempty"`
	// async sends a message and goes on without waiting for a reply.
	// +optional
	Async bool `json:"async,omitempty"`
}

// Branch is one of several alternatives.
type Branch struct {
	// to names the entry to forward to, or the activity to choose.
	// +kubebuilder:validation:MaxLength=253
	To string `json:"to"`
	// probability is the chance of this alternative. The default is 1.
	// +optional
	Probability *float64 `json:"probability,omitempty"`
}

// Activity is one step of a task's flow.
type Activity struct {
	// name is what start and flow refer to. It is unique in the task.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`

	Work `json:",inline"`

	// repliesTo names the entries whose callers are answered when this activity
	// ends. The default is to answer when the entry's last activity ends.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	// +kubebuilder:validation:items:MaxLength=253
	RepliesTo []string `json:"repliesTo,omitempty"`
}

// Flow is one link between activities. Give one of after, afterAny and afterAll,
// and what comes next: then, fork, choose, or repeat.
type Flow struct {
	// after names the one activity that must end first.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	After string `json:"after,omitempty"`
	// afterAny names alternatives, one of which must end first.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	// +kubebuilder:validation:items:MaxLength=253
	AfterAny []string `json:"afterAny,omitempty"`
	// afterAll names parallel activities that must all end first. Where they
	// belong to different entries, a request to each waits for the others.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	// +kubebuilder:validation:items:MaxLength=253
	AfterAll []string `json:"afterAll,omitempty"`
	// quorum is how many of afterAll suffice. The default is all.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000
	Quorum int32 `json:"quorum,omitempty"`
	// then names the next activity. With repeat, it runs after the loop.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Then string `json:"then,omitempty"`
	// fork names activities that start in parallel.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	// +kubebuilder:validation:items:MaxLength=253
	Fork []string `json:"fork,omitempty"`
	// choose runs one of several activities. The probabilities add up to 1.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Choose []Branch `json:"choose,omitempty"`
	// repeat runs activities, each with all that follows it, a random number of times.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Repeat []Loop `json:"repeat,omitempty"`
}

// Loop is the body of a loop.
type Loop struct {
	// to names the body's first activity.
	// +kubebuilder:validation:MaxLength=253
	To string `json:"to"`
	// mean is how many times it runs on average. The count is geometric.
	Mean float64 `json:"mean"`
}
