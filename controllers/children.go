package controllers

// How children are made and removed, and what the API server's refusals mean.

import (
	"context"
	"errors"
	"maps"
	"regexp"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

const runKind = "SolverRun"

// ownedBy does not block the owner's deletion, which would need a right to its finalizers.
func ownedBy(kind string, owner metav1.Object) []metav1.OwnerReference {
	return []metav1.OwnerReference{{
		APIVersion: v1alpha1.GroupVersion.String(), Kind: kind, Name: owner.GetName(), UID: owner.GetUID(), Controller: new(true),
	}}
}

// childOf returns the metadata of something that a run owns.
func childOf(run *v1alpha1.SolverRun, name string) metav1.ObjectMeta {
	return metav1.ObjectMeta{Namespace: run.Namespace, Name: name, Labels: maps.Clone(run.Labels), OwnerReferences: ownedBy(runKind, run)}
}

// createError is why an object could not be made. It does not unwrap, lest ignoreStale drop a
// conflict, which a busy quota answers: nothing was made, so no watch would bring another try.
type createError struct{ cause error }

func (e createError) Error() string { return e.cause.Error() }

// create makes those of the objects that do not exist yet, in order.
func create(ctx context.Context, writer client.Writer, objects ...client.Object) error {
	for _, object := range objects {
		switch err := client.IgnoreAlreadyExists(writer.Create(ctx, object)); {
		case apierrors.HasStatusCause(err, corev1.NamespaceTerminatingCause):
			return err
		case err != nil:
			return createError{err}
		}
	}
	return nil
}

// remove deletes an object with all that it owns, which is not a Job's default,
// and spares a newer object of the same name.
func remove(ctx context.Context, writer client.Writer, object client.Object) error {
	return ignoreStale(writer.Delete(ctx, object,
		client.PropagationPolicy(metav1.DeletePropagationBackground), client.Preconditions{UID: new(object.GetUID())}))
}

// ignoreStale drops the errors of a write that was based on an old view. The
// watch brings the change, and with it another reconcile or the object's end.
func ignoreStale(err error) error {
	if apierrors.IsConflict(err) || apierrors.IsNotFound(err) || apierrors.HasStatusCause(err, corev1.NamespaceTerminatingCause) {
		return nil
	}
	return err
}

// sourcePort is in the error of a broken connection, such as one to a webhook, and differs each time.
var sourcePort = regexp.MustCompile(`:\d+->`)

// refusal returns the state for an error by which the API server keeps an object from being
// created: for a quota or a policy, or because a webhook is out of order.
func refusal(err error) (state runs.State, refused bool) {
	failed, _ := errors.AsType[createError](err)
	if !isAnswer(failed.cause) {
		return state, false
	}
	return runs.Reconciling(runs.ReasonCreateRefused, "%s", steadyText(err)), true
}

// isAnswer is false for an error in reaching the API server.
func isAnswer(err error) bool {
	_, answered := errors.AsType[*apierrors.StatusError](err)
	return answered
}

// steadyText words an error alike each time. Each new message would be a write, and each write another try at once.
func steadyText(err error) string { return sourcePort.ReplaceAllString(err.Error(), "->") }
