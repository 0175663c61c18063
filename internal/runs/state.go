package runs

// Models, sweeps and runs say how they stand in one way, which kstatus reads:
// exactly one of Ready, Reconciling and Stalled is true, and Ready is always
// there with the reason.

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
)

// The reasons of a resource that has no current figures. docs/conditions.md explains each.
const (
	ReasonSolving        = "Solving"
	ReasonQueued         = "Queued"
	ReasonSourceNotFound = "SourceNotFound"
	ReasonModelNotFound  = "ModelNotFound"

	ReasonInspectorFailed = "InspectorFailed"
	ReasonCreateRefused   = "CreateRefused"
	ReasonDeleteRefused   = "DeleteRefused"
	ReasonPodRefused      = "PodRefused"
	ReasonUnschedulable   = "Unschedulable"
	ReasonImagePullFailed = "ImagePullFailed"
	ReasonSchedulingGated = "SchedulingGated"
	ReasonJobSuspended    = "JobSuspended"
	ReasonNotStarting     = "NotStarting"

	ReasonDisrupted = "Disrupted"
	ReasonNodeLost  = "NodeLost"

	ReasonWorkerFailed     = "WorkerFailed"
	ReasonOutOfMemory      = "OutOfMemory"
	ReasonDeadlineExceeded = "DeadlineExceeded"
	ReasonNoResult         = "NoResult"

	ReasonInvalidSpec    = "InvalidSpec"
	ReasonUnsolvable     = "Unsolvable"
	ReasonTooLarge       = "TooLarge"
	ReasonUnusableResult = "UnusableResult"
	ReasonSuspended      = "Suspended"

	// ReasonNotSolved is that of the ObjectivesMet condition meanwhile.
	ReasonNotSolved = "NotSolved"
)

// maxMessageBytes is far below a condition's limit, so that a status has room for three.
const maxMessageBytes = 4096

// State is how a resource stands. The zero value is that of one with no conditions.
type State struct {
	// Type is the condition that is true.
	Type            string
	Reason, Message string
}

// Solved is the state of a run that has its result.
func Solved() State {
	return State{v1alpha1.ConditionReady, resource.ReasonSolved, "The result is stored."}
}

// Reconciling is a state that the operator will leave by itself.
func Reconciling(reason, format string, args ...any) State {
	return State{v1alpha1.ConditionReconciling, reason, Clip(fmt.Sprintf(format, args...), maxMessageBytes)}
}

// Stalled is a state that lasts until the user acts.
func Stalled(reason, format string, args ...any) State {
	return State{v1alpha1.ConditionStalled, reason, Clip(fmt.Sprintf(format, args...), maxMessageBytes)}
}

// Rejected is the state for an error from validation or from a solver, which would only repeat itself.
func Rejected(err error) State {
	const most = 20
	faults, invalid := errors.AsType[fault.List](err)
	if !invalid {
		return Stalled(ReasonUnsolvable, "%v", err)
	}
	lines := faults[:min(len(faults), most)].Strings()
	if len(faults) > most {
		lines = append(lines, fmt.Sprintf("and %d more, which lqn validate lists", faults.Count()-most))
	}
	return Stalled(ReasonInvalidSpec, "%s", strings.Join(lines, "\n"))
}

// StateOf reads the state from conditions.
func StateOf(conditions []metav1.Condition) State {
	for _, kind := range [...]string{v1alpha1.ConditionStalled, v1alpha1.ConditionReconciling, v1alpha1.ConditionReady} {
		if c := meta.FindStatusCondition(conditions, kind); c != nil && c.Status == metav1.ConditionTrue {
			return State{kind, c.Reason, c.Message}
		}
	}
	return State{}
}

// IsReady says whether the figures or the result are there.
func (s State) IsReady() bool { return s.Type == v1alpha1.ConditionReady }

// IsStalled says whether the operator has stopped short of a result.
func (s State) IsStalled() bool { return s.Type == v1alpha1.ConditionStalled }

// IsFinal says whether there is no more work to do.
func (s State) IsFinal() bool { return s.IsReady() || s.IsStalled() }

// Conditions gives the state's conditions, with no times.
func (s State) Conditions(generation int64) []metav1.Condition {
	holds := metav1.Condition{Type: s.Type, Status: metav1.ConditionTrue, Reason: s.Reason, Message: s.Message, ObservedGeneration: generation}
	if s.IsReady() {
		return []metav1.Condition{holds}
	}
	ready := holds
	ready.Type, ready.Status = v1alpha1.ConditionReady, metav1.ConditionFalse
	return []metav1.Condition{ready, holds}
}

// SetState puts a run in a state.
func SetState(run *v1alpha1.SolverRun, state State, now time.Time) {
	conditions := state.Conditions(run.Generation)
	Stamp(conditions, run.Status.Conditions, now)
	run.Status.Conditions, run.Status.ObservedGeneration = conditions, run.Generation
}

// Stamp gives each condition the time at which its status last changed.
func Stamp(conditions, previous []metav1.Condition, now time.Time) {
	for i := range conditions {
		c := &conditions[i]
		c.LastTransitionTime = metav1.NewTime(now).Rfc3339Copy()
		if old := meta.FindStatusCondition(previous, c.Type); old != nil && old.Status == c.Status {
			c.LastTransitionTime = old.LastTransitionTime
		}
	}
}

// Clip cuts text to at most limit bytes of valid UTF-8, and marks the cut.
func Clip(text string, limit int) string {
	const mark = "…"
	if text = strings.ToValidUTF8(text, "?"); len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit-len(mark)], "") + mark
}
