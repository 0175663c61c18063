package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

const (
	secondConnection       = "testdata/faults/second-connection.yaml"
	secondConnectionDirect = "testdata/faults/second-connection-direct.yaml"
)

// Each of 50 web threads can hold one connection while it waits for a second, so the pool needs 50 × (2 − 1) + 1.
func TestSecondConnection(t *testing.T) {
	for file, entries := range map[string][]string{secondConnection: {"outer", "extra", "inner"}, secondConnectionDirect: {"outer", "inner"}} {
		solve := func(args ...string) v1alpha1.LayeredModelStatus {
			o := run(t, "", append([]string{"solve", file, "--no-diagnosis", "-o", "json"}, args...)...)
			return decodeJSON[v1alpha1.LayeredModel](t, o.expect(t, exitOK)).Status
		}
		deadlocks := solve().Deadlocks
		if len(deadlocks) != 1 {
			t.Fatalf("%s has the deadlocks %+v", file, deadlocks)
		}
		d := deadlocks[0]
		if d.Task != "pool" || d.Size != 10 || d.LeastSafeSize == nil || *d.LeastSafeSize != 51 || !slices.Equal(d.Entries, entries) {
			t.Fatalf("%s has the deadlock %+v", file, d)
		}
		if short := solve("--set", d.Path+"=50"); len(short.Deadlocks) != 1 {
			t.Errorf("%s is called safe with 50 connections", file)
		}
		safe := solve("--set", d.Path+"=51")
		if len(safe.Deadlocks)+len(safe.Warnings) > 0 {
			t.Errorf("%s with 51 connections has %+v and %q", file, safe.Deadlocks, safe.Warnings)
		}
		expectNear(t, "the response time", safe.ResponseTimeSeconds, 0.020+0.005, 0.01)
	}
}

func TestEveryAnswerShowsADeadlock(t *testing.T) {
	const sentence = "the least safe size is 51 (tasks.pool.threads=51)"
	run(t, "", "validate", secondConnectionDirect).expect(t, exitOK, `warning: spec.tasks[1].threads: task "pool" can deadlock with 10 threads`)
	answer := func(args ...string) string {
		return run(t, "", append(args, secondConnectionDirect, "--method", "analytic")...).expect(t, exitOK).stdout
	}
	says(t, answer("solve"), "DEADLOCK: ", sentence)
	says(t, answer("explain"), "The system can deadlock at pool", sentence, "inner (pool)")
	says(t, answer("report", "-o", "-"), "The system can deadlock at pool", sentence, "to itself: 50/s")
	says(t, answer("graph"), `n1 -->|"50/s"| n1`)
}

func TestDiffShowsADeadlock(t *testing.T) {
	text, err := os.ReadFile(secondConnectionDirect)
	if err != nil {
		t.Fatal(err)
	}
	safe := writeFile(t, "safe.yaml", strings.Replace(string(text), "threads: 10", "threads: 51", 1))
	compare := func(old, current string) string {
		return run(t, "", "diff", old, current, "--method", "analytic", "-o", "markdown").expect(t, exitOK).stdout
	}
	says(t, compare(safe, secondConnectionDirect), "**A deadlock is newly possible.", "| pool | - | has 10, needs 51 | **NEWLY POSSIBLE** |")
	says(t, compare(secondConnectionDirect, secondConnectionDirect), "still possible")
	says(t, compare(secondConnectionDirect, safe), "| pool | has 10, needs 51 | - | gone |")
}

func TestAMethodThatRunsIntoADeadlockGivesTheSafeSize(t *testing.T) {
	for method, cause := range map[string]string{
		"auto": "the simulation deadlocked", "simulation": "the simulation deadlocked", "exact": "wait for ever",
	} {
		run(t, "", "solve", secondConnectionDirect, "--method", method, "--set", "tasks.pool.threads=2", "--set", "tasks.web.threads=2").
			expect(t, exitFailed, cause, "the least safe size is 3")
	}
	run(t, "", "solve", secondConnectionDirect, "--method", "analytic", "--set", "tasks.pool.threads=2").expect(t, exitFailed, "no steady state", "the least safe size is 51")
}

func TestTheSafeSizeOfALockCanBeSet(t *testing.T) {
	const model = `{apiVersion: capacity.lqn.dev/v1alpha1, kind: LayeredModel, metadata: {name: m}, spec: {tasks: [
  {name: users, clients: 3, thinkTime: 1s, entries: [{name: use, calls: [{to: take, mean: 2}, {to: give, mean: 2}]}]},
  {name: "a=b", semaphore: {tokens: 2}, entries: [{name: take, role: Wait}, {name: give, role: Signal}]}]}}`
	o := run(t, model, "solve", "-", "--no-diagnosis", "-o", "json", "--set", "solver.maxEvents=100000", "--set", "tasks.1.semaphore.tokens=3")
	d := decodeJSON[v1alpha1.LayeredModel](t, o).Status.Deadlocks[0]
	if o = run(t, model, "validate", "-", "--set", fmt.Sprintf("%s=%d", d.Path, *d.LeastSafeSize)).expect(t, exitOK); *d.LeastSafeSize != 4 || o.stderr != "" {
		t.Errorf("after %+v: %s", d, o.stderr)
	}
}

func TestSamplesCannotDeadlock(t *testing.T) {
	files, err := os.ReadDir(samples)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if o := run(t, "", "validate", samples+file.Name()); strings.Contains(o.stderr, "deadlock") {
			t.Error(o.stderr)
		}
	}
}
