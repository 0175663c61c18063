//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

// bench is one run of the tool.
type bench struct {
	lqn   string
	runs  int
	limit time.Duration
	// out takes rows of cells that are separated by tabs.
	out io.Writer
}

// cost is what a process took.
type cost struct {
	wall, cpu time.Duration
	bytes     int64
}

// errNoAnswer marks a process that ran and failed, as against one that could not start.
var errNoAnswer = errors.New("no answer")

// run returns a process's output and cost.
func (b bench) run(program string, args ...string) ([]byte, cost, error) {
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout = &output
	start := time.Now()
	err := cmd.Run()
	state := cmd.ProcessState
	if state == nil {
		return nil, cost{}, err
	}
	took := cost{wall: time.Since(start), cpu: state.UserTime() + state.SystemTime()}
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		if took.bytes = usage.Maxrss; runtime.GOOS != "darwin" {
			took.bytes *= 1024
		}
	}
	switch {
	case ctx.Err() != nil:
		err = fmt.Errorf("%w in %v", errNoAnswer, b.limit)
	case err != nil:
		err = fmt.Errorf("%w (%v)", errNoAnswer, state)
	}
	return output.Bytes(), took, err
}

// figures are a workload's, as both lqn and the references give them.
type figures struct {
	Name                string
	Throughput          float64
	ResponseTimeSeconds float64
	// These are 95% intervals, as fractions. A reference has the first, and a simulation the others.
	HalfWidth, ThroughputHalfWidth, ResponseTimeHalfWidth float64
}

// status is the part of lqn's output that is measured.
type status struct {
	Solver struct {
		Converged  bool
		Iterations int
		Method     string
		// Verification has the widest intervals of Auto's simulation.
		Verification figures
	}
	Workloads []figures
	Tasks     []struct{ Name string }
}

// byWorkload returns the figures by name, and says which workloads are closed. A
// closed workload has the name of its task, and an open one that of its entry.
func (s status) byWorkload() (got map[string]figures, closed map[string]bool) {
	got, closed = map[string]figures{}, map[string]bool{}
	for _, w := range s.Workloads {
		got[w.Name] = w
	}
	for _, task := range s.Tasks {
		closed[task.Name] = true
	}
	return got, closed
}

// solve runs the analytic method. Figures that did not converge are no answer.
func (b bench) solve(model string) (status, cost, error) {
	output, took, err := b.run(b.lqn, "solve", model, "--method", "analytic", "--no-diagnosis", "-o", "json")
	if err != nil {
		return status{}, took, err
	}
	var resource struct{ Status status }
	if err := json.Unmarshal(output, &resource); err != nil {
		return status{}, took, fmt.Errorf("reading the answer for %s: %w", model, err)
	}
	if !resource.Status.Solver.Converged {
		return status{}, took, fmt.Errorf("%w (not converged)", errNoAnswer)
	}
	return resource.Status, took, nil
}
