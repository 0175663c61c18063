package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// QueueingModel is a flat network of stations and the classes of request that
// visit them, with limits and locks that hold requests back. Its status predicts
// throughput, response time and the bottleneck.
//
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
// +kubebuilder:resource:shortName=qn,categories=capacity
// +kubebuilder:printcolumn:name="Throughput",type=string,JSONPath=`.status.summary.throughput`
// +kubebuilder:printcolumn:name="Response",type=string,JSONPath=`.status.summary.responseTime`
// +kubebuilder:printcolumn:name="Bottleneck",type=string,JSONPath=`.status.summary.bottleneck`
// +kubebuilder:printcolumn:name="Headroom",type=number,JSONPath=`.status.headroom.loadFactor`,priority=1
// +kubebuilder:printcolumn:name="Method",type=string,JSONPath=`.status.solver.method`,priority=1
// +kubebuilder:printcolumn:name="Algorithm",type=string,JSONPath=`.status.solver.algorithm`,priority=1
// +kubebuilder:printcolumn:name="Objectives",type=string,JSONPath=`.status.conditions[?(@.type=="ObjectivesMet")].status`
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].reason`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type QueueingModel struct {
	metav1.TypeMeta `json:",inline"`
	// metadata is the standard object metadata.
	// +optional
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec is the network and its objectives.
	Spec QueueingModelSpec `json:"spec"`
	// status is the prediction.
	// +optional
	// +kubebuilder:default={}
	Status QueueingModelStatus `json:"status,omitzero"`
}

// QueueingModelList is a list of QueueingModel.
// +kubebuilder:object:root=true
type QueueingModelList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`

	Items []QueueingModel `json:"items"`
}

// QueueingModelSpec is a flat queueing network and its objectives.
type QueueingModelSpec struct {
	// stations are where requests are served: processors, disks, links and delays.
	// +optional
	// +kubebuilder:validation:MaxItems=10000
	Stations []QueueingStation `json:"stations,omitempty"`
	// classes are the workloads.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Classes []Class `json:"classes,omitempty"`
	// limits bound the requests that several classes together may have admitted.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Limits []SharedLimit `json:"limits,omitempty"`
	// admissionOrder is how requests leave the line that classes with a limit or a lock
	// in common wait in. With FCFS, the default, none passes one that waits for a
	// shared limit or a lock. With Skipping, the oldest that can be admitted goes next.
	// +optional
	// +kubebuilder:validation:Enum=FCFS;Skipping
	AdmissionOrder string `json:"admissionOrder,omitempty"`
	// source takes the place of stations and classes with a model in JMVA's format.
	// +optional
	Source *Source `json:"source,omitempty"`
	// objectives are the targets that the ObjectivesMet condition reports on.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	Objectives []Objective `json:"objectives,omitempty"`
	// solver chooses how the model is solved.
	// +optional
	Solver QueueingSolverSpec `json:"solver,omitzero"`

	Control `json:",inline"`
}

// QueueingStation is a set of identical servers with one queue. Service times are exponential.
type QueueingStation struct {
	// name is what a class's demands refer to.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// servers is the number of servers of each replica, or Unlimited. The default is 1.
	// +optional
	Servers Count `json:"servers,omitempty"`
	// replicas is the number of copies, each with its own queue. A visit goes to one of
	// them at random, so a class's demand is the total over all. The default is 1.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=10000
	Replicas *int32 `json:"replicas,omitempty"`
	// scheduling is the order of service. ProcessorSharing, the default, is time slicing.
	// FCFS serves in order of arrival. When all visits take the same mean time the two have
	// the same means, but different percentiles. Priority takes the class with the highest priority next;
	// PreemptivePriority also interrupts a lower one. FairShare serves each client, over
	// the long run, in proportion to its class's share. Delay has no queue. Think is a
	// delay that counts as clients' think time, and not in their response time.
	// +optional
	// +kubebuilder:validation:Enum=ProcessorSharing;FCFS;Priority;PreemptivePriority;FairShare;Delay;Think
	Scheduling string `json:"scheduling,omitempty"`
	// speeds makes a ProcessorSharing station load-dependent, in place of servers: the
	// work that it does in a second with 1, 2, ... requests present. The last holds for any more,
	// so an open stream that brings more work than the last saturates the station, even if
	// an earlier speed is higher.
	// +optional
	// +kubebuilder:validation:MaxItems=10000
	Speeds []float64 `json:"speeds,omitempty"`
}

// Class is a closed workload, with clients, or an open one, with an arrivalRate.
// Its work at each station is a demand, or a service time and a number of visits.
type Class struct {
	// name is the workload's name.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// clients is the number of users or jobs, each with one request at a time. It may be
	// fractional, as a measured mean is.
	// +optional
	Clients *float64 `json:"clients,omitempty"`
	// thinkTime is a client's mean pause between a reply and its next request.
	// +optional
	ThinkTime Duration `json:"thinkTime,omitempty"`
	// arrivalRate is the rate of a Poisson stream of requests.
	// +optional
	ArrivalRate Rate `json:"arrivalRate,omitempty"`
	// demands gives, by station, the service that a request needs over all its visits, on
	// average. Each visit's time is exponential, so the number of visits changes the percentiles.
	// +optional
	// +kubebuilder:validation:MaxProperties=10000
	Demands map[string]Duration `json:"demands,omitempty"`
	// serviceTimes gives, by station, the mean length of one visit, in place of a demand.
	// +optional
	// +kubebuilder:validation:MaxProperties=10000
	ServiceTimes map[string]Duration `json:"serviceTimes,omitempty"`
	// visits gives, by station, the number of visits that a request makes; a fraction is the
	// chance of one more. The default is 1. A request takes its stations in turn, in their order.
	// +optional
	// +kubebuilder:validation:MaxProperties=10000
	Visits map[string]float64 `json:"visits,omitempty"`
	// routing takes the place of visits with the chance of each move between stations.
	// What the chances from a station leave of 1 is the chance that the request ends there.
	// +optional
	// +kubebuilder:validation:MaxItems=100000
	Routing []Move `json:"routing,omitempty"`
	// overlap gives, by station, the fraction of the demand that runs in parallel with
	// the like fractions at other stations, as computing does with reading ahead.
	// +optional
	// +kubebuilder:validation:MaxProperties=10000
	Overlap map[string]float64 `json:"overlap,omitempty"`
	// priority counts at Priority and PreemptivePriority stations. The larger goes first.
	// +optional
	Priority int32 `json:"priority,omitempty"`
	// share is each client's weight at a FairShare station. The default is 1.
	// +optional
	Share *float64 `json:"share,omitempty"`
	// maxConcurrent is the most requests of this class that are admitted at once, or
	// Unlimited, the default. The rest wait, and their wait is part of the response time.
	// +optional
	MaxConcurrent Count `json:"maxConcurrent,omitempty"`
	// locks gives the mode of each lock that a request takes on admission and holds to its
	// end. Two classes conflict if they name the same lock, and either as Exclusive.
	// +optional
	// +kubebuilder:validation:MaxProperties=1000
	Locks map[string]LockMode `json:"locks,omitempty"`
}

// LockMode is Exclusive, for one holder at a time, or Shared, for any number of Shared holders.
// +kubebuilder:validation:Enum=Exclusive;Shared
type LockMode string

// Move is one element of a routing matrix.
type Move struct {
	// from is the station that a request leaves. Without it, the move is a request's first.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	From string `json:"from,omitempty"`
	// to is the station that it goes to.
	// +kubebuilder:validation:MaxLength=253
	To string `json:"to"`
	// probability is the chance of the move. The default is 1.
	// +optional
	Probability *float64 `json:"probability,omitempty"`
}

// SharedLimit is a pool, of connections or of memory say, from which a request takes
// its part on admission and holds it to its end.
type SharedLimit struct {
	// name labels the limit in status.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// maxConcurrent is the size of the pool: in requests, or in units where those are given.
	MaxConcurrent Count `json:"maxConcurrent"`
	// classes names those that draw on the pool. The default is all.
	// +optional
	// +kubebuilder:validation:MaxItems=1000
	// +kubebuilder:validation:items:MaxLength=253
	Classes []string `json:"classes,omitempty"`
	// units gives, by class, how much of the pool one request holds. The default is 1.
	// +optional
	// +kubebuilder:validation:MaxProperties=1000
	Units map[string]int32 `json:"units,omitempty"`
}

// QueueingSolverSpec chooses how a QueueingModel is solved.
type QueueingSolverSpec struct {
	SolverSpec `json:",inline"`

	// algorithm forces one algorithm, and its method unless method is given. By default the
	// most accurate one that is quick enough is chosen. For networks: ExactMVA, Convolution,
	// Kobayashi, Linearizer, Schweitzer, Reiser and Bard. For limits and locks: BirthDeath,
	// AdmissionChain, BrandwajnManifold, BrandwajnIteration, BrandwajnElastic, AggregatedChain,
	// EquilibriumPoint, Bard and HierarchicalSimulation. For any model: FullSimulation and, with
	// no overlap or FairShare, MarkovChain.
	// +optional
	// +kubebuilder:validation:Enum=ExactMVA;Convolution;Kobayashi;Linearizer;Schweitzer;Reiser;Bard;BirthDeath;AdmissionChain;BrandwajnManifold;BrandwajnIteration;BrandwajnElastic;AggregatedChain;EquilibriumPoint;HierarchicalSimulation;FullSimulation;MarkovChain
	Algorithm string `json:"algorithm,omitempty"`
}
