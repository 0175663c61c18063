package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// The labels on a SolverRun, and on all that it owns.
const (
	// LabelOwner is the name of the model or sweep. One of over 63 characters is shortened and hashed.
	LabelOwner = "capacity.lqn.dev/owner"
	// LabelOwnerUID is the UID of the model or sweep.
	LabelOwnerUID = "capacity.lqn.dev/owner-uid"
)

// AnnotationRetry on a model or a sweep starts an unfinished or failed solve afresh whenever its value changes.
const AnnotationRetry = "capacity.lqn.dev/retry"

// SolverRun is one solve: an immutable input, its Job and its full result. The
// operator makes these. A sweep has one for its input, and one for each shard of its result.
//
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
// +kubebuilder:resource:categories=capacity
// +kubebuilder:printcolumn:name="Kind",type=string,JSONPath=`.spec.kind`
// +kubebuilder:printcolumn:name="Job",type=string,JSONPath=`.status.jobName`,priority=1
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].reason`
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type SolverRun struct {
	metav1.TypeMeta `json:",inline"`
	// metadata is the standard object metadata.
	// +optional
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec is what to solve. It never changes.
	// +kubebuilder:validation:XValidation:rule="self == oldSelf",message="a run's spec is immutable"
	Spec SolverRunSpec `json:"spec"`
	// status is how the solve stands, and its result.
	// +optional
	// +kubebuilder:default={}
	Status SolverRunStatus `json:"status,omitzero"`
}

// SolverRunList is a list of SolverRun.
// +kubebuilder:object:root=true
type SolverRunList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`

	Items []SolverRun `json:"items"`
}

// SolverRunSpec is what to solve.
type SolverRunSpec struct {
	// kind is the kind of the model or sweep that is solved.
	// +kubebuilder:validation:MaxLength=63
	Kind string `json:"kind"`
	// inputHash identifies the input and the solver's version.
	// +kubebuilder:validation:MaxLength=64
	InputHash string `json:"inputHash"`
	// input is a JSON array, gzipped and in base64: the model, with any text from a
	// ConfigMap in place, or the sweep and then its model. A shard has none.
	// ---
	// It is not a []byte, since the rule on spec would read that as URL-safe base64 and fail.
	// +optional
	// +kubebuilder:validation:MaxLength=524288
	Input string `json:"input,omitempty"`
	// memoryMiB is how much memory a worker is expected to need.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1048576
	MemoryMiB int32 `json:"memoryMiB,omitempty"`
	// shardPoints is the number of points in each shard of a sweep. The run named
	// as this one, with -0 added, receives the first shard's result, and so on.
	// +optional
	// +kubebuilder:validation:MaxItems=64
	// +kubebuilder:validation:items:Minimum=0
	// +kubebuilder:validation:items:Maximum=1000000000
	ShardPoints []int32 `json:"shardPoints,omitempty"`
	// parallelism is how many pods solve a sweep's shards at once.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=64
	Parallelism int32 `json:"parallelism,omitempty"`
}

// SolverRunStatus is how a solve stands.
type SolverRunStatus struct {
	// observedGeneration is the generation that the conditions describe, and -1 until there are any.
	// +optional
	// +kubebuilder:default=-1
	ObservedGeneration int64 `json:"observedGeneration,omitempty"`
	// conditions are Ready, Reconciling and Stalled, as on a model.
	// +optional
	// +listType=map
	// +listMapKey=type
	// +kubebuilder:validation:MaxItems=8
	Conditions []metav1.Condition `json:"conditions,omitempty"`
	// jobName names the Job of the latest attempt.
	// +optional
	// +kubebuilder:validation:MaxLength=63
	JobName string `json:"jobName,omitempty"`
	// failures are the attempts that failed, oldest first.
	// +optional
	// +kubebuilder:validation:MaxItems=16
	Failures []Failure `json:"failures,omitempty"`
	// interruptions are the attempts that ended through no fault of the solve's: a pod was
	// preempted, say, or never started. They do not count as failures.
	// +optional
	Interruptions *Interruptions `json:"interruptions,omitempty"`
	// completedPoints is how many points of a sweep are solved so far.
	// +optional
	CompletedPoints int64 `json:"completedPoints,omitempty"`
	// result is a model's whole status as gzipped JSON, or a shard's points.
	// lqn solve and lqn sweep print it, given the runs as kubectl get -o json does.
	// +optional
	// +kubebuilder:validation:MaxLength=983040
	Result []byte `json:"result,omitempty"`
}

// Failure is an attempt that ended with no result.
type Failure struct {
	// reason is the cause in one word, as the Ready condition gives it.
	// +kubebuilder:validation:MaxLength=63
	Reason string `json:"reason"`
	// message is the cause in a sentence.
	// +kubebuilder:validation:MaxLength=1024
	Message string `json:"message"`
	// time is when the operator saw the failure.
	Time metav1.Time `json:"time"`
}

// Interruptions sums up the attempts that were interrupted.
type Interruptions struct {
	// count is how many there were.
	// +kubebuilder:validation:Minimum=1
	Count int32 `json:"count"`
	// last is the latest of them.
	Last Failure `json:"last"`
}
