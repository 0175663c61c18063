package controllers

// The cache is most of the manager's memory. It holds only our own Jobs and
// pods, the names of ConfigMaps, and runs without their inputs and results.

import (
	"context"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/fields"
	"k8s.io/apimachinery/pkg/labels"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
)

// CacheOptions returns the options of a cache for the given namespaces, or for all if there are none.
func CacheOptions(namespaces []string) (cache.Options, error) {
	ours, err := labels.Parse(v1alpha1.LabelOwnerUID)
	options := cache.Options{
		DefaultTransform: slim,
		ByObject: map[client.Object]cache.ByObject{
			&batchv1.Job{}:  {Label: ours},
			&corev1.Pod{}:   {Label: ours},
			&corev1.Event{}: {Field: fields.SelectorFromSet(fields.Set{"reason": "FailedCreate", "involvedObject.kind": "Job"})},
		},
	}
	if len(namespaces) > 0 {
		options.DefaultNamespaces = map[string]cache.Config{}
		for _, namespace := range namespaces {
			options.DefaultNamespaces[namespace] = cache.Config{}
		}
	}
	return options, err
}

// slim drops what no reconciler reads from the cache.
func slim(item any) (any, error) {
	switch object := item.(type) {
	case *metav1.PartialObjectMetadata:
		object.Labels, object.Annotations = nil, nil
	case *v1alpha1.SolverRun:
		object.Spec.Input, object.Status.Result = "", nil
	case *batchv1.Job:
		object.Spec = batchv1.JobSpec{Parallelism: object.Spec.Parallelism, Suspend: object.Spec.Suspend}
	case *corev1.Pod:
		object.Spec = corev1.PodSpec{
			NodeName: object.Spec.NodeName, SchedulingGates: object.Spec.SchedulingGates, ActiveDeadlineSeconds: object.Spec.ActiveDeadlineSeconds,
		}
	}
	if object, ok := item.(metav1.Object); ok {
		object.SetManagedFields(nil)
		delete(object.GetAnnotations(), corev1.LastAppliedConfigAnnotation)
	}
	return item, nil
}

// controllerIndex finds objects by the UID of their controlling owner.
const controllerIndex = "controller"

func indexByController(ctx context.Context, manager ctrl.Manager, kind client.Object) error {
	return manager.GetFieldIndexer().IndexField(ctx, kind, controllerIndex, func(object client.Object) []string {
		if owner := metav1.GetControllerOf(object); owner != nil {
			return []string{string(owner.UID)}
		}
		return nil
	})
}

// listChildren lists, from the cache, what an owner controls.
func listChildren(ctx context.Context, reader client.Reader, owner metav1.Object, list client.ObjectList) error {
	return reader.List(ctx, list, client.InNamespace(owner.GetNamespace()), client.MatchingFields{controllerIndex: string(owner.GetUID())})
}
