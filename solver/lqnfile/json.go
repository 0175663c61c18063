package lqnfile

// LQNS's JSON format has the parts of its XML, mostly under other names. A list
// of one may be written without its brackets.

import (
	"cmp"
	"slices"
	"strings"

	"lqn.dev/operator/solver/model"
)

// workKeys are the properties of a phase or an activity. The last has two
// spellings: LQNS's own, and the one that people correct it to.
var workKeys = [...]string{"service-time", "host-demand-cvsq", "think-time", "determinstic-calls", "deterministic-calls"}

func parseJSON(doc *document, text []byte) {
	root := readJSONTree(doc, text)
	if root == nil {
		return
	}
	doc.line = root.line
	for _, header := range root.all("header") {
		doc.name = header.get("name")
	}
	readJSONProgram(root.items("parameters"), func(p *parser) {
		p.bareVariables = true // as LQNS writes them here
		p.parameters()
	})
	readJSONPragmas(root)
	for _, general := range root.all("general") {
		doc.name = cmp.Or(doc.name, general.get("comment"))
		general.passOver(solverSettings...)
		readJSONPragmas(general)
		readJSONObservations(general, subject{}, 0)
	}
	for _, e := range root.all("processor") {
		readJSONProcessor(e)
	}
	readJSONProgram(root.items("results"), (*parser).report)
	readJSONProgram(root.items("convergence"), (*parser).convergence)
	root.reportRest()
}

// readJSONProgram parses a list of strings as lines of SPEX.
func readJSONProgram(items []*element, parse func(*parser)) {
	if len(items) == 0 {
		return
	}
	var program strings.Builder
	line := items[0].line
	for _, item := range items {
		program.WriteString(strings.Repeat("\n", max(item.line-line, 0)))
		program.WriteString(strings.ReplaceAll(item.takeText(), "\n", uncountedLineEnd) + uncountedLineEnd)
		line = max(line, item.line)
	}
	items[0].doc.readSPEX(program.String(), items[0].line, parse)
}

func readJSONPragmas(e *element) {
	for _, item := range e.items("pragma") {
		e.doc.readPragmas(item.takeText(), item.line)
		for _, a := range item.pairs() {
			e.doc.addPragma(a.spelt, a.value, a.line)
		}
	}
}

func readJSONProcessor(e *element) {
	speed := "rate"
	if e.get(speed) == "" {
		speed = "speed-factor"
	}
	p := readProcessor(e, e.value(speed))
	if e.get("scheduling") == "" {
		if p.scheduling = model.ProcessorSharing; e.get("quantum") == "" {
			e.doc.warnf(e.line, "processor %q has no scheduling, which in JSON means processor sharing (ps)", p.name)
		}
	}
	readJSONObservations(e, subject{processor: p.name}, 0)
	for _, child := range e.all("task", "group") {
		if child.name == "task" {
			readJSONTask(child, p.name, "")
			continue
		}
		name := readGroup(child, p)
		if other := child.attribute("processor"); other.value != "" && other.value != p.name {
			e.doc.faultf(other.line, "group %q is inside processor %q, so it cannot be on %q", name, p.name, other.value)
		}
		readJSONObservations(child, subject{processor: p.name, group: name}, 0)
		for _, t := range child.all("task") {
			readJSONTask(t, p.name, name)
		}
	}
}

func readJSONTask(e *element, processor, group string) {
	t := readTask(e, cmp.Or(e.get("processor"), processor), cmp.Or(e.get("group"), group))
	readJSONObservations(e, subject{task: t.name}, 0)
	for _, list := range e.all("fan-in", "fan-out") {
		for _, a := range list.pairs() {
			f := fan{line: a.line, caller: t.name, server: a.spelt, in: list.name == "fan-in", count: e.doc.parseValue(a.spelt, a.value, a.line)}
			if f.in {
				f.caller, f.server = f.server, f.caller
			}
			e.doc.fans = append(e.doc.fans, f)
		}
	}
	for _, child := range e.all("entry") {
		readJSONEntry(child, t)
	}
	for _, child := range e.all("activity") {
		a := &activity{line: child.line, name: child.require("name")}
		t.activities = append(t.activities, a)
		readJSONWork(child, a, subject{task: t.name, activity: a.name})
		for _, item := range child.items("reply-to") {
			a.repliesTo = append(a.repliesTo, item.takeText())
		}
	}
	for _, child := range e.all("precedence") {
		t.precedences = append(t.precedences, readJSONPrecedence(child))
	}
}

func readJSONEntry(e *element, t *task) {
	n := readEntry(e, t)
	of := subject{task: t.name, entry: n.name}
	e.passOver("max-service-time")
	readJSONObservations(e, of, 0)
	if start := e.attribute("start-activity"); start.value != "" {
		e.doc.setStart(n, start.value, start.line)
	}
	for _, child := range e.all("forwarding") {
		readJSONCall(child, &n.forwards, of, 0)
	}
	// An entry may have a list for each property, with a value for each phase.
	for _, key := range workKeys {
		for i, item := range e.items(key) {
			if text := strings.TrimSpace(item.takeText()); i >= model.MaxPhases {
				e.doc.faultf(item.line, "an entry has at most %d phases", model.MaxPhases)
			} else if text != "" {
				setJSONProperty(e.doc, n.phase(i+1, item.line), key, text, item.line)
			}
		}
	}
	n.empty = slices.ContainsFunc(e.attributes, func(a attribute) bool { return strings.EqualFold(a.spelt, "phase") })
	for i, child := range e.all("phase") {
		readJSONWork(child, n.phase(phaseNumber(child, i+1), child.line), of)
	}
}

// readJSONWork reads a phase or an activity.
func readJSONWork(e *element, a *activity, of subject) {
	e.passOver("max-service-time")
	for _, key := range workKeys {
		if given := e.given(key); given.value != "" {
			setJSONProperty(e.doc, a, key, given.value, given.line)
		}
	}
	readJSONObservations(e, of, a.phase)
	for _, child := range e.all("synch-call", "asynch-call") {
		readJSONCall(child, &a.calls, of, a.phase)
	}
}

func setJSONProperty(doc *document, a *activity, key, text string, line int) {
	switch key {
	case "service-time":
		doc.set(&a.demand, doc.parseValue(key, text, line), key)
	case "host-demand-cvsq":
		doc.set(&a.cv2, doc.parseValue(key, text, line), key)
	case "think-time":
		doc.set(&a.delay, doc.parseValue(key, text, line), key)
	default:
		var ok bool
		if a.deterministic, ok = lookUpKeyword(booleanKeywords, text); !ok {
			doc.faultf(line, "%q is %.60q; it must be true or false", key, text)
		}
	}
}

func readJSONCall(e *element, list *[]call, of subject, phase int) {
	c := call{line: e.line, to: e.require("destination"), mean: e.requireValue("mean-calls"), async: e.name == "asynch-call"}
	e.doc.setCall(list, c)
	readJSONObservations(e, of.calling(c.to), phase)
}

func readJSONPrecedence(e *element) precedence {
	p := precedence{line: e.line}
	var joins, splits int
	for _, key := range [...]string{"pre", "or-join", "and-join"} {
		if branches := readJSONBranches(e, key, false); len(branches) > 0 {
			joins, p.from = joins+1, activityNames(branches)
			if key == "and-join" {
				p.join, p.quorum = model.JoinAll, e.value("quorum")
			}
		}
	}
	for _, key := range [...]string{"post", "or-fork", "and-fork", "loop"} {
		if branches := readJSONBranches(e, key, key == "or-fork" || key == "loop"); len(branches) > 0 {
			splits, p.branches = splits+1, branches
			switch key {
			case "and-fork":
				p.split = model.SplitAll
			case "loop":
				p.split = model.SplitLoop
			}
		}
	}
	if joins != 1 || splits > 1 {
		e.doc.faultf(e.line, `a precedence needs one of "pre", "or-join" and "and-join", and at most one of "post", "or-fork", "and-fork" and "loop"`)
	}
	if p.split == model.SplitLoop {
		// The activity with no count is the one after the loop.
		p.branches = slices.DeleteFunc(p.branches, func(b branch) bool {
			if b.weight == nil && p.exit != "" {
				e.doc.faultf(e.line, "%q and %q both lack a count; only the activity that follows the loop has none", p.exit, b.activity)
			}
			if b.weight == nil {
				p.exit = b.activity
			}
			return b.weight == nil
		})
	}
	return p
}

// readJSONBranches reads a list whose items are "name", or {"name": weight}.
func readJSONBranches(e *element, key string, weighted bool) []branch {
	var branches []branch
	for _, item := range e.items(key) {
		if item.text != nil {
			branches = append(branches, branch{activity: item.takeText()})
		}
		for _, a := range item.pairs() {
			b := branch{activity: a.spelt}
			if weighted {
				b.weight = e.doc.parseValue(a.spelt, a.value, a.line)
			} else if a.value != "" {
				e.doc.warnf(a.line, "the number beside activity %q has no effect in %q", a.spelt, key)
			}
			branches = append(branches, b)
		}
	}
	return branches
}

func readJSONObservations(e *element, of subject, phase int) {
	for _, child := range e.all("observe") {
		readJSONObservation(child, of, phase)
	}
}

// readJSONObservation reads results by name, each with a variable or with {"mean": ..., "conf-95": ...}.
func readJSONObservation(e *element, of subject, phase int) {
	if e.get("phase") != "" {
		phase = phaseNumber(e, 0)
	}
	for _, a := range e.pairs() {
		if !e.isRemark(a.spelt) {
			e.doc.observe(a.line, a.spelt, a.value, of, phase)
		}
	}
	for _, child := range e.children {
		if child.taken = true; child.name == "phase" {
			readJSONObservation(child, of, phase)
			continue
		}
		e.doc.observe(child.line, child.name, child.require("mean"), of, phase)
		for _, a := range child.pairs() {
			e.doc.observe(a.line, confidenceInterval, a.value, of, phase)
		}
	}
}
