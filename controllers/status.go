package controllers

// The status of a model or a sweep. Its figures change only when a result is
// published; meanwhile the last good ones stay, with their solvedGeneration.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/sandbox"
	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/version"
)

const (
	maxStatusBytes = 256 << 10
	// crampedStatusBytes is for an object whose spec leaves no room for more.
	crampedStatusBytes = 16 << 10
	historyLength      = 10
)

func publishedHash(r resource.Resource) string {
	if solver := r.Status().Solver; solver != nil {
		return solver.InputHash
	}
	return ""
}

func objectivesOf(r resource.Resource) *metav1.Condition {
	return meta.FindStatusCondition(r.Status().Conditions, v1alpha1.ConditionObjectivesMet)
}

// hasFiguresFor is false once the figures have been marked as outdated, even if
// the edit is undone: their run then publishes them again, with their verdict.
func hasFiguresFor(r resource.Resource, hash string) bool {
	objectives := objectivesOf(r)
	return publishedHash(r) == hash && objectives != nil && objectives.Reason != runs.ReasonNotSolved
}

// setSolved says that the figures in status belong to the current generation.
func setSolved(r resource.Resource) {
	status, generation := r.Status(), r.Object().GetGeneration()
	status.ObservedGeneration, status.SolvedGeneration = generation, generation
	status.Conditions = resource.SolvedConditions(r, *objectivesOf(r))
	if status.Solver.Version != version.Version {
		meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady).Message += fmt.Sprintf(
			" The figures are those of version %s; set spec.suspend to false for those of %s.", status.Solver.Version, version.Version)
	}
}

// setUnsolved withdraws the verdict on the objectives, so that nothing that waits for it passes on old figures.
func setUnsolved(r resource.Resource, state runs.State) {
	status, generation := r.Status(), r.Object().GetGeneration()
	status.ObservedGeneration = generation
	status.Conditions = append(state.Conditions(generation), metav1.Condition{
		Type: v1alpha1.ConditionObjectivesMet, Status: metav1.ConditionUnknown, ObservedGeneration: generation,
		Reason: runs.ReasonNotSolved, Message: "The current spec is not solved; see the Ready condition.",
	})
}

// publish puts the result of a run into the subject's status.
func (r *solveReconciler) publish(ctx context.Context, subject resource.Resource, input rawInput, run *v1alpha1.SolverRun) error {
	before, err := json.Marshal(runs.StatusOf(subject))
	if err != nil {
		return err
	}
	q := inquiry{Question: restoring, Input: input, Run: run.Name, Hash: run.Spec.InputHash, Status: before, Whole: len(run.Spec.ShardPoints) == 0}
	found, err := r.inspector.ask(ctx, q, func(name string) ([]byte, error) {
		var holder v1alpha1.SolverRun
		err := r.live.Get(ctx, client.ObjectKey{Namespace: run.Namespace, Name: name}, &holder)
		return holder.Status.Result, err
	})
	switch fault, isFault := errors.AsType[*inputError](err); {
	case isFault:
		setUnsolved(subject, fault.State)
		return nil
	case sandbox.Overran(err):
		setUnsolved(subject, runs.Stalled(runs.ReasonUnusableResult, "The manager cannot read the result: %v. %s", err, overrunAdvice(err)))
		return nil
	case errors.Is(err, sandbox.ErrFailed):
		setUnsolved(subject, inspectorFailed())
		return err
	case err != nil:
		return err
	}
	solved := r.kind.New()
	if err := json.Unmarshal(found.Status, runs.StatusOf(solved)); err != nil {
		return err
	}
	runs.CopyStatus(subject, solved)
	setSolved(subject)
	return nil
}

func unusable(err error) runs.State {
	return runs.Stalled(runs.ReasonUnusableResult, "The result cannot be used; delete the SolverRun to solve again: %v", err)
}

// history returns the model's history with the figures of solved in front, unless they are there already.
func history(model, solved resource.Model) []v1alpha1.HistoryEntry {
	past, prediction := model.Prediction().History, solved.Prediction()
	if len(past) > 0 && publishedHash(model) == publishedHash(solved) {
		return past
	}
	entry := v1alpha1.HistoryEntry{
		Generation: model.Object().GetGeneration(), Throughput: prediction.Throughput,
		ResponseTimeSeconds: prediction.ResponseTimeSeconds, ObjectivesMet: resource.AllMet(prediction.Objectives),
	}
	if prediction.Bottleneck != nil {
		entry.Bottleneck = prediction.Bottleneck.Name
	}
	return slices.Concat([]v1alpha1.HistoryEntry{entry}, past[:min(len(past), historyLength-1)])
}

func whereTheRestIs(r resource.Resource) string {
	command := "lqn sweep - -o csv"
	if _, isModel := r.(resource.Model); isModel {
		command = "lqn solve - -o yaml"
	}
	return fmt.Sprintf("For all of it: %s | %s", naming.ListRuns(r.Object()), command)
}

// writeStatus makes a second try with less if the API server refuses the
// status itself, which would otherwise freeze the object with no word of why.
func (r *solveReconciler) writeStatus(ctx context.Context, read parts, before, subject resource.Resource) (written bool, err error) {
	write := func() (bool, error) {
		runs.Stamp(subject.Status().Conditions, before.Status().Conditions, r.now())
		if equality.Semantic.DeepEqual(runs.StatusOf(before), runs.StatusOf(subject)) {
			return false, nil
		}
		err := r.objects.writeStatus(ctx, read, subject)
		return err == nil, err
	}
	switch written, err = write(); {
	case tooLarge(err):
		runs.Cut(subject, crampedStatusBytes, whereTheRestIs(subject))
		return write()
	case apierrors.IsInvalid(err):
		runs.CopyStatus(subject, r.copyOf(before))
		setUnsolved(subject, unusable(err))
		return write()
	}
	return written, err
}

// tooLarge knows the errors of etcd and of its client, which the API server passes on as text.
func tooLarge(err error) bool {
	return apierrors.IsRequestEntityTooLargeError(err) ||
		err != nil && (strings.Contains(err.Error(), "request is too large") || strings.Contains(err.Error(), "larger than max"))
}
