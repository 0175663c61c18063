package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// ModelSweep solves a model at many settings: a what-if grid, or a search for
// the cheapest configuration that meets the model's objectives.
//
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
// +kubebuilder:resource:shortName=sweep,categories=capacity
// +kubebuilder:printcolumn:name="Model",type=string,JSONPath=`.spec.modelRef.name`
// +kubebuilder:printcolumn:name="Done",type=integer,JSONPath=`.status.completedPoints`
// +kubebuilder:printcolumn:name="Points",type=integer,JSONPath=`.status.totalPoints`
// +kubebuilder:printcolumn:name="Best",type=string,JSONPath=`.status.summary`
// +kubebuilder:printcolumn:name="Objectives",type=string,JSONPath=`.status.conditions[?(@.type=="ObjectivesMet")].status`
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].reason`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type ModelSweep struct {
	metav1.TypeMeta `json:",inline"`
	// metadata is the standard object metadata.
	// +optional
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec is the model and what to vary in it.
	Spec ModelSweepSpec `json:"spec"`
	// status has the points, and the best of them.
	// +optional
	// +kubebuilder:default={}
	Status ModelSweepStatus `json:"status,omitzero"`
}

// ModelSweepList is a list of ModelSweep.
// +kubebuilder:object:root=true
type ModelSweepList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`

	Items []ModelSweep `json:"items"`
}

// Goal is what a search looks for.
// +kubebuilder:validation:Enum=MinimizeCost;MaximizeThroughput
type Goal string

// The goals.
const (
	MinimizeCost       Goal = "MinimizeCost"
	MaximizeThroughput Goal = "MaximizeThroughput"
)

// ModelSweepSpec is a model and what to vary in it.
type ModelSweepSpec struct {
	// modelRef names the model, in the same namespace. An edit to it solves the sweep again.
	ModelRef ModelRef `json:"modelRef"`
	// parameters are the fields to vary. Every combination of their values is a point.
	// +optional
	// +kubebuilder:validation:MaxItems=64
	Parameters []Parameter `json:"parameters,omitempty"`
	// scenarios each set several fields together. Each is combined with every point of the parameters.
	// +optional
	// +kubebuilder:validation:MaxItems=10000
	Scenarios []Scenario `json:"scenarios,omitempty"`
	// goal turns the grid into a search among the points that meet the model's
	// objectives: MinimizeCost for the cheapest, MaximizeThroughput for the one
	// with the most throughput within the budget. With no goal, every point is solved.
	// +optional
	Goal Goal `json:"goal,omitempty"`
	// budget is the highest cost that a search may choose.
	// +optional
	Budget *float64 `json:"budget,omitempty"`
	// method is how each point of a grid is solved: Analytic, Auto, Simulation or
	// Exact. The default is the model's own or, where that is Auto, Analytic, with a
	// simulation of each point that it refuses in a grid of up to 200. A search is led by Analytic and checks by simulation its winner and every point that might beat it.
	// +optional
	Method Method `json:"method,omitempty"`
	// parallelism is how many pods solve a grid at once in a cluster. It does not change the results.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=64
	Parallelism *int32 `json:"parallelism,omitempty"`

	Control `json:",inline"`
}

// ModelRef names a model.
type ModelRef struct {
	// kind is LayeredModel (the default), QueueingModel or WorkflowModel.
	// +optional
	// +kubebuilder:validation:Enum=LayeredModel;QueueingModel;WorkflowModel
	Kind string `json:"kind,omitempty"`
	// name is the model's name.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
}

// Parameter is one field to vary. Give either values or range.
type Parameter struct {
	// name labels the parameter in the results. The default is its path.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name,omitempty"`
	// path is a numeric field as lqn solve --set takes it, such as tasks.db.threads;
	// a variable of spec.source, such as $users; or load, a factor on every workload.
	// The default is the name.
	// +optional
	// +kubebuilder:validation:MaxLength=1024
	Path string `json:"path,omitempty"`
	// values lists the values to try, with units where the field has them: [2, 4] or [2ms, 5ms].
	// +optional
	// +kubebuilder:validation:MaxItems=100000
	Values []Value `json:"values,omitempty"`
	// range gives evenly spaced values.
	// +optional
	Range *Range `json:"range,omitempty"`
	// unitCost is the cost of one unit of the value: of one thread, one core, one
	// second, or one request a second. It is negative where less is dearer, as for a demand.
	// +optional
	UnitCost float64 `json:"unitCost,omitempty"`
}

// Range is evenly spaced values. With neither step nor points, whole numbers go
// up by 1, or double on a logarithmic scale, and other ranges have 11 points.
type Range struct {
	// from is the first value.
	From Value `json:"from"`
	// to is the last value.
	To Value `json:"to"`
	// step is the difference between values or, on a logarithmic scale, their ratio.
	// +optional
	Step Value `json:"step,omitempty"`
	// points is how many values there are, both ends included.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000
	Points int32 `json:"points,omitempty"`
	// scale is Linear (the default) or Logarithmic.
	// +optional
	// +kubebuilder:validation:Enum=Linear;Logarithmic
	Scale string `json:"scale,omitempty"`
}

// Scenario is a named set of changes to the model.
type Scenario struct {
	// name labels the scenario in the results.
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`
	// set gives values by path. A scenario with none is the model as it is.
	// +optional
	// +kubebuilder:validation:MaxProperties=1000
	Set map[string]Value `json:"set,omitempty"`
	// cost is added to the cost of each of the scenario's points.
	// +optional
	Cost float64 `json:"cost,omitempty"`
}

// ModelSweepStatus is the result of a sweep.
type ModelSweepStatus struct {
	SolveStatus `json:",inline"`

	// summary is the best point as text, for kubectl get.
	// +optional
	Summary string `json:"summary,omitempty"`
	// totalPoints is the size of the grid, or the number of points that a search solved.
	// +optional
	TotalPoints int64 `json:"totalPoints,omitempty"`
	// completedPoints is how many of them are solved so far.
	// +optional
	CompletedPoints int64 `json:"completedPoints,omitempty"`
	// best is the winner of a search. For a grid it is the cheapest point that meets
	// the objectives or, with no costs, the one with the most throughput.
	// +optional
	Best *Point `json:"best,omitempty"`
	// search says how a search ended.
	// +optional
	Search *SearchStatus `json:"search,omitempty"`
	// nearest is the point that comes closest, when none meets the objectives.
	// +optional
	Nearest *Point `json:"nearest,omitempty"`
	// undecided has up to five points that might beat a search's answer, and that were
	// too close to call in the longest simulation that the search could afford.
	// +optional
	Undecided []Point `json:"undecided,omitempty"`
	// frontier has the solved points that no other beats on both cost and response time, cheapest first.
	// +optional
	Frontier []Point `json:"frontier,omitempty"`
	// reportColumns are the headings of the R section of a SPEX source, in order.
	// +optional
	ReportColumns []string `json:"reportColumns,omitempty"`
	// points are the points of a grid, in order, the last parameter varying fastest.
	// +optional
	Points []Point `json:"points,omitempty"`
}

// SearchStatus says how a search ended.
type SearchStatus struct {
	// proven is true when the answer is confirmed and every point that could beat
	// it clearly will not do. It is false when the answer is only the best found.
	Proven bool `json:"proven"`
	// confirmed is true when the best point meets the objectives by more than the
	// noise of its simulation, or by exact figures. It is false when it only seems
	// to, and absent when there is no best point.
	// +optional
	Confirmed *bool `json:"confirmed,omitempty"`
	// simulatedPoints is how many points were checked by simulation.
	SimulatedPoints int64 `json:"simulatedPoints"`
	// message says the outcome in a sentence.
	Message string `json:"message"`
}

// Point is the model solved at one setting.
type Point struct {
	// scenario is the name of the point's scenario.
	// +optional
	Scenario string `json:"scenario,omitempty"`
	// parameters gives each parameter's value by its name.
	// +optional
	Parameters map[string]Value `json:"parameters,omitempty"`
	// cost is the sum of each value times its unitCost, and the scenario's cost.
	// +optional
	Cost *float64 `json:"cost,omitempty"`
	// error says why the point has no figures, or why they should not be relied on.
	// +optional
	Error string `json:"error,omitempty"`
	// method is the method that gave the figures.
	// +optional
	Method Method `json:"method,omitempty"`
	// saturated is true when some queue grows without bound.
	// +optional
	Saturated bool `json:"saturated,omitempty"`
	// canDeadlock is true when a pool is too small to be safe. Such a point is never
	// the best, and its figures hold only until it deadlocks.
	// +optional
	CanDeadlock bool `json:"canDeadlock,omitempty"`
	// dropsTooMany is true when a full queue turns away over 1% of an entry's
	// requests, and no minThroughput objective says how many it may.
	// +optional
	DropsTooMany bool `json:"dropsTooMany,omitempty"`
	// throughput is the sum over all workloads, a second.
	// +optional
	Throughput *float64 `json:"throughput,omitempty"`
	// responseTimeSeconds is the mean over the requests of all workloads, or a workflow's makespan.
	// +optional
	ResponseTimeSeconds *float64 `json:"responseTimeSeconds,omitempty"`
	// workloads has each population of clients and each open stream.
	// +optional
	Workloads []WorkloadStatus `json:"workloads,omitempty"`
	// bottleneck is the resource that limits the system at this point.
	// +optional
	Bottleneck *Bottleneck `json:"bottleneck,omitempty"`
	// objectivesMet is absent when the model has none, or the figures cannot tell.
	// +optional
	ObjectivesMet *bool `json:"objectivesMet,omitempty"`
	// missed describes each objective that the point misses.
	// +optional
	Missed []string `json:"missed,omitempty"`
	// report gives the point's value in each of reportColumns that has one: for one
	// replica and in the source's unit of time, as LQNS reports them.
	// +optional
	Report map[string]float64 `json:"report,omitempty"`
}
