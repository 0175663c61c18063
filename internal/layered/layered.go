// Package layered adapts the LayeredModel resource to the layered engines: it
// builds the plain model from a spec, solves it, and fills in the status.
package layered

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"k8s.io/apimachinery/pkg/runtime"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/deadlock"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/analytic"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

const kindName = "LayeredModel"

// Kind describes LayeredModel.
var Kind = resource.Kind{
	Name:    kindName,
	New:     func() resource.Resource { return New(v1alpha1.LayeredModelSpec{}) },
	NewList: func() runtime.Object { return &v1alpha1.LayeredModelList{} },
	Wrap: func(object resource.Object) resource.Resource {
		layered, _ := object.(*v1alpha1.LayeredModel)
		return wrap(layered)
	},
	FromFile: func(text []byte) resource.Model {
		if !lqnfile.Detect(text) {
			return nil
		}
		return New(v1alpha1.LayeredModelSpec{Source: &v1alpha1.Source{Inline: string(text)}})
	},
}

// Model is a LayeredModel.
type Model struct {
	object *v1alpha1.LayeredModel

	// reading is shared with the model's clones, so that the points of a sweep parse its source once.
	reading *atomic.Pointer[reading]
	// expandedWarnings are those of a source that Expand has replaced.
	expandedWarnings fault.List
	// Validate sets these from the spec.
	network   *model.Model
	source    *lqnfile.File // nil unless the spec has one
	limits    []resource.Limit
	settings  v1alpha1.SolverSpec
	deadlocks deadlock.Report
	// Predict sets the figures behind the status, which are not rounded.
	result *model.Result
	// rating is nil unless the analytic method answered.
	rating *analytic.Rating
}

// New returns a model with no name.
func New(spec v1alpha1.LayeredModelSpec) *Model {
	return wrap(&v1alpha1.LayeredModel{TypeMeta: resource.TypeMeta(kindName), Spec: spec})
}

func wrap(object *v1alpha1.LayeredModel) *Model {
	return &Model{object: object, reading: new(atomic.Pointer[reading])}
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

// Source implements resource.Model.
func (m *Model) Source() *v1alpha1.Source { return m.object.Spec.Source }

// Prediction implements resource.Model.
func (m *Model) Prediction() *v1alpha1.Prediction { return &m.object.Status.Prediction }

// Network is the plain model, once Validate or Predict has succeeded.
func (m *Model) Network() *model.Model { return m.network }

// Result is the engine's answer, once Predict has succeeded.
func (m *Model) Result() *model.Result { return m.result }

// Clone implements resource.Model.
func (m *Model) Clone() resource.Model {
	clone := New(*m.object.Spec.DeepCopy())
	m.object.ObjectMeta.DeepCopyInto(&clone.object.ObjectMeta)
	clone.reading, clone.expandedWarnings = m.reading, m.expandedWarnings
	return clone
}

// Validate implements resource.Model.
func (m *Model) Validate() error {
	var reader resource.Reader
	spec := &m.object.Spec
	m.settings, m.deadlocks, m.object.Status.Deadlocks = reader.Solver(spec.Solver), deadlock.Report{}, nil
	network, warnings := m.build(&reader)
	if network != nil {
		m.limits = resource.ParseObjectives(spec.Objectives, objectiveNames(network, spec.Objectives), &reader.Faults)
	}
	if len(reader.Faults) > 0 {
		return reader.Faults
	}
	network.Name = m.object.Name
	m.network, m.deadlocks = network, deadlock.Find(network)
	m.object.Status.Deadlocks = m.Deadlocks()
	m.Status().Warnings = slices.Concat(m.deadlockFaults(), m.deadlocks.Undecided, m.expandedWarnings, warnings, network.Warnings(), m.ineffectiveSettings()).Strings()
	return nil
}

// build returns the plain model and its warnings, and adds its faults to the
// reader's. The model is nil if it is too large, or comes from a source that cannot be read.
func (m *Model) build(reader *resource.Reader) (*model.Model, fault.List) {
	spec := &m.object.Spec
	if m.source = nil; spec.Source != nil {
		if m.source = m.readSource(reader); m.source == nil {
			return nil, nil
		}
		return m.source.Model, sourceWarnings(m.source)
	}
	b := builder{Reader: reader}
	if !b.checkBranches(spec.Tasks) {
		return nil, nil
	}
	network := b.network(spec)
	var invalid fault.List
	if errors.As(network.Validate(), &invalid) {
		reader.Faults = resource.AddNewFaults(reader.Faults, invalid)
	} else {
		network.Normalize()
	}
	return network, b.warnings
}

// Predict implements resource.Model.
func (m *Model) Predict(ctx context.Context, options resource.Options) error {
	m.object.Status, m.rating = v1alpha1.LayeredModelStatus{}, nil
	if err := m.Validate(); err != nil {
		return err
	}
	solve := m.solve
	if m.source != nil && m.source.HasFeedback() {
		solve = m.solveWithFeedback
	}
	result, solver, err := solve(ctx, options)
	if err != nil {
		return m.withDeadlocks(err)
	}
	m.result, m.Status().Solver = result, solver
	m.setFigures()
	m.setEntryIntervals()
	return nil
}
