package main

// What scripts read: the keys of JSON, the columns of CSV, and exit codes. Each
// fact holds its command line, so these lists are added to and never changed.

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"

	"sigs.k8s.io/yaml"

	"lqn.dev/operator/hack/internal/release"
)

// jsonCommands print every shape of JSON that lqn has. The CRDs cover the keys
// that these models do not call for.
var jsonCommands = []string{
	"lqn solve shop.yaml -o json",
	"lqn solve calls.yaml --method auto -o json",
	"lqn solve calls.yaml --method exact -o json",
	"lqn solve shop.yaml --method simulation --no-diagnosis -o json",
	"lqn solve network.yaml -o json",
	"lqn solve steps.yaml -o json",
	"lqn solve calls.yaml sourced.yaml --no-diagnosis -o json",
	"lqn sweep shop.yaml grid.yaml -o json",
	"lqn sweep calls.yaml search.yaml -o json",
}

var csvCommands = []string{
	"lqn sweep shop.yaml grid.yaml -o csv",
	"lqn sweep calls.yaml search.yaml -o csv",
}

// exitCommands end in each way that lqn, the manager and the worker can, but for an interrupt.
var exitCommands = []string{
	"lqn solve calls.yaml",
	"lqn solve calls.yaml --set tasks.operators.threads=33",
	"lqn solve calls.yaml --set tasks.operators.threads=20",
	"lqn solve calls.yaml --method exact --set solver.maxStates=2",
	"lqn solve invalid.yaml",
	"lqn solve absent.yaml",
	"lqn solve calls.yaml --no-such-flag",
	"lqn solve",
	"lqn no-such-command",
	"lqn validate shop.yaml grid.yaml",
	"lqn validate invalid.yaml",
	"lqn explain calls.yaml",
	"lqn explain calls.yaml --set tasks.operators.threads=33",
	"lqn diff calls.yaml calls.yaml",
	"lqn diff calls.yaml calls.yaml --set tasks.operators.threads=33",
	"lqn graph calls.yaml",
	"lqn graph calls.yaml --set tasks.operators.threads=33",
	"lqn report calls.yaml",
	"lqn report calls.yaml --set tasks.operators.threads=33",
	"lqn convert shop.yaml --to lqnx",
	"lqn convert invalid.yaml --to lqnx",
	"lqn sweep calls.yaml search.yaml",
	"lqn sweep calls.yaml search.yaml --set entries.call.delay=60s",
	"lqn calibrate network.yaml network.csv",
	"lqn calibrate network.yaml network.csv --check",
	"lqn calibrate network.yaml network.csv --check --set classes.api.demands.web=10ms",
	"lqn version",
	"manager --help",
	"manager --no-such-flag",
	"worker",
	"worker --no-such-flag",
}

func addOutputs(ctx context.Context, facts release.Facts, programs string) error {
	for _, line := range jsonCommands {
		printed, err := observe(prepare(ctx, programs, line))
		if err != nil {
			return err
		}
		var value any
		if err := json.Unmarshal(printed.stdout, &value); err != nil {
			return fmt.Errorf("%s prints no JSON: %w\n%s", line, err, printed.stderr)
		}
		facts.AddKeys("json: "+line+" has ", value)
	}
	for _, line := range csvCommands {
		printed, err := observe(prepare(ctx, programs, line))
		if err != nil {
			return err
		}
		header, err := csv.NewReader(bytes.NewReader(printed.stdout)).Read()
		if err != nil {
			return fmt.Errorf("%s prints no CSV: %w\n%s", line, err, printed.stderr)
		}
		for _, column := range header {
			facts.Addf("csv: %s has %s", line, column)
		}
	}
	return nil
}

func addExitCodes(ctx context.Context, facts release.Facts, programs string) error {
	for _, line := range exitCommands {
		ended, err := observe(prepare(ctx, programs, line))
		if err != nil {
			return err
		}
		facts.Addf("exit: %s gives %d", line, ended.code)
	}
	code, err := interruptedCode(ctx, programs)
	facts.Addf("exit: an interrupt of lqn solve gives %d", code)
	return err
}

// interruptedCode interrupts lqn while it reads its input.
func interruptedCode(ctx context.Context, programs string) (int, error) {
	model, err := os.ReadFile(inCheckout(inputs + "/calls.yaml"))
	if err != nil {
		return 0, err
	}
	command := prepare(ctx, programs, "lqn solve - --method simulation --precision 1e-9")
	stdin, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return 0, err
	}
	// This is more than a pipe holds, so once it is written lqn has begun to read, and has its signal handler.
	const paddingLines = 1 << 17
	if _, err = stdin.Write(append(model, bytes.Repeat([]byte("#\n"), paddingLines)...)); err == nil {
		err = command.Process.Signal(os.Interrupt)
	}
	_ = stdin.Close()  // The exit code tells of any trouble,
	_ = command.Wait() // and is not 0.
	return command.ProcessState.ExitCode(), err
}

func addChartValues(facts release.Facts) error {
	text, err := os.ReadFile(inCheckout("charts/lqn-operator/values.yaml"))
	if err != nil {
		return err
	}
	var values any
	err = yaml.Unmarshal(text, &values)
	facts.AddKeys("chart: values", values)
	return err
}
