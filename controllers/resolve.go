package controllers

// An input may lie in other objects: a sweep's model, and a model's ConfigMap.
// Both are read from the subject's own namespace, and both are watched.

import (
	"context"
	"errors"
	"fmt"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/util/validation"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/kinds"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/sweep"
	"lqn.dev/operator/internal/textfile"
)

// inputError is an input that is missing or wrong.
type inputError struct {
	runs.State
	// retry is set unless a watch tells when that changes.
	retry error
}

func (e *inputError) Error() string { return e.Message }

// errKindMissing has a resource looked at again, since the manager does not watch CRDs.
var errKindMissing = errors.New("a CRD is missing")

func documentOf(r resource.Resource, spec []byte) document {
	object := r.Object()
	return document{Kind: resource.KindOf(r), Namespace: object.GetNamespace(), Name: object.GetName(), Generation: object.GetGeneration(), Spec: spec}
}

// resolve returns the subject's input, with all that it refers to.
func (r *solveReconciler) resolve(ctx context.Context, subject resource.Resource, spec []byte) (input rawInput, err error) {
	input.Documents = []document{documentOf(subject, spec)}
	model, _ := subject.(resource.Model)
	if s, isSweep := subject.(*sweep.Sweep); isSweep {
		if model, spec, err = r.readModel(ctx, s.Object().GetNamespace(), s.ModelRef()); err != nil {
			return input, err
		}
		input.Documents = append(input.Documents, documentOf(model, spec))
	}
	if source := model.Source(); source != nil && source.ConfigMapKeyRef != nil {
		input.Source, err = r.readSource(ctx, subject.Object().GetNamespace(), *source.ConfigMapKeyRef)
	}
	return input, err
}

func (r *solveReconciler) readModel(ctx context.Context, namespace string, ref v1alpha1.ModelRef) (model resource.Model, spec []byte, err error) {
	kind, known := kinds.Find(ref.Kind)
	if !known || !isModelKind(kind) {
		return nil, nil, &inputError{State: runs.Stalled(runs.ReasonInvalidSpec, "spec.modelRef.kind: %s is not a kind of model", ref.Kind)}
	}
	missing := runs.Reconciling(runs.ReasonModelNotFound, "Waiting for the %s %q in this namespace.", ref.Kind, ref.Name)
	if len(validation.IsDNS1123Subdomain(ref.Name)) > 0 {
		return nil, nil, &inputError{State: missing} // The client refuses to ask for some such names.
	}
	outline, read, err := r.objects.read(ctx, kind, client.ObjectKey{Namespace: namespace, Name: ref.Name})
	switch {
	case lacksKind(err):
		missing.Message += " The cluster lacks the CRD of that kind."
		return nil, nil, &inputError{State: missing, retry: errKindMissing}
	case apierrors.IsNotFound(err):
		return nil, nil, &inputError{State: missing}
	case err != nil:
		return nil, nil, err
	}
	return outline.(resource.Model), read.Spec, nil
}

func (r *solveReconciler) readSource(ctx context.Context, namespace string, ref v1alpha1.ConfigMapKey) ([]byte, error) {
	if len(validation.IsDNS1123Subdomain(ref.Name)) > 0 {
		return nil, &inputError{State: runs.Stalled(runs.ReasonInvalidSpec,
			"spec.source.configMapKeyRef.name: %q cannot name a ConfigMap; give the name alone, of one in this namespace", ref.Name)}
	}
	var configMap corev1.ConfigMap
	err := r.live.Get(ctx, client.ObjectKey{Namespace: namespace, Name: ref.Name}, &configMap)
	if apierrors.IsNotFound(err) {
		return nil, &inputError{State: runs.Reconciling(runs.ReasonSourceNotFound, "Waiting for the ConfigMap %q in this namespace.", ref.Name)}
	} else if err != nil {
		return nil, fmt.Errorf("reading the source: %w", err)
	}
	data := configMap.BinaryData[ref.Key]
	if text, found := configMap.Data[ref.Key]; found {
		data = []byte(text)
	}
	text, err := textfile.Decode(data)
	switch {
	case err != nil:
		return nil, &inputError{State: runs.Stalled(runs.ReasonInvalidSpec, "spec.source.configMapKeyRef: %v", err)}
	case len(text) == 0:
		return nil, &inputError{State: runs.Reconciling(runs.ReasonSourceNotFound, "Waiting for a model under the key %q of the ConfigMap %q.", ref.Key, ref.Name)}
	}
	return text, nil
}
