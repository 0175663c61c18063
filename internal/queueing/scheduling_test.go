package queueing

import (
	"strings"
	"testing"
)

func TestPercentilesAtTheDefaultScheduling(t *testing.T) {
	const spec = `
stations: [{name: cpu}, {name: disk, scheduling: FCFS}]
classes:
  - {name: a, arrivalRate: 1/s, demands: {cpu: 100ms}}
  - {name: b, arrivalRate: 1/s, demands: {disk: 100ms}}
solver: {method: Simulation, maxEvents: 20000}
`
	judged := func(class string) string {
		return spec + "objectives: [{workload: " + class + ", percentile: 99, maxResponseTime: 1s}]"
	}
	for what, test := range map[string]struct {
		model         *Model
		warned, noted bool
	}{
		"judged":                  {parse(t, judged("a")), true, false},
		"judged with no figure":   {parse(t, judged("a"), analytic), true, false},
		"another class is judged": {parse(t, judged("b")), false, true},
		"published":               {parse(t, spec), false, true},
		"means alone":             {parse(t, spec, analytic), false, false},
		"spelled out":             {parse(t, judged("a"), "stations.cpu.scheduling=ProcessorSharing"), false, false},
		"a server for everyone":   {parse(t, judged("a"), "classes.a.maxConcurrent=1"), false, false},
	} {
		status := predict(t, test.model)
		says := func(texts []string) bool { return strings.Contains(strings.Join(texts, " "), `station "cpu"`) }
		same(t, what, []bool{says(status.Warnings), says(status.Solver.Notes)}, []bool{test.warned, test.noted})
	}
}
