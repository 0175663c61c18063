package lqnfile

// The builder turns a document into a model: it evaluates the numbers, fills in
// LQNS's defaults, and converts the file's unit of time into seconds.

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/model"
)

type builder struct {
	doc   *document
	scope *scope
}

func build(doc *document, variables *scope) *model.Model {
	b := builder{doc: doc, scope: variables}
	m := &model.Model{Name: doc.name}
	for _, p := range doc.processors {
		m.Processors = append(m.Processors, b.processor(p))
	}
	for _, t := range doc.tasks {
		m.Tasks = append(m.Tasks, b.task(t))
	}
	b.applyPragmas(m)
	b.dropIdleGroups(m)
	b.tidyUp(m)
	b.applyVisits(m)
	b.replicate(m)
	b.applyNotes(m)
	return m
}

// parseDuration reads a time that has a unit, which LQNS itself does not allow.
func parseDuration(text string) (seconds float64, ok bool) {
	if numberLength(text) == 0 || numberLength(text) == len(text) || !strings.ContainsFunc(text, unicode.IsLetter) {
		return 0, false
	}
	seconds, err := units.ParseSeconds(text)
	return seconds, err == nil
}

// number evaluates what is not a time.
func (b builder) number(e *expr, otherwise float64) float64 {
	if e == nil {
		return otherwise
	}
	if e.kind == duration {
		b.doc.faultf(e.line, "a time with a unit stands where a plain number belongs")
		return otherwise
	}
	return b.scope.evaluate(e)
}

func (b builder) seconds(e *expr) float64 {
	switch {
	case e == nil:
		return 0
	case e.kind == duration:
		return e.number
	case b.scope.secondsPerUnit == 1:
		return b.scope.evaluate(e)
	default:
		return tidy(b.scope.evaluate(e) * b.scope.secondsPerUnit)
	}
}

// whole evaluates a count or a priority.
func (b builder) whole(e *expr, what string, otherwise int) int {
	x := tidy(b.number(e, float64(otherwise)))
	switch {
	case x != math.Trunc(x):
		b.doc.faultf(e.line, "%s is %g; it must be a whole number", what, x)
	case math.Abs(x) > math.MaxInt32:
		b.doc.faultf(e.line, "%s is %g, which is out of range", what, x)
	default:
		return int(x)
	}
	return otherwise
}

// bound evaluates a count that may be infinite.
func (b builder) bound(e *expr, what string, otherwise int) (n int, infinite bool) {
	if e == nil || e.kind == duration {
		return b.whole(e, what, otherwise), false
	}
	x := b.scope.value(e)
	if math.IsInf(x, 1) {
		return 0, true
	}
	return b.whole(&expr{line: e.line, number: x}, what, otherwise), false
}

// copies evaluates a multiplicity. Zero is unlimited, except that clients may number none.
func (b builder) copies(e *expr, scheduledUnlimited, clients bool, what string) int {
	if scheduledUnlimited {
		if e != nil && (e.kind != constant || e.number > 1 && !math.IsInf(e.number, 1)) {
			b.doc.warnf(e.line, "%s has no effect, since the scheduling is infinite", what)
		}
		return model.Unlimited
	}
	switch n, infinite := b.bound(e, what, 1); {
	case infinite:
		return model.Unlimited
	case n == 0 && !clients:
		if e.kind != constant {
			b.doc.warnf(e.line, "%s comes to 0, which means unlimited", what)
			b.scope.markBehindZero(e)
		}
		return model.Unlimited
	case n < 0:
		b.doc.faultf(e.line, "%s is %d; it cannot be negative", what, n)
		return 1
	default:
		return n
	}
}

func (b builder) processor(p *processor) model.Processor {
	built := model.Processor{
		At: at(p.line), Name: p.name, Scheduling: p.scheduling,
		Cores:    b.copies(p.cores, p.unlimited, false, "the processor's multiplicity"),
		Replicas: b.whole(p.replicas, "the number of replicas", 1),
		Speed:    b.number(p.speed, 1),
	}
	for _, g := range p.groups {
		built.Groups = append(built.Groups, model.Group{At: at(g.line), Name: g.name, Share: b.number(g.share, 1), Cap: g.cap})
	}
	return built
}

func (b builder) task(t *task) model.Task {
	built := model.Task{
		At: at(t.line), Name: t.name, Kind: t.kind, Processor: t.processor, Group: t.group,
		Slices: t.slices, QueueOrder: t.order, ThinkSeconds: b.seconds(t.think),
		Priority: b.whole(t.priority, "the priority", 0),
		Threads:  b.copies(t.threads, t.unlimited, t.kind == model.Client, "the task's multiplicity"),
		Replicas: b.whole(t.replicas, "the number of replicas", 1),
	}
	built.QueueLimit, _ = b.bound(t.queueLimit, "the queue length", 0)
	if t.kind == model.Semaphore {
		tokens := b.whole(t.tokens, "the number of tokens", built.Threads)
		if built.StartsEmpty = tokens == 0; tokens != 0 && tokens != built.Threads {
			b.doc.warnf(t.line, "semaphore %q starts with all %d tokens of its multiplicity, not with %d; as in LQNS, it starts with all or with none", t.name, built.Threads, tokens)
		}
	} else if t.tokens != nil && !t.tokens.isZero() {
		b.doc.warnf(t.line, "T or initially has no effect on task %q, which is not a semaphore", t.name)
	}
	declared := make(map[string]bool, len(t.activities))
	for _, a := range t.activities {
		declared[a.name] = true
		built.Activities = append(built.Activities, b.activity(a))
	}
	for _, p := range t.precedences {
		if len(p.from) != 1 || len(p.branches) > 0 || p.exit != "" {
			built.Precedences = append(built.Precedences, b.precedence(p))
		}
	}
	for _, e := range t.entries {
		built.Entries = append(built.Entries, b.entry(e, &built, declared))
	}
	return built
}

func (b builder) entry(e *entry, t *model.Task, activities map[string]bool) model.Entry {
	built := model.Entry{
		At: at(e.line), Name: e.name, Role: e.role, Start: e.start,
		Priority:          b.whole(e.priority, "the priority", 0),
		ArrivalsPerSecond: b.number(e.arrivals, 0),
	}
	if scale := float64(t.Replicas) / b.scope.secondsPerUnit; scale != 1 {
		built.ArrivalsPerSecond = tidy(built.ArrivalsPerSecond * scale)
	}
	// A fault in an entry of the text format is on the line of the property, if it has one that can be wrong.
	if e.arrivals != nil {
		built.At = at(e.arrivals.line)
	} else if e.start != "" && !activities[e.start] {
		built.At = at(e.startLine)
	}
	for _, f := range e.forwards {
		if probability := b.number(f.mean, 1); probability != 0 {
			built.Forwards = append(built.Forwards, model.Forward{At: at(f.line), To: f.to, Probability: probability})
		}
	}
	if e.empty && e.start == "" {
		built.Phases = []model.Activity{{At: built.At, CV2: 1}}
	}
	phases := slices.SortedStableFunc(slices.Values(e.phases), func(x, y *activity) int { return x.phase - y.phase })
	for i, a := range phases {
		if i > 0 && a.phase == phases[i-1].phase && e.start == "" {
			b.sequence(phases, &built, t)
			return built
		}
		for len(built.Phases) < a.phase {
			built.Phases = append(built.Phases, model.Activity{At: at(a.line), CV2: 1})
		}
		built.Phases[a.phase-1] = b.activity(a)
		built.Phases[a.phase-1].Name = ""
	}
	for n := len(built.Phases); n > 1 && isIdle(&built.Phases[n-1]); n-- {
		built.Phases = built.Phases[:n-1]
	}
	return built
}

func isIdle(a *model.Activity) bool {
	return a.DemandSeconds == 0 && a.DelaySeconds == 0 && len(a.Calls) == 0
}

// sequence gives an entry with several activities in one phase a graph that runs them in turn.
func (b builder) sequence(phases []*activity, e *model.Entry, t *model.Task) {
	b.doc.warnf(e.At.Line, "entry %q has several activities in one phase; they run one after another", e.Name)
	if phases[0].phase > 1 {
		phases = slices.Insert(phases, 0, &activity{line: phases[0].line, phase: 1})
	}
	e.Phases = nil
	for i, phase := range phases {
		a := b.activity(phase)
		a.Name = fmt.Sprintf("%s_step%d", e.Name, i+1)
		if phase.phase == 1 && (i+1 == len(phases) || phases[i+1].phase > 1) && t.Kind != model.Client {
			a.RepliesTo = []string{e.Name}
		}
		if i == 0 {
			e.Start = a.Name
		} else {
			t.Precedences = append(t.Precedences, model.Precedence{
				At: a.At, From: []string{t.Activities[len(t.Activities)-1].Name}, To: []model.Branch{{Activity: a.Name, Weight: 1}},
			})
		}
		t.Activities = append(t.Activities, a)
	}
}

func (b builder) activity(a *activity) model.Activity {
	built := model.Activity{
		At: at(a.line), Name: a.name, RepliesTo: slices.Clone(a.repliesTo),
		DemandSeconds: b.seconds(a.demand), DelaySeconds: b.seconds(a.delay), CV2: b.number(a.cv2, 1),
	}
	// In the text format each of these has its own line, and the activity takes that of the one at fault.
	for _, property := range [...]struct {
		written *expr
		value   float64
	}{{a.cv2, built.CV2}, {a.delay, built.DelaySeconds}, {a.demand, built.DemandSeconds}} {
		if !(property.value >= 0) {
			built.At = at(property.written.line)
		}
	}
	if a.deterministic {
		built.Order = model.Deterministic
	}
	for _, c := range a.calls {
		mean := b.number(c.mean, 1)
		if a.deterministic && mean > 0 && tidy(mean) != math.Trunc(tidy(mean)) {
			b.doc.faultf(c.line, "the calls to %q are deterministic, so their number must be whole, but it is %g; make them stochastic", c.to, mean)
		}
		if mean != 0 {
			built.Calls = append(built.Calls, model.Call{At: at(c.line), To: c.to, Mean: mean, Async: c.async})
		}
	}
	return built
}

func (b builder) precedence(p precedence) model.Precedence {
	built := model.Precedence{
		At: at(p.line), Join: p.join, From: slices.Clone(p.from), Split: p.split, Exit: p.exit,
		Quorum: b.whole(p.quorum, "the quorum", 0),
	}
	for _, branch := range p.branches {
		built.To = append(built.To, model.Branch{Activity: branch.activity, Weight: b.number(branch.weight, 1)})
	}
	return built
}
