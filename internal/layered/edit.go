package layered

import (
	"fmt"
	"slices"
	"sync"

	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/lqnfile"
)

// Getter implements resource.Model.
func (m *Model) Getter() fieldpath.Getter {
	own, variables := fieldpath.NewGetter(&m.object.Spec), m.variableGetter()
	expanded := sync.OnceValues(func() (fieldpath.Getter, error) {
		spelled := New(m.object.Spec)
		err := spelled.Expand()
		return fieldpath.NewGetter(&spelled.object.Spec), err
	})
	return func(path string) (fieldpath.Field, error) {
		if name, ok := m.variable(path); ok {
			return variables(name)
		}
		if m.Source() == nil || !resource.NamesPart(path) {
			return own(path)
		}
		get, err := expanded()
		if err != nil {
			return fieldpath.Field{}, err
		}
		return get(path)
	}
}

// Set implements resource.Model. A path into a source's model expands the source.
func (m *Model) Set(path, value string) error {
	if name, ok := m.variable(path); ok {
		if err := m.checkVariable(name); err != nil {
			return err
		}
		path, value = "source.variables."+name, storableText(value)
	} else if resource.NamesPart(path) {
		if err := m.Expand(); err != nil {
			return err
		}
	}
	return fieldpath.Set(&m.object.Spec, path, value)
}

func (m *Model) variable(path string) (name string, ok bool) {
	name, ok = resource.Variable(path)
	return name, ok && m.Source() != nil
}

// checkVariable avoids reading the source where it can, since that works out all its ranges.
func (m *Model) checkVariable(name string) error {
	if earlier := m.earlierReading(); earlier != nil && slices.ContainsFunc(earlier.Variables, func(v lqnfile.Variable) bool { return v.Name == name }) {
		return nil
	}
	_, err := m.variableGetter()(name)
	return err
}

// variableGetter takes any name while the source cannot be read, as when it waits
// for the values of several variables. Validation then reports what is wrong.
func (m *Model) variableGetter() fieldpath.Getter {
	inFile := sync.OnceValue(func() map[string]float64 {
		file, _ := m.SourceFile()
		if file == nil {
			return nil
		}
		values := make(map[string]float64, len(file.Variables))
		for _, variable := range file.Variables {
			values[variable.Name] = variable.Value
		}
		return values
	})
	return func(name string) (fieldpath.Field, error) {
		field := fieldpath.Field{Numeric: true, MayBeUnlimited: true}
		value, known := m.Source().Variables[name]
		if !known {
			value, known = inFile()[name]
		}
		if known {
			field.Value = variableText(value)
		} else if inFile() != nil {
			return field, &noVariableError{name, inFile()}
		}
		return field, nil
	}
}

// noVariableError looks for a hint only when it is shown.
type noVariableError struct {
	name  string
	known map[string]float64
}

func (e *noVariableError) Error() string {
	if len(e.known) == 0 {
		return fmt.Sprintf("the model has no variable $%s; a field's path is like tasks.db.threads", e.name)
	}
	return fmt.Sprintf("the model has no variable $%s%s", e.name, suggest.AmongKeys(e.name, e.known))
}

// ScaleLoad implements resource.Model.
func (m *Model) ScaleLoad(factor float64) error {
	if err := m.Expand(); err != nil {
		return err
	}
	for t := range m.object.Spec.Tasks {
		task := &m.object.Spec.Tasks[t]
		if task.Clients != nil {
			task.Clients = new(resource.ScaleClients(*task.Clients, factor))
		}
		for e := range task.Entries {
			task.Entries[e].ArrivalRate = resource.ScaleRate(task.Entries[e].ArrivalRate, factor)
		}
	}
	return nil
}
