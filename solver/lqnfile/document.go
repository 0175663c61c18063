package lqnfile

import (
	"lqn.dev/operator/internal/warnings"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// document is a file as it was written, in LQNS's terms. A nil expression is a
// value that the file leaves to its default.
type document struct {
	name       string
	line       int // where the model begins
	processors []*processor
	tasks      []*task
	fans       []fan
	pragmas    []pragma
	notes      []note
	// calls gives each call's position in its list.
	calls map[listedCall]int
	// realNames undoes the renaming that the notes describe.
	realNames renaming

	definitions  []definition
	observations []observation
	report       []definition
	convergence  []definition
	// texts has the variables that hold text, and controls has what pragmas say of the C section.
	texts    map[string]*expr
	controls map[string]float64
	// used lists the variables that the model's numbers mention.
	used []*expr
	// mentioned has those, and the variables in the definitions.
	mentioned []*expr
	// programLine is where an LQX program begins, if there is one.
	programLine int

	faults   fault.List
	warnings warnings.Log
}

type processor struct {
	processorScheduling
	line                   int
	name                   string
	cores, replicas, speed *expr
	groups                 []group
}

type group struct {
	line  int
	name  string
	share *expr
	cap   bool
}

// taskScheduling is all that a task's scheduling keyword says.
type taskScheduling struct {
	kind      model.TaskKind
	order     model.QueueOrder
	slices    model.SliceShape
	unlimited bool
}

type task struct {
	taskScheduling
	line                   int
	name, processor, group string
	threads, replicas      *expr
	priority, think        *expr
	queueLimit, tokens     *expr
	entries                []*entry
	activities             []*activity
	precedences            []precedence
}

type entry struct {
	line               int
	name               string
	arrivals, priority *expr
	// visits is the probability that a client runs the entry.
	visits    *expr
	role      model.LockRole
	phases    []*activity
	start     string
	startLine int
	forwards  []call
	// empty is true for a list of phases with none in it.
	empty bool
}

// activity is a phase, or a node of a task's graph.
type activity struct {
	line               int
	name               string
	phase              int
	demand, cv2, delay *expr
	deterministic      bool
	// order is the number that gives deterministic in the text format.
	order     *expr
	calls     []call
	repliesTo []string
}

// call is a request, or a forward whose mean is its probability.
type call struct {
	line  int
	to    string
	mean  *expr
	async bool
}

type listedCall struct {
	list *[]call
	target
}

type precedence struct {
	line     int
	join     model.JoinKind
	from     []string
	quorum   *expr
	split    model.SplitKind
	branches []branch
	exit     string
}

type branch struct {
	activity string
	weight   *expr
}

// fan is a fan-out, or a fan-in, of the calls from one task to another.
type fan struct {
	line           int
	caller, server string
	// serverEntry stands in for server in older files, which give a fan for each call.
	serverEntry string
	in          bool
	count       *expr
}

func (d *document) setStart(e *entry, activity string, line int) {
	if e.start != "" && e.start != activity {
		d.faultf(line, "entry %q already starts with activity %q, so it cannot also start with %q", e.name, e.start, activity)
	}
	e.start, e.startLine = activity, line
}

func (d *document) setRole(e *entry, role model.LockRole, line int) {
	if role == model.NoRole {
		return
	}
	if e.role != model.NoRole && e.role != role {
		d.warnf(line, "entry %q has two roles; %s replaces %s", e.name, spelling(roleKeywords, role).xml, spelling(roleKeywords, e.role).xml)
	}
	e.role = role
}

// set gives a property its value. As in LQNS, that replaces an earlier one.
func (d *document) set(property **expr, value *expr, what string) {
	if value == nil {
		return
	}
	if old := *property; old != nil {
		d.warnf(value.line, "this %s replaces the one on line %d", what, old.line)
	}
	*property = value
}

// setCall adds a call to a list or, as in LQNS, replaces an earlier one to the same target.
func (d *document) setCall(list *[]call, c call) {
	key := listedCall{list, target{c.to, c.async}}
	switch i, repeated := d.calls[key]; {
	case c.mean == nil:
	case c.mean.isZero() && repeated:
		d.warnOfZero(c.line, (*list)[i].line)
	case c.mean.isZero():
	case repeated:
		d.warnf(c.line, "this request to %q replaces the one on line %d", c.to, (*list)[i].line)
		(*list)[i] = c
	default:
		d.calls[key], *list = len(*list), append(*list, c)
	}
}

func (d *document) warnOfZero(line, earlierLine int) {
	d.warnf(line, "as in LQNS, the 0 here does not replace the value on line %d", earlierLine)
}

// phase returns a phase of the entry, and adds it on its first mention.
func (e *entry) phase(number, line int) *activity {
	for _, a := range e.phases {
		if a.phase == number {
			return a
		}
	}
	e.phases = append(e.phases, &activity{line: line, phase: number})
	return e.phases[len(e.phases)-1]
}

func (d *document) faultf(line int, format string, args ...any) {
	d.faults.Addf(at(line), format, args...)
}

func (d *document) warnf(line int, format string, args ...any) {
	d.warnings.Addf(at(line), format, args...)
}

func at(line int) fault.Place { return fault.Place{Line: line} }
