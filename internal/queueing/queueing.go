// Package queueing adapts the QueueingModel resource to the flat solver: it builds
// the plain model from a spec, solves it, and fills in the status.
package queueing

import (
	"context"
	"errors"
	"slices"

	"k8s.io/apimachinery/pkg/runtime"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/jmva"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/flat"
)

const kindName = "QueueingModel"

// Kind describes QueueingModel.
var Kind = resource.Kind{
	Name:    kindName,
	New:     func() resource.Resource { return New(v1alpha1.QueueingModelSpec{}) },
	NewList: func() runtime.Object { return &v1alpha1.QueueingModelList{} },
	Wrap: func(object resource.Object) resource.Resource {
		queueing, _ := object.(*v1alpha1.QueueingModel)
		return &Model{object: queueing}
	},
	FromFile: func(text []byte) resource.Model {
		if !jmva.Detect(text) {
			return nil
		}
		return New(v1alpha1.QueueingModelSpec{Source: &v1alpha1.Source{Inline: string(text)}})
	},
}

// Model is a QueueingModel.
type Model struct {
	object *v1alpha1.QueueingModel

	// expanded is a source that Expand has replaced.
	expanded *jmva.File
	// quick is true for one of the many copies that a diagnosis solves.
	quick bool
	// Validate sets these from the spec. declared has any source spelled out.
	declared  *v1alpha1.QueueingModelSpec
	network   *flat.Model
	limits    []resource.Limit
	settings  v1alpha1.SolverSpec
	algorithm flat.Algorithm
	// Predict sets the figures behind the status, which are not rounded.
	result *flat.Result
}

// New returns a model with no name.
func New(spec v1alpha1.QueueingModelSpec) *Model {
	return &Model{object: &v1alpha1.QueueingModel{TypeMeta: resource.TypeMeta(kindName), Spec: spec}}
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
func (m *Model) Solver() *v1alpha1.SolverSpec { return &m.object.Spec.Solver.SolverSpec }

// Source implements resource.Model.
func (m *Model) Source() *v1alpha1.Source { return m.object.Spec.Source }

// Prediction implements resource.Model.
func (m *Model) Prediction() *v1alpha1.Prediction { return &m.object.Status.Prediction }

// Clone implements resource.Model.
func (m *Model) Clone() resource.Model {
	clone := New(*m.object.Spec.DeepCopy())
	m.object.ObjectMeta.DeepCopyInto(&clone.object.ObjectMeta)
	clone.expanded = m.expanded
	return clone
}

// Validate implements resource.Model.
func (m *Model) Validate() error {
	var reader resource.Reader
	spec := &m.object.Spec
	warnings := m.readSolver(&reader)
	declared, locate := spec, func(faults fault.List) fault.List { return faults }
	if spec.Source != nil {
		file := m.readSource(&reader)
		if file == nil {
			return reader.Faults
		}
		declared, locate, warnings = spelledOut(spec, file), file.Locate, append(warnings, sourceWarnings(file)...)
	} else if m.expanded != nil {
		warnings = append(warnings, m.expanded.Warnings...)
	}
	network := build(declared, &reader)
	var invalid fault.List
	if errors.As(network.Validate(), &invalid) {
		reader.Faults = resource.AddNewFaults(reader.Faults, invalid)
	}
	m.limits = resource.ParseObjectives(spec.Objectives, objectiveNames(network), &reader.Faults)
	if len(reader.Faults) > 0 {
		return locate(reader.Faults)
	}
	m.declared, m.network = declared, network
	m.Status().Warnings = slices.Concat(warnings, m.ineffective(), locate(slices.Concat(network.Warnings(), m.schedulingWarnings()))).Strings()
	return nil
}

// Predict implements resource.Model.
func (m *Model) Predict(ctx context.Context, options resource.Options) error {
	m.object.Status = v1alpha1.QueueingModelStatus{}
	if err := m.Validate(); err != nil {
		return err
	}
	result, verification, err := m.solve(ctx, options)
	if err != nil {
		return err
	}
	m.result = result
	m.Status().Solver = &v1alpha1.SolverStatus{
		Method: m.methodOf(result.Algorithm), Algorithm: string(result.Algorithm), Converged: result.Converged,
		Iterations: int64(result.Iterations), Notes: slices.Concat(result.Notes, m.schedulingNotes()), Verification: verification,
	}
	m.setFigures()
	return nil
}
