package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lqn.dev/operator/internal/diff"
	"lqn.dev/operator/internal/explain"
	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/resource"
)

func (a *app) diffCommand() *cobra.Command {
	var flags modelFlags
	format := formatTable
	command := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Show what changed in a model, and what that does to the predictions",
		Long: `Solve the models in two files and compare them, paired by kind and name. The exit
status is 3 when an objective is newly missed. A difference within a simulation's
noise is not a change. The flags apply to both files, and OLD may be empty.`,
		Example: `  lqn diff shop.yaml shop-next.yaml
  git show main:shop.yaml | lqn diff - shop.yaml -o markdown
  kubectl get layeredmodel shop -o yaml | lqn diff - shop.yaml`,
		Args: func(_ *cobra.Command, files []string) error {
			if len(files) != 2 || files[0] == "-" && files[1] == "-" {
				return usagef("name two files, OLD and NEW; one of them may be - for standard input")
			}
			return nil
		},
		RunE: func(command *cobra.Command, files []string) error {
			diffs, err := a.compareFiles(command.Context(), files, &flags)
			if err != nil {
				return err
			}
			var pages []string
			for _, d := range diffs {
				if d.NewlyMissed > 0 {
					a.miss()
				}
				if format == formatTable {
					pages = append(pages, a.diffPage(d))
				} else {
					pages = append(pages, d.Markdown())
				}
			}
			return a.print(strings.Join(pages, "\n"))
		},
	}
	choiceFlag(command, &format, "output", "o", "the form of the output", formatTable, "markdown")
	flags.addEditFlags(command)
	flags.addSolverFlags(command)
	return command
}

// compareFiles compares nothing if any model fails, since it would look added or removed.
func (a *app) compareFiles(ctx context.Context, files []string, flags *modelFlags) ([]diff.Diff, error) {
	changes, err := flags.changes()
	if err != nil {
		return nil, err
	}
	documents := [2][]*manifest.Document{modelsOf(a.read(files[:1])), modelsOf(a.read(files[1:]))}
	all := slices.Concat(documents[:]...)
	if len(all) == 0 || a.status == exitFailed {
		return nil, a.foundNo("model", files)
	}
	if err := applyChanges(all, changes); err != nil {
		return nil, err
	}
	olds, news := a.solveAll(ctx, documents[0]), a.solveAll(ctx, documents[1])
	if a.status == exitFailed {
		return nil, nil
	}
	var diffs []diff.Diff
	for _, pair := range pairUp(olds, news) {
		d, err := diff.Compare(pair[0], pair[1])
		if err != nil {
			return nil, err
		}
		diffs = append(diffs, d)
	}
	return diffs, nil
}

// pairUp matches models by kind and name, and by namespace where both have one. Two lone models of a kind match whatever their names.
func pairUp(olds, news []resource.Explainer) [][2]resource.Explainer {
	lone := len(olds) == 1 && len(news) == 1
	var pairs [][2]resource.Explainer
	for _, current := range news {
		pair := [2]resource.Explainer{nil, current}
		if i := slices.IndexFunc(olds, func(old resource.Explainer) bool {
			a, b := old.Object(), current.Object()
			sameSpace := a.GetNamespace() == b.GetNamespace() || a.GetNamespace() == "" || b.GetNamespace() == ""
			return resource.KindOf(old) == resource.KindOf(current) && (lone || a.GetName() == b.GetName() && sameSpace)
		}); i >= 0 {
			pair[0] = olds[i]
			olds = slices.Delete(olds, i, i+1)
		}
		pairs = append(pairs, pair)
	}
	for _, old := range olds {
		pairs = append(pairs, [2]resource.Explainer{old, nil})
	}
	return pairs
}

func (a *app) diffPage(d diff.Diff) string {
	tone := explain.Neutral
	if d.Alarming() {
		tone = explain.Bad
	}
	sections := []string{a.heading(lines(d.Title)) + a.paint(tone, lines(d.Summary))}
	for _, section := range d.Sections() {
		sections = append(sections, a.table(section.Table, section.Tones...))
	}
	return joinSections(append(sections, lines(d.Notes...))...)
}
