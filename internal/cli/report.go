package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/report"
	"lqn.dev/operator/internal/resource"
)

func (a *app) reportCommand() *cobra.Command {
	var flags modelFlags
	output := "-"
	command := &cobra.Command{
		Use:   "report FILE...",
		Short: "Write one self-contained HTML page about a model or a sweep",
		Long: `Solve every model and sweep in the files, and write one HTML page: the verdict, the
remedies, the graph, throughput and response time against load, and where the time
goes. The page has no script and loads nothing.`,
		Example: `  lqn report shop.yaml -o shop.html
  lqn report shop.yaml shop-growth.yaml -o growth.html
  kubectl get layeredmodel shop -o yaml | lqn report - > shop.html`,
		Args: needFiles,
		RunE: func(command *cobra.Command, files []string) error {
			page, err := a.buildReport(command.Context(), files, &flags)
			if err != nil || page.Empty() || command.Context().Err() != nil {
				return err
			}
			html, err := page.HTML()
			if err != nil {
				return err
			}
			if output == "-" {
				return a.print(html)
			}
			return writeReport(output, html, files)
		},
	}
	command.Flags().StringVarP(&output, "output", "o", output, "the `FILE` to write, or - for standard output")
	flags.addEditFlags(command)
	flags.addSolverFlags(command)
	return command
}

func (a *app) buildReport(ctx context.Context, files []string, flags *modelFlags) (*report.Page, error) {
	page := &report.Page{}
	set, err := a.readChanged(files, flags)
	if err != nil || len(set.Documents) == 0 {
		return page, cmp.Or(err, a.foundNo("model or sweep", files))
	}
	for _, m := range a.solveAll(ctx, modelsOf(set)) {
		a.judge(m)
		options, erase := a.progress()
		curve, err := resource.LoadCurve(ctx, m, options)
		erase()
		if err != nil {
			return page, err
		}
		page.AddModel(m, curve)
	}
	plans := newPlanner(set)
	for _, d := range set.Documents {
		if sweepOf(d) == nil {
			continue
		}
		if s, err := a.sweepToReport(ctx, d, plans); !a.fail(err) {
			page.AddSweep(s.Sweep, s.listed())
		}
	}
	return page, nil
}

// sweepToReport solves a sweep or, if it cannot be planned here, takes the status that a cluster gave it.
func (a *app) sweepToReport(ctx context.Context, d *manifest.Document, plans *planner) (solvedSweep, error) {
	if _, err := plans.plan(d); err == nil {
		return a.solveSweep(ctx, d, plans)
	} else if found, _ := d.LoadStatus(); !found || d.Resource.Status().Solver == nil {
		return solvedSweep{}, err
	}
	s := sweepOf(d)
	if status := s.Status(); status.SolvedGeneration != s.Object().GetGeneration() {
		return solvedSweep{}, d.Locate(errors.New("the status is of an older spec; wait for the sweep, or give its model too"))
	}
	return solvedSweep{Sweep: s, points: s.Typed().Status.Points}, nil
}

// writeReport never writes over one of the inputs.
func writeReport(output, html string, inputs []string) error {
	if target, err := os.Stat(output); err == nil {
		for _, input := range inputs {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return usagef("the report would replace the input %q; name another file", input)
			}
		}
	}
	if err := os.WriteFile(output, []byte(html), 0o666); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	return nil
}
