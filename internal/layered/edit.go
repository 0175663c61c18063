package layered

import (
	"fmt"

	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/suggest"
)

// Get implements resource.Model.
func (m *Model) Get(path string) (fieldpath.Field, error) {
	if name, ok := m.variable(path); ok {
		return m.getVariable(name)
	}
	if m.Source() != nil && resource.NamesPart(path) {
		expanded := New(m.object.Spec)
		if err := expanded.Expand(); err != nil {
			return fieldpath.Field{}, err
		}
		return expanded.Get(path)
	}
	return fieldpath.Get(&m.object.Spec, path)
}

// Set implements resource.Model. A path into a source's model expands the source.
func (m *Model) Set(path, value string) error {
	if name, ok := m.variable(path); ok {
		if _, err := m.getVariable(name); err != nil {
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

// getVariable takes any name while the source cannot be read, as when it waits
// for the values of several variables. Validation then reports what is wrong.
func (m *Model) getVariable(name string) (fieldpath.Field, error) {
	field := fieldpath.Field{Numeric: true, MayBeUnlimited: true}
	if value, set := m.Source().Variables[name]; set {
		field.Value = variableText(value)
		return field, nil
	}
	file, _ := m.SourceFile()
	if file == nil {
		return field, nil
	}
	var names []string
	for _, variable := range file.Variables {
		if variable.Name == name {
			field.Value = variableText(variable.Value)
			return field, nil
		}
		names = append(names, variable.Name)
	}
	if len(names) == 0 {
		return field, fmt.Errorf("the model has no variable $%s; a field's path is like tasks.db.threads", name)
	}
	return field, fmt.Errorf("the model has no variable $%s%s", name, suggest.Hint(name, names))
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
