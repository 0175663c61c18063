package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// inputs is the folder of the models that the programs are given. Every record
// depends on them, so they are added to and never changed.
const inputs = "hack/compat/testdata/inputs"

// outcome is what a program did.
type outcome struct {
	stdout, stderr []byte
	code           int
}

// prepare makes a command of a line such as "lqn solve shop.yaml", to run among the inputs.
func prepare(ctx context.Context, programs, line string) *exec.Cmd {
	words := strings.Fields(line)
	command := exec.CommandContext(ctx, filepath.Join(programs, words[0]), words[1:]...)
	command.Dir = inCheckout(inputs)
	return command
}

// observe runs a command. An exit code other than 0 is no error.
func observe(command *exec.Cmd) (outcome, error) {
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		return outcome{}, err
	}
	return outcome{stdout.Bytes(), stderr.Bytes(), command.ProcessState.ExitCode()}, nil
}

// output runs a command that must succeed.
func output(command *exec.Cmd) ([]byte, error) {
	o, err := observe(command)
	if err == nil && o.code != 0 {
		err = fmt.Errorf("%s exits with %d: %s", command, o.code, o.stderr)
	}
	return o.stdout, err
}
