package controllers

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/sandbox"
	"lqn.dev/operator/internal/runs"
)

// failingWith returns a reconciler whose inspector ends each task with err.
func failingWith(t *testing.T, err error) *solveReconciler {
	i := newInspector(0)
	t.Cleanup(i.queue.ShutDown)
	go func() {
		for v, closed := i.queue.Get(); !closed; v, closed = i.queue.Get() {
			v.err = err
			close(v.done)
			i.queue.Done(v)
		}
	}()
	return &solveReconciler{inspector: i}
}

func TestAFailedInspectorIsNamedAndTriedAgain(t *testing.T) {
	r, model := failingWith(t, sandbox.ErrFailed), modelWith("hash", "db", new(true))
	large := fmt.Appendf(nil, "{%*s}", smallInputBytes, "")
	input := rawInput{Documents: []document{documentOf(model, large)}}
	want := func(step, reason string, err error) {
		t.Helper()
		if got := runs.StateOf(model.Status().Conditions); got.Reason != reason || !errors.Is(err, sandbox.ErrFailed) {
			t.Errorf("%s: got %+v and %v, want %s and the error", step, got, err, reason)
		}
	}

	_, err := r.reconcile(t.Context(), model, large)
	want("hashing a solved spec", "Solved", err)

	model.Object().SetGeneration(model.Object().GetGeneration() + 1)
	_, err = r.reconcile(t.Context(), model, large)
	want("hashing an edit", runs.ReasonInspectorFailed, err)

	state, err := r.createRun(t.Context(), model, input, "hash")
	setUnsolved(model, state)
	want("validating", runs.ReasonInspectorFailed, err)

	setUnsolved(model, solving(&v1alpha1.SolverRun{}))
	want("reading a result", runs.ReasonInspectorFailed, r.publish(t.Context(), model, input, &v1alpha1.SolverRun{}))
}

// Another solve would give the same result, so deleting the run is no remedy.
func TestAResultBeyondTheBudgetNamesItsRemedy(t *testing.T) {
	for cause, advice := range map[error]string{sandbox.ErrMemory: "Raise the manager's memory limit", sandbox.ErrCPU: "Solve it with lqn"} {
		model := modelWith("hash", "db", new(true))
		input := rawInput{Documents: []document{documentOf(model, nil)}}
		must(t, failingWith(t, cause).publish(t.Context(), model, input, &v1alpha1.SolverRun{}))
		if got := runs.StateOf(model.Status().Conditions); got.Reason != runs.ReasonUnusableResult || !strings.Contains(got.Message, advice) {
			t.Errorf("%v: got %+v, want the advice %q", cause, got, advice)
		}
	}
}
