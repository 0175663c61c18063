package controllers

// From a resolved input to a SolverRun: validation, shards and the size of the pod.

import (
	"context"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	ctrl "sigs.k8s.io/controller-runtime"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/sandbox"
	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

const defaultParallelism = 4

// newRun returns an *inputError for an input that should get no Job. If validation
// is beyond the inspector's budget, the worker does it, and solves a sweep as one shard.
func (r *solveReconciler) newRun(ctx context.Context, owner resource.Resource, input rawInput, hash string) (*v1alpha1.SolverRun, error) {
	checked, err := r.inspector.ask(ctx, inquiry{Question: validating, Input: input}, nil)
	if sandbox.Overran(err) {
		ctrl.LoggerFrom(ctx).Info("Validation is left to the worker", "cause", err.Error())
	} else if err != nil {
		return nil, err
	}
	packed, err := r.inspector.ask(ctx, inquiry{Question: packing, Input: input}, nil)
	if err != nil {
		return nil, unreadable(err)
	}
	if size := len(packed.Run.Input); size > runs.MaxInputBytes {
		return nil, &inputError{State: runs.Stalled(runs.ReasonTooLarge,
			"The input is %d KiB when compressed, and a SolverRun holds %d KiB. Solve it with lqn.", size>>10, runs.MaxInputBytes>>10)}
	}
	object, kind := owner.Object(), resource.KindOf(owner)
	run := &v1alpha1.SolverRun{
		ObjectMeta: metav1.ObjectMeta{
			Namespace: object.GetNamespace(), Name: naming.Run(object, hash),
			Labels: naming.Labels(object), OwnerReferences: ownedBy(kind, object),
		},
		Spec: v1alpha1.SolverRunSpec{
			Kind: kind, InputHash: hash, Input: packed.Run.Input, MemoryMiB: packed.Run.MemoryMiB,
			ShardPoints: checked.Run.ShardPoints, Parallelism: checked.Run.Parallelism,
		},
	}
	if retry, asked := object.GetAnnotations()[v1alpha1.AnnotationRetry]; asked {
		metav1.SetMetaDataAnnotation(&run.ObjectMeta, v1alpha1.AnnotationRetry, retry)
	}
	return run, nil
}

// unreadable makes an *inputError of the error for an input that is beyond the inspector's budget even to decode.
func unreadable(err error) error {
	if !sandbox.Overran(err) {
		return err
	}
	return &inputError{State: runs.Stalled(runs.ReasonTooLarge, "The manager cannot read the input: %v. %s", err, overrunAdvice(err))}
}
