package model

// Warnings are for what is valid but probably not meant: parts that nothing
// uses, and settings with no effect.

import (
	"fmt"
	"strconv"
	"strings"

	"lqn.dev/operator/solver/fault"
)

// maxWarningsOfAKind keeps a large model from burying its answer.
const maxWarningsOfAKind = 10

// Warnings returns the doubtful points of a valid model.
func (m *Model) Warnings() fault.List {
	v := newValidator(m)
	first := 0
	for t := range m.Tasks {
		task := &m.Tasks[t]
		v.graph(task, v.nodes[first:first+len(task.Entries)])
		first += len(task.Entries)
	}
	var warnings fault.List
	for _, kind := range []func() fault.List{v.unused, v.ineffectiveAtTasks, v.ineffectiveAtProcessors, v.ineffectiveInWork, v.namesakes} {
		warnings = append(warnings, kind().First(maxWarningsOfAKind)...)
	}
	return warnings
}

func (v *validator) unused() (warnings fault.List) {
	for i := range v.nodes {
		if n := &v.nodes[i]; n.isWorkload() {
			v.reach(n)
		}
	}
	var entries, processors roll
	hosts := map[string]bool{}
	for _, n := range v.nodes {
		hosts[n.task.Processor] = true
		if n.state == unvisited {
			entries.add(n.entry.At, n.entry.Name)
		}
	}
	for _, p := range v.model.Processors {
		if !hosts[p.Name] {
			processors.add(p.At, p.Name)
		}
	}
	if entries.count > 0 {
		warnings.Addf(entries.first, "no workload reaches %s", entries.describe("entry", "entries"))
	}
	if processors.count > 0 {
		warnings.Addf(processors.first, "no task runs on %s", processors.describe("processor", "processors"))
	}
	return warnings
}

// roll gathers the parts that one warning is about.
type roll struct {
	first fault.Place
	count int
	named []string
}

func (r *roll) add(at fault.Place, name string) {
	const namesShown = 3
	if r.count++; r.count == 1 {
		r.first = at
	}
	if r.count <= namesShown {
		r.named = append(r.named, strconv.Quote(name))
	}
}

func (r *roll) describe(one, many string) string {
	names := strings.Join(r.named, ", ")
	switch {
	case r.count == 1:
		return one + " " + names
	case r.count == len(r.named):
		return many + " " + names
	default:
		return fmt.Sprintf("%s %s and %d more", many, names, r.count-len(r.named))
	}
}

// namesakes finds an open workload with the name of a closed one.
func (v *validator) namesakes() (warnings fault.List) {
	for _, n := range v.nodes {
		if t := v.tasks[n.entry.Name]; n.entry.ArrivalsPerSecond > 0 && t != nil && t.Kind == Client {
			warnings.Addf(n.entry.At, "the open workload %q has the name of a client task, so an objective cannot tell them apart", t.Name)
		}
	}
	return warnings
}
