package v1alpha1

// Control says how the operator treats a resource. It does not change the figures.
type Control struct {
	// suspend pauses solving in a cluster. The last figures stay in status.
	// +optional
	Suspend bool `json:"suspend,omitempty"`
	// requireObjectives makes the resource unhealthy (Stalled, not Ready) unless
	// its objectives are met. That holds a rollout only if the rollout is in a
	// later Argo CD sync wave, or in a Flux Kustomization that depends on this
	// resource's.
	// +optional
	RequireObjectives bool `json:"requireObjectives,omitempty"`
}

// Method is a way to solve a model.
// +kubebuilder:validation:Enum=Auto;Analytic;Simulation;Exact
type Method string

// The methods. A status names the one that gave its figures, so never Auto.
const (
	MethodAuto       Method = "Auto"
	MethodAnalytic   Method = "Analytic"
	MethodSimulation Method = "Simulation"
	MethodExact      Method = "Exact"
)

// SolverSpec chooses how a model is solved.
type SolverSpec struct {
	// method is how to solve the model. Analytic takes milliseconds and is
	// approximate. Simulation gives percentiles and confidence intervals. Exact
	// solves the Markov chain of a small model. Auto, the default, checks the
	// analytic figures by simulation, and publishes the simulation's if they disagree.
	// +optional
	Method Method `json:"method,omitempty"`
	// seed starts the simulation's random numbers. The same seed gives the same figures.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=2147483647
	Seed int32 `json:"seed,omitempty"`
	// maxEvents is the most events that a simulation may run before it stops short of its precision.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000
	MaxEvents int64 `json:"maxEvents,omitempty"`
	// precision is the half-width of the 95% intervals, as a fraction of the
	// means, at which a simulation stops. The default is 0.01.
	// +optional
	Precision float64 `json:"precision,omitempty"`
	// maxStates is the largest Markov chain to solve. The default is 2 million.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=100000000
	MaxStates int32 `json:"maxStates,omitempty"`
	// noDiagnosis leaves out headroom and remedies, which take many more solves.
	// +optional
	NoDiagnosis bool `json:"noDiagnosis,omitempty"`
}

// Source is a model in another tool's format, which is found from its content.
// Give either inline or configMapKeyRef.
type Source struct {
	// inline is the text of the model.
	// +optional
	// +kubebuilder:validation:MaxLength=1048576
	Inline string `json:"inline,omitempty"`
	// configMapKeyRef takes the text from a ConfigMap in the same namespace. A
	// change to it solves the model again.
	// +optional
	ConfigMapKeyRef *ConfigMapKey `json:"configMapKeyRef,omitempty"`
	// timeUnit is what one unit of time in the text stands for: s (the default), ms, or a time such as 10ms.
	// +optional
	TimeUnit Duration `json:"timeUnit,omitempty"`
	// variables give values to the text's SPEX or LQX variables, named without the $.
	// +optional
	// +kubebuilder:validation:MaxProperties=10000
	Variables map[string]float64 `json:"variables,omitempty"`
}

// ConfigMapKey is one key of a ConfigMap.
type ConfigMapKey struct {
	// name is the name of the ConfigMap.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// key is the key, in data or binaryData, that holds the model.
	// +kubebuilder:validation:MaxLength=253
	Key string `json:"key"`
}

// Objective is a target for one part of a model. Name one part, and give at least one limit.
type Objective struct {
	// workload names a client task, an entry with an arrivalRate, or a QueueingModel's class.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Workload string `json:"workload,omitempty"`
	// entry names an entry of a LayeredModel, over all its callers.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Entry string `json:"entry,omitempty"`
	// task names a task of a LayeredModel.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Task string `json:"task,omitempty"`
	// processor names a processor of a LayeredModel, or a task with cores of its own.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Processor string `json:"processor,omitempty"`
	// station names a station of a QueueingModel or a WorkflowModel.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Station string `json:"station,omitempty"`
	// maxResponseTime limits the mean response time of a workload or an entry, or its percentile.
	// +optional
	MaxResponseTime Duration `json:"maxResponseTime,omitempty"`
	// percentile, such as 95 or 99.9, makes maxResponseTime a limit on that
	// percentile. Only a simulation can judge it.
	// +optional
	Percentile float64 `json:"percentile,omitempty"`
	// minThroughput is the least rate that a workload or an entry must reach.
	// +optional
	MinThroughput Rate `json:"minThroughput,omitempty"`
	// maxUtilization limits the busy share, from 0 to 1, of a task, a processor or a station.
	// +optional
	MaxUtilization *float64 `json:"maxUtilization,omitempty"`
}
