package model

// Validation finds every fault of a model in one pass, so that a user can mend
// them all at once and an engine need check nothing. It runs for each point of a
// sweep, so it builds a message or a field's path only when there is a fault.

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lqn.dev/operator/solver/fault"
)

// MaxPhases is the number of phases that an entry can have.
const MaxPhases = 3

// Limits on a model. Those on values catch slips, and keep every engine's
// arithmetic far from overflow.
const (
	maxTasks      = 20_000 // and processors
	maxEntries    = 100_000
	maxActivities = 10_000 // in one task
	maxNameLength = 253
	maxCount      = 1_000_000_000 // of threads, clients or cores
	maxReplicas   = 1_000_000
	maxPriority   = 1_000_000
	maxValue      = 1e12 // of a time in seconds, a rate a second or a speed
	minValue      = 1e-15
	maxMean       = 1e9 // of calls or repeats
	maxCV2        = 1e6
	maxVisits     = 1e18 // to an entry, for one request of a workload

	// probabilitySlack lets three thirds be written as 0.333.
	probabilitySlack = 1.001e-3
)

// validator holds a model's names, and the faults found so far.
type validator struct {
	model      *Model
	processors map[string]*Processor
	tasks      map[string]*Task
	// entries numbers the nodes by name.
	entries map[string]int
	nodes   []node
	// groups has the names of each processor's groups.
	groups map[*Processor]map[string]bool
	// path has the entries that lead to where the search of the call graph is.
	path []string
	// tangled is true once a task's flow has been too much work to check.
	tangled bool
	faults  fault.List
}

// Validate returns nil, or a fault.List of what is wrong with the model.
//
// In a valid model every name resolves and every number is finite and in range.
// No chain of calls or forwards leads back to the same entry, though it may to
// another entry of the same task, and a server may call such an entry directly.
// There is a workload, and a client's cycle takes time. Activity graphs have no
// cycles, each activity runs at most once a request or a turn of its loop, and an
// entry's activities reply exactly once or never. The probabilities of a choice
// add up to 1 within 0.001.
func (m *Model) Validate() error {
	v := newValidator(m)
	if !v.withinLimits() {
		return v.faults
	}
	for p := range m.Processors {
		v.processor(&m.Processors[p])
	}
	first := 0
	for t := range m.Tasks {
		task := &m.Tasks[t]
		v.task(task)
		if g := v.graph(task, v.nodes[first:first+len(task.Entries)]); g != nil {
			g.check()
		}
		first += len(task.Entries)
	}
	v.callGraph()
	return v.faults.Err()
}

func newValidator(m *Model) *validator {
	entries := 0
	for t := range m.Tasks {
		entries += len(m.Tasks[t].Entries)
	}
	v := &validator{
		model:      m,
		processors: make(map[string]*Processor, len(m.Processors)),
		tasks:      make(map[string]*Task, len(m.Tasks)),
		entries:    make(map[string]int, entries),
		nodes:      make([]node, 0, entries),
		groups:     map[*Processor]map[string]bool{},
	}
	for p := range m.Processors {
		processor := &m.Processors[p]
		declare(v, v.processors, processor.At, "processor", processor.Name, processor)
	}
	for t := range m.Tasks {
		task := &m.Tasks[t]
		declare(v, v.tasks, task.At, "task", task.Name, task)
		for e := range task.Entries {
			entry := &task.Entries[e]
			declare(v, v.entries, entry.At, "entry", entry.Name, len(v.nodes))
			v.nodes = append(v.nodes, node{entry: entry, task: task})
		}
	}
	return v
}

func (v *validator) withinLimits() bool {
	m := v.model
	if len(m.Tasks) <= maxTasks && len(m.Processors) <= maxTasks && len(v.nodes) <= maxEntries {
		return true
	}
	v.faults = nil
	v.faultf(fault.Place{}, "the model has %d processors, %d tasks and %d entries; the limits are %d, %[4]d and %d",
		len(m.Processors), len(m.Tasks), len(v.nodes), maxTasks, maxEntries)
	return false
}

func (v *validator) faultf(at fault.Place, format string, args ...any) {
	v.faults.Addf(at, format, args...)
}

// declare checks a name and adds it to its set, where the first of a name stays.
func declare[T any](v *validator, names map[string]T, at fault.Place, kind, name string, value T) {
	switch _, taken := names[name]; {
	case name == "":
		v.faultf(at.Field("name"), "the %s needs a name", kind)
	case taken:
		v.faultf(at.Field("name"), "%s %q is declared twice; give each its own name", kind, name)
	case len(name) > maxNameLength && utf8.RuneCountInString(name) > maxNameLength:
		v.faultf(at.Field("name"), "the name %.40q... is longer than the limit of %d characters", name, maxNameLength)
	case strings.ContainsFunc(name, unicode.IsControl):
		v.faultf(at.Field("name"), "the name %q has a line break or another control character", name)
	}
	if _, taken := names[name]; !taken && name != "" {
		names[name] = value
	}
}

// quantity describes a field that holds a number from zero up.
type quantity struct {
	field, what, unit string
	limit             float64
}

// amount checks that x is zero or in range, and reports whether it is.
func (v *validator) amount(at fault.Place, q quantity, x float64) bool {
	switch {
	case x == 0 || minValue <= x && x <= q.limit:
		return true
	case math.IsNaN(x) || math.IsInf(x, 0):
		v.faultf(at.Field(q.field), "%s is not a finite number", q.what)
	case x < 0:
		v.faultf(at.Field(q.field), "%s is %g%s; it cannot be negative", q.what, x, q.unit)
	case x < minValue:
		v.faultf(at.Field(q.field), "%s is %g%s; it must be zero or at least %g%[3]s", q.what, x, q.unit, minValue)
	default:
		v.faultf(at.Field(q.field), "%s is %g%s; it can be at most %g%[3]s", q.what, x, q.unit, q.limit)
	}
	return false
}

// count checks a whole number, and reports whether it is in range.
func (v *validator) count(at fault.Place, field, what string, n, least, most int) bool {
	if n < least || n > most {
		v.faultf(at.Field(field), "%s is %d; it must be from %d to %d", what, n, least, most)
	}
	return least <= n && n <= most
}

// chain gives a path of names, which is worked out only for a fault that is listed.
type chain func() []string

// String shows the path, with its middle cut if it is long.
func (c chain) String() string {
	const shown = 20
	names := c()
	if len(names) > shown {
		cut := "(" + strconv.Itoa(len(names)-shown) + " more)"
		names = slices.Concat(names[:shown/2], []string{cut}, names[len(names)-shown/2:])
	}
	return strings.Join(names, " -> ")
}
