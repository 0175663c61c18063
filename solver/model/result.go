package model

// Result is an engine's answer. Processors and Tasks follow the model's order,
// and Entries the order of the tasks and of the entries within them. Rates and
// busy counts are totals over replicas. Every number is finite.
//
// A half-width is half a simulation's 95% interval, as a fraction of its figure. It
// is 0 for a figure that is not an estimate, and 1 if there is too little data to say.
type Result struct {
	// Converged is false when the figures should not be relied on.
	Converged bool
	// Iterations counts the passes of an iterative method.
	Iterations int
	// Notes are sentences for the user, such as why the engine stopped or what it approximated.
	Notes []string
	// Caveats are a simulation's Notes without the one on why it stopped.
	Caveats []string
	// Events counts those of a simulation, warm-up included.
	Events int64
	// Workloads has, task by task, a client task under its own name or each open
	// stream under its entry's name.
	Workloads  []WorkloadResult
	Processors []ProcessorResult
	Tasks      []TaskResult
	Entries    []EntryResult
}

// WorkloadResult is what a population of clients or an open stream experiences.
type WorkloadResult struct {
	Name string
	// Closed is true for clients, false for an open stream.
	Closed    bool
	PerSecond float64
	// Saturated marks an open stream whose requests wait in a queue that grows
	// without bound. It has the throughput that it does get, and no response time.
	Saturated bool
	// ResponseSeconds is a client's cycle less its think time, or an open
	// request's time from arrival to reply, through any forwarding.
	ResponseSeconds float64
	// Percentiles of the response time, from a simulation.
	Percentiles []Percentile
	// ThroughputHalfWidth and ResponseHalfWidth are a simulation's 95% intervals,
	// as fractions of the means.
	ThroughputHalfWidth, ResponseHalfWidth float64
	// Loss is that of an open stream's own arrivals. Its throughput is its arrival rate less that share.
	Loss Loss
}

// Loss is a simulation's count of the requests that a full queue turned away.
type Loss struct {
	Offered, Dropped int64
	// Low and High bound the dropped share with 95% confidence. Wherever a request
	// could be dropped, High is above zero even if none was.
	Low, High float64
}

// Share is the part of the offered requests that were dropped.
func (l Loss) Share() float64 {
	if l.Dropped == 0 {
		return 0
	}
	return float64(l.Dropped) / float64(l.Offered)
}

// Percentile says that Percent of the response times are at most Seconds.
type Percentile struct {
	Percent   float64
	Seconds   float64
	HalfWidth float64
}

// ProcessorResult is the load on a processor.
type ProcessorResult struct {
	Name               string
	BusyCores          float64
	BusyCoresHalfWidth float64
}

// TaskResult is the load on a task.
type TaskResult struct {
	Name string
	// PerSecond counts the requests served, or a client task's cycles.
	PerSecond float64
	// BusyThreads counts threads that hold a request, blocked or not; clients
	// that are not thinking; or tokens that are taken.
	BusyThreads float64
	// BusyCores is the task's part of its processor's BusyCores.
	BusyCores float64
	// Saturated marks a task at which requests or messages pile up without bound.
	Saturated bool

	ThroughputHalfWidth, BusyThreadsHalfWidth float64
}

// EntryResult is the mean experience of one request to an entry.
type EntryResult struct {
	Name      string
	PerSecond float64
	// DroppedPerSecond counts the messages refused by a full queue.
	DroppedPerSecond float64
	// Saturated marks an entry whose requests wait in a queue that grows without
	// bound. It has no WaitSeconds or ResponseSeconds.
	Saturated bool
	// WaitSeconds is the wait for a thread.
	WaitSeconds float64
	// ServiceSeconds runs from getting a thread to the reply or the forward. For
	// a client's entry it covers all phases.
	ServiceSeconds float64
	// CoreWaitSeconds is what the work within ServiceSeconds loses to other
	// users of the processor, summed over any parallel branches.
	CoreWaitSeconds float64
	// HoldSeconds is how long the thread is held, through all phases.
	HoldSeconds float64
	// ResponseSeconds is WaitSeconds, ServiceSeconds and any forwarding.
	ResponseSeconds float64
	// Percentiles of the response time, from a simulation.
	Percentiles []Percentile

	ThroughputHalfWidth, WaitHalfWidth, ResponseHalfWidth float64
	// Loss counts all of the entry's requests, whoever sent them.
	Loss Loss
}
