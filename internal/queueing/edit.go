package queueing

import (
	"math"
	"strings"
	"sync"

	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
)

// Getter implements resource.Model.
func (m *Model) Getter() fieldpath.Getter {
	own := fieldpath.NewGetter(&m.object.Spec)
	expanded := sync.OnceValues(func() (fieldpath.Getter, error) {
		file, err := m.sourceFile()
		if err != nil {
			return nil, err
		}
		return fieldpath.NewGetter(spelledOut(&m.object.Spec, file)), nil
	})
	return func(path string) (fieldpath.Field, error) {
		path, expand := m.resolve(path)
		if !expand {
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
	path, expand := m.resolve(path)
	if expand {
		if err := m.Expand(); err != nil {
			return err
		}
	}
	return fieldpath.Set(&m.object.Spec, path, value)
}

// resolve turns a variable of the source into its path, and says whether any other path needs the source spelled out.
func (m *Model) resolve(path string) (resolved string, expand bool) {
	if m.Source() == nil {
		return path, false
	}
	if name, ok := resource.Variable(path); ok && strings.Contains(m.Source().Inline, "$"+name) {
		return "source.variables." + name, false
	}
	return path, resource.NamesPart(path)
}

// ScaleLoad implements resource.Model. Whole clients stay whole.
func (m *Model) ScaleLoad(factor float64) error {
	if err := m.Expand(); err != nil {
		return err
	}
	for r := range m.object.Spec.Classes {
		class := &m.object.Spec.Classes[r]
		class.ArrivalRate = resource.ScaleRate(class.ArrivalRate, factor)
		switch clients := resource.Or(class.Clients, 0); {
		case clients <= 0:
		case clients == math.Trunc(clients) && clients <= math.MaxInt32:
			class.Clients = new(float64(resource.ScaleClients(int32(clients), factor)))
		default:
			class.Clients = new(units.Round(clients * factor))
		}
	}
	return nil
}
