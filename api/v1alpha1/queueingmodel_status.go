package v1alpha1

// QueueingModelStatus is the prediction for a QueueingModel. A station's figures are
// totals over its replicas.
type QueueingModelStatus struct {
	SolveStatus `json:",inline"`
	Prediction  `json:",inline"`

	// stations has the load on each station.
	// +optional
	Stations []QueueingStationStatus `json:"stations,omitempty"`
	// classes has each class's wait for admission, and its bounds. Its throughput and
	// response time are in workloads.
	// +optional
	Classes []ClassStatus `json:"classes,omitempty"`
	// limits has the use of each class's maxConcurrent, of each shared limit and of each lock.
	// +optional
	Limits []LimitStatus `json:"limits,omitempty"`
}

// QueueingStationStatus is the load on a station.
type QueueingStationStatus struct {
	// name is the station's name.
	Name string `json:"name"`

	StationLoad `json:",inline"`

	// saturated marks a station at which requests pile up without bound.
	// +optional
	Saturated bool `json:"saturated,omitempty"`
	// classes has the part of each class that visits the station.
	// +optional
	Classes []StationClassStatus `json:"classes,omitempty"`
}

// StationLoad is the load that one class, or all, put on a station.
type StationLoad struct {
	// throughput counts the visits served, a second.
	Throughput float64 `json:"throughput"`
	// utilization is the busy share of the servers, from 0 to 1. With speeds it is the work
	// done as a share of what the station can sustain with a long queue: its last speed, or
	// more if few clients or a limit keep its queue from slowing it so far. It is 1 for any
	// work above that rate, and absent where there is no queue.
	// +optional
	Utilization *float64 `json:"utilization,omitempty"`
	// busyServers is the work done in a second. Without speeds, that is the mean number of servers in use.
	BusyServers float64 `json:"busyServers"`
	// queueLength is the mean number of requests waiting or in service. It is absent when unbounded.
	// +optional
	QueueLength *float64 `json:"queueLength,omitempty"`
}

// StationClassStatus is one class at one station.
type StationClassStatus struct {
	// name is the class's name.
	Name string `json:"name"`

	StationLoad `json:",inline"`

	// residenceTimeSeconds is the time that a request spends here, waiting and in service,
	// over all its visits. It is absent when unbounded.
	// +optional
	ResidenceTimeSeconds *float64 `json:"residenceTimeSeconds,omitempty"`
}

// ClassStatus is what a QueueingModel knows of a class beyond its workload's figures.
type ClassStatus struct {
	// name is the class's name.
	Name string `json:"name"`
	// admissionWaitSeconds is the mean wait for limits and locks, which is part of the
	// response time. It is absent for a class that has none, or is saturated.
	// +optional
	AdmissionWaitSeconds *float64 `json:"admissionWaitSeconds,omitempty"`
	// admitted is the mean number of requests past admission, for a class with a limit or a lock.
	// +optional
	Admitted *float64 `json:"admitted,omitempty"`
	// maxArrivalRate is the highest rate, a second, that an open class can sustain while the
	// classes in its line grow with it and the others stay as they are. The Simulation
	// method gives none for a class with a limit or a lock.
	// +optional
	MaxArrivalRate *float64 `json:"maxArrivalRate,omitempty"`
	// asymptoticBounds follow from the demands alone: no queueing at best, and at worst
	// every other client ahead at every station. They bound means, and no percentile.
	// +optional
	AsymptoticBounds *Bounds `json:"asymptoticBounds,omitempty"`
	// balancedBounds are the tighter ones from networks whose stations all have the mean
	// demand, or the largest. They need whole clients, no open class, no wait for admission,
	// and single servers whose scheduling keeps a product form.
	// +optional
	BalancedBounds *Bounds `json:"balancedBounds,omitempty"`
}

// Bounds enclose a class's figures. A side that nothing bounds is absent.
type Bounds struct {
	// minThroughput is the least throughput, a second.
	// +optional
	MinThroughput *float64 `json:"minThroughput,omitempty"`
	// maxThroughput is the most throughput, a second.
	// +optional
	MaxThroughput *float64 `json:"maxThroughput,omitempty"`
	// minResponseTimeSeconds is the least mean response time.
	// +optional
	MinResponseTimeSeconds *float64 `json:"minResponseTimeSeconds,omitempty"`
	// maxResponseTimeSeconds is the greatest mean response time.
	// +optional
	MaxResponseTimeSeconds *float64 `json:"maxResponseTimeSeconds,omitempty"`
}

// LimitStatus is the use of a limit or a lock.
type LimitStatus struct {
	// kind is Limit or Lock.
	Kind ResourceKind `json:"kind"`
	// name is a shared limit's name, a lock's or, for a class's own maxConcurrent, the class's.
	Name string `json:"name"`
	// utilization is the taken share of a limit, or the share of time that a lock is held, from 0 to 1.
	Utilization float64 `json:"utilization"`
	// admitted is the mean number of requests that hold it.
	Admitted float64 `json:"admitted"`
	// distribution gives the share of time with each number of them, leaving out the numbers
	// that are very rare. It is absent when the algorithm finds only means.
	// +optional
	Distribution []AdmittedShare `json:"distribution,omitempty"`
}

// AdmittedShare is one point of the distribution of the number admitted.
type AdmittedShare struct {
	// admitted is a number of requests.
	Admitted int32 `json:"admitted"`
	// probability is the share of time with that many admitted.
	Probability float64 `json:"probability"`
}
