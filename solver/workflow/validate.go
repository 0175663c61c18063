package workflow

// Validation finds every fault of a workflow in one pass.

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// MaxCV2 is the highest variability of a step.
const MaxCV2 = 1000

// Limits on a workflow. Those on values catch slips, and keep the arithmetic far from overflow.
const (
	maxSteps      = 10_000 // and stations
	maxCopies     = 100_000
	maxRounds     = 1_000_000
	maxNameLength = 253
	minSeconds    = 1e-15
	maxSeconds    = 1e12
)

type validator struct {
	faults          fault.List
	stations, steps names
}

type names struct {
	kind    string
	list    []string
	numbers map[string]int
}

// Validate returns nil, or a fault.List of all that is wrong with the workflow.
// The faults of the workflow's own fields are placed under spec.
func (m *Model) Validate() error {
	v := validator{stations: names{kind: "station"}, steps: names{kind: "step"}}
	spec := fault.Place{Path: "spec"}
	if len(m.Steps) > maxSteps || len(m.Stations) > maxSteps {
		v.faults.Addf(spec, "the workflow has %d stations and %d steps; the limit for each is %d", len(m.Stations), len(m.Steps), maxSteps)
		return v.faults
	}
	v.count(m.Rounds, maxRounds, spec.Field("rounds"))
	v.capacity(m.MaxConcurrent, spec.Field("maxConcurrent"))
	for _, station := range m.Stations {
		v.declare(&v.stations, station.Name, station.At)
		v.capacity(station.Servers, station.At.Field("servers"))
	}
	copies, seconds := 0, 0.0
	for _, step := range m.Steps {
		v.declare(&v.steps, step.Name, step.At)
		if v.count(step.Copies, maxCopies, step.At.Field("copies")) {
			copies += step.Copies
		}
		seconds += step.Seconds()
	}
	for i := range m.Steps {
		v.step(&m.Steps[i])
	}
	v.cycles(m.Steps)
	switch at := spec.Field("steps"); {
	case len(m.Steps) == 0:
		v.faults.Addf(at, "the workflow needs at least one step")
	case copies > maxCopies:
		v.faults.Addf(at, "the steps have %d copies in all; the limit is %d", copies, maxCopies)
	case seconds == 0 && len(v.faults) == 0:
		v.faults.Addf(at, "no step takes any time; give one demands or a delay")
	}
	return v.faults.Err()
}

func (v *validator) declare(n *names, name string, at fault.Place) {
	if n.numbers == nil {
		n.numbers = map[string]int{}
	}
	at = at.Field("name")
	n.list = append(n.list, name)
	if _, taken := n.numbers[name]; taken && name != "" {
		v.faults.Addf(at, "%s %q is declared twice; give each its own name", n.kind, name)
		return
	}
	n.numbers[name] = len(n.list) - 1
	switch {
	case name == "":
		v.faults.Addf(at, "the %s needs a name", n.kind)
	case utf8.RuneCountInString(name) > maxNameLength:
		v.faults.Addf(at, "the name %.40q... is longer than the limit of %d characters", name, maxNameLength)
	case strings.ContainsFunc(name, unicode.IsControl):
		v.faults.Addf(at, "the name %q has a line break or another control character", name)
	}
}

func (v *validator) find(n *names, name string, at fault.Place) {
	if _, known := n.numbers[name]; known {
		return
	}
	hint := suggest.Lazy(func() string { return cmp.Or(suggest.Hint(name, n.list), "; declare it under "+n.kind+"s") })
	v.faults.Addf(at, "there is no %s %q%s", n.kind, name, hint)
}

func (v *validator) count(count, most int, at fault.Place) (valid bool) {
	if valid = count >= 1 && count <= most; !valid {
		v.faults.Addf(at, "%d is out of range; write a count from 1 to %d", count, most)
	}
	return valid
}

func (v *validator) capacity(count int, at fault.Place) {
	if count < 1 && count != model.Unlimited {
		v.faults.Addf(at, "%d is out of range; write a count from 1 up, or Unlimited", count)
	}
}

func (v *validator) seconds(seconds float64, at fault.Place) {
	if valid := seconds == 0 || seconds >= minSeconds && seconds <= maxSeconds; !valid {
		v.faults.Addf(at, "%gs is out of range; write 0, or a time from %gs to %gs", seconds, minSeconds, maxSeconds)
	}
}

func (v *validator) step(step *Step) {
	for i, name := range step.After {
		v.find(&v.steps, name, step.At.Field("after").Item(i))
	}
	for _, demand := range step.Demands {
		v.find(&v.stations, demand.Station, demand.At)
		v.seconds(demand.Seconds, demand.At)
	}
	v.seconds(step.DelaySeconds, step.At.Field("delay"))
	if valid := step.CV2 >= 0 && step.CV2 <= MaxCV2; !valid {
		v.faults.Addf(step.At.Field("variability"), "%g is out of range; write a squared coefficient of variation from 0 to %d", step.CV2, MaxCV2)
	}
}

// cycles reports steps that wait for themselves, with the way round.
func (v *validator) cycles(steps []Step) {
	const unseen, open, done = 0, 1, 2
	state, depth := make([]int, len(steps)), make([]int, len(steps))
	var path []string
	var visit func(i int)
	visit = func(i int) {
		state[i], depth[i], path = open, len(path), append(path, steps[i].Name)
		for k, name := range steps[i].After {
			switch before, known := v.steps.numbers[name]; {
			case !known:
			case state[before] == unseen:
				visit(before)
			case state[before] == open:
				v.faults.Addf(steps[i].At.Field("after").Item(k), "step %q would wait for itself (%s); to repeat the steps, set rounds",
					name, wayRound(path[depth[before]:]))
			}
		}
		state[i], path = done, path[:len(path)-1]
	}
	for i := range steps {
		if state[i] == unseen {
			visit(i)
		}
	}
}

func wayRound(cycle []string) string {
	const shown = 6
	if len(cycle) > shown {
		cycle = slices.Concat(cycle[:shown-1], []string{"..."}, cycle[len(cycle)-1:])
	}
	return strings.Join(cycle, " after ") + " after " + cycle[0]
}

// Warnings lists what is allowed in a valid workflow, and may not be meant.
func (m *Model) Warnings() fault.List {
	var warnings fault.List
	used := map[string]bool{}
	for _, step := range m.Steps {
		for _, demand := range step.Demands {
			used[demand.Station] = used[demand.Station] || demand.Seconds > 0
		}
	}
	for _, station := range m.Stations {
		if !used[station.Name] {
			warnings.Addf(station.At, "no step has a demand at station %q", station.Name)
		}
	}
	return warnings
}
