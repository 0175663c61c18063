package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/layered"
	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/sweep"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

// The values of --to, beside formatYAML.
const (
	formatText = "lqn"
	formatXML  = "lqnx"
)

func (a *app) convertCommand() *cobra.Command {
	var flags modelFlags
	format := formatYAML
	command := &cobra.Command{
		Use:   "convert FILE... [--to yaml|lqn|lqnx]",
		Short: "Write a model as YAML, or in LQNS's text or XML format",
		Long: `Convert writes to standard output. Reading the output back gives the same results.

As YAML, a SPEX file with lists becomes a model and a sweep. The LQNS formats hold
one LayeredModel, without its objectives, and their times are in seconds.`,
		Example: "  lqn convert bookstore.lqn --time-unit ms > bookstore.yaml\n  lqn convert shop.yaml --to lqnx > shop.lqnx",
		Args:    needFiles,
		RunE: func(_ *cobra.Command, files []string) error {
			set, err := a.readChanged(files, &flags)
			if err != nil {
				return err
			}
			models := modelsOf(set)
			if len(models) == 0 {
				return a.foundNo("model", files)
			}
			for _, d := range models {
				a.fail(d.Locate(d.Model().Validate()))
			}
			switch {
			case a.status != exitOK:
				return nil
			case format == formatText:
				return a.convertToLQNS(models, lqnfile.WriteText)
			case format == formatXML:
				return a.convertToLQNS(models, lqnfile.WriteXML)
			default:
				return a.convertToYAML(set.Documents)
			}
		},
	}
	choiceFlag(command, &format, "to", "", "the format to write", formatYAML, formatText, formatXML)
	flags.addEditFlags(command)
	return command
}

func (a *app) convertToYAML(documents []*manifest.Document) error {
	var objects []resource.Object
	for _, d := range documents {
		objects = append(objects, d.Resource.Object())
		if hasSweep(documents, d) {
			continue // the sweep may set the variables of the model's source
		}
		spec, err := a.spellOut(d)
		if err != nil {
			return d.Locate(err)
		}
		if spec != nil {
			objects = append(objects, sweep.For(d.Model(), *spec).Object())
		}
	}
	text, err := manifest.Write(objects)
	if err != nil {
		return err
	}
	return a.print(string(text))
}

// spellOut replaces a model's source with fields where it can, and returns the sweep that the source held, if any.
func (a *app) spellOut(d *manifest.Document) (*v1alpha1.ModelSweepSpec, error) {
	switch m := d.Resource.(type) {
	case *layered.Model:
		parameters, warnings, err := m.Convert()
		if a.warnOf(d, warnings); err != nil || len(parameters) == 0 {
			return nil, err
		}
		return &v1alpha1.ModelSweepSpec{Parameters: parameters}, nil
	case interface{ Expand() error }:
		for _, warning := range d.Resource.Status().Warnings {
			if !resource.IsFirstPointWarning(warning) {
				a.notef("%s: warning: %s", d.File, warning)
			}
		}
		var spec *v1alpha1.ModelSweepSpec
		if swept, ok := m.(sweep.Swept); ok {
			var err error
			if spec, err = swept.OwnSweep(); err != nil {
				return nil, err
			}
		}
		return spec, m.Expand()
	default:
		return nil, nil
	}
}

func (a *app) convertToLQNS(models []*manifest.Document, write func(*model.Model) ([]byte, fault.List, error)) error {
	if len(models) > 1 {
		return fmt.Errorf("an LQNS file holds one model, and there are %d; convert one at a time", len(models))
	}
	d := models[0]
	m, ok := d.Model().(*layered.Model)
	if !ok {
		return d.Locate(errors.New("only a LayeredModel can be written in an LQNS format; use --to yaml"))
	}
	text, warnings, err := write(m.Network())
	if err != nil {
		return d.Locate(err)
	}
	a.warnOf(d, m.LostInLQNS())
	a.warnOf(d, warnings)
	return a.print(string(text))
}

func (a *app) warnOf(d *manifest.Document, warnings fault.List) {
	for _, warning := range warnings {
		a.notef("%s: warning: %s", d.File, warning)
	}
}
