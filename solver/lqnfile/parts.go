package lqnfile

// What the XML and JSON formats spell alike.

import (
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/solver/model"
)

var booleanKeywords = []keyword[bool]{
	{xml: "false"}, {xml: "true", meaning: true}, {xml: "0"}, {xml: "1", meaning: true}, {xml: "no"}, {xml: "yes", meaning: true},
}

// solverSettings steer the iteration of LQNS's own solver.
var solverSettings = []string{"conv_val", "it_limit", "print_int", "underrelax_coeff", "conv-val", "it-limit", "print-int", "underrelax-coeff"}

func readProcessor(e *element, speed *expr) *processor {
	e.strictAttributes = true
	e.value("quantum")
	p := &processor{
		processorScheduling: scheduling(e, processorKeywords),
		line:                e.line, name: e.require("name"), cores: e.copies(), replicas: e.value("replication"), speed: speed,
	}
	e.doc.processors = append(e.doc.processors, p)
	return p
}

func readGroup(e *element, p *processor) (name string) {
	e.strictAttributes = true
	g := group{line: e.line, name: e.require("name"), share: e.requireValue("share"), cap: choose(e, "cap", booleanKeywords)}
	p.groups = append(p.groups, g)
	return g.name
}

func readTask(e *element, processor, group string) *task {
	e.strictAttributes = true
	t := &task{
		taskScheduling: scheduling(e, taskKeywords),
		line:           e.line, name: e.require("name"), processor: processor, group: group,
		threads: e.copies(), replicas: e.value("replication"), think: e.value("think-time"), priority: e.value("priority"),
		queueLimit: e.value("queue-length"), tokens: e.value("initially"),
	}
	e.doc.tasks = append(e.doc.tasks, t)
	return t
}

func readEntry(e *element, t *task) *entry {
	e.strictAttributes = true
	n := &entry{line: e.line, name: e.require("name"), arrivals: e.value("open-arrival-rate"), priority: e.value("priority"), visits: e.value("prob")}
	e.doc.setRole(n, readRole(e, "semaphore", roleKeywords[:2]), e.line)
	e.doc.setRole(n, readRole(e, "rwlock", roleKeywords[2:]), e.line)
	t.entries = append(t.entries, n)
	return n
}

func readRole(e *element, name string, keywords []keyword[model.LockRole]) model.LockRole {
	if a := e.attribute(name); e.isJSON && a.value == "true" {
		e.doc.faultf(a.line, "LQNS 5.32 writes true in place of a lock's role, which is lost; set %q to one of %s, or use the text or XML file", name, spellings(keywords))
		return model.NoRole
	}
	return choose(e, name, keywords)
}

// phaseNumber reads the number of a phase, which the first may leave out.
func phaseNumber(e *element, position int) int {
	a := e.attribute("phase")
	if a.value == "" && position == 1 {
		return 1
	}
	phase, _ := strconv.ParseFloat(a.value, 64) // what is no number is out of range
	if !slices.Contains([]float64{1, 2, model.MaxPhases}, phase) {
		e.doc.faultf(a.line, "phase=%.60q is out of range; a phase is 1, 2 or 3", a.value)
		return 1
	}
	return int(phase)
}

func activityNames(branches []branch) []string {
	var names []string
	for _, b := range branches {
		names = append(names, b.activity)
	}
	return names
}

// observedKeys gives the text format's key for the name of each result.
var observedKeys = map[string]string{
	"throughput": "f", "throughput-bound": "fb", "utilization": "u", "proc-utilization": "pu", "iterations": "i",
	"service-time": "s", "service-time-variance": "v", "proc-waiting": "pw", "waiting": "w", "open-wait-time": "w",
}

// observe asks for the named result, such as phase2-service-time, to be put in a variable.
func (d *document) observe(line int, result, variable string, of subject, phase int) {
	o := observation{line: line, variable: strings.TrimPrefix(strings.TrimSpace(variable), "$"), key: strings.ToLower(result), phase: phase, subject: of}
	if rest, ok := strings.CutPrefix(o.key, "phase"); ok && len(rest) > 2 && '1' <= rest[0] && rest[0] <= '3' {
		o.phase, o.key = int(rest[0]-'0'), rest[2:]
	}
	if key, known := observedKeys[o.key]; known {
		o.key = key
	}
	d.observations = append(d.observations, o)
}
