package queueing

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/jmva"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
)

func (m *Model) readSource(reader *resource.Reader) *jmva.File {
	spec := &m.object.Spec
	return resource.ReadSource(reader, spec.Source, "stations and classes", len(spec.Stations)+len(spec.Classes) > 0,
		func(text []byte, secondsPerUnit float64) (*jmva.File, error) {
			return jmva.Read(text, jmva.Settings{Variables: spec.Source.Variables, SecondsPerUnit: secondsPerUnit, OtherLimits: spec.Limits})
		})
}

func (m *Model) sourceFile() (*jmva.File, error) {
	var reader resource.Reader
	file := m.readSource(&reader)
	return file, reader.Faults.Err()
}

func sourceWarnings(file *jmva.File) fault.List {
	warnings := slices.Clone(file.Warnings)
	if file.HasWhatIf() {
		warnings = append(warnings, fault.Fault{Message: resource.WhatIfWarning}) // however many others there are
	}
	return warnings
}

// spelledOut returns a spec with its source's stations, classes and limits in place of the source.
func spelledOut(spec *v1alpha1.QueueingModelSpec, file *jmva.File) *v1alpha1.QueueingModelSpec {
	spelled := *spec
	spelled.Stations, spelled.Classes, spelled.Source = file.Stations, file.Classes, nil
	spelled.Limits = slices.Concat(spec.Limits, file.Limits)
	return &spelled
}

// Expand replaces spec.source, if there is one, with what it declares.
func (m *Model) Expand() error {
	if m.Source() == nil {
		return nil
	}
	file, err := m.sourceFile()
	if err != nil {
		return err
	}
	m.object.Spec, m.expanded = *spelledOut(&m.object.Spec, file), file
	return nil
}

// OwnSweep implements sweep.Swept, with the source's what-if section.
func (m *Model) OwnSweep() (*v1alpha1.ModelSweepSpec, error) {
	file := m.expanded
	if m.Source() != nil {
		var err error
		if file, err = m.sourceFile(); err != nil {
			return nil, err
		}
	}
	if file == nil {
		return nil, nil
	}
	return file.WhatIf()
}
