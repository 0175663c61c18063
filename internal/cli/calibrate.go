package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lqn.dev/operator/internal/calibration"
	"lqn.dev/operator/internal/kinds"
	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/textfile"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/internal/yamledit"
	"lqn.dev/operator/solver/fault"
)

type calibrateFlags struct {
	modelFlags
	check                bool
	tolerance, predictBy string
}

func (a *app) calibrateCommand() *cobra.Command {
	flags := calibrateFlags{predictBy: "analytic"}
	command := &cobra.Command{
		Use:   "calibrate MODEL MEASUREMENTS.csv",
		Short: "Fit a model's demands, delays and call counts to measurements",
		Long: `Print a LayeredModel or a QueueingModel with fitted demands, delays and call counts,
keeping its comments and layout. The estimates and their errors go to standard error.

The CSV has a row for each interval, and columns named as paths of the status:
processors.db-host.utilization, entries.query.throughput, workloads.api.responseTimeSeconds.
If the number of replicas varies, give it too: tasks.web.replicas.

A demand that the measurements cannot give is left as it was, with a warning.

With --check, fit nothing: set predictions beside the measurements, and exit with 3
if any is further off than the tolerance.`,
		Example: `  lqn calibrate shop.yaml week.csv > fitted.yaml
  lqn calibrate shop.yaml today.csv --check --tolerance 15%`,
		Args: func(_ *cobra.Command, files []string) error {
			if len(files) != 2 || files[0] == "-" && files[1] == "-" {
				return usagef("name two files, the model and then its measurements; one of them may be - for standard input")
			}
			return nil
		},
		RunE: func(command *cobra.Command, files []string) error {
			if command.Flags().Changed("tolerance") && !flags.check {
				return usagef("--tolerance goes with --check")
			}
			return a.calibrate(command.Context(), files[0], files[1], &flags)
		},
	}
	command.Flags().BoolVar(&flags.check, "check", false, "fit nothing, and exit with 3 if the model has drifted from the measurements")
	command.Flags().StringVar(&flags.tolerance, "tolerance", "10%", "the largest `ERROR` that --check allows a column, such as 0.1 or 10%")
	choiceFlag(command, &flags.predictBy, "method", "", "how to make the predictions that are set beside measurements", "analytic", "simulation")
	flags.addEditFlags(command)
	return command
}

func (a *app) calibrate(ctx context.Context, modelFile, csvFile string, flags *calibrateFlags) error {
	tolerance, err := parseTolerance(flags.tolerance)
	if err != nil {
		return err
	}
	candidates, text, err := a.readCandidates(modelFile, &flags.modelFlags)
	if len(candidates) == 0 || err != nil {
		return err
	}
	csvName, csv, err := a.readFile(csvFile)
	if err != nil {
		return err
	}
	d, study, err := chooseStudy(ctx, candidates, csvName, csv)
	if err != nil {
		return err
	}
	progress, erase := a.progress()
	options := calibration.Options{Options: progress, Simulate: flags.predictBy == "simulation"}
	var report *calibration.Report
	if flags.check {
		report, err = study.Check(ctx, tolerance, options)
	} else {
		report, err = study.Fit(ctx, options)
	}
	erase()
	for _, warning := range study.Warnings {
		a.notef("%s:%d: warning: %s", csvName, warning.At.Line, warning.Message)
	}
	switch {
	case err != nil:
		return err
	case flags.check:
		if report.Drifted {
			a.miss()
		}
		return a.print(reportPage(report))
	}
	_, _ = io.WriteString(a.stderr, reportPage(report))
	for _, warning := range report.Warnings {
		a.notef("%s: warning: %s", csvName, warning)
	}
	return a.printFitted(d, text, report, len(flags.sets) > 0)
}

func parseTolerance(text string) (float64, error) {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	tolerance, err := units.ParseNumber(number)
	if percent {
		tolerance /= 100
	}
	if err != nil || tolerance <= 0 || tolerance >= 1 {
		return 0, usagef("--tolerance takes a share between 0 and 1, such as 0.1 or 10%%, not %q", text)
	}
	return tolerance, nil
}

// readCandidates returns the models of a file that can be calibrated, and its text.
// They are none only when a failure has been reported, or is returned.
func (a *app) readCandidates(file string, flags *modelFlags) ([]*manifest.Document, string, error) {
	changes, err := flags.changes()
	if err != nil {
		return nil, "", err
	}
	name, data, err := a.readFile(file)
	if err != nil {
		return nil, "", err
	}
	set := &manifest.Set{Kinds: kinds.All}
	if err := set.Add(name, data); err != nil {
		return nil, "", err
	}
	set.ResolveSources()
	models := slices.DeleteFunc(set.Documents, func(d *manifest.Document) bool { return a.fail(d.Check()) || !calibration.Supports(d.Model()) })
	if len(models) == 0 || a.status == exitFailed {
		return nil, "", a.foundNo("LayeredModel or QueueingModel", []string{name})
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, "", err
	}
	return models, string(text), applyChanges(models, changes)
}

// chooseStudy picks the model that the most columns are named for.
func chooseStudy(ctx context.Context, candidates []*manifest.Document, csvName string, csv []byte) (*manifest.Document, *calibration.Study, error) {
	var chosen, rival *manifest.Document
	var best *calibration.Study
	var failure error
	most := 0
	for _, d := range candidates {
		study, err := calibration.New(ctx, d.Model())
		if err != nil {
			return nil, nil, d.Locate(err)
		}
		switch columns, err := study.Read(csv); {
		case err != nil && failure == nil:
			located := &manifest.Error{File: csvName}
			if failure = located; !errors.As(err, &located.Faults) {
				located.Faults.Addf(fault.Place{}, "%v", err)
			}
		case columns > most:
			chosen, rival, best, most = d, nil, study, columns
		case columns == most:
			rival = d
		}
	}
	switch {
	case chosen == nil:
		return nil, nil, failure
	case rival != nil:
		return nil, nil, fmt.Errorf("the columns of %s suit both %s and %s; put the model to calibrate in a file of its own",
			csvName, chosen.Resource.Object().GetName(), rival.Resource.Object().GetName())
	}
	return chosen, best, nil
}

func reportPage(report *calibration.Report) string {
	var sections []string
	for _, section := range report.Sections {
		sections = append(sections, lines(section.Lines...)+section.Table.String())
	}
	return joinSections(sections...)
}

// printFitted prints the user's text with the fitted values or, where that cannot be done, the model written anew.
func (a *app) printFitted(d *manifest.Document, text string, report *calibration.Report, changed bool) error {
	if d.Node != nil && d.Model().Source() == nil {
		edited, err := yamledit.Apply(text, d.Node, report.Edits)
		if changed {
			err = errors.New("--set has changed it")
		}
		if err == nil {
			return a.print(edited)
		}
		a.notef("%s: warning: the model is printed alone and without its comments, since %v", d.File, err)
	}
	written, err := manifest.Write([]resource.Object{report.Model.Object()})
	if err != nil {
		return err
	}
	return a.print(string(written))
}
