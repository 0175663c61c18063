package layered

import (
	"maps"
	"math"
	"slices"

	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/lqnfile"
)

func (m *Model) readSource(reader *resource.Reader) *lqnfile.File {
	spec := &m.object.Spec
	return resource.ReadSource(reader, spec.Source, "processors and tasks", len(spec.Tasks)+len(spec.Processors) > 0,
		func(text []byte, secondsPerUnit float64) (*lqnfile.File, error) {
			if earlier := m.earlierReading(); earlier != nil {
				return earlier.With(m.sourceSettings(secondsPerUnit))
			}
			file, err := lqnfile.Read(text, m.sourceSettings(secondsPerUnit))
			if err == nil {
				m.reading.Store(&reading{spec.Source.Inline, file})
			}
			return file, err
		})
}

// reading is a source's text, as it was read at some values of its variables.
type reading struct {
	text string
	file *lqnfile.File
}

// earlierReading returns one of the source's present text, or nil.
func (m *Model) earlierReading() *lqnfile.File {
	if r := m.reading.Load(); r != nil && r.text == m.Source().Inline {
		return r.file
	}
	return nil
}

func (m *Model) sourceSettings(secondsPerUnit float64) lqnfile.Settings {
	variables := maps.Clone(m.Source().Variables)
	for name, value := range variables {
		if value == storedInfinity {
			variables[name] = math.Inf(1)
		}
	}
	return lqnfile.Settings{Variables: variables, SecondsPerUnit: secondsPerUnit}
}

// SourceFile reads spec.source, which the model must have. An error is a fault.List.
func (m *Model) SourceFile() (*lqnfile.File, error) {
	var reader resource.Reader
	file := m.readSource(&reader)
	return file, reader.Faults.Err()
}

func sourceWarnings(file *lqnfile.File) fault.List {
	var lists []string
	for _, variable := range listsOf(file) {
		lists = append(lists, "$"+variable.Name)
	}
	warnings := slices.Clone(file.Warnings)
	if len(lists) > 0 {
		warnings = append(warnings, fault.Fault{Message: resource.FirstPointWarning(lists)}) // however many others there are
	}
	return warnings
}

// Expand replaces spec.source, if there is one, with the processors and tasks
// that it declares at the present values of its variables.
func (m *Model) Expand() error {
	spec := &m.object.Spec
	if spec.Source == nil {
		return nil
	}
	file, err := m.SourceFile()
	if err != nil {
		return err
	}
	spec.Processors, spec.Tasks = describe(file.Model)
	spec.Source, m.expandedWarnings = nil, sourceWarnings(file)
	return nil
}
