// Package cli is the lqn command. Each subcommand has a file of its name.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/version"
)

// The exit statuses.
const (
	exitOK          = 0
	exitFailed      = 1 // invalid input, or no answer
	exitUsage       = 2
	exitMissed      = 3 // solved, but an objective is missed
	exitInterrupted = 130
)

// app is one run of the command.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// status is the exit status so far.
	status int
	// stored are the results that came with the input.
	stored []runs.Stored
}

// Run runs lqn with args, the program's name first, and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.rootCommand(args[0])
	root.SetArgs(args[1:])
	// Cobra calls this once the command, its flags and its arguments have been accepted.
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	command, err := root.ExecuteContextC(ctx)
	switch {
	case ctx.Err() != nil:
		a.notef("lqn: interrupted")
		return exitInterrupted
	case err != nil && (!started || errors.As(err, new(usageError))):
		_, _ = fmt.Fprintf(stderr, "lqn: %s\nSee %s --help.\n", strings.TrimSpace(err.Error()), command.CommandPath())
		return exitUsage
	}
	a.fail(err)
	return a.status
}

func (a *app) rootCommand(program string) *cobra.Command {
	root := &cobra.Command{
		Use:   "lqn",
		Short: "Predict a system's throughput, response times and bottleneck from a model",
		Long: `lqn predicts how much traffic a system can take, what limits it, and what to change.

A FILE is YAML or JSON with one or more resources, an LQNS model in text, XML or
JSON, or a JMVA model. The format is found from the content,
and - is standard input.

Exit status: 0 solved, 1 invalid input or no answer, 2 wrong usage, 3 an objective is missed.`,
		Example:       "  lqn solve shop.yaml\n  lqn solve shop.yaml --set tasks.db.threads=8",
		Version:       version.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	if strings.HasPrefix(filepath.Base(program), "kubectl-") {
		root.Annotations = map[string]string{cobra.CommandDisplayNameAnnotation: "kubectl lqn"}
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.AddCommand(
		a.solveCommand(),
		a.explainCommand(),
		a.diffCommand(),
		a.graphCommand(),
		a.reportCommand(),
		a.validateCommand(),
		a.sweepCommand(),
		a.convertCommand(),
		a.calibrateCommand(),
		a.versionCommand(),
	)
	a.addCompletion(root)
	return root
}

// usageError is a mistake on the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// fail reports err, if there is one, and makes the run end with exitFailed. It returns whether there was.
func (a *app) fail(err error) bool {
	switch {
	case err == nil:
		return false
	case errors.Is(err, context.Canceled):
	case errors.As(err, new(*manifest.Error)):
		_, _ = fmt.Fprintln(a.stderr, err)
	default:
		a.notef("lqn: %v", err)
	}
	a.status = exitFailed
	return true
}

// miss makes the run end with exitMissed, unless something worse happens.
func (a *app) miss() {
	if a.status == exitOK {
		a.status = exitMissed
	}
}

// notef writes one line to standard error.
func (a *app) notef(format string, args ...any) {
	_, _ = fmt.Fprintln(a.stderr, table.Printable(fmt.Sprintf(format, args...)))
}

// print writes text to standard output.
func (a *app) print(text string) error {
	_, err := io.WriteString(a.stdout, text)
	return err
}
