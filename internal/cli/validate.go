package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/sweep"
)

func (a *app) validateCommand() *cobra.Command {
	var flags modelFlags
	command := &cobra.Command{
		Use:     "validate FILE...",
		Short:   "Report every fault in models and sweeps, without solving them",
		Example: "  lqn validate models/*.yaml",
		Args:    needFiles,
		RunE: func(_ *cobra.Command, files []string) error {
			set, err := a.readChanged(files, &flags)
			if err != nil {
				return err
			}
			if len(set.Documents) == 0 {
				return a.foundNo("model", files)
			}
			plans := newPlanner(set)
			for _, d := range set.Documents {
				if !a.fail(validate(d, plans)) {
					a.warn(d)
					a.fail(a.print(lines(fmt.Sprintf("%s: %s %s is valid", d.File, resource.KindOf(d.Resource), d.Resource.Object().GetName()))))
				}
			}
			return nil
		},
	}
	flags.addEditFlags(command)
	return command
}

func validate(d *manifest.Document, plans *planner) error {
	if _, ok := d.Resource.(*sweep.Sweep); ok {
		_, err := plans.plan(d)
		return err
	}
	return d.Locate(d.Model().Validate())
}
