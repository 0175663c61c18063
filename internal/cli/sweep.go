package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"k8s.io/apimachinery/pkg/api/meta"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/sweep"
)

// sweepFlags are the flags of lqn sweep.
type sweepFlags struct {
	modelFlags
	format, name string
	allPoints    bool
}

// solvedSweep is a sweep with its status, and with every point if it is a grid.
type solvedSweep struct {
	*sweep.Sweep
	points []v1alpha1.Point
}

func (a *app) sweepCommand() *cobra.Command {
	flags := sweepFlags{format: formatTable}
	command := &cobra.Command{
		Use:   "sweep FILE...",
		Short: "Solve what-if grids, and search for the cheapest configuration",
		Long: `Solve every ModelSweep in the files, on every core. The files must hold its model too.
A SPEX file is a sweep as it is: its lists are the grid, and its R section the columns.
The exit status is 3 when a search finds no point that meets the objectives.`,
		Example: `  lqn sweep call-centre.yaml
  lqn sweep shop.yaml shop-growth.yaml -o csv > growth.csv
  lqn sweep shop.yaml shop-growth.yaml -o png > growth.png`,
		Args: needFiles,
		RunE: func(command *cobra.Command, files []string) error {
			return a.runSweeps(command.Context(), files, &flags)
		},
	}
	choiceFlag(command, &flags.format, "output", "o", "the form of the output",
		formatTable, formatWide, formatJSON, formatYAML, formatCSV, formatSVG, formatPNG)
	command.Flags().StringVar(&flags.name, "name", "", "solve only the sweep of this `NAME`")
	command.Flags().BoolVar(&flags.allPoints, "all-points", false, "with -o json or yaml, give every point, past the bound on a status")
	flags.addEditFlags(command)
	flags.addSolverFlags(command)
	return command
}

func (a *app) runSweeps(ctx context.Context, files []string, flags *sweepFlags) error {
	if flags.format == formatPNG && isTerminal(a.stdout) {
		return usagef("a PNG is not for a terminal; send it to a file with > plot.png")
	}
	set, err := a.readChanged(files, &flags.modelFlags)
	if err != nil {
		return err
	}
	a.addOwnSweeps(set)
	documents, err := flags.choose(set)
	if err != nil || len(documents) == 0 {
		return cmp.Or(err, a.foundNo("ModelSweep", files))
	}
	var solved []solvedSweep
	plans := newPlanner(set)
	for _, d := range documents {
		if s := sweepOf(d); flags.method != "" {
			s.Typed().Spec.Method = flags.apiMethod()
		}
		if s, err := a.solveSweep(ctx, d, plans); !a.fail(err) {
			solved = append(solved, s)
		}
	}
	return a.printSweeps(solved, flags)
}

// addOwnSweeps adds the sweep that a model's source holds, unless the files have another of that model.
func (a *app) addOwnSweeps(set *manifest.Set) {
	for _, d := range modelsOf(set) {
		swept, ok := d.Model().(sweep.Swept)
		if !ok || hasSweep(set.Documents, d) {
			continue
		}
		if spec, err := swept.OwnSweep(); !a.fail(d.Locate(err)) && spec != nil {
			set.Documents = append(set.Documents, &manifest.Document{File: d.File, Resource: sweep.For(d.Model(), *spec), Subject: d})
		}
	}
}

// hasSweep reports whether one of the documents is a ModelSweep that names a model.
func hasSweep(documents []*manifest.Document, model *manifest.Document) bool {
	return slices.ContainsFunc(documents, func(d *manifest.Document) bool {
		return d.Subject == nil && sweepOf(d) != nil && sweepOf(d).ModelRef().Name == model.Resource.Object().GetName()
	})
}

func sweepOf(d *manifest.Document) *sweep.Sweep {
	s, _ := d.Resource.(*sweep.Sweep)
	return s
}

// choose returns the sweeps to solve.
func (f *sweepFlags) choose(set *manifest.Set) ([]*manifest.Document, error) {
	var chosen []*manifest.Document
	var names []string
	for _, d := range set.Documents {
		if name := d.Resource.Object().GetName(); sweepOf(d) != nil {
			if names = append(names, name); f.name == "" || f.name == name {
				chosen = append(chosen, d)
			}
		}
	}
	switch {
	case len(chosen) == 0 && len(names) > 0:
		return nil, fmt.Errorf("there is no ModelSweep %q%s", f.name, suggest.Hint(f.name, names))
	case len(chosen) > 1 && slices.Contains([]string{formatCSV, formatSVG, formatPNG}, f.format):
		return nil, usagef("-o %s takes one sweep; choose among %s with --name", f.format, strings.Join(names, ", "))
	}
	return chosen, nil
}

func (a *app) solveSweep(ctx context.Context, d *manifest.Document, plans *planner) (solvedSweep, error) {
	solved := solvedSweep{Sweep: sweepOf(d)}
	plan, err := plans.plan(d)
	if err != nil {
		return solved, err
	}
	if stored := a.storedFor(d); stored == nil {
		options, erase := a.progress()
		solved.points, err = plan.Solve(ctx, options)
		erase()
	} else if err = stored.Restore(); err == nil {
		solved.points, err = stored.Points()
	}
	if err != nil {
		return solved, d.Locate(err)
	}
	a.warn(d)
	switch status := &solved.Typed().Status; {
	case !status.Solver.Converged:
		a.fail(d.Locate(fmt.Errorf("no point could be solved; the first: %s", solved.points[0].Error)))
	case status.Search != nil && status.Best == nil, meta.IsStatusConditionTrue(status.Conditions, v1alpha1.ConditionStalled):
		a.miss()
	}
	return solved, nil
}
