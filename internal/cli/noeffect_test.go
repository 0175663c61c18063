package cli

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/api/v1alpha1"
)

func resourceOf(kind, spec string) string {
	return "{apiVersion: capacity.lqn.dev/v1alpha1, kind: " + kind + ", metadata: {name: m}, spec: {" + spec + "}}"
}

// pathsWithNoEffect returns those that lqn validate warns of, less the leading spec.
func pathsWithNoEffect(t *testing.T, text string) []string {
	t.Helper()
	var paths []string
	o := run(t, text, "validate", "-").expect(t, exitOK)
	for _, match := range regexp.MustCompile(`warning: spec\.(\S+): .*no effect`).FindAllStringSubmatch(o.stderr, -1) {
		paths = append(paths, match[1])
	}
	return slices.Sorted(slices.Values(paths))
}

func TestATaskNeverPreempts(t *testing.T) {
	run(t, "", "validate", "testdata/faults/task-preemption.yaml").
		expect(t, exitOK, "warning: spec.tasks[0].scheduling: ", "never preempts", "a processor with scheduling: PreemptivePriority")
	// As the warning advises. The urgent work then has an M/M/1 queue to itself: 1/(1 - 0.2) seconds.
	advised := resourceOf("LayeredModel", `processors: [{name: server, scheduling: PreemptivePriority}], tasks: [
		{name: urgent, processor: server, priority: 2, entries: [{name: high, arrivalRate: 0.2/s, demand: 1s}]},
		{name: batch, processor: server, priority: 1, entries: [{name: low, arrivalRate: 0.05/s, demand: 10s}]}]`)
	o := run(t, advised, "solve", "-", "-o", "json", "--method", "analytic", "--no-diagnosis").expect(t, exitOK)
	status := decodeJSON[v1alpha1.LayeredModel](t, o).Status
	if expectNear(t, "urgent response time", status.Workloads[0].ResponseTimeSeconds, 1.25, 0.01); len(status.Warnings) > 0 {
		t.Error(status.Warnings)
	}
}

func TestVariabilityDoesNotShapeADelay(t *testing.T) {
	run(t, "", "validate", "testdata/faults/fixed-delay.yaml").
		expect(t, exitOK, "warning: spec.tasks[1].entries[0].variability: ", "no effect on a delay", "as a demand", "cores: Unlimited")
	// As the warning advises. Fifty users take ten connections in five turns of half a second.
	advised := strings.NewReplacer("delay: 500ms", "demand: 500ms", "threads: 10", "threads: 10\n      cores: Unlimited").Replace(editedFault(t, "fixed-delay.yaml"))
	o := run(t, advised, "solve", "-", "-o", "json", "--method", "simulation", "--max-events", "200000", "--no-diagnosis").expect(t, exitOK)
	status := decodeJSON[v1alpha1.LayeredModel](t, o).Status
	if expectNear(t, "p95", status.Workloads[0].P95Seconds, 2.5, 0.01); len(status.Warnings) > 0 {
		t.Error(status.Warnings)
	}
}

func TestACapIsNotACPULimit(t *testing.T) {
	run(t, "", "validate", "testdata/faults/cpu-limit.yaml").
		expect(t, exitOK, "warning: spec.processors[0].groups[0].cap: ", "0.5 of a core", "Kubernetes CPU limit differs", "50ms")
}

func TestSamplesHaveNoFieldWithoutEffect(t *testing.T) {
	files, err := filepath.Glob(samples + "*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatal(files, err)
	}
	if o := run(t, "", append([]string{"validate"}, files...)...).expect(t, exitOK); strings.Contains(o.stderr, "no effect") {
		t.Error(o.stderr)
	}
}

func TestFieldsWithNoEffect(t *testing.T) {
	const (
		layered, queueing, workflow = "LayeredModel", "QueueingModel", "WorkflowModel"

		get, work = "{name: get, arrivalRate: 1/s, delay: 1ms}", "{name: work, arrivalRate: 1/s, demand: 1ms}"
		db        = "{name: db, entries: [{name: query, delay: 1ms}]}"
		one       = "tasks: [{name: a, entries: [" + get + "]}], "
		class     = "name: c, clients: 2, demands: {cpu: 1ms}"
		network   = "stations: [{name: cpu}], classes: [{" + class + "}], "
		steps     = "steps: [{name: s, delay: 1s}], "
	)
	for _, test := range []struct{ kind, spec, paths string }{
		{layered, "tasks: [{name: a, cores: 2, priority: 1, scheduling: Polling, entries: [" + get + "]}]", "tasks[0].cores tasks[0].priority tasks[0].scheduling"},
		{layered, "tasks: [{name: a, threads: Unlimited, replicas: 2, queueLimit: 5, entries: [" + get + "]}]", "tasks[0].queueLimit tasks[0].replicas"},
		{layered, "tasks: [{name: a, scheduling: Priority, entries: [" + get + ", " + work + "]}]", "tasks[0].scheduling"},
		{
			layered, "tasks: [{name: a, clients: 2, scheduling: Priority, demandDistribution: Pareto, entries: [{name: e, delay: 1s, priority: 1}]}]",
			"tasks[0].demandDistribution tasks[0].entries[0].priority tasks[0].scheduling",
		},
		{layered, "tasks: [{name: a, clients: 2, demandDistribution: Uniform, entries: [{name: e, demand: 1s, variability: 2}]}]", "tasks[0].entries[0].variability"},
		{layered, "tasks: [{name: a, clients: 2, demandDistribution: Pareto, entries: [{name: e, demand: 1s, variability: 2}]}]", ""},
		{layered, "processors: [{name: p, speed: 2}], tasks: [{name: a, processor: p, entries: [" + get + "]}]", "processors[0].speed"},
		{layered, "processors: [{name: p, cores: Unlimited, scheduling: FCFS}], tasks: [{name: a, processor: p, entries: [" + work + "]}]", "processors[0].scheduling"},
		{
			layered, "processors: [{name: p, scheduling: Priority}], tasks: [{name: a, processor: p, priority: 3, entries: [" + work + "]}]",
			"processors[0].scheduling tasks[0].priority",
		},
		{
			layered, "processors: [{name: p, scheduling: FairShare, groups: [{name: g, share: 0.5}, {name: h, share: 0.5}]}], " +
				"tasks: [{name: a, processor: p, group: g, entries: [" + work + "]}]", "processors[0].groups[0].share processors[0].groups[1].share",
		},
		{
			layered, "tasks: [{name: a, fanOut: [{to: db, replicas: 1}], entries: [{name: e, arrivalRate: 1/s, callOrder: Stochastic, " +
				"parallelCalls: [{to: query, mean: 2}], quorum: 2}]}, " + db + "]", "tasks[0].entries[0].callOrder tasks[0].entries[0].quorum tasks[0].fanOut[0]",
		},
		{layered, "tasks: [{name: a, entries: [{name: e, arrivalRate: 1/s, calls: [{to: query, mean: 0}]}]}, " + db + "]", "tasks[0].entries[0].calls[0].mean"},
		{
			layered, "tasks: [{name: a, entries: [{name: e, arrivalRate: 1/s, start: x}], activities: [{name: x}, {name: y, delay: 1s}], " +
				"flow: [{after: x, repeat: [{to: y, mean: 0}]}]}]", "tasks[0].flow[0].repeat[0].mean",
		},
		{layered, one + "requireObjectives: true, solver: {seed: 2, maxStates: 9}", "requireObjectives solver.maxStates"},
		{layered, one + "solver: {method: Exact, seed: 2, precision: 0.1, maxEvents: 9, maxStates: 9}", "solver.maxEvents solver.precision solver.seed"},

		{queueing, network + "admissionOrder: Skipping, limits: [{name: l, maxConcurrent: Unlimited}]", "admissionOrder limits[0].maxConcurrent"},
		{queueing, network + "solver: {algorithm: Linearizer, seed: 2}", "solver.seed"},
		{queueing, network + "solver: {method: Analytic, seed: 2}, limits: [{name: l, maxConcurrent: 1}]", ""},
		{queueing, network + "solver: {method: Simulation, seed: 2, maxStates: 9}", "solver.maxStates"},
		{queueing, "stations: [{name: cpu, servers: Unlimited, replicas: 2, scheduling: FCFS}], classes: [{" + class + "}]", "stations[0].replicas stations[0].scheduling"},
		{queueing, "stations: [{name: cpu, scheduling: Priority}], classes: [{" + class + ", priority: 2}]", "classes[0].priority stations[0].scheduling"},
		{queueing, "stations: [{name: cpu, scheduling: FairShare}], classes: [{" + class + ", share: 2}]", "classes[0].share"},
		{
			queueing, "stations: [{name: cpu}, {name: disk}], classes: [{" + class + ", serviceTimes: {disk: 1ms}, routing: [{to: cpu}, {from: disk, to: cpu}]}]",
			"classes[0].routing[1].from classes[0].serviceTimes.disk",
		},

		{workflow, steps + "maxConcurrent: 4, solver: {method: Analytic, seed: 2, maxStates: 9}", "maxConcurrent solver.seed"},
		{workflow, "stepLengths: Fixed, steps: [{name: s, delay: 1s, variability: 2}, {name: end, variability: 0}]", "stepLengths steps[1].variability"},
	} {
		if diff := cmp.Diff(strings.Fields(test.paths), pathsWithNoEffect(t, resourceOf(test.kind, test.spec)), cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("%s (-want +got):\n%s", test.spec, diff)
		}
	}
}

// without returns a resource less the field at a path under spec. A scheduling becomes FCFS, which is what equal priorities give.
func without(t *testing.T, text, path string) string {
	t.Helper()
	var root map[string]any
	if err := yaml.Unmarshal([]byte(text), &root); err != nil {
		t.Fatal(err)
	}
	node, steps := root["spec"], strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune(".[]", r) })
	for i, step := range steps {
		switch parent := node.(type) {
		case []any:
			index, _ := strconv.Atoi(step)
			node = parent[index]
		case map[string]any:
			if node = parent[step]; step == "scheduling" {
				parent[step] = "FCFS"
			} else if i == len(steps)-1 {
				delete(parent, step)
			}
		}
	}
	changed, err := yaml.Marshal(root)
	if err != nil {
		t.Fatal(err)
	}
	return string(changed)
}

// Each random model has some fields that count and some that do not. A simulation draws the
// same numbers with and without one that does not, so its figures must agree to the last digit.
func TestAFieldWithNoEffectCanBeLeftOut(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	entry := func(name, load string) string {
		return "{name: " + name + ", " + load + pick("demand: 20ms, ", "delay: 20ms, ") + pick("", "variability: 0, ", "variability: 3, ") +
			pick("", "priority: 1, ", "priority: 2, ") + pick("", "callOrder: Stochastic") + "}"
	}
	task := func(name, load, entries string) string {
		return "{name: " + name + ", " + load + pick("", "processor: p, ", "processor: p, ") + pick("", "priority: 1, ", "priority: 2, ") +
			pick("", "scheduling: Priority, ", "scheduling: Polling, ") + pick("", "queueLimit: 1, ") + "entries: [" + entries + "]}"
	}
	class := func(name string) string {
		return "{name: " + name + ", clients: 3, demands: " + pick("{a: 1s}", "{b: 1s}", "{a: 1s, b: 2s}") + ", " +
			pick("", "priority: 1, ", "priority: 2, ") + pick("", "share: 2, ") + pick("", "locks: {l: Shared}", "locks: {l: Exclusive}") + "}"
	}
	station := func(name string) string {
		return "{name: " + name + ", " + pick("", "", "servers: Unlimited, ") + "scheduling: " + pick("FCFS", "Priority", "PreemptivePriority", "FairShare") + "}"
	}
	figures := func(text string) []v1alpha1.WorkloadStatus {
		o := run(t, text, "solve", "-", "-o", "json", "--method", "simulation", "--max-events", "4000", "--no-diagnosis").expect(t, exitOK)
		return decodeJSON[struct{ Status v1alpha1.Prediction }](t, o).Status.Workloads
	}
	checked := 0
	for i := range 40 {
		text := resourceOf("QueueingModel", fmt.Sprintf("stations: [%s, %s], classes: [%s, %s]", station("a"), station("b"), class("x"), class("y")))
		if i%2 == 0 {
			text = resourceOf("LayeredModel", fmt.Sprintf("processors: [{name: p, speed: 2, cores: %s, scheduling: %s}], tasks: [%s, %s]",
				pick("1", "1", "Unlimited"), pick("FCFS", "Priority", "PreemptivePriority"),
				task("users", "clients: 3, thinkTime: 100ms, ", entry("visit", "calls: [{to: a}], ")),
				task("api", pick("", "threads: Unlimited, "), entry("a", "")+pick("", ", "+entry("b", "arrivalRate: 10/s, ")))))
		}
		want := figures(text)
		for _, path := range pathsWithNoEffect(t, text) {
			if diff := cmp.Diff(want, figures(without(t, text, path)), cmpopts.IgnoreFields(v1alpha1.WorkloadStatus{}, "ThroughputHalfWidth")); diff != "" {
				t.Errorf("%s has an effect in %s:\n%s", path, text, diff)
			}
			checked++
		}
	}
	if checked < 100 {
		t.Errorf("only %d fields were checked", checked)
	}
}
