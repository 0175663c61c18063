// Package workflow adapts the WorkflowModel resource to its engines: it builds
// the plain model from a spec, solves it, and fills in the status.
package workflow

import (
	"context"
	"errors"

	"k8s.io/apimachinery/pkg/runtime"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/workflow"
)

const kindName = "WorkflowModel"

// Kind describes WorkflowModel.
var Kind = resource.Kind{
	Name:    kindName,
	New:     func() resource.Resource { return newModel(v1alpha1.WorkflowModelSpec{}) },
	NewList: func() runtime.Object { return &v1alpha1.WorkflowModelList{} },
	Wrap: func(object resource.Object) resource.Resource {
		typed, _ := object.(*v1alpha1.WorkflowModel)
		return &Model{object: typed}
	},
}

// Model is a WorkflowModel.
type Model struct {
	object *v1alpha1.WorkflowModel

	// Validate sets these from the spec.
	plain    *workflow.Model
	limits   []resource.Limit
	settings v1alpha1.SolverSpec
	// Predict sets the figures behind the status, which are not rounded.
	result *workflow.Result
}

func newModel(spec v1alpha1.WorkflowModelSpec) *Model {
	return &Model{object: &v1alpha1.WorkflowModel{TypeMeta: resource.TypeMeta(kindName), Spec: spec}}
}

// Object implements resource.Resource.
func (m *Model) Object() resource.Object { return m.object }

// Spec implements resource.Resource.
func (m *Model) Spec() any { return &m.object.Spec }

// Control implements resource.Resource.
func (m *Model) Control() v1alpha1.Control { return m.object.Spec.Control }

// Status implements resource.Resource.
func (m *Model) Status() *v1alpha1.SolveStatus { return &m.object.Status.SolveStatus }

// Solver implements resource.Model.
func (m *Model) Solver() *v1alpha1.SolverSpec { return &m.object.Spec.Solver }

// Source implements resource.Model. No other tool's format holds a workflow.
func (m *Model) Source() *v1alpha1.Source { return nil }

// Prediction implements resource.Model.
func (m *Model) Prediction() *v1alpha1.Prediction { return &m.object.Status.Prediction }

// Clone implements resource.Model.
func (m *Model) Clone() resource.Model {
	clone := newModel(*m.object.Spec.DeepCopy())
	m.object.ObjectMeta.DeepCopyInto(&clone.object.ObjectMeta)
	return clone
}

// Getter implements resource.Model.
func (m *Model) Getter() fieldpath.Getter { return fieldpath.NewGetter(&m.object.Spec) }

// Set implements resource.Model.
func (m *Model) Set(path, value string) error { return fieldpath.Set(&m.object.Spec, path, value) }

// ScaleLoad implements resource.Model. A workflow's load is the size of its
// input, so every demand and delay grows with it.
func (m *Model) ScaleLoad(factor float64) error {
	scale := func(text v1alpha1.Duration) v1alpha1.Duration {
		seconds, err := units.ParseSeconds(string(text))
		if err != nil {
			return text // for validation to report, unless it is empty
		}
		return v1alpha1.Duration(units.ExactSeconds(units.Significant(seconds*factor, 14)))
	}
	for i := range m.object.Spec.Steps {
		step := &m.object.Spec.Steps[i]
		step.Delay = scale(step.Delay)
		for station, demand := range step.Demands {
			step.Demands[station] = scale(demand)
		}
	}
	return nil
}

// Validate implements resource.Model.
func (m *Model) Validate() error {
	var reader resource.Reader
	spec := &m.object.Spec
	m.settings = reader.Solver(spec.Solver)
	plain := build(&reader, spec)
	if invalid, ok := errors.AsType[fault.List](plain.Validate()); ok {
		reader.Faults = resource.AddNewFaults(reader.Faults, invalid)
	}
	m.limits = parseObjectives(&reader, spec.Objectives, plain)
	if len(reader.Faults) > 0 {
		return reader.Faults
	}
	m.plain = plain
	m.Status().Warnings = append(plain.Warnings(), m.ineffective()...).Strings()
	return nil
}

// Predict implements resource.Model.
func (m *Model) Predict(ctx context.Context, _ resource.Options) error {
	m.object.Status = v1alpha1.WorkflowModelStatus{}
	if err := m.Validate(); err != nil {
		return err
	}
	if err := m.solve(ctx); err != nil {
		return err
	}
	m.setFigures()
	return nil
}
