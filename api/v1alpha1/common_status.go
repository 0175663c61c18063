package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// The types of condition on a model or a sweep.
const (
	// ConditionReady is true when the figures belong to the current spec.
	ConditionReady = "Ready"
	// ConditionReconciling is present while a solve is under way.
	ConditionReconciling = "Reconciling"
	// ConditionStalled is present when nothing will change until the user acts.
	ConditionStalled = "Stalled"
	// ConditionObjectivesMet says whether the figures meet every objective.
	ConditionObjectivesMet = "ObjectivesMet"
)

// SolveStatus is the part of status that models and sweeps share.
type SolveStatus struct {
	// observedGeneration is the generation that the conditions describe, and -1
	// until the operator has seen the resource.
	// +optional
	// +kubebuilder:default=-1
	ObservedGeneration int64 `json:"observedGeneration,omitempty"`
	// solvedGeneration is the generation that the figures belong to. It lags while
	// an edit is being solved, or is invalid.
	// +optional
	SolvedGeneration int64 `json:"solvedGeneration,omitempty"`
	// conditions are Ready, Reconciling, Stalled and ObjectivesMet.
	// +optional
	// +listType=map
	// +listMapKey=type
	// +kubebuilder:validation:MaxItems=8
	Conditions []metav1.Condition `json:"conditions,omitempty"`
	// solver says how the figures were found, and how far to trust them.
	// +optional
	Solver *SolverStatus `json:"solver,omitempty"`
	// warnings are things in the model that are allowed, and may not be meant.
	// +optional
	Warnings []string `json:"warnings,omitempty"`
	// truncated is present when lists were cut to keep status small. It says
	// which, and where the rest is.
	// +optional
	Truncated string `json:"truncated,omitempty"`
}

// SolverStatus says how figures were found.
type SolverStatus struct {
	// method is the method that gave the figures: Analytic, Simulation or Exact.
	Method Method `json:"method"`
	// algorithm names the algorithm, where the method has several.
	// +optional
	Algorithm string `json:"algorithm,omitempty"`
	// converged is false when the figures should not be relied on.
	Converged bool `json:"converged"`
	// iterations counts the passes of an iterative method.
	// +optional
	Iterations int64 `json:"iterations,omitempty"`
	// version is the version of the solver.
	// +optional
	Version string `json:"version,omitempty"`
	// inputHash identifies the spec, with any text from a ConfigMap, and the solver's version.
	// +optional
	InputHash string `json:"inputHash,omitempty"`
	// verification is what the Auto method found when it checked the analytic figures by simulation.
	// +optional
	Verification *Verification `json:"verification,omitempty"`
	// notes say why the solver stopped, and what it approximated.
	// +optional
	Notes []string `json:"notes,omitempty"`
}

// Verdict is the outcome of checking analytic figures by simulation.
// +kubebuilder:validation:Enum=Agreed;Disagreed;Unchecked
type Verdict string

// The verdicts.
const (
	VerdictAgreed    Verdict = "Agreed"
	VerdictDisagreed Verdict = "Disagreed"
	VerdictUnchecked Verdict = "Unchecked"
)

// Verification compares the analytic figures with a simulation's. Gaps and
// half-widths are fractions of the simulated means. Those of throughput and of
// response time are for the worst workload.
type Verification struct {
	// verdict is Agreed when the simulation bears out every analytic figure, and those
	// are published; Disagreed when it refutes one, and its own are published; and
	// Unchecked when some or all of the figures could not be compared.
	Verdict Verdict `json:"verdict"`
	// throughputGap is how far apart the two throughputs are.
	// +optional
	ThroughputGap *float64 `json:"throughputGap,omitempty"`
	// responseTimeGap is how far apart the two response times are.
	// +optional
	ResponseTimeGap *float64 `json:"responseTimeGap,omitempty"`
	// throughputHalfWidth is the simulation's own 95% interval on throughput.
	// +optional
	ThroughputHalfWidth *float64 `json:"throughputHalfWidth,omitempty"`
	// responseTimeHalfWidth is the simulation's own 95% interval on response time.
	// +optional
	ResponseTimeHalfWidth *float64 `json:"responseTimeHalfWidth,omitempty"`
	// largestGap is how far apart the two methods are on the worst of all the figures
	// that could be compared: throughputs, response times, waits and utilizations.
	// +optional
	LargestGap *float64 `json:"largestGap,omitempty"`
	// largestGapFigure names that figure.
	// +optional
	LargestGapFigure string `json:"largestGapFigure,omitempty"`
	// unsure has the figures for which the simulation was too short: analytic ones
	// that it could not check, or its own that are rough.
	// +optional
	Unsure *UnsureFigures `json:"unsure,omitempty"`
	// message says the same in a sentence.
	Message string `json:"message"`
}

// UnsureFigures names the figures that a simulation could not vouch for.
type UnsureFigures struct {
	// count is how many there are.
	Count int64 `json:"count"`
	// figures names up to 20 of them, such as "the wait of entry query".
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=20
	Figures []string `json:"figures"`
}

// Prediction is the part of status that every kind of model shares. Numbers
// have six significant digits.
type Prediction struct {
	// summary holds the headline figures as text, for kubectl get.
	// +optional
	Summary *Summary `json:"summary,omitempty"`
	// throughput is the sum over all workloads, a second.
	// +optional
	Throughput *float64 `json:"throughput,omitempty"`
	// responseTimeSeconds is the mean over the requests of all workloads, or a
	// workflow's makespan. It is absent when a workload is saturated.
	// +optional
	ResponseTimeSeconds *float64 `json:"responseTimeSeconds,omitempty"`
	// responseTimeHalfWidth is a simulated workflow's 95% interval, as a fraction
	// of its makespan. The other kinds give one for each workload.
	// +optional
	ResponseTimeHalfWidth float64 `json:"responseTimeHalfWidth,omitempty"`
	// workloads has each population of clients and each open stream.
	// +optional
	Workloads []WorkloadStatus `json:"workloads,omitempty"`
	// objectives has a verdict on each limit in the spec.
	// +optional
	Objectives []ObjectiveStatus `json:"objectives,omitempty"`
	// bottleneck is the resource that limits the system or, if there is room to
	// spare, the one that would saturate first as load grows.
	// +optional
	Bottleneck *Bottleneck `json:"bottleneck,omitempty"`
	// headroom is how much more load the system can take.
	// +optional
	Headroom *Headroom `json:"headroom,omitempty"`
	// remedies are the single changes that help most, best first.
	// +optional
	Remedies []Remedy `json:"remedies,omitempty"`
	// history has the headline figures of the last few generations solved in a cluster, newest first.
	// +optional
	History []HistoryEntry `json:"history,omitempty"`
}

// Summary is the headline figures in readable units. Programs should read the numbers instead.
type Summary struct {
	// throughput is the total throughput.
	// +optional
	Throughput string `json:"throughput,omitempty"`
	// responseTime is the mean response time, "saturated", or a workflow's makespan.
	// +optional
	ResponseTime string `json:"responseTime,omitempty"`
	// bottleneck is the bottleneck's name and utilization.
	// +optional
	Bottleneck string `json:"bottleneck,omitempty"`
}

// WorkloadStatus is what a population of clients or an open stream experiences.
type WorkloadStatus struct {
	// name is a client task's name, an open stream's entry's, or a class's.
	Name string `json:"name"`
	// throughput counts completed cycles or requests, a second.
	Throughput float64 `json:"throughput"`
	// saturated marks an open stream that arrives faster than it can be served, or clients
	// whom such a stream or a higher priority starves. The workload has the throughput
	// that it does get, and no response time.
	// +optional
	Saturated bool `json:"saturated,omitempty"`

	ResponseTimes `json:",inline"`

	// throughputHalfWidth is a simulation's 95% interval, as a fraction of throughput.
	// +optional
	ThroughputHalfWidth float64 `json:"throughputHalfWidth,omitempty"`
	// responseTimeHalfWidth is a simulation's 95% interval, as a fraction of responseTimeSeconds.
	// +optional
	ResponseTimeHalfWidth float64 `json:"responseTimeHalfWidth,omitempty"`
}

// ResponseTimes are a mean response time and its percentiles.
type ResponseTimes struct {
	// responseTimeSeconds is the mean time from arrival to reply, through any
	// forwarding. For clients it is the whole cycle less the think time.
	// +optional
	ResponseTimeSeconds *float64 `json:"responseTimeSeconds,omitempty"`
	// p95Seconds is the 95th percentile of the response time, from a simulation.
	// +optional
	P95Seconds *float64 `json:"p95Seconds,omitempty"`
	// p99Seconds is the 99th percentile of the response time, from a simulation.
	// +optional
	P99Seconds *float64 `json:"p99Seconds,omitempty"`
}

// ObjectiveStatus is the verdict on one limit.
type ObjectiveStatus struct {
	// name says what is limited, such as "api response time" or "db-host utilization".
	Name string `json:"name"`
	// met is absent when the figures cannot tell.
	// +optional
	Met *bool `json:"met,omitempty"`
	// limit is the limit: in seconds, a second, or as a share of capacity.
	Limit float64 `json:"limit"`
	// predicted is the figure, in the limit's unit. It is absent when unknown or unbounded.
	// +optional
	Predicted *float64 `json:"predicted,omitempty"`
	// message gives the figure and the limit in readable units.
	Message string `json:"message"`
}

// ResourceKind is a kind of thing that requests queue for.
// +kubebuilder:validation:Enum=Task;Processor;Station;Limit;Lock
type ResourceKind string

// The kinds of resource.
const (
	KindTask      ResourceKind = "Task"
	KindProcessor ResourceKind = "Processor"
	KindStation   ResourceKind = "Station"
	KindLimit     ResourceKind = "Limit"
	KindLock      ResourceKind = "Lock"
)

// Bottleneck is the resource that limits a system.
type Bottleneck struct {
	// kind is Task for a pool of threads, Processor for cores, Station, Limit for
	// a limit on admitted requests, or Lock.
	Kind ResourceKind `json:"kind"`
	// name is the resource's name.
	Name string `json:"name"`
	// utilization is its busy share, from 0 to 1.
	Utilization float64 `json:"utilization"`
	// holdsUp names the tasks whose threads are busy mainly because they wait for it.
	// +optional
	HoldsUp []string `json:"holdsUp,omitempty"`
}

// Headroom is how much more load a system can take.
type Headroom struct {
	// loadFactor is the factor by which every workload can grow before an objective
	// is missed or, with no objectives, before something saturates. It is below 1
	// for a system already past that point.
	LoadFactor float64 `json:"loadFactor"`
	// loadFactorHalfWidth is how far loadFactor may be off by chance, as a fraction
	// of it, where it comes from simulations.
	// +optional
	LoadFactorHalfWidth float64 `json:"loadFactorHalfWidth,omitempty"`
	// limitedBy names that objective or resource.
	LimitedBy string `json:"limitedBy"`
	// method is the method that solved the model at other loads.
	// +optional
	Method Method `json:"method,omitempty"`
	// message says the same in a sentence, with anything that the factor leaves out.
	// +optional
	Message string `json:"message,omitempty"`
}

// Remedy is one change to a model, with the figures of the changed model.
type Remedy struct {
	// path is the field to change, as lqn solve --set takes it.
	Path string `json:"path"`
	// from is the field's value now.
	From Value `json:"from"`
	// to is the value to give it.
	To Value `json:"to"`
	// throughput is the total throughput after the change, a second.
	// +optional
	Throughput *float64 `json:"throughput,omitempty"`
	// responseTimeSeconds is the mean response time after the change, or a
	// workflow's makespan. It is absent when a workload is still saturated.
	// +optional
	ResponseTimeSeconds *float64 `json:"responseTimeSeconds,omitempty"`
	// nextBottleneck is the bottleneck after the change.
	// +optional
	NextBottleneck *Bottleneck `json:"nextBottleneck,omitempty"`
	// method is the method that solved the changed model.
	// +optional
	Method Method `json:"method,omitempty"`
	// message gives the gain over the unchanged model, solved by the same method.
	// +optional
	Message string `json:"message,omitempty"`
}

// HistoryEntry is the headline figures of one generation.
type HistoryEntry struct {
	// generation is the generation that was solved.
	Generation int64 `json:"generation"`
	// throughput is the total throughput, a second.
	// +optional
	Throughput *float64 `json:"throughput,omitempty"`
	// responseTimeSeconds is the mean response time, or a workflow's makespan.
	// +optional
	ResponseTimeSeconds *float64 `json:"responseTimeSeconds,omitempty"`
	// bottleneck is the bottleneck's name.
	// +optional
	Bottleneck string `json:"bottleneck,omitempty"`
	// objectivesMet is absent when there were none, or the figures could not tell.
	// +optional
	ObjectivesMet *bool `json:"objectivesMet,omitempty"`
}
