package controllers

// The cache holds a bounded part of each object, whatever its size: our own Jobs
// and pods, the names of ConfigMaps, runs without their inputs and results, and
// of models and sweeps their references and their metrics.

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/fields"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/client-go/rest"
	toolscache "k8s.io/client-go/tools/cache"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/client/apiutil"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

// maxCachedTextBytes bounds a message, an object's labels, and its annotations. The operator's own are within it.
const maxCachedTextBytes = 4096

// NewCache returns a manager's function that makes its cache, for the given namespaces, or for all if there are none.
func NewCache(namespaces []string) cache.NewCacheFunc {
	return func(config *rest.Config, options cache.Options) (cache.Cache, error) {
		ours, err := labels.Parse(v1alpha1.LabelOwnerUID)
		if err != nil {
			return nil, err
		}
		options.DefaultTransform = slim
		options.HTTPClient = &http.Client{Transport: slimReplies{options.HTTPClient.Transport}}
		options.ByObject = map[client.Object]cache.ByObject{
			&batchv1.Job{}:  {Label: ours},
			&corev1.Pod{}:   {Label: ours},
			&corev1.Event{}: {Field: fields.SelectorFromSet(fields.Set{"reason": "FailedCreate", "involvedObject.kind": "Job"})},
		}
		if len(namespaces) > 0 {
			options.DefaultNamespaces = map[string]cache.Config{}
			for _, namespace := range namespaces {
				options.DefaultNamespaces[namespace] = cache.Config{}
			}
		}
		var page sync.Mutex
		options.NewInformer = func(api toolscache.ListerWatcher, kind runtime.Object, resync time.Duration, indexers toolscache.Indexers) toolscache.SharedIndexInformer {
			l := &lister{api: toolscache.ToListerWatcherWithContext(api), kind: kindName(kind), namespaced: len(namespaces) > 0, page: &page}
			return toolscache.NewSharedIndexInformer(&toolscache.ListWatch{ListWithContextFunc: l.list, WatchFuncWithContext: l.watch}, kind, resync, indexers)
		}
		return cache.New(config, options)
	}
}

func kindName(object runtime.Object) string {
	if metadata, ok := object.(*metav1.PartialObjectMetadata); ok {
		return metadata.Kind
	}
	return reflect.TypeOf(object).Elem().Name()
}

// NewMapper returns a manager's mapper, which knows our kinds even while their CRDs are missing.
func NewMapper(config *rest.Config, httpClient *http.Client) (meta.RESTMapper, error) {
	ours := meta.NewDefaultRESTMapper([]schema.GroupVersion{v1alpha1.GroupVersion})
	ours.Add(v1alpha1.GroupVersion.WithKind(runKind), meta.RESTScopeNamespace)
	for _, kind := range runs.Kinds() {
		ours.Add(v1alpha1.GroupVersion.WithKind(kind.Name), meta.RESTScopeNamespace)
	}
	discovered, err := apiutil.NewDynamicRESTMapper(config, httpClient)
	return meta.FirstHitRESTMapper{MultiRESTMapper: meta.MultiRESTMapper{ours, discovered}}, err
}

// slim drops what no reconciler reads of a built-in kind. Ours are slim on arrival (replies.go).
func slim(item any) (any, error) {
	switch object := item.(type) {
	case *metav1.PartialObjectMetadata:
		object.ObjectMeta = metav1.ObjectMeta{Namespace: object.Namespace, Name: object.Name, UID: object.UID, ResourceVersion: object.ResourceVersion}
	case *batchv1.Job:
		slimMetadata(&object.ObjectMeta)
		object.Spec = batchv1.JobSpec{Parallelism: object.Spec.Parallelism, Suspend: object.Spec.Suspend}
	case *corev1.Pod:
		slimMetadata(&object.ObjectMeta)
		object.Spec = corev1.PodSpec{
			NodeName: object.Spec.NodeName, SchedulingGates: object.Spec.SchedulingGates, ActiveDeadlineSeconds: object.Spec.ActiveDeadlineSeconds,
		}
	case *corev1.Event:
		slimMetadata(&object.ObjectMeta)
		about := object.InvolvedObject
		*object = corev1.Event{
			ObjectMeta: object.ObjectMeta, Reason: object.Reason, Message: runs.Clip(object.Message, maxCachedTextBytes),
			InvolvedObject: corev1.ObjectReference{Name: runs.Clip(about.Name, maxLabelBytes), UID: types.UID(runs.Clip(string(about.UID), maxLabelBytes))},
			FirstTimestamp: object.FirstTimestamp, LastTimestamp: object.LastTimestamp, EventTime: object.EventTime, Count: object.Count, Series: object.Series,
		}
	}
	return item, nil
}

func slimMetadata(metadata *metav1.ObjectMeta) {
	metadata.ManagedFields, metadata.Finalizers = nil, nil
	owner := metav1.GetControllerOf(metadata)
	if metadata.OwnerReferences = nil; owner != nil && owner.Size() <= maxCachedTextBytes {
		metadata.OwnerReferences = []metav1.OwnerReference{*owner}
	}
	delete(metadata.Annotations, corev1.LastAppliedConfigAnnotation)
	// A run keeps this value only to compare it, so a digest serves for a long one.
	if retry := metadata.Annotations[v1alpha1.AnnotationRetry]; len(retry) > 2*sha256.Size {
		metadata.Annotations[v1alpha1.AnnotationRetry] = fmt.Sprintf("%x", sha256.Sum256([]byte(retry)))
	}
	metadata.Labels, metadata.Annotations = bounded(metadata.Labels), bounded(metadata.Annotations)
}

// bounded returns as many labels or annotations as fit in maxCachedTextBytes, ours and the Job controller's first.
func bounded(all map[string]string) map[string]string {
	const bytesPerEntry = 64 // What a map takes for an entry, beside its text.
	if len(all) == 0 {
		return nil
	}
	kept, room, keys := map[string]string{}, maxCachedTextBytes, slices.Sorted(maps.Keys(all))
	for _, first := range [...]bool{true, false} {
		for _, key := range keys {
			size := len(key) + len(all[key]) + bytesPerEntry
			needed := strings.HasPrefix(key, v1alpha1.GroupVersion.Group+"/") || key == batchv1.JobCompletionIndexAnnotation
			if size <= room && needed == first {
				kept[key], room = all[key], room-size
			}
		}
	}
	return kept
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
