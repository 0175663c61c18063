package lqnfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/model"
)

// atKey reports whether the current token is one of the given key letters.
func (p *textParser) atKey(letters string) bool {
	return p.token.kind == word && len(p.token.text) == 1 && strings.Contains(letters, p.token.text)
}

func (p *textParser) entryRecord() {
	if !p.atKey("scfZMyzaApFHioPVRUWX") {
		p.expected("a key letter such as s, y or A and an entry, or the -1 that ends the E section")
		return
	}
	key := p.take()
	e := lookUp(p, "entry", p.entries)
	if e == nil {
		return
	}
	of := subject{task: p.owners[e].name, entry: e.name}
	switch key.text {
	case "s", "c", "f", "Z", "M":
		p.phaseValues(func(phase int, value *expr) { p.setProperty(e.phase(phase, key.line), key, value) })
	case "y", "z":
		// The target is looked up with the rest of the model, since it does not matter if every mean is zero.
		of.callTo = p.name("the name of the called entry")
		p.phaseValues(func(phase int, mean *expr) {
			a := e.phase(phase, key.line)
			p.doc.setCall(&a.calls, call{line: key.line, to: of.callTo, mean: mean, async: key.text == "z"})
		})
	case "F":
		of.callTo = p.target()
		p.doc.setCall(&e.forwards, call{line: key.line, to: of.callTo, mean: p.value("the probability of forwarding")})
		p.acceptOptionalListEnd()
	case "i", "o":
		p.doc.fans = append(p.doc.fans, fan{line: key.line, caller: of.task, serverEntry: p.target(), in: key.text == "i", count: p.value("the number of replicas")})
		p.acceptOptionalListEnd()
	case "a":
		p.option(&e.arrivals, "arrival rate")
		p.acceptOptionalListEnd()
	case "p":
		p.option(&e.priority, "entry's priority")
		p.acceptOptionalListEnd()
	case "A":
		p.doc.setStart(e, p.name("the entry's first activity"), key.line)
	case "H":
		p.histogram()
	default:
		for _, k := range roleKeywords {
			if k.text == key.text {
				p.doc.setRole(e, k.meaning, key.line)
			}
		}
	}
	p.observations(of)
}

// target reads the name of a called entry.
func (p *textParser) target() string {
	if e := lookUp(p, "entry", p.entries); e != nil {
		return e.name
	}
	return ""
}

// acceptOptionalListEnd takes a -1 after a single value, unless it is the one that ends the section.
func (p *textParser) acceptOptionalListEnd() {
	ahead := p.scanner
	if p.failed || !ahead.acceptListEnd() {
		return
	}
	sameLine := p.token.line == p.last.line && ahead.token.kind != endOfFile
	if sameLine || ahead.atListEnd() || ahead.token.kind == word && !slices.Contains([]string{"A", "R", "C"}, ahead.token.text) {
		p.scanner = ahead
	}
}

// phaseValues reads a value for each phase, and the -1 after them.
func (p *textParser) phaseValues(set func(phase int, value *expr)) {
	for phase := 1; !p.failed && !p.acceptListEnd(); phase++ {
		if !p.atValue() && p.token.line > p.last.line {
			p.failf(p.last.line, "the list of values, one for each phase, must end with -1")
		}
		value := p.value("a number, or the -1 that ends the list")
		switch {
		case p.failed:
		case phase <= model.MaxPhases:
			set(phase, value)
		default:
			p.failf(value.line, "an entry has at most %d phases; end the list with -1", model.MaxPhases)
		}
	}
}

func (p *textParser) setProperty(a *activity, key token, value *expr) {
	if p.failed {
		return
	}
	what := strconv.Quote(key.text) + " line"
	setTime := func(property **expr) {
		if old := *property; a.phase > 0 && value.isZero() && old != nil && !old.isZero() {
			p.doc.warnOfZero(key.line, old.line)
			return
		}
		p.doc.set(property, value, what)
	}
	switch key.text {
	case "s":
		setTime(&a.demand)
	case "c":
		p.doc.set(&a.cv2, value, what)
	case "Z":
		setTime(&a.delay)
	case "f":
		const rule = `an "f" line takes 0 for stochastic calls or 1 for deterministic ones`
		if value.kind != constant {
			p.failf(key.line, rule)
		} else if value.number != 0 && value.number != 1 {
			p.doc.warnf(key.line, rule+"; %g is read as 1", value.number)
		}
		p.doc.set(&a.order, value, what)
		a.deterministic = value.number != 0
	}
}

// histogram passes over a request for a histogram: a phase, a range, and the bins.
func (p *textParser) histogram() {
	for p.token.kind == number || p.is(":") || p.is(",") || p.is("log") || p.is("linear") || p.is("sqrt") {
		p.take()
	}
	p.acceptOptionalListEnd()
}

// activitySection reads "A task", its activities, and after a colon their connections.
func (p *textParser) activitySection() {
	t := lookUp(p, "task", p.tasks)
	if t == nil {
		return
	}
	if p.activities[t] == nil {
		p.activities[t] = map[string]*activity{}
	}
	p.records(func() { p.activityRecord(t) }, func() bool { return p.is(":") || p.atListEnd() })
	if p.accept(":") {
		p.records(func() { p.connection(t) }, p.atListEnd)
	}
	p.acceptListEnd()
}

func (p *textParser) activityRecord(t *task) {
	if !p.atKey("scfZMyzHio") {
		p.expected(`a key letter such as s or y and an activity, the ":" before the connections, or the -1 that ends the A section`)
		return
	}
	key := p.take()
	of := subject{task: t.name, activity: p.name("the name of the activity")}
	a := p.activities[t][of.activity]
	if a == nil {
		a = &activity{line: key.line, name: of.activity}
		t.activities, p.activities[t][a.name] = append(t.activities, a), a
	}
	switch key.text {
	case "y", "z":
		of.callTo = p.target()
		p.doc.setCall(&a.calls, call{line: key.line, to: of.callTo, mean: p.value("the mean number of calls"), async: key.text == "z"})
	case "i", "o":
		p.doc.fans = append(p.doc.fans, fan{line: key.line, caller: t.name, serverEntry: p.target(), in: key.text == "i", count: p.value("the number of replicas")})
	case "H":
		p.histogram()
	default:
		p.setProperty(a, key, p.value("a number"))
	}
	p.acceptOptionalListEnd()
	p.observations(of)
}

// connection reads "join -> split", or a lone activity with its replies.
func (p *textParser) connection(t *task) {
	c := precedence{line: p.token.line, from: []string{p.replyingActivity(t)}}
	if p.is("&") {
		c.join = model.JoinAll
	}
	for operator := p.token.text; !p.failed && (operator == "&" || operator == "+") && p.accept(operator); {
		c.from = append(c.from, p.replyingActivity(t))
	}
	if c.join == model.JoinAll && p.accept("(") {
		c.quorum = p.value("the quorum")
		p.expect(")")
	}
	if !p.failed && p.accept("->") {
		p.split(t, &c)
	}
	t.precedences = append(t.precedences, c)
	if !p.failed && !p.accept(";") && !p.atListEnd() && p.token.line == p.last.line {
		p.expected(`the ";" that ends the connection`)
	}
}

func (p *textParser) activity(t *task) *activity {
	line := p.token.line
	name := p.name("the name of an activity")
	a := p.activities[t][name]
	if a == nil && !p.failed {
		p.doc.faultf(line, "activity %q is not defined in task %q: give it a demand with an \"s\" line%s", name, t.name, suggest.AmongKeys(name, p.activities[t]))
	}
	return cmp.Or(a, &activity{})
}

func (p *textParser) replyingActivity(t *task) string {
	a := p.activity(t)
	if !p.failed && p.accept("[") {
		for more := true; more; more = !p.failed && p.accept(",") {
			a.repliesTo = append(a.repliesTo, p.name("the entry that is replied to"))
		}
		p.expect("]")
	}
	return a.name
}

func (p *textParser) split(t *task, c *precedence) {
	atCount := func() bool { return p.token.kind == variable || p.is("{") || p.is("-") || p.peek().text == "*" }
	switch {
	case p.is("("):
		for more := true; more; more = !p.failed && p.accept("+") {
			p.expect("(")
			probability := p.doc.use(p.nested(p.expression))
			p.expect(")")
			c.branches = append(c.branches, branch{weight: probability, activity: p.activity(t).name})
		}
	case atCount() && !p.atListEnd():
		c.split = model.SplitLoop
		for more := true; more; more = !p.failed && p.accept(",") {
			if !atCount() && c.exit == "" {
				c.exit = p.activity(t).name
				continue
			}
			count := p.value("the mean number of repeats")
			p.expect("*")
			c.branches = append(c.branches, branch{weight: count, activity: p.activity(t).name})
		}
	default:
		c.branches = []branch{{activity: p.activity(t).name}}
		for !p.failed && p.accept("&") {
			c.split, c.branches = model.SplitAll, append(c.branches, branch{activity: p.activity(t).name})
		}
		if p.is("+") {
			p.failf(p.token.line, `each branch of a choice needs its probability, as in "(0.3) a + (0.7) b"`)
		}
	}
}
