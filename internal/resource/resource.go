// Package resource is what the kinds have in common: the interfaces that each
// implements, and the one path from a resource to its status, which the worker
// and the command line both take.
package resource

import (
	"context"
	"reflect"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/version"
)

// Object is a custom resource.
type Object interface {
	runtime.Object
	metav1.Object
}

// Resource adapts a model or a sweep. The pointers that it returns lead into its Object.
type Resource interface {
	Object() Object
	// Spec is a pointer to the spec, which embeds a v1alpha1.Control.
	Spec() any
	Control() v1alpha1.Control
	Status() *v1alpha1.SolveStatus
}

// Model adapts one kind of model.
type Model interface {
	Resource
	// Clone copies the model, with an empty status.
	Clone() Model
	Solver() *v1alpha1.SolverSpec
	// Source is nil unless the model is in another tool's format. A reference to
	// a ConfigMap must be resolved, with Inline, before the model is used.
	Source() *v1alpha1.Source
	Prediction() *v1alpha1.Prediction
	// Getter finds the field at a path of names, or a variable of the source, for as long as the model is unchanged.
	Getter() fieldpath.Getter
	// Set changes the field at a path of names, or a variable of the source.
	Set(path, value string) error
	// ScaleLoad multiplies every workload.
	ScaleLoad(factor float64) error
	// Validate returns a fault.List of everything that is wrong, or nil. It sets the status's warnings.
	Validate() error
	// Predict validates and solves the model, and replaces its status with the
	// figures: all but what Solve adds. Sweeps call it for each point.
	Predict(ctx context.Context, options Options) error
	// Deadlocks lists the ways in which the model can deadlock, once Validate has succeeded.
	Deadlocks() []v1alpha1.Deadlock
	// Accuracy is that of the analytic figures, once Predict has given some.
	Accuracy() Accuracy
	// Tables lays out the figures that only this kind has: the busiest resources or, if wide, everything.
	Tables(wide bool) []table.Table
}

// Options are the settings of a solve that do not change its figures.
type Options struct {
	// Progress, if set, is told now and then what share of a long task is done.
	Progress func(task string, share float64)
}

// ProgressOf returns the function that reports on one task, or nil if nobody listens.
func (o Options) ProgressOf(task string) func(share float64) {
	if o.Progress == nil {
		return nil
	}
	return func(share float64) { o.Progress(task, share) }
}

// Kind describes one kind of resource.
type Kind struct {
	Name string
	// New returns an empty resource, with its apiVersion and kind set.
	New func() Resource
	// NewList returns an empty list of the kind's objects.
	NewList func() runtime.Object
	// Wrap adapts an object of this kind, without copying it.
	Wrap func(Object) Resource
	// FromFile, if set, returns a model whose source is text, or nil if text is in no format of this kind.
	FromFile func(text []byte) Model
}

// TypeMeta returns the apiVersion and kind fields for a kind.
func TypeMeta(kind string) metav1.TypeMeta {
	return metav1.TypeMeta{APIVersion: v1alpha1.GroupVersion.String(), Kind: kind}
}

// KindOf returns the name of a resource's kind, even where a client has cleared its TypeMeta.
func KindOf(r Resource) string { return reflect.TypeOf(r.Object()).Elem().Name() }

// Inline resolves a source's reference to a ConfigMap with the decoded text of its key.
func Inline[Text string | []byte](source *v1alpha1.Source, text Text) {
	source.Inline, source.ConfigMapKeyRef = string(text), nil
}

// Hash identifies the figures that the resources' specs give with this version
// of the solver. It leaves out the fields that do not change them.
func Hash(resources ...Resource) (string, error) { return HashAt(version.Version, resources...) }

// Solve fills in a model's whole status. Its error is a fault.List for an
// invalid model, or a *fault.Refusal for one that the method cannot solve.
func Solve(ctx context.Context, m Model, options Options) error {
	hash, err := Hash(m)
	if err != nil {
		return err
	}
	if err := m.Predict(ctx, options); err != nil {
		return err
	}
	if explainer, ok := m.(Explainer); ok {
		if err := diagnose(ctx, explainer, options); err != nil {
			return err
		}
	}
	prediction := m.Prediction()
	prediction.Summary = summarize(prediction)
	Finish(m, hash, ObjectivesCondition(prediction.Objectives))
	return nil
}
