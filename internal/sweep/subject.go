package sweep

import (
	"errors"
	"sync"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
)

// Subject is a model that any number of sweeps can be checked against, for the
// cost of validating it once. The model must not change while it is in use.
type Subject struct {
	model resource.Model
	// checked is a copy of the model that has been validated, with the error that this gave.
	checked resource.Model
	invalid error
	get     fieldpath.Getter
	// warnings are the model's, by the methods that sweeps use.
	warnings map[methods][]string
	// report gives the columns that its source asks for, and warnings about them.
	report func() (columns, warnings []string)
	// expanded gives the model with its source spelled out, or nil if it has none that can be read.
	expanded func() resource.Model
}

// methods is what a sweep changes of the model's solver. Its zero value changes nothing.
type methods struct {
	method v1alpha1.Method
	search bool
}

// expander is a model of a kind that can have a source.
type expander interface {
	// Expand replaces the source with what it declares.
	Expand() error
}

// NewSubject validates a model, whose source must be resolved.
func NewSubject(m resource.Model) *Subject { return newSubject(m, m.Clone()) }

func newSubject(m, checked resource.Model) *Subject {
	s := &Subject{model: m, checked: checked, invalid: checked.Validate(), get: checked.Getter(), warnings: map[methods][]string{}}
	s.report = sync.OnceValues(func() (columns, warnings []string) { return reportColumns(checked) })
	s.expanded = sync.OnceValue(func() resource.Model {
		if m.Source() == nil {
			return nil
		}
		clone := m.Clone()
		if e, ok := clone.(expander); !ok || e.Expand() != nil {
			return nil
		}
		return clone
	})
	return s
}

// validWith returns a subject that has passed validation. A source may lack values for the variables that a sweep sets.
func (s *Subject) validWith(values map[string]v1alpha1.Value) (*Subject, error) {
	if s.invalid != nil && s.model.Source() != nil {
		var changed resource.Model
		for path, value := range values {
			if _, ok := resource.Variable(path); !ok || path == resource.LoadPath {
				continue
			}
			if changed == nil {
				changed = s.model.Clone()
			}
			_ = changed.Set(path, string(value)) // Validation reports a variable that stays unset.
		}
		if changed != nil {
			s = newSubject(s.model, changed)
		}
	}
	invalid, ok := errors.AsType[fault.List](s.invalid)
	if !ok {
		return s, s.invalid
	}
	var faults fault.List
	const shown = 10 // the model has its own report, and may have many sweeps
	for _, f := range invalid.First(shown) {
		if f.Omitted > 0 {
			faults.Add(f)
		} else {
			faults.Addf(fault.Place{Path: "spec.modelRef"}, "%s %q is invalid: %s", resource.KindOf(s.model), s.model.Object().GetName(), f)
		}
	}
	return nil, faults
}

// field returns the field that a path leads to.
func (s *Subject) field(path string) (fieldpath.Field, error) {
	if path == resource.LoadPath {
		return fieldpath.Field{Numeric: true}, nil
	}
	return s.get(path)
}
